// All the motion here is synthetic. Times are in milliseconds.

#include "inputwire/velocity_tracker.h"

#include <cmath>
#include <random>

#include "tests/support/fixture.h"

namespace inputwire::test {
namespace {

class VelocityTrackerTest : public testing::Test {
 protected:
  static Timestamp At(double time) { return Timestamp(1s + Duration(std::llround(time * 1e6))); }

  // Sends `event` as it stands, but for these.
  void Send(double time, MotionAction action, const PointerList& pointers) {
    event.time = At(time);
    event.action = action;
    event.pointers = pointers;
    tracker.Add(MotionBatch(event));
  }
  void Send(double time, MotionAction action, double x) {
    Send(time, action, {{.x = static_cast<float>(x)}});
  }
  void Move(double time, double x) { Send(time, MotionAction::kMove, x); }
  void Scroll(double time, Axes axes) { Send(time, MotionAction::kScroll, {{.axes = axes}}); }

  // From 0 to 80 in as many milliseconds.
  void Swipe() {
    Send(0, MotionAction::kDown, 0);
    for (int time = 8; time <= 80; time += 8) Move(time, time);
  }

  Point Velocity(double now, PointerId id = {}) const {
    return tracker.PointerVelocity(event.device, event.source, id, At(now));
  }
  float Velocity(double now, Axis axis) const {
    return tracker.AxisVelocity(event.device, event.source, axis, At(now));
  }

