#include <cmath>

#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class PointerTest : public HostTest {
 protected:
  TestClient& AddInFront(Window window) {
    TestClient& client = AddWindow(std::move(window));
    std::rotate(windows.begin(), windows.end() - 1, windows.end());
    UpdateWindows();
    return client;
  }

  SendResult Send(Source source, MotionAction action, const PointerList& pointers) {
    return dispatcher->SendMotion(
        {.device = DeviceId{9}, .source = source, .action = action, .pointers = pointers});
  }

  void OnUnfocusedDown(Token token) override { touched = token; }
  void OnDragEnded(Token target, Point position) override { drops.emplace_back(target, position); }
  bool AllowPointerCapture(Token /*token*/) override { return allow_capture; }

  TestClient& left = AddWindow({.owner = OwnerId{1}, .bounds = {0, 0, 100, 100}});
  TestClient& right = AddWindow({.owner = OwnerId{2}, .bounds = {100, 0, 100, 100}});
  Token touched;
  std::vector<std::pair<Token, Point>> drops;
  bool allow_capture = true;
};
INPUTWIRE_ON_BOTH_LANES(PointerTest);

TEST_P(PointerTest, AGestureStaysWithTheWindowItBeganIn) {
  touch->Down(0, {100, 5});
  touch->Move(0, {50, 5});
  touch->Up(0);
  EXPECT_THAT(Take(right), ElementsAre("down 0@0,5", "move 0@-50,5", "up 0@-50,5"));
  EXPECT_THAT(Take(left), IsEmpty());
  EXPECT_EQ(touched, right.token());
  EXPECT_EQ(touch->Down(0, {200, 5}), SendResult::kNoTarget);
}

TEST_P(PointerTest, TheFrontmostTouchableRegionTakesItInItsOwnCoordinates) {
  const Transform quarter_turn{0, 2, 0, -2, 0, 200};
  TestClient& turned = AddInFront({.bounds = {0, 0, 100, 100},
                                   .transform = quarter_turn,
                                   .touchable_region = {{{0, 0, 50, 50}}}});
  AddInFront({.bounds = {0, 0, 100, 100}, .visible = false});
  AddInFront({.bounds = {0, 0, 100, 100}, .touchable = false});
  AddInFront({.display = DisplayId{1}, .bounds = {0, 0, 100, 100}});
  touch->Down(0, {90, 10});
  touch->Down(1, {10, 10});
  EXPECT_THAT(Take(turned), ElementsAre("down 0@20,20", "move 0@20,20"));
  EXPECT_EQ(turned.events[0].motion()->window_transform, quarter_turn);
  EXPECT_THAT(Take(left), ElementsAre("down 1@10,10"));

  dispatcher->SendMotion(
      {.action = MotionAction::kDown, .display_transform = {.dx = 100}, .pointers = {{.x = 5}}});
  EXPECT_THAT(Take(right), ElementsAre("down 0@5,0"));
}

TEST_P(PointerTest, ABadWindowUpdateChangesNothing) {
  EXPECT_THAT(Message(dispatcher->SetWindows({windows[0], windows[0]})),
              HasSubstr("token is another window's"));
  EXPECT_THAT(Message(dispatcher->SetWindows({{.bounds = {NAN}}})), HasSubstr("bounds"));
  EXPECT_THAT(Message(dispatcher->SetWindows({{.timeout = 0s}})), HasSubstr("timeout"));
  EXPECT_EQ(touch->Down(0, {150, 5}), SendResult::kRouted);
}

