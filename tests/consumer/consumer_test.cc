#include <poll.h>
#include <sys/epoll.h>

#include "inputwire/publisher.h"
#include "inputwire/receiver.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class ConsumerTest : public HostTest {
 protected:
  InputReceiver AddReceiver(ReceiverOptions options) {
    InputChannel channel = NewChannel();
    token = channel.token();
    AddWindow(token, {.bounds = {0, 0, 1000, 1000}});
    options.on_motion = [this](const MotionBatch& motion) { actions.push_back(motion.action); };
    return Must(InputReceiver::Create(std::move(channel), std::move(options)));
  }

  static bool IsReadable(int fd, int timeout = 0) {
    pollfd readable{fd, POLLIN, 0};
    return poll(&readable, 1, timeout) == 1;
  }

  Token token;
  std::vector<MotionAction> actions;
};
INPUTWIRE_ON_BOTH_LANES(ConsumerTest);

TEST_P(ConsumerTest, AFastMouseGivesOneBatchAFrameWithExactSums) {
  TestClient& client = AddWindow();
  mouse->Move({5, 5});
  Take(client);
  double sum = 0;
  for (int frame = 0; frame < 60; ++frame) {
    for (int i = 0; i < 133; ++i) {
      clock.Advance(125us);
      mouse->Move({5, 5}, {3, -1});
    }
    client.consumer().Frame(clock.Now());
    ASSERT_EQ(client.TakeReady().size(), 1);
    sum += client.events.back().motion()->Sum(Axis::kRelativeX);
    Pump();
  }
  Take(client);
  EXPECT_EQ(sum + client.events.back().motion()->Sum(Axis::kRelativeX), 60 * 133 * 3);
  EXPECT_EQ(dispatcher->State(client.token())->merged, 0);
}

