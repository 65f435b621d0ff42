#include <poll.h>
#include <sys/socket.h>

#include <random>

#include "inputwire/receiver.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class QuietMovesTest : public HostTest {
 protected:
  QuietMovesTest() {
    InputChannel channel = NewChannel();
    token = channel.token();
    AddWindow(token, {.bounds = {0, 0, 100, 100}});
    dispatcher->SetFocus(token);
    receiver = Must(InputReceiver::Create(
        std::move(channel),
        {.on_key =
             [this](const KeyEvent& /*key*/) { return ++keys, samples_at_key = samples, true; },
         .on_motion = [this](const MotionBatch& motion) { samples += motion.samples().size(); },
         .consumer = {.resampler = MakeNullResampler, .clock = &clock}}));
    Frame();
    Move();
    Frame();
    samples = 0;
  }

  static bool IsReadable(int fd) {
    pollfd readable{fd, POLLIN, 0};
    return poll(&readable, 1, 0) == 1;
  }

  void Frame() {
    receiver->Frame(clock.Now());
    Pump();
  }

  // Returns how many of them woke the client.
  int Move(int count = 1) {
    int wake_ups = 0;
    for (int i = 0; i < count; ++i) {
      mouse->Move({5, 5}, {1, 0});
      if (!IsReadable(receiver->fd())) continue;
      ++wake_ups;
      receiver->Dispatch();
      Pump();
    }
    return wake_ups;
  }

  Token token;
  std::optional<InputReceiver> receiver;
  std::size_t keys = 0;
  std::size_t samples = 0;
  std::size_t samples_at_key = 0;
};
INPUTWIRE_ON_BOTH_LANES(QuietMovesTest);

TEST_P(QuietMovesTest, OnlyTheFirstMoveAfterAFrameWakesAndTheFrameHasThemAll) {
  for (std::size_t frame = 1; frame <= 20; ++frame) {
    EXPECT_EQ(Move(), 1);
    EXPECT_EQ(Move(132), 0);
    Frame();
    EXPECT_EQ(samples, frame * 133);
  }
}

TEST_P(QuietMovesTest, AnyOtherEventWakesAtOnceAndBringsTheMovesAlong) {
  Move(10);
  Press(KEY_A);
  ASSERT_TRUE(IsReadable(receiver->fd()));
  receiver->Dispatch();
  EXPECT_EQ(samples_at_key, 10);
  EXPECT_EQ(Move(10), 0);
  Restart({});
  ASSERT_TRUE(IsReadable(receiver->fd()));
  EXPECT_FALSE(receiver->Dispatch());
}

TEST_P(QuietMovesTest, WhenFramesStopTheMovesStillComeAndThenWakeAgain) {
  Move();
  Press(KEY_A);
  receiver->Dispatch();
  EXPECT_EQ(Move(9), 0);
  ASSERT_EQ(receiver->wake_time(), clock.Now() + 50ms);
  clock.Advance(50ms);
  receiver->Dispatch();
  EXPECT_EQ(samples, 10);
  EXPECT_EQ(Move(5), 5);
  EXPECT_EQ(samples, 15);
}

TEST_P(QuietMovesTest, MovesWakeTheClientBeforeTheyWouldHaveToMerge) {
  EXPECT_LT(Move(5000), 50);
  Frame();
  EXPECT_EQ(samples, 5000);
}

TEST_P(QuietMovesTest, SwitchingBatchingOffWakesForTheMovesThatSleptAndForEachOneAfter) {
  Move(10);
  receiver->consumer().SetBatching(false);
  ASSERT_TRUE(IsReadable(receiver->fd()));
  receiver->Dispatch();
  EXPECT_EQ(samples, 10);
  EXPECT_FALSE(IsReadable(receiver->fd()));
  EXPECT_EQ(Move(5), 5);
}

TEST_P(QuietMovesTest, AConsumerSleepsThroughMovesOnlyIfItAsksAndWhileItHoldsOne) {
  for (const bool asks : {false, true}) {
    TestClient& client = clients.emplace_back(
        NewChannel(), ConsumerOptions{.clock = &clock, .sleep_through_moves = asks});
    const Point place{asks ? 250.F : 150.F, 5};
    AddWindow(client.token(), {.bounds = {place.x - 50, 0, 100, 100}});
    const auto wakes = [&] {
      touch->Move(0, place);
      return IsReadable(client.consumer().fd());
    };
    client.consumer().Frame(clock.Now());
    Pump();
    touch->Down(0, place);
    client.consumer().Poll();
    EXPECT_TRUE(wakes());
    client.consumer().Poll();
    EXPECT_EQ(wakes(), !asks);
    client.consumer().Flush();
    EXPECT_TRUE(wakes());
    touch->Up(0);
  }
}

