// From uinput devices, through the kernel, real libinput and a dispatcher, to client processes.

#include <numbers>

#include "tests/kernel/libinput_fixture.h"

namespace inputwire::test {
namespace {

using ::testing::UnorderedElementsAre;

float AxisOf(const MotionEvent& motion, Axis axis) { return motion.pointers[0].axes.Get(axis); }

TEST_F(LibinputTest, MouseAndTouchpadShareOneCursor) {
  const auto mouse = PlugMouse();
  const auto pad = PlugTouchpad();
  Open({mouse.get(), pad.get()});
  EXPECT_EQ(main_->vendors.at(DeviceId{1}), 0x1234);
  mouse->Send({{EV_REL, REL_X, 5000}});
  RunUntil([&] { return strip_->Got(MotionAction::kHoverEnter); });
  EXPECT_EQ(dispatcher_.cursor().position(), (Point{999, 500}));
  EXPECT_EQ(AxisOf(strip_->motions[0], Axis::kRelativeX), 5000);
  EXPECT_GT(AxisOf(strip_->motions[0], Axis::kAcceleratedX), 500);

  // The touchpad clicks where the mouse went, and the mouse's button drags with the touchpad.
  pad->Send({{EV_KEY, BTN_LEFT, 1}});
  RunUntil([&] { return strip_->Got(MotionAction::kButtonPress); });
  EXPECT_EQ(strip_->All(MotionAction::kDown).at(0).pointers[0].position(), (Point{99, 500}));
  pad->Send({{EV_KEY, BTN_LEFT, 0}});
  RunUntil([&] { return strip_->Got(MotionAction::kUp); });
  mouse->Send({{EV_KEY, BTN_LEFT, 1}});
  RunUntil([&] { return strip_->All(MotionAction::kDown).size() == 2; });
  Stroke(*pad, {{500, 300}}, {{0, 10}});
  RunUntil([&] { return strip_->Got(MotionAction::kMove); });
  EXPECT_GT(strip_->All(MotionAction::kMove).back().pointers[0].y, 500);
  EXPECT_FALSE(main_->Got(MotionAction::kDown));
}

TEST_F(LibinputTest, WheelsKeepEvdevsSignsAndTheKernelsTime) {
  const auto mouse = PlugMouse();
  Open({mouse.get()});
  const Timestamp before = Now() - 1us;
  mouse->Send({{EV_REL, REL_WHEEL, 1}});
  const Timestamp after = Now();
  mouse->Send({{EV_REL, REL_HWHEEL, 2}});
  mouse->Send({{EV_KEY, BTN_LEFT, 1}});
  RunUntil([&] { return main_->Got(MotionAction::kDown); });
  const std::vector<MotionEvent> scrolls = main_->All(MotionAction::kScroll);
  ASSERT_EQ(scrolls.size(), 2);
  EXPECT_EQ(scrolls[0].scroll_source, ScrollSource::kWheel);
  EXPECT_EQ(AxisOf(scrolls[0], Axis::kScrollY), 120);
  EXPECT_EQ(AxisOf(scrolls[0], Axis::kScrollPixelsY), 15);
  EXPECT_EQ(AxisOf(scrolls[1], Axis::kScrollX), 240);
  EXPECT_GE(scrolls[0].time, before);
  EXPECT_LE(scrolls[0].time, after);
}

TEST_F(LibinputTest, TwoFingersScrollAndStop) {
  const auto pad = PlugTouchpad();
  Open({pad.get()});
  Stroke(*pad, {{400, 300}, {550, 300}}, {{0, 10}, {0, 10}});
  Touch(*pad, {});
  RunUntil([&] {
    return !main_->motions.empty() && main_->motions.back().flags.Has(EventFlag::kScrollStop);
  });
  std::vector<MotionEvent> scrolls = main_->All(MotionAction::kScroll);
  ASSERT_GE(scrolls.size(), 2);
  EXPECT_EQ(scrolls.back().scroll_source, ScrollSource::kFinger);
  scrolls.pop_back();
  for (const MotionEvent& scroll : scrolls) {
    EXPECT_EQ(scroll.scroll_source, ScrollSource::kFinger);
    EXPECT_LT(AxisOf(scroll, Axis::kScrollPixelsY), 0) << "towards the user";
    EXPECT_LT(AxisOf(scroll, Axis::kScrollY), 0);
  }
}

TEST_F(LibinputTest, AMouseScrollsContinuouslyWhereTheHostConfiguresThat) {
  const auto mouse = PlugMouse();
  const auto configure = [](DeviceId /*id*/, libinput_device* device) {
    libinput_device_config_scroll_set_method(device, LIBINPUT_CONFIG_SCROLL_ON_BUTTON_DOWN);
    libinput_device_config_scroll_set_button(device, BTN_MIDDLE);
  };
  Open({mouse.get()}, {.bridge = {.on_added = configure}});
  mouse->Send({{EV_KEY, BTN_MIDDLE, 1}});
  RunUntil([&] {
    mouse->Send({{EV_REL, REL_Y, -5}});
    return main_->Got(MotionAction::kScroll);
  });
  ASSERT_TRUE(main_->Got(MotionAction::kScroll));
  mouse->Send({{EV_KEY, BTN_MIDDLE, 0}});
  RunUntil(
      [&] { return main_->All(MotionAction::kScroll).back().flags.Has(EventFlag::kScrollStop); });
  const MotionEvent scroll = main_->All(MotionAction::kScroll)[0];
  EXPECT_EQ(scroll.scroll_source, ScrollSource::kContinuous);
  EXPECT_GT(AxisOf(scroll, Axis::kScrollPixelsY), 0);
}

TEST_F(LibinputTest, PinchHasItsScaleAndAngle) {
  const auto pad = PlugTouchpad();
  Open({pad.get()});
  // From 28 mm apart at 45 degrees to 61 mm at 81, clockwise.
  Stroke(*pad, {{400, 400}, {600, 600}}, {{2.5, -10}, {-2.5, 10}});
  Touch(*pad, {});
  RunUntil([&] { return main_->Ended(GestureKind::kPinch); });
  const std::vector<GestureEvent> pinch = main_->All(GestureKind::kPinch);
  ASSERT_GE(pinch.size(), 3);
  EXPECT_EQ(pinch[0].action, GestureAction::kBegin);
  EXPECT_EQ(pinch[0].fingers, 2);
  EXPECT_EQ(pinch[0].position, (Point{500, 500}));
  EXPECT_FALSE(pinch.back().flags.Has(EventFlag::kCanceled));
  // libinput measures from where it first knew it for a pinch.
  EXPECT_GT(pinch.back().scale, 1.3);
  EXPECT_LT(pinch.back().scale, 2.3);
  float angle = 0;
  for (const GestureEvent& step : pinch) angle += step.angle;
  EXPECT_GT(angle, 0.1);
  EXPECT_LT(angle, 0.7);
}

TEST_F(LibinputTest, FingersSwipeAndHold) {
  const auto pad = PlugTouchpad();
  Open({pad.get()});
  Touch(*pad, {{200, 500}, {350, 500}, {500, 500}});
  RunUntil([&] { return !main_->All(GestureKind::kHold).empty(); });
  Swipe(*pad);
  RunUntil([&] { return main_->Ended(GestureKind::kSwipe); });
  EXPECT_TRUE(main_->All(GestureKind::kHold).back().flags.Has(EventFlag::kCanceled));
  float across = 0;
  for (const GestureEvent& step : main_->All(GestureKind::kSwipe)) across += step.delta.x;
  EXPECT_GT(across, 0);
  EXPECT_EQ(main_->gestures.back().fingers, 3);
}

TEST_F(LibinputTest, TwoFingersOnAScreenMoveInOneEvent) {
  const auto screen = PlugTouchscreen();
  Open({screen.get()});
  Touch(*screen, {{100, 200}, {300, 400}});
  Touch(*screen, {{110, 210}, {320, 420}});
  Touch(*screen, {});
  RunUntil([&] { return main_->Got(MotionAction::kUp); });
  std::vector<std::string> lines;
  for (const MotionEvent& motion : main_->motions) {
    std::string& line = lines.emplace_back(Name(motion.action));
    for (const Pointer& finger : motion.pointers) {
      line +=
          " " + std::to_string(std::lround(finger.x)) + "," + std::to_string(std::lround(finger.y));
    }
  }
  EXPECT_THAT(lines,
              ElementsAre("down 100,200", "pointer_down 100,200 300,400", "move 110,210 320,420",
                          "pointer_up 110,210 320,420", "up 320,420"));
}

TEST_F(LibinputTest, PenHoversDrawsAndTurnsOver) {
  const auto tablet = PlugAs("TABLET", "Synthetic tablet",
                             {{EV_KEY, BTN_TOOL_PEN},
                              {EV_KEY, BTN_TOOL_RUBBER},
                              {EV_KEY, BTN_TOUCH},
                              {EV_KEY, BTN_STYLUS},
                              Span(ABS_X),
                              Span(ABS_Y),
                              {EV_ABS, ABS_PRESSURE, 1000},
                              {EV_ABS, ABS_TILT_X, 63, -64, 0, 57},
                              {EV_ABS, ABS_TILT_Y, 63, -64, 0, 57}});
  Open({tablet.get()});
  // Until a pen has once said that it left, libinput takes 50 ms of silence for that.
  for (const int near : {1, 0}) tablet->Send({{EV_KEY, BTN_TOOL_PEN, near}});
  tablet->Send({{EV_ABS, ABS_X, 200},
                {EV_ABS, ABS_Y, 300},
                {EV_ABS, ABS_TILT_X, 30},
                {EV_ABS, ABS_TILT_Y, -30},
                {EV_KEY, BTN_TOOL_PEN, 1}});
  tablet->Send({{EV_ABS, ABS_PRESSURE, 500}, {EV_KEY, BTN_TOUCH, 1}});
  tablet->Send({{EV_ABS, ABS_X, 240}});
  for (const int value : {1, 0}) tablet->Send({{EV_KEY, BTN_STYLUS, value}});
  tablet->Send({{EV_ABS, ABS_PRESSURE, 0}, {EV_KEY, BTN_TOUCH, 0}});
  tablet->Send({{EV_KEY, BTN_TOOL_PEN, 0}});
  tablet->Send({{EV_ABS, ABS_X, 250}, {EV_KEY, BTN_TOOL_RUBBER, 1}});
  tablet->Send({{EV_KEY, BTN_TOOL_RUBBER, 0}});
  RunUntil([&] {
    return !main_->motions.empty() && main_->motions.back().action == MotionAction::kHoverExit &&
           main_->motions.back().pointers[0].tool == Tool::kEraser;
  });
  ASSERT_EQ(main_->All(MotionAction::kDown).size(), 1);
  const MotionEvent down = main_->All(MotionAction::kDown)[0];
  EXPECT_EQ(main_->motions[0].action, MotionAction::kHoverEnter);
  EXPECT_EQ(down.source, Source::kStylus);
  EXPECT_NEAR(down.pointers[0].x, 200, 0.01);
  EXPECT_NEAR(down.pointers[0].y, 300, 0.01);
  EXPECT_NEAR(AxisOf(down, Axis::kPressure), 0.5, 0.03);
  EXPECT_NEAR(AxisOf(down, Axis::kTiltX), std::numbers::pi / 6, 0.01);
  EXPECT_NEAR(AxisOf(down, Axis::kTiltY), -std::numbers::pi / 6, 0.01);
  EXPECT_GT(main_->All(MotionAction::kMove).at(0).pointers[0].x, 200);
  EXPECT_EQ(main_->All(MotionAction::kButtonPress).at(0).action_button, Button::kStylus);
  EXPECT_TRUE(main_->Got(MotionAction::kUp));
  EXPECT_EQ(main_->checker.held(), "");
}

TEST_F(LibinputTest, ATabletMousesWheelScrolls) {
  // libinput ignores any other maker's.
  constexpr std::uint16_t kWacom = 0x56a;
  const auto tablet = PlugAs("TABLET", "Synthetic tablet",
                             {{EV_KEY, BTN_TOOL_PEN},
                              {EV_KEY, BTN_TOOL_MOUSE},
                              {EV_KEY, BTN_TOUCH},
                              {EV_KEY, BTN_STYLUS},
                              {EV_KEY, BTN_LEFT},
                              {EV_REL, REL_WHEEL},
                              Span(ABS_X),
                              Span(ABS_Y),
                              {EV_ABS, ABS_TILT_X, 63, -64, 0, 57},
                              {EV_ABS, ABS_TILT_Y, 63, -64, 0, 57}},
                             kWacom);
  Open({tablet.get()});
  for (const int near : {1, 0}) tablet->Send({{EV_KEY, BTN_TOOL_PEN, near}});
  tablet->Send({{EV_ABS, ABS_X, 200}, {EV_ABS, ABS_Y, 300}, {EV_KEY, BTN_TOOL_MOUSE, 1}});
  tablet->Send({{EV_REL, REL_WHEEL, 1}});
  tablet->Send({{EV_KEY, BTN_TOOL_MOUSE, 0}});
  RunUntil([&] {
    return !main_->motions.empty() && main_->motions.back().action == MotionAction::kHoverExit &&
           main_->motions.back().pointers[0].tool == Tool::kMouse;
  });
  const std::vector<MotionEvent> scrolls = main_->All(MotionAction::kScroll);
  ASSERT_EQ(scrolls.size(), 1);
  EXPECT_EQ(scrolls[0].pointers[0].axes.Get(Axis::kScrollY), 120);
}

TEST_F(LibinputTest, UnpluggingCancelsWhatWasHeld) {
  auto keys = PlugKeys();
  auto mouse = PlugMouse();
  auto screen = PlugTouchscreen();
  auto pad = PlugTouchpad();
  Open({keys.get(), mouse.get(), screen.get(), pad.get()});
  Stroke(*pad, {{400, 400}, {600, 600}}, {{0, -10}, {0, 10}});
  RunUntil([&] { return !main_->All(GestureKind::kPinch).empty(); });
  pad.reset();
  RunUntil([&] { return main_->Ended(GestureKind::kPinch); });
  EXPECT_TRUE(main_->gestures.back().flags.Has(EventFlag::kCanceled));

  keys->Send({{EV_KEY, KEY_A, 1}, {EV_KEY, KEY_B, 1}});
  mouse->Send({{EV_KEY, BTN_LEFT, 1}});
  Touch(*screen, {{100, 200}});
  RunUntil([&] { return main_->keys.size() == 2 && main_->All(MotionAction::kDown).size() == 2; });
  keys.reset();
  mouse.reset();
  screen.reset();
  RunUntil([&] { return main_->vendors.empty(); });
  EXPECT_THAT(main_->keys, UnorderedElementsAre("down 30", "down 48", "cancel 30", "cancel 48"));
  EXPECT_EQ(main_->All(MotionAction::kCancel).size(), 2);
  EXPECT_FALSE(main_->Got(MotionAction::kUp));
  EXPECT_EQ(main_->checker.held(), "");
}

}  // namespace
}  // namespace inputwire::test