TEST_P(ConsumerTest, AReadReturnsWhileTheSenderKeepsWriting) {
  ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
  InputPublisher host = Must(InputPublisher::Create(std::move(pair.host)));
  int sent = 0;
  const auto write = [&] {
    if (++sent > 20'000) return;
    host.Publish(MotionEvent{.pointers = {{}}});
    host.Flush();
  };

  // It sees each move as that is read, so the sender is always one step ahead.
  struct Writer final : Resampler {
    Duration latency() const override { return {}; }
    void Observe(const MotionBatch& /*motion*/) override { on_move(); }
    std::optional<Timestamp> Resample(const ResampleRequest& /*request*/,
                                      std::span<Pointer> /*pointers*/) override {
      return std::nullopt;
    }
    std::function<void()> on_move;
  };
  const auto make_writer = [&] {
    auto writer = std::make_unique<Writer>();
    writer->on_move = write;
    return writer;
  };
  InputConsumer consumer =
      Must(InputConsumer::Create(std::move(pair.client), {.resampler = make_writer}));
  consumer.SetBatching(false);
  for (int i = 0; i < 16; ++i) write();
  consumer.Poll();
  EXPECT_GE(sent, 32);
  EXPECT_LT(sent, 1000);
  EXPECT_TRUE(IsReadable(consumer.fd())) << "what is left has to wake it again";
}

TEST_P(ConsumerTest, SamplesReadLateKeepTheirOwnTimes) {
  TestClient& client = AddWindow();
  const Timestamp start = clock.Now();
  touch->Down(0, {1, 1});
  for (int i = 1; i <= 20; ++i) touch->Move(0, {2, 2}, start + i * 1ms);
  Advance(120ms);
  Take(client);
  const auto samples = client.events.at(1).motion()->samples();
  ASSERT_EQ(samples.size(), 20);
  for (std::size_t i = 0; i < samples.size(); ++i)
    EXPECT_EQ(samples[i].time, start + (i + 1) * 1ms);
}

TEST_P(ConsumerTest, GentleScrollingAddsUpExactlyBatchedOrNotAndPromptOrBehind) {
  for (const auto& [window, events] : {std::pair(1024U, 15), std::pair(1U, 2)}) {
    Restart({.delivery = {.max_unfinished = window}});
    windows.clear();
    TestClient& client = AddWindow();
    for (const bool batching : {true, false}) {
      client.consumer().SetBatching(batching);
      for (int i = 0; i < 15; ++i) mouse->Scroll({0, 16});
      client.consumer().Poll();
      EXPECT_EQ(client.TakeReady().at(0), "scroll 0@0,0 scroll_y=16") << "it waits for no frame";
      double sum = 0;
      const auto add = [&] {
        for (const InputEvent& event : client.events) sum += event.motion()->Sum(Axis::kScrollY);
        return std::ssize(std::exchange(client.events, {}));
      };
      const auto at_once = add();
      Take(client);
      EXPECT_EQ(at_once + add(), events);
      EXPECT_EQ(sum, 240);
    }
  }
}

TEST_P(ConsumerTest, MovesWithOtherModifiersDoNotShareABatch) {
  TestClient& client = AddWindow();
  touch->Down(0, {1, 1});
  touch->Move(0, {2, 2});
  Press(KEY_LEFTSHIFT);
  touch->Move(0, {3, 3});
  EXPECT_THAT(Take(client), ElementsAre("down 0@1,1", "move 0@2,2", "move 0@3,3"));
  EXPECT_TRUE(client.events[2].motion()->modifiers.Has(Modifier::kShift));
}

TEST_P(ConsumerTest, AnUnbatchedGestureWaitsForNoFrameAndTheNextDoesAgain) {
  TestClient& client = AddWindow();
  const auto poll = [&] {
    client.consumer().Poll();
    return client.TakeReady();
  };
  touch->Down(0, {1, 1});
  touch->Move(0, {2, 2});
  EXPECT_THAT(poll(), ElementsAre("down 0@1,1"));
  client.consumer().UnbatchGesture(DeviceId{3});
  touch->Move(0, {3, 3});
  EXPECT_THAT(poll(), ElementsAre("move 0@2,2", "move 0@3,3"));
  touch->Up(0);
  touch->Down(0, {4, 4});
  touch->Move(0, {5, 5});
  EXPECT_THAT(poll(), ElementsAre("up 0@3,3", "down 0@4,4"));
  EXPECT_TRUE(client.consumer().has_batched_moves());
}

TEST_P(ConsumerTest, InterleavedBatchesAreFinishedInAnyOrderAndOnlyOnce) {
  TestClient& client = AddWindow();
  client.finishing = false;
  touch->Down(0, {1, 1});
  for (int i = 0; i < 5; ++i) {
    mouse->Move({2, 2});
    touch->Move(0, {3, 3});
  }
  ASSERT_EQ(Take(client).size(), 4);
  EXPECT_EQ(dispatcher->State(client.token())->unfinished, 11);
  for (const std::size_t index : {2, 0, 3, 1})
    EXPECT_TRUE(client.consumer().Finish(client.events[index].receipt()));
  EXPECT_FALSE(client.consumer().Finish(client.events[0].receipt()));
  Pump();
  EXPECT_EQ(dispatcher->State(client.token())->unfinished, 0);
}

TEST_P(ConsumerTest, AReceiverCallsBackForEveryKindAndEndsWithTheReason) {
  Lines seen;
  const auto note = [&](const auto& event) {
    InputEvent any;
    any.Assign(event);
    seen.push_back(Brief(any));
    return false;
  };
  InputReceiver receiver = AddReceiver(
      {.on_key = note,
       .on_focus = note,
       .on_capture = note,
       .on_touch_mode = note,
       .on_disconnect = [&](const absl::Status& why) { seen.push_back(Message(why)); }});
  EXPECT_FALSE(IsReadable(receiver.fd()));
  dispatcher->SetFocus(token);
  dispatcher->SetTouchMode(true);
  Must(dispatcher->SetPointerCapture(token, true));
  Press(KEY_A);
  EXPECT_TRUE(IsReadable(receiver.fd()));
  EXPECT_TRUE(receiver.Dispatch());
  EXPECT_FALSE(IsReadable(receiver.fd()));
  Pump();
  EXPECT_THAT(notices, ElementsAre("unhandled 30 down"));
  Must(dispatcher->RemoveChannel(token, "closing time"));
  EXPECT_FALSE(receiver.Dispatch(Duration::max()));
  EXPECT_FALSE(receiver.Dispatch());
  EXPECT_THAT(seen,
              ElementsAre("focus", "touch mode", "capture", "key 30 down", "key 30 up canceled",
                          "uncapture", "unfocus", "the host closed the channel: closing time"));
}

TEST_P(ConsumerTest, AClientThatStopsDrawingStillGetsItsEvents) {
  InputReceiver receiver = AddReceiver({.consumer = {.clock = &clock}});
  const Timestamp last_frame = clock.Now();
  receiver.Frame(last_frame);
  EXPECT_EQ(receiver.wake_time(), kNever);
  touch->Down(0, {1, 1});
  touch->Move(0, {2, 2});
  receiver.Dispatch();
  EXPECT_THAT(actions, ElementsAre(MotionAction::kDown));
  ASSERT_EQ(receiver.wake_time(), last_frame + 50ms);

  clock.Set(receiver.wake_time());
  receiver.Dispatch();
  Advance(450ms);
  touch->Move(0, {3, 3});
  receiver.Dispatch();
  touch->Up(0);
  receiver.Dispatch();
  EXPECT_THAT(actions, ElementsAre(MotionAction::kDown, MotionAction::kMove, MotionAction::kMove,
                                   MotionAction::kUp));
}

TEST_P(ConsumerTest, TheReceiversDescriptorWakesForMovesThatNoFrameTakes) {
  InputReceiver receiver = AddReceiver({.frame_timeout = 1ms});
  touch->Down(0, {1, 1});
  touch->Move(0, {2, 2});
  receiver.Frame(clock.Now() - 1s);
  while (actions.size() < 2 && IsReadable(receiver.fd(), -1)) receiver.Dispatch();
  EXPECT_THAT(actions, ElementsAre(MotionAction::kDown, MotionAction::kMove));
  EXPECT_FALSE(IsReadable(receiver.fd()));
}

TEST_P(ConsumerTest, APollingClientIsNeverWokenYetNoticesTheHostsEnd) {
  InputReceiver receiver = AddReceiver({.consumer = {.waiting = Waiting::kPoll, .clock = &clock}});
  touch->Down(0, {1, 1});
  EXPECT_TRUE(receiver.Frame(clock.Now()));
  // A ring's reader starts asleep, so its first message did ring.
  epoll_event first{};
  epoll_wait(receiver.fd(), &first, 1, 0);
  touch->Down(1, {2, 2});
  EXPECT_EQ(IsReadable(receiver.fd()), GetParam() == Lane::kSocket);
  Must(dispatcher->RemoveChannel(token));
  clock.Advance(100ms);
  EXPECT_FALSE(receiver.Frame(clock.Now()));
  EXPECT_THAT(actions,
              ElementsAre(MotionAction::kDown, MotionAction::kPointerDown, MotionAction::kCancel));
}

TEST_P(ConsumerTest, AClientThatReadsAndNeverDrawsKeepsOnlySoManyMoves) {
  TestClient& client = AddWindow();
  mouse->Move({5, 5});
  Take(client);
  for (int round = 0; round < 200; ++round, Pump()) {
    const EventSink::Batch batch(*dispatcher);
    for (int i = 0; i < 100; ++i) mouse->Move({5, 5}, {1, 0});
    client.consumer().Poll();
  }
  Take(client);
  EXPECT_LT(client.events[0].motion()->samples().size(), 18'000);
  double sum = 0;
  for (const InputEvent& event : client.events) sum += event.motion()->Sum(Axis::kRelativeX);
  EXPECT_EQ(sum, 20'000);
}

TEST_P(ConsumerTest, MovesOfAnotherClassificationDoNotShareABatch) {
  TestClient& client = AddWindow();
  dispatcher->SendMotion({.action = MotionAction::kDown, .pointers = {{}}});
  dispatcher->SendMotion({.pointers = {{}}});
  dispatcher->SendMotion({.classification = Classification::kDeepPress, .pointers = {{}}});
  ASSERT_EQ(Take(client).size(), 3);
  EXPECT_EQ(client.events[2].motion()->classification, Classification::kDeepPress);
}

}  // namespace
}  // namespace inputwire::test