TEST_P(QuietMovesTest, AGamepadThatWasUnbatchedAndHasGoneKeepsNoOneAwake) {
  VirtualGamepad pad(*dispatcher, {DeviceId{5}});
  pad.SetAxes({{Axis::kLeftStickX, 1}});
  Frame();
  receiver->consumer().UnbatchGesture(DeviceId{5});
  EXPECT_EQ(Move(5), 5);
  pad.Reset();
  Frame();
  EXPECT_EQ(Move(5), 1);
}

TEST_P(QuietMovesTest, AReadThatStopsShortOfAKeyLeavesTheClientAwake) {
  ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
  const int bytes = 1 << 20;
  if (setsockopt(pair.host.fd(), SOL_SOCKET, SO_SNDBUFFORCE, &bytes, sizeof bytes) < 0) {
    setsockopt(pair.host.fd(), SOL_SOCKET, SO_SNDBUF, &bytes, sizeof bytes);
  }
  Must(dispatcher->AddChannel(std::move(pair.host)));
  TestClient& client = clients.emplace_back(
      std::move(pair.client), ConsumerOptions{.clock = &clock, .sleep_through_moves = true});
  AddWindow(client.token(), {.bounds = {100, 0, 100, 100}});
  client.consumer().Frame(clock.Now());
  Pump();
  Focus(client);
  for (int i = 0; i < 900; ++i) mouse->Move({150, 5}, {1, 0});
  Press(KEY_A);
  for (; IsReadable(client.consumer().fd()); Pump()) {
    client.consumer().Poll();
    client.TakeReady();
  }
  EXPECT_NE(client.events.back().key(), nullptr);
}

TEST_P(QuietMovesTest, EachEventComesOnceAndInOrderHoweverTheTwoSidesInterleave) {
  std::mt19937 random(7);
  std::size_t moves = 0;
  std::size_t keys_sent = 0;
  for (int step = 0; step < 3000; ++step) {
    const std::uint32_t choice = random() % 6;
    if (choice == 0) receiver->Frame(clock.Now());
    if (choice == 1) Pump();
    if (choice == 2) receiver->Dispatch();
    for (std::uint32_t n = choice == 3 ? random() % 30 : 0; n > 0; --n, ++moves) {
      mouse->Move({5, 5}, {1, 0});
    }
    if (choice == 4) ++keys_sent % 2 == 1 ? Press(KEY_A) : Release(KEY_A);
    if (step % 20 != 0) continue;
    Pump();
    ++keys_sent % 2 == 1 ? Press(KEY_A) : Release(KEY_A);
    ASSERT_TRUE(IsReadable(receiver->fd()));
    ASSERT_TRUE(receiver->Dispatch());
    ASSERT_EQ(samples_at_key, moves);
    ASSERT_EQ(keys, keys_sent);
    ASSERT_FALSE(IsReadable(receiver->fd()));
  }
}

TEST_P(QuietMovesTest, AClientThatStallsWithMoreKeysThanItsBellHoldsGetsThemAll) {
  Move(10);
  for (int i = 0; i < 120; ++i) {
    Press(KEY_A);
    Release(KEY_A);
  }
  while (IsReadable(receiver->fd())) receiver->Dispatch();
  EXPECT_EQ(keys, 240);
  EXPECT_EQ(samples_at_key, 10);
}

TEST_P(QuietMovesTest, MovesInLargePacketsWakeTheClientBeforeTheyWouldHaveToMergeToo) {
  for (int packet = 0; packet < 50; ++packet) {
    {
      const EventSink::Batch batch(*dispatcher);
      for (int i = 0; i < 100; ++i) mouse->Move({5, 5}, {1, 0});
    }
    Move();
  }
  Frame();
  EXPECT_EQ(samples, 50 * 101);
}

// Each acknowledgement makes the host think that the client has read all that came before.
TEST_P(QuietMovesTest, AFullChannelWakesAClientThatOnlyFinishes) {
  TestClient& client = clients.emplace_back(
      NewChannel(), ConsumerOptions{.clock = &clock, .sleep_through_moves = true});
  AddWindow(client.token(), {.bounds = {100, 0, 100, 100}});
  client.consumer().Frame(clock.Now());
  Pump();
  Focus(client).finishing = false;
  client.events.clear();
  mouse->Move({150, 5});
  for (int i = 0; i < 10; ++i) i % 2 == 0 ? Press(KEY_A) : Release(KEY_A);
  mouse->Move({150, 5});
  client.consumer().Poll();
  client.TakeReady();
  ASSERT_FALSE(IsReadable(client.consumer().fd()));
  for (const InputEvent& event : client.events) {
    for (int i = 0; i < 80; ++i) mouse->Move({150, 5});
    client.consumer().Finish(event.receipt());
    Pump();
  }
  EXPECT_TRUE(IsReadable(client.consumer().fd()));
}

}  // namespace
}  // namespace inputwire::test