TEST_P(PointerTest, FingersSplitAcrossWindows) {
  touch->Down(0, {10, 10});
  clock.Advance(5ms);
  touch->Down(1, {110, 20});
  touch->Down(2, {500, 500});
  touch->Up(1);
  touch->Up(0);
  touch->Up(2);
  EXPECT_THAT(Take(left), ElementsAre("down 0@10,10", "move 0@10,10",
                                      "pointer_down(2) 0@10,10 2@500,500", "move 0@10,10 2@500,500",
                                      "pointer_up(0) 0@10,10 2@500,500", "up 2@500,500"));
  EXPECT_THAT(Take(right), ElementsAre("down 1@10,20", "move 1@10,20", "up 1@10,20"));
  EXPECT_EQ(right.events[2].motion()->down_time, left.events[5].motion()->down_time + 5ms);
}

TEST_P(PointerTest, AWindowThatForbidsSplittingGetsAllFingersOrNone) {
  WindowOf(left).split_touch = false;
  UpdateWindows();
  touch->Down(0, {10, 10});
  touch->Down(1, {110, 20});
  EXPECT_THAT(Take(left), ElementsAre("down 0@10,10", "pointer_down(1) 0@10,10 1@110,20"));
  touch->Reset();
  Take(left);
  touch->Down(0, {110, 20});
  touch->Down(1, {10, 10});
  EXPECT_THAT(Take(left), IsEmpty());
}

TEST_P(PointerTest, APointerSlipsOffASlipperyWindow) {
  WindowOf(left).slippery = true;
  UpdateWindows();
  touch->Down(0, {90, 5});
  touch->Move(0, {95, 5});
  touch->Move(0, {105, 5});
  touch->Up(0);
  EXPECT_THAT(Take(left), ElementsAre("down 0@90,5", "move 0@95,5", "cancel 0@95,5 canceled"));
  EXPECT_THAT(Take(right), ElementsAre("down 0@5,5", "move 0@5,5", "up 0@5,5"));
}

TEST_P(PointerTest, AnOutsideTouchHasNoCoordinatesAcrossOwners) {
  TestClient& menu =
      AddInFront({.owner = OwnerId{1}, .bounds = {10, 50, 10, 10}, .watch_outside = true});
  mouse->Move({30, 30});
  mouse->SetButton(Button::kLeft, true);
  mouse->SetButton(Button::kLeft, false);
  mouse->Move({130, 30});
  mouse->SetButton(Button::kLeft, true);
  EXPECT_THAT(Take(menu), ElementsAre("outside 0@20,-20", "outside 0@0,0"));
  EXPECT_EQ(menu.events[1].motion()->cursor, Point());
}

TEST_P(PointerTest, AGestureCanBeTransferred) {
  EXPECT_FALSE(dispatcher->TransferGesture(left.token(), right.token()).ok());
  touch->Down(0, {10, 10});
  touch->Down(1, {20, 20});
  Must(dispatcher->TransferGesture(left.token(), right.token()));
  touch->Up(0);
  EXPECT_EQ(Take(left).back(), "cancel 0@10,10 1@20,20 canceled");
  EXPECT_THAT(Take(right), ElementsAre("down 0@-90,10", "pointer_down(1) 0@-90,10 1@-80,20",
                                       "pointer_up(0) 0@-90,10 1@-80,20"));
}

TEST_P(PointerTest, ASpyGetsCopiesAndCanPilferButAMonitorKeepsAll) {
  TestClient& spy = AddInFront({.bounds = {0, 0, 20, 100}, .spy = true, .trusted = true});
  TestClient& monitor = AddClient();
  Must(dispatcher->AddMonitor(monitor.token()));
  touch->Down(0, {10, 10});
  touch->Down(1, {50, 50});
  EXPECT_FALSE(dispatcher->PilferPointers(monitor.token()).ok());
  Must(dispatcher->PilferPointers(spy.token()));
  touch->Down(2, {15, 15});
  EXPECT_THAT(Take(left), ElementsAre("down 0@10,10", "pointer_down(1) 0@10,10 1@50,50",
                                      "pointer_up(0) 0@10,10 1@50,50 canceled", "move 1@50,50"));
  EXPECT_THAT(Take(spy),
              ElementsAre("down 0@10,10", "move 0@10,10", "pointer_down(2) 0@10,10 2@15,15"));
  EXPECT_EQ(Take(monitor).back(), "pointer_down(2) 0@10,10 1@50,50 2@15,15");
  EXPECT_FALSE(dispatcher->AddMonitor(left.token()).ok());
}

