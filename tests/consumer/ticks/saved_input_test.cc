// Saving what a client reads, and replaying it.

#include <sys/resource.h>
#include <sys/stat.h>

#include <random>

#include "inputwire/receiver.h"
#include "tests/consumer/ticks/game_test.h"

namespace inputwire::test {
namespace {

constexpr const char* kGoldenRun = INPUTWIRE_SOURCE_DIR "/tests/consumer/golden/two-players.input";

struct Replayed {
  std::vector<Tick> ticks;
  Lines warnings;
  absl::Status status;
};

Replayed ReplayFile(const std::string& path, Duration step = {}) {
  Replayed run;
  const auto warn = [&](const Diagnostic& note) { run.warnings.push_back(note.message); };
  auto input = TickInput::Replay(path, {.consumer = {.on_diagnostic = warn}});
  if (!input.ok()) return {.ticks = {}, .warnings = {}, .status = input.status()};
  for (Timestamp time(5s); const Tick* tick = input->Advance(time); time += step) {
    run.ticks.push_back(*tick);
  }
  run.status = input->status();
  return run;
}

bool IsStartOf(const std::vector<Tick>& part, const std::vector<Tick>& whole) {
  return part.size() <= whole.size() && std::equal(part.begin(), part.end(), whole.begin());
}

class SavedInputTest : public GameTest {
 protected:
  const std::string path = scratch() / "run.input";
};
INPUTWIRE_ON_BOTH_LANES(SavedInputTest);

TEST_P(SavedInputTest, AReplayGivesTheSameTicksWhateverCameLateOrEarly) {
  StartGame({.consumer = {.save_to = path}});
  VirtualGamepad pad(*dispatcher, {kFirstPad});
  std::mt19937 random(GetParam() == Lane::kRing ? 1 : 2);
  const auto unit = [&] { return std::uniform_real_distribution<float>(-1, 1)(random); };
  const auto either = [&] { return random() % 2 == 0; };
  const auto near_now = [&] { return clock.Now() + Duration(random() % 20'000'000) - 15ms; };
  const std::vector<std::function<void()>> actions{
      [&] { mouse->Move({50 + 40 * unit(), 50}, {unit(), unit()}, near_now()); },
      [&] { mouse->SetButton(Button::kLeft, either(), near_now()); },
      [&] { either() ? Press(KEY_W) : Release(KEY_W); },
      [&] { either() ? touch->Down(0, {50 + 40 * unit(), 5}) : touch->Up(0); },
      [&] { pad.SetAxes({{Axis::kLeftStickX, unit()}, {Axis::kLeftStickY, unit()}}, near_now()); },
      [&] { dispatcher->SendText({.text = "é"}); },
      [&] { dispatcher->SetFocus(random() % 8 == 0 ? menu.token() : game); },
      [&] { Must(input->SetDeadZone(std::abs(unit()) / 2)); },
      [&] { input->vibrator().Query({}); },
      [&] { input->Poll(); },
      [&] { StepTo(near_now()); }};
  for (int i = 0; i < 3000; ++i) {
    clock.Advance(1ms);
    actions[random() % actions.size()]();
    Take(menu);
  }
  Must(dispatcher->RemoveChannel(game));
  while (const Tick* tick = input->Advance(ticks.back().time + 5ms)) ticks.push_back(*tick);
  input.reset();
  const Replayed run = ReplayFile(path);
  EXPECT_GT(ticks.size(), 200);
  EXPECT_TRUE(run.ticks == ticks);
  EXPECT_TRUE(run.status.ok()) << run.status;
  EXPECT_THAT(run.warnings, IsEmpty());
}

TEST_P(SavedInputTest, AnyClientsFilePlaysByTheTimesOfItsEvents) {
  InputChannel channel = NewChannel();
  AddWindow(channel.token(), {});
  dispatcher->SetFocus(channel.token());
  std::optional receiver = Must(
      InputReceiver::Create(std::move(channel), {.consumer = {.clock = &clock, .save_to = path}}));
  clock.Advance(15ms);
  Press(KEY_A);
  clock.Advance(20ms);
  receiver->Dispatch();
  receiver.reset();
  Lines counts;
  for (const Tick& tick : ReplayFile(path, 10ms).ticks) counts.push_back(Counts(tick.keys[KEY_A]));
  EXPECT_THAT(counts, ElementsAre("up", "up", "down +1", "down", "up x1"));
}

TEST_P(SavedInputTest, OnlyItsOwnerMayReadTheFileAndNoOtherFileIsReplaced) {
  const mode_t mask = umask(0);
  StartGame({.consumer = {.save_to = path}});
  umask(mask);
  using std::filesystem::perms;
  EXPECT_EQ(std::filesystem::status(path).permissions(), perms::owner_read | perms::owner_write);
  const std::string before = ReadFile(path);
  const auto again = TickInput::Create(NewChannel(), {.consumer = {.save_to = path}});
  EXPECT_THAT(Message(again.status()), HasSubstr("run.input: File exists"));
  EXPECT_EQ(ReadFile(path), before);
}

TEST_P(SavedInputTest, ALackOfRoomStopsTheSavingWithOneWarningAndNotTheGame) {
  ChildProcess child([&] {
    ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
    int warnings = 0;
    TickInput saving = Must(TickInput::Create(
        std::move(pair.client),
        {.consumer = {.save_to = path, .on_diagnostic = [&](const Diagnostic&) { ++warnings; }}}));
    const rlimit room{1000, 1000};
    setrlimit(RLIMIT_FSIZE, &room);
    int steps = 0;
    while (steps < 100 && saving.Advance(Now()) != nullptr) ++steps;
    return steps == 100 && warnings == 1 ? 0 : 1;
  });
  EXPECT_EQ(child.Wait(), 0);
  const Replayed run = ReplayFile(path);
  EXPECT_EQ(run.ticks.size(), 29);
  EXPECT_THAT(run.warnings, ElementsAre(HasSubstr("cut short")));
}

TEST_P(SavedInputTest, AReplaysRequestsAreAnsweredAndGoNowhere) {
  TickInput replay = Must(TickInput::Replay(kGoldenRun));
  std::optional<VibrationResult> answer;
  replay.vibrator().Vibrate(10ms, {}, [&](VibrationResult result) { answer = result; });
  replay.consumer().RequestPointerCapture(true);
  EXPECT_EQ(answer, VibrationResult::kDisconnected);
  EXPECT_NE(replay.Advance({}), nullptr);
}

using GoldenRunTest = Fixture;

// A synthetic run, in version 1 of the file.
TEST_F(GoldenRunTest, PlaysAsItWasSaved) {
  const Replayed run = ReplayFile(kGoldenRun);
  ASSERT_EQ(run.ticks.size(), 4);
  EXPECT_TRUE(run.status.ok() && run.warnings.empty());
  EXPECT_TRUE(run.ticks[0].focused && run.ticks[0].pads[1].connected);
  const Tick& busy = run.ticks[1];
  EXPECT_EQ(busy.time, Timestamp(1h + 10ms));
  EXPECT_EQ(Counts(busy.keys[KEY_W]), "down +1");
  EXPECT_EQ(busy.mouse.motion, (Delta{7, -3}));
  EXPECT_EQ(Counts(busy.pads[0].buttons[BTN_WEST]), "down +1");
  EXPECT_EQ(busy.pads[1].left_stick, (Point{0.5F, 0}));
  EXPECT_EQ(busy.fingers.at(0).position, (Point{20, 30}));
  EXPECT_EQ(busy.text, "é");
  EXPECT_EQ(Counts(run.ticks[2].keys[KEY_W]), "up -1");
  EXPECT_EQ(Counts(run.ticks[3].pads[0].buttons[BTN_WEST]), "up x1");
}

TEST_F(GoldenRunTest, CutAnywhereItPlaysUpToTheCutWithOneWarning) {
  const std::string whole = ReadFile(kGoldenRun);
  const std::vector<Tick> ticks = ReplayFile(kGoldenRun).ticks;
  for (std::size_t length = 16; length < whole.size(); ++length) {
    for (const std::size_t zeros : {0, 4096}) {
      WriteFile(scratch() / "cut", whole.substr(0, length) + std::string(zeros, '\0'));
      const Replayed run = ReplayFile(scratch() / "cut", 1s);
      ASSERT_TRUE(run.status.ok()) << length << ": " << run.status;
      ASSERT_THAT(run.warnings, ElementsAre(HasSubstr("cut short"))) << length;
      ASSERT_TRUE(IsStartOf(run.ticks, ticks)) << length;
      ASSERT_TRUE(length < whole.size() - 24 || run.ticks == ticks) << length;
    }
  }
}

TEST_F(GoldenRunTest, AnyChangedByteIsAnErrorAndGivesNoWrongTick) {
  const std::string whole = ReadFile(kGoldenRun);
  const std::vector<Tick> ticks = ReplayFile(kGoldenRun).ticks;
  const auto replay = [&](const std::string& content) {
    WriteFile(scratch() / "damaged", content);
    const Replayed run = ReplayFile(scratch() / "damaged");
    EXPECT_TRUE(run.warnings.empty() && IsStartOf(run.ticks, ticks));
    return Message(run.status);
  };
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string damaged = whole;
    damaged[at] ^= 0x10;
    const char* cause = at < 8 ? "is not input" : at < 16 ? "version" : "is damaged";
    ASSERT_THAT(replay(damaged), HasSubstr(cause)) << at;
  }
  EXPECT_THAT(replay(whole + whole), HasSubstr("bytes after the end"));
  constexpr std::size_t kLastTick = 32;
  EXPECT_THAT(replay(std::string(whole).erase(whole.size() - 24 - kLastTick, kLastTick)),
              HasSubstr("is damaged"));
  EXPECT_THAT(replay(""), HasSubstr("is not input"));
  EXPECT_FALSE(ReplayFile(scratch()).status.ok());
}

}  // namespace
}  // namespace inputwire::test