  VelocityTracker tracker;
  MotionEvent event;
};

TEST_F(VelocityTrackerTest, ALiftKeepsTheSpeedAndARestEndsIt) {
  EXPECT_EQ(Velocity(0), Point());
  Swipe();
  Send(110, MotionAction::kUp, 80);
  EXPECT_NEAR(Velocity(110).x, 1000, 1);
  EXPECT_EQ(Velocity(121), Point());

  Send(112, MotionAction::kDown, 90);
  EXPECT_EQ(Velocity(112), Point());
  Move(120, 86);
  EXPECT_NEAR(Velocity(120).x, -500, 1);
  Move(200, 300);
  EXPECT_EQ(Velocity(200), Point());
}

TEST_F(VelocityTrackerTest, AFingerThatStopsAndGoesOnReportingSlowsToZeroAndNeverReverses) {
  Swipe();
  float before = Velocity(80).x;
  for (int time = 88; time <= 200; time += 8) {
    Move(time, 80);
    EXPECT_GE(Velocity(time).x, 0);
    EXPECT_LE(Velocity(time).x, time < 104 ? 0.9 * before : 0);
    before = Velocity(time).x;
  }
  Move(208, 96);
  EXPECT_NEAR(Velocity(208).x, 2000, 1);
  for (int i = 1; i <= 10; ++i) Move(208 + 8 * i, 96 + 16 * i);
  for (int i = 1; i <= 10; ++i) {
    Move(288 + 8 * i, 256 + 0.1 * i);
    EXPECT_GE(Velocity(288 + 8 * i).x, 0) << i;
  }
}

TEST_F(VelocityTrackerTest, ACancelLeavesNoFling) {
  Swipe();
  Send(81, MotionAction::kCancel, 80);
  EXPECT_EQ(Velocity(81), Point());
  Swipe();
  event.flags = EventFlag::kCanceled;
  Send(81, MotionAction::kUp, 80);
  EXPECT_EQ(Velocity(81), Point());
}

TEST_F(VelocityTrackerTest, AnAccelerationIsFollowedWithNoLag) {
  for (int time = 0; time <= 200; time += 8) Move(time, time * time / 100.0);
  EXPECT_NEAR(Velocity(200).x, 4000, 4);
}

TEST_F(VelocityTrackerTest, NeitherUnevenStampsNorSkippedReportsNorRepeatsShakeIt) {
  std::minstd_rand random(1);
  for (int i = 0; i < 50; ++i) {
    const double stamp = 8 * i + static_cast<double>(random() % 60) / 10;
    event.device = DeviceId{1};
    Move(stamp, 8 * i);
    const float uneven = Velocity(stamp).x;
    event.device = DeviceId{2};
    if (i % 3 != 0) Move(8 * i, -8 * i);
    const float skipping = Velocity(8 * i).x;
    event.device = DeviceId{3};
    Move(8 * i, 16 * (i - i % 2));
    if (i < 12) continue;
    EXPECT_NEAR(uneven, 1000, 120) << i;
    EXPECT_NEAR(skipping, -1000, 1) << i;
    EXPECT_NEAR(Velocity(8 * i).x, 2000, 1) << i;
  }
}

TEST_F(VelocityTrackerTest, AFastMouseWithWholePixelsIsMeasuredAtAnySpeed) {
  event.source = Source::kMouse;
  for (const double interval : {1.0, 0.25, 0.125}) {
    for (const double speed : {0.11, 0.7, 3.3, 30.0}) {
      tracker = {};
      for (int i = 0; i * interval < 200; ++i) {
        Send(i * interval, MotionAction::kHoverMove, std::round(speed * i * interval));
        if (i * interval < 80) continue;
        ASSERT_NEAR(Velocity(i * interval).x, 1000 * speed, 20 + 50 * speed)
            << interval << " ms, " << speed << " px/ms, " << i;
      }
    }
  }
}

TEST_F(VelocityTrackerTest, AClickDoesNotBreakAMousesPathButAWarpDoes) {
  event.source = Source::kMouse;
  for (int time = 0; time <= 80; time += 8) Send(time, MotionAction::kHoverMove, time);
  Send(81, MotionAction::kHoverExit, 80);
  Send(81, MotionAction::kDown, 80);
  EXPECT_NEAR(Velocity(81).x, 1000, 1);
  event.flags = EventFlag::kWarped;
  Move(88, 900);
  EXPECT_EQ(Velocity(88), Point());
  event.flags = {};
  Move(96, 908);
  EXPECT_NEAR(Velocity(96).x, 1000, 1);
}

TEST_F(VelocityTrackerTest, FingersOfOneReportMayComeOneByOne) {
  for (const double apart : {0.0, 0.002}) {
    tracker = {};
    PointerList fingers{{.id = PointerId{0}}, {.id = PointerId{5}}};
    for (int time = 0; time <= 80; time += 8) {
      fingers[0].x = static_cast<float>(time);
      Send(time, MotionAction::kMove, fingers);
      fingers[1].y = static_cast<float>(-2 * time);
      Send(time + apart, MotionAction::kMove, fingers);
    }
    event.action_pointer = PointerId{5};
    Send(88, MotionAction::kPointerUp, fingers);
    EXPECT_NEAR(Velocity(88).x, 1000, 2);
    EXPECT_NEAR(Velocity(88, PointerId{5}).y, -2000, 2);
  }
}

TEST_F(VelocityTrackerTest, AWindowThatMovesAddsNothingAndOneThatTurnsTurnsIt) {
  const auto send = [&](double time, Point on_display) {
    const auto [x, y] = event.window_transform.Apply(on_display);
    Send(time, MotionAction::kMove, {{.x = x, .y = y}});
  };
  for (int time = 0; time <= 80; time += 8) {
    event.window_transform.dx = -1.37F * static_cast<float>(time);
    send(time, {1000.3F, 0});
  }
  EXPECT_EQ(Velocity(80), Point());
  for (int time = 88; time <= 200; time += 8) {
    event.window_transform.dx = static_cast<float>(-time);
    send(time, {static_cast<float>(920 + time), 0});
  }
  EXPECT_NEAR(Velocity(200).x, 1000, 5);
  event.window_transform = {.xx = 0, .xy = -2, .yx = 2, .yy = 0};
  send(208, {1128, 0});
  EXPECT_NEAR(Velocity(208).x, 0, 1);
  EXPECT_NEAR(Velocity(208).y, 2000, 10);
  event.window_transform = {.xx = 0, .yy = 0};
  send(216, {1136, 0});
  EXPECT_EQ(Velocity(216), Point());
}

TEST_F(VelocityTrackerTest, AMergedSampleIsNoRest) {
  Swipe();
  event.merged = 24;
  Move(280, 480);
  EXPECT_NEAR(Velocity(280).x, 2000, 1);
  event.merged = 0;
  Move(288, 496);
  EXPECT_NEAR(Velocity(288).x, 2000, 1);
}

TEST_F(VelocityTrackerTest, EverySampleOfABatchCountsAndNoEstimate) {
  const std::array<Pointer, 4> pointers{{{.x = 0}, {.x = 8}, {.x = 16}, {.x = 500}}};
  const std::array<Sample, 3> samples{{{.time = At(0), .pointers = {&pointers[0], 1}},
                                       {.time = At(8), .pointers = {&pointers[1], 1}},
                                       {.time = At(16), .pointers = {&pointers[2], 1}}}};
  MotionBatch batch;
  event.pointers = {pointers[2]};
  for (const std::span<const Sample> real : {std::span<const Sample>(samples), {}}) {
    batch.Assign(event, real);
    batch.SetResampled(At(20), {&pointers[3], 1});
    tracker.Add(batch);
    EXPECT_NEAR(Velocity(20).x, 1000, 1);
  }
}

TEST_F(VelocityTrackerTest, AScrollsStopKeepsItsSpeedAndTheNextScrollStartsAfresh) {
  event.source = Source::kMouse;
  event.scroll_source = ScrollSource::kFinger;
  for (int time = 0; time <= 80; time += 8)
    Scroll(time, {{Axis::kScrollPixelsY, -12}, {Axis::kScrollY, -96}});
  event.flags = EventFlag::kScrollStop;
  Scroll(90, {});
  EXPECT_NEAR(Velocity(90, Axis::kScrollPixelsY), -1500, 1);
  EXPECT_NEAR(Velocity(90, Axis::kScrollY), -12000, 8);
  EXPECT_EQ(Velocity(90, Axis::kScrollPixelsX), 0);
  EXPECT_EQ(Velocity(90, Axis::kPressure), 0);
  EXPECT_EQ(Velocity(90), Point());
  EXPECT_EQ(Velocity(121, Axis::kScrollPixelsY), 0);

  event.flags = {};
  Scroll(100, {{Axis::kScrollPixelsY, 4}});
  Scroll(108, {{Axis::kScrollPixelsY, 4}});
  EXPECT_NEAR(Velocity(108, Axis::kScrollPixelsY), 500, 1);
  event.flags = {EventFlag::kScrollStop, EventFlag::kCanceled};
  Scroll(110, {});
  EXPECT_EQ(Velocity(110, Axis::kScrollPixelsY), 0);
}

TEST_F(VelocityTrackerTest, ASlowWheelHasASpeedUntilADetentIsOverdue) {
  event.source = Source::kMouse;
  for (int time = 0; time <= 400; time += 80) Scroll(time, {{Axis::kScrollY, 120}});
  EXPECT_NEAR(Velocity(470, Axis::kScrollY), 1500, 1);
  EXPECT_EQ(Velocity(530, Axis::kScrollY), 0);
  Scroll(600, {{Axis::kScrollY, 120}});
  EXPECT_EQ(Velocity(600, Axis::kScrollY), 0);
}

TEST_F(VelocityTrackerTest, ACapturedMouseHasTheSpeedOfItsRelativeAxes) {
  event.source = Source::kMouse;
  for (int time = 0; time <= 80; ++time)
    Send(time, MotionAction::kHoverMove, {{.axes = {{Axis::kRelativeX, 3}}}});
  EXPECT_NEAR(Velocity(80, Axis::kRelativeX), 3000, 1);
  EXPECT_EQ(Velocity(80), Point());
}

TEST_F(VelocityTrackerTest, DevicesThatComeAndGoDoNotDisturbOneThatStays) {
  for (int i = 0; i < 1000; ++i) {
    event.device = DeviceId{1 + i};
    Move(i, -i);
    event.device = {};
    Move(i, i);
  }
  EXPECT_NEAR(Velocity(999).x, 1000, 1);
}

TEST_F(VelocityTrackerTest, WhateverComesTheVelocityIsANumber) {
  std::mt19937 random(1);
  double time = 0;
  for (int i = 0; i < 20'000; ++i) {
    time += std::array{0.0, 1e-6, 0.125, 3.0, 3.0, 8.0, 30.0, -1.0}[random() % 8];
    event.merged = random() % 50 == 0 ? UINT32_MAX : 0;
    Move(time, std::array{0.0, 1e-20, 1.0, 2.0, -1e7, 1e7}[random() % 6]);
    ASSERT_TRUE(std::isfinite(Velocity(time).x)) << i;
  }
}

}  // namespace
}  // namespace inputwire::test