TEST_P(PointerTest, OtherOwnersWindowsMarkATouchAsObscured) {
  AddInFront({.owner = OwnerId{2}, .bounds = {0, 0, 150, 20}, .touchable = false});
  const auto flags_at = [&](TestClient& client, Point point) {
    touch->Down(0, point);
    touch->Up(0);
    Take(client);
    return client.events.at(0).motion()->flags;
  };
  EXPECT_EQ(flags_at(left, {5, 5}), EventFlags(EventFlag::kObscured));
  EXPECT_EQ(flags_at(left, {5, 50}), EventFlags(EventFlag::kPartiallyObscured));
  EXPECT_EQ(flags_at(right, {105, 5}), EventFlags());
}

TEST_P(PointerTest, AMouseHoversClicksAndScrolls) {
  mouse->Move({90, 5});
  mouse->Move({110, 5}, {20, 0});
  mouse->SetButton(Button::kLeft, true);
  mouse->SetButton(Button::kRight, true);
  mouse->Move({50, 5}, {-60, 0});
  mouse->Scroll({0, -120});
  mouse->SetButton(Button::kLeft, false);
  mouse->SetButton(Button::kRight, false);
  EXPECT_THAT(Take(left),
              ElementsAre("hover_enter 0@90,5", "hover_exit 0@90,5", "hover_enter 0@50,5"));
  EXPECT_THAT(Take(right),
              ElementsAre("hover_enter 0@10,5 relative_x=20", "hover_exit 0@10,5", "down 0@10,5",
                          "button_press 0@10,5", "button_press 0@10,5",
                          "move 0@-50,5 relative_x=-60", "scroll 0@-50,5 scroll_y=-120",
                          "button_release 0@-50,5", "button_release 0@-50,5", "up 0@-50,5"));
}

TEST_P(PointerTest, MousePenAndFingersWorkAtOnceInOneWindow) {
  mouse->SetButton(Button::kLeft, true);
  Send(Source::kStylus, MotionAction::kDown, {{.x = 7}});
  touch->Down(0, {1, 1});
  touch->Move(0, {2, 2});
  touch->Up(0);
  Send(Source::kStylus, MotionAction::kUp, {{.x = 7}});
  mouse->SetButton(Button::kLeft, false);
  EXPECT_THAT(Take(left), ElementsAre("down 0@0,0", "button_press 0@0,0", "down 0@7,0",
                                      "down 0@1,1", "move 0@2,2", "up 0@2,2", "up 0@7,0",
                                      "button_release 0@0,0", "up 0@0,0", "hover_enter 0@0,0"));
}

TEST_P(PointerTest, WhenTheHostTakesOverOneCancelEndsEveryFinger) {
  for (int finger = 0; finger < 3; ++finger) touch->Down(finger, {1, 1});
  touch->Move(0, {2, 2});
  Take(left);
  dispatcher->CancelInput();
  for (int finger = 0; finger < 3; ++finger) touch->Up(finger);
  touch->Down(0, {5, 5});
  touch->Up(0);
  EXPECT_THAT(Take(left),
              ElementsAre("cancel 0@2,2 1@1,1 2@1,1 canceled", "down 0@5,5", "up 0@5,5"));
  EXPECT_THAT(diagnostics, IsEmpty());
}

TEST_P(PointerTest, ARemovedWindowOrDeviceCancelsJustItsOwn) {
  touch->Down(0, {10, 10});
  touch->Down(1, {110, 10});
  mouse->Move({120, 20});
  mouse->SetButton(Button::kLeft, true);
  Take(left);
  Take(right);
  windows.erase(windows.begin());
  UpdateWindows();
  mouse.reset();
  touch->Up(1);
  EXPECT_THAT(Take(left), ElementsAre("cancel 0@10,10 canceled"));
  EXPECT_THAT(Take(right), ElementsAre("button_release 0@20,20 canceled", "cancel 0@20,20 canceled",
                                       "up 1@10,10"));
}

