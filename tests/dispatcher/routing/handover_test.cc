// Drags, capture, transfers and cancels: each takes what it means to, and no more.

#include <cmath>
#include <numbers>

#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class HandoverTest : public HostTest {
 protected:
  void OnUnfocusedDown(Token token) override {
    if (focus_on_click) dispatcher->SetFocus(token);
  }

  TestClient& left = AddWindow({.bounds = {0, 0, 100, 100}});
  TestClient& right = AddWindow({.bounds = {100, 0, 100, 100}});
  bool focus_on_click = false;
};
INPUTWIRE_ON_BOTH_LANES(HandoverTest);

TEST_P(HandoverTest, ADragLeavesMonitorsAndOtherFingersAlone) {
  TestClient& monitor = AddClient();
  Must(dispatcher->AddMonitor(monitor.token()));
  touch->Down(0, {5, 5});
  touch->Down(1, {105, 5});
  Must(dispatcher->StartDrag(left.token()));
  touch->Move(1, {106, 5});
  touch->Down(2, {107, 7});
  for (const int finger : {0, 2, 1}) touch->Up(finger);
  EXPECT_THAT(Take(left), ElementsAre("down 0@5,5", "move 0@5,5", "cancel 0@5,5 canceled",
                                      "drag move 5,5", "drag drop 5,5"));
  EXPECT_THAT(Take(right),
              ElementsAre("down 1@5,5", "move 1@6,5", "pointer_down(2) 1@6,5 2@7,7",
                          "move 1@6,5 2@7,7", "pointer_up(2) 1@6,5 2@7,7", "up 1@6,5"));
  EXPECT_THAT(
      Take(monitor),
      ::testing::AllOf(::testing::SizeIs(7), ::testing::Each(::testing::Not(HasSubstr("cancel")))));
}

TEST_P(HandoverTest, CaptureGetsAllMouseInputWithAButtonDownElsewhereButNoFalseClick) {
  mouse->Move({150, 5});
  mouse->SetButton(Button::kLeft, true);
  Focus(left);
  Must(dispatcher->SetPointerCapture(left.token(), true));
  mouse->Move({150, 5}, {7, 0});
  mouse->SetButton(Button::kRight, true);
  mouse->Move({150, 5}, {3, 0});
  mouse->SetButton(Button::kRight, false);
  mouse->Scroll({0, 120});
  mouse->SetButton(Button::kLeft, false);
  mouse->SetButton(Button::kLeft, true);
  EXPECT_THAT(Take(left),
              ElementsAre("capture", "hover_enter 0@150,5 relative_x=7", "hover_exit 0@150,5",
                          "down 0@150,5", "button_press 0@150,5", "move 0@150,5 relative_x=3",
                          "button_release 0@150,5", "up 0@150,5", "scroll 0@150,5 scroll_y=120",
                          "hover_enter 0@150,5", "hover_exit 0@150,5", "down 0@150,5",
                          "button_press 0@150,5"));
  EXPECT_EQ(Take(right).back(), "cancel 0@50,5 canceled");
}

TEST_P(HandoverTest, CaptureEndsAMousesDrag) {
  Focus(right);
  mouse->SetButton(Button::kLeft, true);
  Must(dispatcher->StartDrag(left.token()));
  Must(dispatcher->SetPointerCapture(right.token(), true));
  mouse->Move({}, {7, 0});
  EXPECT_EQ(Take(left).back(), "drag exit 0,0");
  EXPECT_THAT(Take(right), ElementsAre("capture", "hover_enter 0@-100,0 relative_x=7"));
}

TEST_P(HandoverTest, AClickMovesTheFocusBeforeTheNextKeyOfItsBatch) {
  focus_on_click = true;
  Focus(left);
  {
    const EventSink::Batch batch(*dispatcher);
    for (const auto& [x, key] : {std::pair(150.F, KEY_P), std::pair(50.F, KEY_Q)}) {
      touch->Down(0, {x, 5});
      touch->Up(0);
      Press(key);
      Release(key);
    }
    for (const float x : {150.F, 50.F}) {
      touch->Down(0, {x, 5});
      touch->Up(0);
    }
  }
  using ::testing::Contains;
  using ::testing::Not;
  EXPECT_THAT(Take(right), ::testing::AllOf(Contains("key 25 down"), Not(Contains("key 16 down"))));
  EXPECT_THAT(Take(left), ::testing::AllOf(Contains("key 16 down"), Not(Contains("key 25 down"))));
  EXPECT_EQ(dispatcher->focus(), left.token());
}

TEST_P(HandoverTest, AShortcutThatCancelsAnotherDeviceLetsItsOwnKeyThrough) {
  Focus(left);
  Press(BTN_SOUTH, 7);
  intercept = [&](const KeyEvent& /*key*/) { return dispatcher->CancelInput(DeviceId{7}), false; };
  EXPECT_EQ(Press(KEY_A), SendResult::kRouted);
  intercept = [&](const KeyEvent& /*key*/) { return dispatcher->CancelInput(), false; };
  EXPECT_EQ(Press(KEY_B), SendResult::kTaken);
  EXPECT_THAT(Take(left), ElementsAre("key 304 down", "key 304 up canceled", "key 30 down",
                                      "key 30 up canceled"));
}

TEST_P(HandoverTest, AWindowWithNoChannelThatForbidsSplittingSwallowsEveryFinger) {
  windows[0] = {.bounds = {0, 0, 100, 100}, .split_touch = false};
  UpdateWindows();
  touch->Down(0, {5, 5});
  touch->Down(1, {150, 5});
  touch->Up(0);
  touch->Down(2, {150, 5});
  EXPECT_THAT(Take(right), IsEmpty());
}

