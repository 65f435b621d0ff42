#include "inputwire/publisher.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

using TimeTest = HostTest;
INPUTWIRE_ON_BOTH_LANES(TimeTest);

TEST_P(TimeTest, EachWrongClockIsNamedOnce) {
  const Duration now = clock.Now().time_since_epoch();
  const Duration wall = std::chrono::system_clock::now().time_since_epoch();
  const std::vector<std::pair<Duration, std::string>> cases{
      {wall, "future: it looks like the wall clock, CLOCK_REALTIME"},
      {wall / 1000, "wall clock, in microseconds"},
      {now / 1000, "past: it looks like microseconds"},
      {now / 1'000'000, "looks like milliseconds"},
      {now + 1min, "CLOCK_BOOTTIME"},
      {now - 1min, "stalled"}};
  for (const auto& [time, cause] : cases) {
    diagnostics.clear();
    for (int i = 0; i < 10; ++i) {
      mouse->Move({5, 5}, {}, Timestamp(time));
      dispatcher->SendKey({.time = Timestamp(time),
                           .action = static_cast<KeyAction>(i % 2),
                           .code = KeyCode{KEY_A}});
    }
    EXPECT_THAT(diagnostics, ElementsAre(::testing::AllOf(HasSubstr("host: "), HasSubstr(cause))));
  }
}

TEST_P(TimeTest, ATimeInTheFutureHoldsNothingUp) {
  TestClient& client = AddWindow();
  mouse->Move({1, 1});
  mouse->Move({2, 1}, {}, clock.Now() + 1h);
  clock.Advance(10ms);
  mouse->Move({3, 1});
  const Timestamp last = clock.Now();
  client.consumer().Frame(last + 10ms);
  EXPECT_THAT(client.TakeReady(),
              ElementsAre("hover_enter 0@1,1", "hover_move 0@3,1 relative_x=2"));
  EXPECT_EQ(client.events.back().motion()->time, last);
}

TEST_P(TimeTest, ASwipeThatIsSentAheadOfItsTimesKeepsThem) {
  TestClient& client = AddWindow();
  const Timestamp start = clock.Now();
  touch->Down(0, {5, 5}, start);
  touch->Move(0, {6, 5}, start + 200ms);
  touch->Up(0, start + 2s);
  ASSERT_EQ(Take(client).size(), 3);
  EXPECT_EQ(client.events[1].motion()->time, start + 200ms);
  EXPECT_EQ(client.events[2].motion()->time, start + 2s);
  EXPECT_THAT(diagnostics, IsEmpty());
}

TEST_P(TimeTest, ASecondSwipeDoesNotWaitForTheEndOfTheFirst) {
  TestClient& client = AddWindow();
  for (int i = 0; i < 2; ++i) {
    touch->Down(0, {5, 5}, clock.Now());
    touch->Up(0, clock.Now() + 200ms);
  }
  ASSERT_EQ(Take(client).size(), 4);
  EXPECT_EQ(client.events[2].motion()->time, clock.Now());
}

TEST_P(TimeTest, LiveMovesAreDrawnAfterAMoveThatIsTimedAhead) {
  TestClient& client = AddWindow();
  mouse->Move({1, 1});
  mouse->Move({2, 1}, {}, clock.Now() + 900ms);
  client.consumer().Frame(clock.Now());
  EXPECT_TRUE(client.consumer().has_batched_moves());
  for (int frame = 0; frame < 3; ++frame) {
    mouse->Move({3.F + static_cast<float>(frame), 1});
    clock.Advance(16ms);
    client.consumer().Frame(clock.Now());
    EXPECT_FALSE(client.consumer().has_batched_moves());
  }
}

TEST_P(TimeTest, ASwipeThatIsSentAheadWaitsForItsFramesThoughTwoMovesShareATime) {
  TestClient& client = AddWindow();
  touch->Down(0, {5, 5});
  for (const float x : {6.F, 7.F}) touch->Move(0, {x, 5}, clock.Now() + 300ms);
  client.consumer().Frame(clock.Now());
  EXPECT_THAT(client.TakeReady(), ElementsAre("down 0@5,5"));
}

TEST_P(TimeTest, AClientIsNotFrozenByAHostThatChecksNoTimesNorByItsOwnFrameClock) {
  ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
  InputPublisher host = Must(InputPublisher::Create(std::move(pair.host)));
  InputConsumer client = Must(InputConsumer::Create(std::move(pair.client)));
  const Timestamp now = clock.Now();
  for (const auto& [time, frame] : {std::pair(now + 1h, now), std::pair(now, Timestamp(3ms))}) {
    host.Publish(MotionEvent{.time = time, .pointers = {{}}});
    host.Flush();
    client.Frame(frame);
    EXPECT_FALSE(client.has_batched_moves());
  }
}

TEST_P(TimeTest, ANewTouchThatIsTimedWellBeforeTheLastKeepsItsTimes) {
  TestClient& client = AddWindow();
  touch->Down(0, {5, 5});
  touch->Up(0);
  touch->Down(0, {5, 5}, clock.Now() - 20ms);
  touch->Move(0, {6, 6}, clock.Now() - 30ms);
  Take(client);
  EXPECT_EQ(client.events.at(2).motion()->time, clock.Now() - 20ms);
  EXPECT_EQ(client.events.at(3).motion()->time, clock.Now() - 20ms);
}

TEST_P(TimeTest, TimeNeverGoesBackAfterAnEventThatTheDispatcherMade) {
  TestClient& left = AddWindow();
  TestClient& right = Focus(AddWindow({.bounds = {100, 0, 100, 100}}));
  const auto late = [&] { return clock.Now() - 3ms; };
  touch->Down(0, {5, 5}, late());
  Must(dispatcher->TransferGesture(left.token(), right.token()));
  touch->Up(0, late());
  touch->Down(0, {5, 5}, late());
  dispatcher->SendKey({.time = late(), .code = KeyCode{KEY_A}});
  Advance(500ms);
  dispatcher->SendKey({.time = late(), .action = KeyAction::kUp, .code = KeyCode{KEY_A}});

  // The checker holds each stream to its order.
  EXPECT_EQ(Take(left).size(), 3);
  EXPECT_EQ(left.events[2].motion()->time, left.events[1].motion()->time);
  EXPECT_THAT(Take(right), ElementsAre("down 0@-95,5", "up 0@-95,5", "key 30 down", "key 30 up"));
  EXPECT_EQ(right.events[1].motion()->time, right.events[1].motion()->down_time);
}

}  // namespace
}  // namespace inputwire::test