TEST_P(PointerTest, CaptureBringsRelativeMotionUntilTheFocusLeaves) {
  EXPECT_FALSE(dispatcher->SetPointerCapture(left.token(), true).ok());
  Focus(left);
  allow_capture = false;
  left.consumer().RequestPointerCapture(true);
  EXPECT_THAT(Take(left), IsEmpty());
  allow_capture = true;
  mouse->Move({150, 5});
  left.consumer().RequestPointerCapture(true);
  Pump();
  mouse->Move({150, 5}, {4, 0});
  dispatcher->SetFocus(right.token());
  mouse->Move({150, 5});
  EXPECT_THAT(Take(left), ElementsAre("capture", "hover_enter 0@150,5 relative_x=4", "uncapture",
                                      "unfocus", "hover_exit 0@150,5"));
  EXPECT_TRUE(left.events[1].motion()->flags.Has(EventFlag::kCaptured));
  EXPECT_THAT(Take(right), ElementsAre("hover_enter 0@50,5", "hover_exit 0@50,5 canceled", "focus",
                                       "hover_enter 0@50,5"));
}

TEST_P(PointerTest, AClientThatIsNotRespondingLosesCaptureAndCannotTakeItBack) {
  Focus(left);
  Must(dispatcher->SetPointerCapture(left.token(), true));
  Advance(5s);
  left.consumer().RequestPointerCapture(true);
  Pump();
  EXPECT_FALSE(dispatcher->State().capture_holder);
}

TEST_P(PointerTest, FocusOnClickCrossesDisplaysAndSparesPanels) {
  AddInFront({.bounds = {0, 0, 10, 10}, .focusable = false});
  touch->Down(0, {5, 5});
  EXPECT_FALSE(touched);
  const TestClient& elsewhere = AddWindow({.display = DisplayId{1}});
  dispatcher->SetFocus(elsewhere.token());
  EXPECT_EQ(dispatcher->focus(), elsewhere.token());
}

TEST_P(PointerTest, ADragCrossesWindowsAndDropsOrIsCancelled) {
  EXPECT_FALSE(dispatcher->StartDrag(left.token()).ok());
  touch->Down(0, {10, 10});
  Must(dispatcher->StartDrag(left.token()));
  touch->Move(0, {120, 10});
  touch->Up(0);
  EXPECT_THAT(Take(left), ElementsAre("down 0@10,10", "cancel 0@10,10 canceled", "drag move 10,10",
                                      "drag exit 10,10"));
  EXPECT_THAT(Take(right), ElementsAre("drag move 20,10", "drag drop 20,10"));
  touch->Down(0, {10, 10});
  Must(dispatcher->StartDrag(left.token()));
  touch->Reset();
  EXPECT_EQ(Take(left).back(), "drag exit 10,10");
  EXPECT_THAT(drops,
              ElementsAre(std::pair(right.token(), Point{20, 10}), std::pair(Token(), Point())));
}

TEST_P(PointerTest, TouchModeReachesADisplaysWindowsOldAndNew) {
  TestClient& elsewhere = AddWindow({.display = DisplayId{1}});
  dispatcher->SetTouchMode(true);
  dispatcher->SetTouchMode(true);
  EXPECT_THAT(Take(left), ElementsAre("touch mode"));
  EXPECT_THAT(Take(AddWindow()), ElementsAre("touch mode"));
  EXPECT_THAT(Take(elsewhere), IsEmpty());
}