TEST_P(HandoverTest, ATransferCarriesThePresentModifiersAndNoLeftoverFlag) {
  touch->Down(0, {5, 5});
  touch->Down(1, {9, 9});
  touch->Cancel(1);
  Press(KEY_LEFTCTRL);
  Must(dispatcher->TransferGesture(left.token(), right.token()));
  EXPECT_THAT(Take(right), ElementsAre("down 0@-95,5"));
  EXPECT_EQ(right.events[0].motion()->modifiers, Modifiers(Modifier::kControl));
  EXPECT_THAT(Take(left),
              ElementsAre("down 0@5,5", "pointer_down(1) 0@5,5 1@9,9",
                          "pointer_up(1) 0@5,5 1@9,9 canceled", "cancel 0@5,5 canceled"));
  EXPECT_EQ(left.events[3].motion()->modifiers, Modifiers(Modifier::kControl));
}

TEST_P(HandoverTest, AKeysCancelCarriesTheModifiersThatAreLeft) {
  Focus(left);
  Press(BTN_SOUTH, 7);
  Press(KEY_A);
  Press(KEY_LEFTSHIFT);
  Press(KEY_CAPSLOCK);
  Release(KEY_CAPSLOCK);
  Take(left);
  dispatcher->ResetDevice(DeviceId{7});
  dispatcher->SetFocus(right.token());
  EXPECT_THAT(Take(left), ElementsAre("key 304 up canceled", "key 30 up canceled",
                                      "key 42 up canceled", "unfocus"));
  const Modifiers both{Modifier::kShift, Modifier::kCapsLock};
  EXPECT_EQ(left.events[0].key()->modifiers, both);
  EXPECT_EQ(left.events[1].key()->modifiers, both);
  EXPECT_EQ(left.events[2].key()->modifiers, Modifiers(Modifier::kCapsLock));
  EXPECT_EQ(left.events[3].focus()->modifiers, Modifiers(Modifier::kCapsLock));
}

TEST_P(HandoverTest, ARepeatLosesAModifierThatTheHostNoLongerAdds) {
  Focus(left);
  dispatcher->SendKey({.code = KeyCode{KEY_CAPSLOCK}, .modifiers = Modifier::kControl});
  dispatcher->SendKey({.code = KeyCode{KEY_A}, .modifiers = Modifier::kControl});
  Release(KEY_CAPSLOCK, 0);
  Take(left);
  Advance(500ms);
  ASSERT_THAT(Take(left), ElementsAre("key 30 repeat"));
  EXPECT_FALSE(left.events[0].key()->modifiers.Has(Modifier::kControl));
}

TEST_P(HandoverTest, ARefusedCallOfAVirtualDeviceChangesNothing) {
  const Timestamp bad(-1ns);
  const auto refused = ::testing::Each(SendResult::kRefused);
  EXPECT_THAT((std::array{touch->Down(0, {1, 1}, bad), mouse->SetButton(Button::kLeft, true, bad),
                          mouse->Move({9, 9}, {NAN, 0}), mouse->Move({9, 9}, {}, bad)}),
              refused);
  touch->Down(0, {5, 5});
  mouse->SetButton(Button::kLeft, true);
  EXPECT_THAT(
      (std::array{touch->Move(0, {9, 9}, bad),
                  touch->MoveTogether(std::array{TouchPoint{0, {9, 9}, {{Axis::kPressure, NAN}}}}),
                  touch->Up(0, bad), mouse->SetButton(Button::kLeft, false, bad)}),
      refused);
  touch->Up(0);
  mouse->SetButton(Button::kLeft, false);
  EXPECT_THAT(Take(left), ElementsAre("down 0@5,5", "down 0@0,0", "button_press 0@0,0", "up 0@5,5",
                                      "button_release 0@0,0", "up 0@0,0", "hover_enter 0@0,0"));
}

TEST_P(HandoverTest, TiltAndOrientationTurnAndFlipWithEveryTransformButDoNotStretch) {
  constexpr float kQuarter = std::numbers::pi_v<float> / 2;
  struct Case {
    Transform display, window;
    float orientation, tilt_x, tilt_y;
  };
  const Transform turn{0, -1, 50, 1, 0, 0};
  for (const Case& each : {Case{{}, turn, 0.25F + kQuarter, -0.2F, 0.5F},
                           Case{turn, {}, 0.25F + kQuarter, -0.2F, 0.5F},
                           Case{turn, turn, 0.25F - 2 * kQuarter, -0.5F, -0.2F},
                           Case{{}, {-1, 0, 0, 0, 1, 0}, -0.25F, -0.5F, 0.2F},
                           Case{{3, 0, 0, 0, 0.5, 0}, {}, 0.25F, 0.5F, 0.2F}}) {
    WindowOf(left).transform = each.window;
    UpdateWindows();
    dispatcher->SendMotion(
        {.source = Source::kStylus,
         .action = MotionAction::kDown,
         .display_transform = each.display,
         .pointers = {
             {.x = 10,
              .y = 20,
              .axes = {{Axis::kOrientation, 0.25F}, {Axis::kTiltX, 0.5F}, {Axis::kTiltY, 0.2F}}}}});
    dispatcher->ResetDevice({});
    Take(left);
    const Axes& axes = left.events.at(0).motion()->pointers[0].axes;
    EXPECT_NEAR(axes.Get(Axis::kOrientation), each.orientation, 1e-5);
    EXPECT_NEAR(axes.Get(Axis::kTiltX), each.tilt_x, 1e-5);
    EXPECT_NEAR(axes.Get(Axis::kTiltY), each.tilt_y, 1e-5);
  }
}

}  // namespace
}  // namespace inputwire::test
