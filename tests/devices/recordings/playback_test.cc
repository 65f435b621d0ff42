// Playing a recording on a looper, and the rules of pacing. All data here is synthetic.

#include "inputwire/playback.h"

#include <unistd.h>

#include <stdexcept>

#include "absl/strings/str_format.h"
#include "inputwire/epoll_looper.h"
#include "tests/devices/synthetic.h"

namespace inputwire::test {
namespace {

using ::testing::Each;

constexpr Duration kFastest = 125us;

// A mouse with a wheel and a key. Its nth move is n counts to the right.
struct Script {
  void Frame(Duration after, const std::vector<Code>& codes) {
    time += after;
    const std::string start = absl::StrFormat("E: %d.%06d", time / 1s, time % 1s / 1us);
    for (const auto& [type, code, value] : codes) {
      absl::StrAppendFormat(&text, "%s %x %x %d\n", start, type, code, value);
    }
    text += start + " 0 0 0\n";
  }

  void Moves(int count, Duration gap) {
    for (int i = 0; i < count; ++i) Frame(gap, {Rel(REL_X, ++moves), {EV_MSC, MSC_TIMESTAMP, i}});
  }

  std::string text = Hardware{{BTN_LEFT, KEY_A}, {REL_X, REL_Y, REL_WHEEL}}.Header();
  Duration time{};
  int moves = 0;
};

std::string GeteventFrame(Duration time, int device, std::vector<std::string> events) {
  events.emplace_back("0000 0000 00000000");
  std::string text;
  for (const std::string& event : events) {
    absl::StrAppendFormat(&text, "[ %d.%06d] /dev/input/event%d: %s\n", 1 + time / 1s,
                          time % 1s / 1us, device, event);
  }
  return text;
}

// Notes how long each event has waited.
class WaitingSink final : public EventSink {
 public:
  explicit WaitingSink(const Clock& clock) : clock_(clock) {}

  SendResult SendKey(const KeyEvent& event) override {
    others.push_back(clock_.Now() - event.time);
    order.push_back(event.time);
    return SendResult::kRouted;
  }

  SendResult SendMotion(const MotionEvent& event) override {
    const float step = event.pointers[0].axes.Get(Axis::kRelativeX);
    (step != 0 ? moves : others).push_back(clock_.Now() - event.time);
    if (step != 0) sent.emplace_back(event.time, step);
    order.push_back(event.time);
    on_motion();
    return SendResult::kRouted;
  }

  void ResetDevice(DeviceId /*device*/) override {}

  std::vector<Duration> moves;
  std::vector<Duration> others;
  std::vector<std::pair<Timestamp, float>> sent;  // The moves.
  std::vector<Timestamp> order;
  int batches = 0;
  std::function<void()> on_motion = [] {};

 private:
  void BeginBatch() override { ++depth_; }
  void EndBatch() override { batches += --depth_ == 0 ? 1 : 0; }

  const Clock& clock_;
  int depth_ = 0;
};

class PlaybackTest : public Fixture {
 protected:
  Playback& Start(const std::string& text, PlaybackOptions options) {
    recordings_.push_back(Must(Recording::Open("test", text, {})));
    return Start(*recordings_.back(), std::move(options));
  }

  Playback& Start(Recording& recording, PlaybackOptions options) {
    options.on_end = [this](const absl::Status& status) { ends_.push_back(Message(status)); };
    return *playbacks_.emplace_back(Playback::Start(*looper_, recording, sink_, options));
  }

  Playback& StartPaced(const Script& script) { return Start(script.text, {.pacer = &pacer_}); }

  // Returns how often the host woke.
  int RunFor(Duration time) {
    const Timestamp end = clock_.Now() + time;
    int wake_ups = 0;
    for (; looper_->next_deadline() <= end; ++wake_ups) {
      clock_.Set(std::max(clock_.Now(), looper_->next_deadline()));
      looper_->Dispatch();
    }
    clock_.Set(end);
    return wake_ups;
  }

