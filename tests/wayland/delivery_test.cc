// What each kind of input becomes in Wayland's terms.

#include <linux/input-event-codes.h>
#include <unistd.h>

#include <numbers>

#include "inputwire/virtual_devices.h"
#include "pointer-gestures-unstable-v1-client.h"
#include "relative-pointer-unstable-v1-client.h"
#include "tablet-unstable-v2-client.h"
#include "tests/wayland/bare_compositor.h"

namespace inputwire::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

TEST_F(WaylandBridgeTest, AClickNeitherLeavesNorEntersAgain) {
  MoveTo(110, 120);
  cursor_.SetButton(kDevice, Button::kLeft, true);
  cursor_.SetButton(kDevice, Button::kLeft, false);
  EXPECT_THAT(Heard(), ElementsAre("pointer.enter main 10 20", "pointer.button 272 1",
                                   "pointer.button 272 0"));
}

TEST_F(WaylandBridgeTest, ADragLeavesOnlyAfterItsRelease) {
  Show(display_.AddSurface(app_, "menu").resource, {300, 100, 100, 100});
  MoveTo(110, 120);
  cursor_.SetButton(kDevice, Button::kLeft, true);
  Heard();
  MoveTo(310, 120);
  cursor_.SetButton(kDevice, Button::kLeft, false);
  EXPECT_THAT(Heard(), ElementsAre("pointer.motion 210 20", "pointer.button 272 0",
                                   "pointer.leave main", "pointer.enter menu 10 20"));
}

TEST_F(WaylandBridgeTest, ACancelledButtonIsReleasedOffTheSurface) {
  MoveTo(110, 120);
  cursor_.SetButton(kDevice, Button::kLeft, true);
  Heard();
  dispatcher_.CancelInput();
  EXPECT_THAT(Heard(), ElementsAre("pointer.leave main", "pointer.enter main -1 -1",
                                   "pointer.button 272 0", "pointer.leave main"));
}

TEST_F(WaylandBridgeTest, AWheelsFractionsAddUpToDetents) {
  MoveTo(110, 120);
  Heard();
  cursor_.Scroll(kDevice, {.detents = {0, 60}});
  cursor_.Scroll(kDevice, {.detents = {0, 60}});
  EXPECT_THAT(Heard(), ElementsAre("pointer.axis_source 0", "pointer.axis_discrete 0 -1",
                                   "pointer.axis 0 -15"));
  for (const float detents : {90.F, 90.F, -90.F})
    cursor_.Scroll(kDevice, {.detents = {0, detents}});
  EXPECT_THAT(Heard(), ElementsAre("pointer.axis_source 0", "pointer.axis_discrete 0 -1",
                                   "pointer.axis 0 -15"));
}

TEST_F(WaylandBridgeTest, AFingerScrollWithNoHoverEntersUntilItStops) {
  cursor_.Warp({110, 120});
  cursor_.Scroll(kDevice, {.pixels = {3, 0}, .source = ScrollSource::kFinger});
  cursor_.Scroll(kDevice, {.source = ScrollSource::kFinger});
  EXPECT_THAT(Heard(),
              ElementsAre("pointer.enter main 10 20", "pointer.axis_source 1", "pointer.axis 1 3",
                          "pointer.axis_source 1", "pointer.axis_stop 0", "pointer.axis_stop 1",
                          "pointer.leave main"));
}

TEST_F(WaylandBridgeTest, AWarpIsNoRelativeMotion) {
  MoveTo(110, 120);
  app_.Listen(
      zwp_relative_pointer_manager_v1_get_relative_pointer(
          app_.Bind<zwp_relative_pointer_manager_v1>(zwp_relative_pointer_manager_v1_interface),
          app_.pointer),
      "relative");
  Heard();
  cursor_.MoveBy(kDevice, {4, 2}, {2, 1});
  cursor_.Warp({150, 150});
  EXPECT_THAT(Heard(), ElementsAre("relative.relative_motion 4 2 2 1", "pointer.motion 14 22",
                                   "pointer.motion 50 50"));
}

TEST_F(WaylandBridgeTest, APinchIsInDegrees) {
  MoveTo(110, 120);
  app_.Listen(
      zwp_pointer_gestures_v1_get_pinch_gesture(
          app_.Bind<zwp_pointer_gestures_v1>(zwp_pointer_gestures_v1_interface), app_.pointer),
      "pinch");
  Heard();
  GestureEvent pinch{.device = kDevice, .kind = GestureKind::kPinch, .fingers = 2};
  cursor_.Gesture(pinch);
  pinch.action = GestureAction::kUpdate;
  pinch.delta = {1, 2};
  pinch.scale = 1.5;
  pinch.angle = std::numbers::pi_v<float> / 2;
  cursor_.Gesture(pinch);
  dispatcher_.ResetDevice(kDevice);
  EXPECT_THAT(Heard(), ::testing::IsSupersetOf(
                           {"pinch.begin main 2", "pinch.update 1 2 1.5 90", "pinch.end 1"}));
}

TEST_F(WaylandBridgeTest, AHeldKeyIsNotRepeated) {
  Key(KEY_A, true);
  for (int i = 0; i < 3; ++i) {
    clock_.Advance(std::chrono::seconds(1));
    display_.Settle();
  }
  Key(KEY_A, false);
  EXPECT_THAT(Heard(), ElementsAre("keyboard.key 30 1", "keyboard.key 30 0"));
}

