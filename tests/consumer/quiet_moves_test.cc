#include <poll.h>

#include "inputwire/receiver.h"
#include "tests/support/raw_peer.h"
#include "tests/support/test_host.h"
#include "transport/os/os.h"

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
        {.on_key = [this](const KeyEvent& /*key*/) { return samples_at_key = samples, true; },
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

TEST_P(QuietMovesTest, AConsumerSleepsThroughMovesOnlyWhileItHoldsOne) {
  TestClient& client = AddWindow({.bounds = {100, 0, 100, 100}});
  const auto wakes = [&] {
    touch->Move(0, {150, 5});
    return IsReadable(client.consumer().fd());
  };
  client.consumer().Frame(clock.Now());
  Pump();
  touch->Down(0, {150, 5});
  client.consumer().Poll();
  EXPECT_TRUE(wakes());
  client.consumer().Poll();
  EXPECT_FALSE(wakes());
  client.consumer().Flush();
  EXPECT_TRUE(wakes());
}

using BellTest = HostTest;
INSTANTIATE_TEST_SUITE_P(Lanes, BellTest, ::testing::Values(Lane::kSocket), LaneName);

TEST_P(BellTest, ClientsCannotLeaveMoreThanSoManyBellsInFlight) {
  std::deque<RawPeer> hoarders;
  const auto ask = [&] {
    InputChannel channel = NewChannel();
    const Token token = channel.token();
    RawPeer& peer = hoarders.emplace_back(std::move(channel));
    peer.Send(Encoded(internal::UnknownMessage{internal::wire::Type::kBellRequest}));
    Pump();
    Must(dispatcher->SetWindows({{.token = token}}));
    dispatcher->SetFocus(token);
    Must(dispatcher->RemoveChannel(token));
    return Must(PeekPacket(peer.socket(), 8192, internal::WithFds::kYes)).fds.size();
  };
  std::size_t bells = 0;
  for (int i = 0; i < 70; ++i) bells += ask();
  EXPECT_EQ(bells, 64);
  hoarders.clear();
  EXPECT_EQ(ask(), 1);
}

}  // namespace
}  // namespace inputwire::test