  ManualClock clock_;
  const Timestamp start_ = clock_.Now();
  const std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create(&clock_));
  Pacer pacer_{*looper_};
  WaitingSink sink_{clock_};
  std::vector<std::string> ends_;
  std::vector<std::unique_ptr<Recording>> recordings_;
  std::vector<std::unique_ptr<Playback>> playbacks_;
};

TEST_F(PlaybackTest, WithNoPacerEachFrameIsPlayedAtItsTime) {
  Script script;
  script.Moves(10, kFastest);
  script.Moves(1, 1h);
  const Playback& playback = Start(script.text, {.max_gap = 1s});
  EXPECT_EQ(sink_.moves.size(), 1);
  EXPECT_EQ(RunFor(2s), 10);
  EXPECT_THAT(sink_.moves, Each(0ns));
  EXPECT_EQ(sink_.sent.back().first, start_ + 9 * kFastest + 1s);
  EXPECT_EQ(playback.next_time(), kNever);
  EXPECT_THAT(ends_, ElementsAre(""));
}

TEST_F(PlaybackTest, AFastMouseIsReadOnceInAnIntervalAndEveryReportKeepsItsTime) {
  Script script;
  script.Moves(8000, kFastest);
  StartPaced(script);
  EXPECT_EQ(RunFor(2s), 502);
  EXPECT_LE(sink_.batches, 503);
  ASSERT_EQ(sink_.sent.size(), 8000);
  for (int i = 0; i < 8000; ++i) {
    ASSERT_EQ(sink_.sent[i], std::pair(start_ + i * kFastest, static_cast<float>(i + 1)));
  }
  EXPECT_EQ(std::ranges::max(sink_.moves), 2ms - kFastest);
}

TEST_F(PlaybackTest, AButtonAWheelAndAKeyDoNotWaitAndBringTheMovesBeforeThem) {
  Script script;
  for (const Code& code :
       {Key(BTN_LEFT, 1), Key(BTN_LEFT, 0), Rel(REL_WHEEL, 1), Key(KEY_A, 1), Key(KEY_A, 0)}) {
    script.Moves(21, kFastest);
    script.Frame(10us, {code});
  }
  script.Moves(1, 1s);
  StartPaced(script);
  EXPECT_LE(RunFor(500ms), 12);
  EXPECT_GE(sink_.others.size(), 5);
  EXPECT_THAT(sink_.others, Each(0ns));
  EXPECT_EQ(sink_.moves.size(), 105);
  EXPECT_TRUE(std::ranges::is_sorted(sink_.order));
}

TEST_F(PlaybackTest, AnotherDevicesInputBringsTheMovesAlongToo) {
  Script mouse;
  mouse.Moves(100, kFastest);
  Script keyboard;
  keyboard.Frame(0s, {Key(KEY_A, 1)});
  keyboard.Frame(3010us, {Key(KEY_A, 0)});
  StartPaced(mouse);
  StartPaced(keyboard);
  RunFor(3010us);
  EXPECT_EQ(sink_.moves.size(), 25);
  EXPECT_THAT(sink_.others, ElementsAre(0ns, 0ns));
  EXPECT_TRUE(std::ranges::is_sorted(sink_.order));
}

TEST_F(PlaybackTest, TwoFastMiceStayInOrder) {
  Script first;
  first.Moves(400, kFastest);
  Script second;
  second.Moves(200, 260us);
  StartPaced(first);
  StartPaced(second);
  RunFor(1s);
  EXPECT_EQ(sink_.moves.size(), 600);
  EXPECT_TRUE(std::ranges::is_sorted(sink_.sent, {}, &std::pair<Timestamp, float>::first));
}

TEST_F(PlaybackTest, ASlowMouseIsNeverDelayedEvenAfterTheHostWasLate) {
  Script script;
  script.Moves(100, 2010us);
  StartPaced(script);
  clock_.Advance(4ms);
  RunFor(0s);
  sink_.moves.clear();
  EXPECT_EQ(RunFor(1s), 98);
  EXPECT_THAT(sink_.moves, Each(0ns));
}

TEST_F(PlaybackTest, TwoSlowMiceInOneFileDoNotMakeAFastOne) {
  std::string text;
  for (int i = 0; i < 40; ++i)
    text += GeteventFrame(i / 2 * 8ms + i % 2 * 100us, i % 2, {"0002 0000 00000001"});
  Start(text, {.pacer = &pacer_});
  EXPECT_EQ(RunFor(1s), 39);
  EXPECT_EQ(sink_.moves, std::vector(40, 0ns));
}

TEST_F(PlaybackTest, ARestCostsNothingAndTheFirstMoveAfterItDoesNotWait) {
  Script script;
  script.Moves(40, kFastest);
  script.Moves(1, 1s);
  script.Moves(40, kFastest);
  StartPaced(script);
  RunFor(10ms);
  EXPECT_EQ(RunFor(900ms), 0);
  RunFor(1s);
  ASSERT_EQ(sink_.moves.size(), 81);
  EXPECT_EQ(sink_.moves[40], 0ns);
}

TEST_F(PlaybackTest, TheHostCanReadNowAndChangeTheInterval) {
  Script script;
  script.Moves(8000, kFastest);
  StartPaced(script);
  RunFor(1ms);
  EXPECT_EQ(sink_.moves.size(), 2);
  pacer_.ReadNow();
  EXPECT_EQ(sink_.moves.size(), 9);
  EXPECT_EQ(RunFor(2ms - 1ns), 0);

  Must(pacer_.SetInterval(500us));
  EXPECT_EQ(RunFor(10ms), 20);
  Must(pacer_.SetInterval(0s));
  RunFor(0s);
  sink_.moves.clear();
  EXPECT_EQ(RunFor(10ms), 80);
  EXPECT_THAT(sink_.moves, Each(0ns));

  EXPECT_THAT(Message(pacer_.SetInterval(-1ns)), HasSubstr("0 to 4 ms"));
  EXPECT_THAT(Message(pacer_.SetInterval(5ms)), HasSubstr("0 to 4 ms"));
  EXPECT_EQ(pacer_.interval(), 0s);
}

TEST_F(PlaybackTest, ALateHostStillSendsAKeyInItsPlaceAmongTheMoves) {
  Script mouse;
  mouse.Moves(100, kFastest);
  Script keyboard;
  keyboard.Frame(0s, {Key(KEY_A, 1)});
  keyboard.Frame(510us, {Key(KEY_A, 0)});
  StartPaced(mouse);
  StartPaced(keyboard);
  RunFor(500us);
  clock_.Advance(1ms);
  RunFor(0s);
  EXPECT_EQ(sink_.moves.size(), 13);
  EXPECT_TRUE(std::ranges::is_sorted(sink_.order));
}

TEST_F(PlaybackTest, ItCatchesUpUnlessItIsToldNotTo) {
  Script script;
  script.Moves(10, 1s);
  const Playback& catching_up = Start(script.text, {});
  const Playback& going_on = Start(script.text, {.max_lateness = 1s});
  clock_.Advance(5500ms);
  RunFor(0s);
  EXPECT_EQ(catching_up.next_time(), start_ + 6s);
  EXPECT_EQ(going_on.next_time(), start_ + 6500ms);
}

TEST_F(PlaybackTest, MovesThatWaitAreSentBeforeAFaultInTheFileEndsIt) {
  Script script;
  script.Moves(10, kFastest);
  script.text += "E: 1.0 what\n";
  script.Moves(10, kFastest);
  StartPaced(script);
  RunFor(1s);
  EXPECT_EQ(sink_.moves.size(), 10);
  EXPECT_THAT(ends_, ElementsAre(HasSubstr("test:")));
}

class PipedPlaybackTest : public PlaybackTest {
 protected:
  // The pipe ends only once ten moves have been sent. Returns how often the host woke for them.
  int Play(const std::string& text) {
    std::array<int, 2> ends{};
    EXPECT_EQ(pipe(ends.data()), 0);
    const UniqueFd out(ends[0]);
    UniqueFd in(ends[1]);
    EXPECT_GT(write(in.get(), text.data(), text.size()), 0);
    const auto recording = Must(Recording::Open("/proc/self/fd/" + std::to_string(out.get())));
    const auto end_the_pipe = [&](Timestamp /*time*/) {
      if (sink_.moves.size() == 10) in.Reset();
    };
    Start(*recording, {.pacer = &pacer_, .on_played = end_the_pipe});
    const int wake_ups = RunFor(9 * kFastest);
    playbacks_.clear();
    return wake_ups;
  }
};

TEST_F(PipedPlaybackTest, PacingDoesNotWaitForALineWhileItHasFramesToSend) {
  Script script;
  script.Moves(10, kFastest);
  EXPECT_EQ(Play(script.text + "E: 1.0"), 2);
  EXPECT_THAT(ends_, ElementsAre(""));
}

TEST_F(PipedPlaybackTest, NorForTheRangesOfALaterDevice) {
  std::string text;
  for (int i = 0; i < 10; ++i) text += GeteventFrame(i * kFastest, 0, {"0002 0000 00000001"});
  text += GeteventFrame(1s, 1, {"0003 0039 00000001", "0003 0035 00000010", "0003 0036 00000010"});
  EXPECT_EQ(Play(text), 2);
}

TEST_F(PlaybackTest, StoppingOrDestroyingOneThatIsPacedLeavesNothingRunning) {
  Script script;
  script.Moves(100, kFastest);
  Playback& stopped = StartPaced(script);
  RunFor(1ms);
  stopped.Stop();
  stopped.Stop();
  RunFor(1s);
  EXPECT_THAT(ends_, ElementsAre(""));
  StartPaced(script);
  RunFor(1ms);
  playbacks_.clear();
  pacer_.ReadNow();
  EXPECT_EQ(sink_.moves.size(), 4);
  EXPECT_EQ(looper_->next_deadline(), kNever);
}

TEST_F(PlaybackTest, ReadingGoesOnAfterASinkHasCalledThePacerOrHasThrown) {
  Script script;
  script.Moves(100, kFastest);
  StartPaced(script);
  sink_.on_motion = [&] {
    pacer_.ReadNow();
    if (sink_.moves.size() == 2 || sink_.moves.size() == 10) throw std::runtime_error("twice");
  };
  EXPECT_THROW(RunFor(1s), std::runtime_error);
  EXPECT_THROW(RunFor(1s), std::runtime_error);
  RunFor(1s);
  ASSERT_EQ(sink_.sent.size(), 100);
  for (int i = 0; i < 100; ++i) EXPECT_EQ(sink_.sent[i].first, start_ + i * kFastest);
}

}  // namespace
}  // namespace inputwire::test