TEST_F(WaylandBridgeTest, AKeyOnTwoKeyboardsIsOneKey) {
  Key(KEY_A, true);
  Key(KEY_A, true, DeviceId{2});
  Key(KEY_A, false);
  EXPECT_THAT(Heard(), ElementsAre("keyboard.key 30 1"));
  dispatcher_.ResetDevice(DeviceId{2});
  EXPECT_THAT(Heard(), ElementsAre("keyboard.key 30 0"));
}

TEST_F(WaylandBridgeTest, HeldKeysGoWithTheFocus) {
  wl_resource* dialog = display_.AddSurface(app_, "dialog").resource;
  Show(dialog, {300, 100, 100, 100});
  Key(KEY_LEFTSHIFT, true);
  Heard();
  Focus(dialog);
  Key(KEY_LEFTSHIFT, false);
  EXPECT_THAT(Heard(), ElementsAre("keyboard.leave main", "keyboard.enter dialog 42",
                                   "keyboard.modifiers 1 0 0 0", "keyboard.key 42 0",
                                   "keyboard.modifiers 0 0 0 0"));
}

TEST_F(WaylandBridgeTest, ALateKeyboardIsToldEverything) {
  ASSERT_TRUE(dispatcher_.SetKeymap("a keymap").ok());
  dispatcher_.SetKeyboardState({.locked = 2, .group = 1});
  inputwire_wayland_set_key_repeat(bridge_.get(), 200'000'000, 40'000'000);
  Heard();
  app_.Listen(wl_seat_get_keyboard(app_.seat), "keyboard");
  EXPECT_THAT(Heard(), ElementsAre("keyboard.keymap 1 9", "keyboard.repeat_info 25 200",
                                   "keyboard.enter main", "keyboard.modifiers 0 0 2 1"));
  char text[9] = "";
  EXPECT_EQ(pread(app_.last_fd, text, sizeof text, 0), 9);
  EXPECT_STREQ(text, "a keymap");
}

TEST_F(WaylandBridgeTest, TwoScreensShareTheTouchIdsAndACancelEndsBoth) {
  VirtualTouchscreen first(dispatcher_, {DeviceId{2}});
  VirtualTouchscreen second(dispatcher_, {DeviceId{3}});
  first.Down(0, {110, 110});
  second.Down(0, {120, 120});
  second.Move(0, {130, 120});
  first.Reset();
  second.Up(0);
  EXPECT_THAT(Heard(),
              ElementsAre("touch.down main 0 10 10", "touch.frame", "touch.down main 1 20 20",
                          "touch.frame", "touch.motion 1 30 20", "touch.frame", "touch.cancel"));
}

TEST_F(WaylandBridgeTest, APenIsATabletTool) {
  app_.Listen(zwp_tablet_manager_v2_get_tablet_seat(
                  app_.Bind<zwp_tablet_manager_v2>(zwp_tablet_manager_v2_interface), app_.seat),
              "tablets");
  Heard();
  VirtualStylus pen(dispatcher_, {DeviceId{2}});
  pen.Move({.tool = Tool::kEraser, .x = 110, .y = 120}, false);
  EXPECT_THAT(Heard(),
              ElementsAre("tablets.tablet_added", "tablet.name Tablet", "tablet.done",
                          "tablets.tool_added", "tool.type 321", "tool.capability 2", "tool.done",
                          "tool.proximity_in main", "tool.motion 10 20", "tool.frame"));
  pen.Move({.tool = Tool::kEraser, .x = 111, .y = 120, .axes = {{Axis::kPressure, 1}}}, true);
  EXPECT_THAT(Heard(),
              ElementsAre("tool.motion 11 20", "tool.pressure 65535", "tool.down", "tool.frame"));
  pen.Reset();
  EXPECT_THAT(Heard(), ElementsAre("tool.up", "tool.proximity_out", "tool.frame"));
}

TEST_F(WaylandBridgeTest, APenIsAMouseToAClientThatKnowsNoTablets) {
  VirtualStylus pen(dispatcher_, {DeviceId{2}});
  pen.Move({.x = 110, .y = 120}, true);
  pen.Leave();
  EXPECT_THAT(Heard(), ElementsAre("pointer.enter main 10 20", "pointer.button 272 1",
                                   "pointer.button 272 0", "pointer.leave main"));
}

TEST_F(WaylandBridgeTest, AGamepadsButtonIsNoKey) {
  VirtualGamepad gamepad(dispatcher_, {DeviceId{2}});
  gamepad.SetButton(KeyCode{BTN_SOUTH}, true);
  EXPECT_THAT(Heard(), IsEmpty());
}

TEST_F(WaylandBridgeTest, InputWaitsInTheHostWhileAnOutboxSaysThatItsClientIsBehind) {
  MoveTo(110, 110);
  Heard();
  inputwire_wayland_set_behind(bridge_.get(), app_.served, true);
  Key(KEY_A, true);
  EXPECT_THAT(Heard(), IsEmpty());
  clock_.Advance(std::chrono::seconds(6));
  Heard();
  EXPECT_EQ(hung_, app_.served);
  inputwire_wayland_set_behind(bridge_.get(), app_.served, false);
  EXPECT_THAT(Heard(), ::testing::Contains("keyboard.key 30 1"));
  EXPECT_EQ(hung_, nullptr);
}

}  // namespace
}  // namespace inputwire::test