TEST_P(PointerTest, MotionsOutOfOrderAreRefusedOrMended) {
  const auto send = [&](MotionAction action, PointerId id = {}) {
    return Send(Source::kTouchscreen, action, {{.id = id}});
  };
  EXPECT_EQ(send(MotionAction::kMove), SendResult::kRefused);
  send(MotionAction::kDown);
  EXPECT_EQ(send(MotionAction::kDown), SendResult::kRouted);
  EXPECT_EQ(send(MotionAction::kUp, PointerId{4}), SendResult::kRefused);
  EXPECT_THAT(Take(left), ElementsAre("down 0@0,0", "cancel 0@0,0 canceled", "down 0@0,0",
                                      "cancel 0@0,0 canceled"));
  EXPECT_THAT(diagnostics,
              ElementsAre("host: touchscreen move from device 9 refused: no pointer is down",
                          HasSubstr("down already"), HasSubstr("not the ones that are down")));
}

TEST_P(PointerTest, AHoverThatStaysInItsWindowStillNoticesACover) {
  windows.clear();
  AddWindow(Token(), {.owner = OwnerId{1}, .bounds = {50, 0, 50, 100}, .touchable = false});
  TestClient& client = AddWindow();
  for (const float x : {5.F, 6.F, 60.F}) mouse->Move({x, 5});
  Take(client);
  EXPECT_EQ(client.events.back().motion()->flags, EventFlags(EventFlag::kObscured));
}

TEST_P(PointerTest, AHoverThatStaysInASpyStillFindsTheWindowBelow) {
  windows.clear();
  AddWindow({.bounds = {0, 0, 100, 100}, .spy = true});
  TestClient& below = AddWindow({.bounds = {50, 0, 50, 100}});
  for (const float x : {5.F, 6.F, 60.F}) mouse->Move({x, 5});
  EXPECT_THAT(Take(below), ElementsAre(HasSubstr("hover_enter 0@10,5")));
}

TEST_P(PointerTest, AHoverEndsWithTheAxesOfItsLastMove) {
  VirtualStylus pen(*dispatcher, {.device = DeviceId{9}});
  const Axes raised{{Axis::kDistance, 0.5}};
  for (const auto& [earlier, last] : {std::pair(raised, Axes()), std::pair(Axes(), raised)}) {
    pen.Move({.x = 10, .y = 10, .axes = earlier}, false);
    pen.Move({.x = 20, .y = 10, .axes = last}, false);
    pen.Reset();
    EXPECT_EQ(Take(left).back(), "hover_exit 0@20,10 canceled");
    EXPECT_EQ(left.events.back().motion()->pointers[0].axes, last);
  }
}

TEST_P(PointerTest, AMonitorGetsAMoveInTheDisplaysTermsAfterAWindowAloneHadSome) {
  mouse->Move({110, 10});
  mouse->Move({120, 10});
  TestClient& monitor = AddClient();
  Must(dispatcher->AddMonitor(monitor.token()));
  mouse->Move({130, 10});
  EXPECT_THAT(Take(monitor), ElementsAre("hover_enter 0@130,10 relative_x=10"));
  EXPECT_EQ(monitor.events[0].motion()->window_transform, Transform());
}

TEST_P(PointerTest, AHoverHasNoDownTimeThoughItsEnterWasStale) {
  windows.clear();
  TestClient& client = AddWindow();
  const auto send = [&](MotionAction action, Duration age = {}) {
    dispatcher->SendMotion({.time = clock.Now() - age,
                            .source = Source::kStylus,
                            .action = action,
                            .pointers = {{.x = 5, .y = 5}}});
  };
  send(MotionAction::kDown);
  send(MotionAction::kUp);
  Take(client);
  clock.Advance(20s);
  send(MotionAction::kHoverMove, 11s);
  send(MotionAction::kHoverMove);
  ASSERT_THAT(Take(client), ElementsAre("hover_enter 0@5,5"));
  EXPECT_EQ(client.events[0].motion()->down_time, Timestamp());
}

}  // namespace
}  // namespace inputwire::test
