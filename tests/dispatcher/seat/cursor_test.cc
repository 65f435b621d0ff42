#include <cmath>

#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

constexpr DeviceId kBall{5};
constexpr DeviceId kPad{6};

class CursorTest : public HostTest {
 protected:
  static Point Delta(const MotionBatch& motion, Axis x, Axis y) {
    return {static_cast<float>(motion.Sum(x)), static_cast<float>(motion.Sum(y))};
  }

  void Click(DeviceId device, Button button = Button::kLeft) {
    cursor.SetButton(device, button, true);
    cursor.SetButton(device, button, false);
  }

  SendResult Pinch(GestureAction action, EventFlags flags = {}) {
    return cursor.Gesture({.device = kPad,
                           .kind = GestureKind::kPinch,
                           .action = action,
                           .fingers = 2,
                           .flags = flags});
  }

  Cursor& cursor = dispatcher->cursor();
  TestClient& left = AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kGestures);
  TestClient& right = AddWindow({.bounds = {100, 0, 100, 100}});
};
INPUTWIRE_ON_BOTH_LANES(CursorTest);

TEST_P(CursorTest, AButtonOnOneMouseAndMotionOnAnotherDragAtTheOneCursor) {
  VirtualMouse ball(*dispatcher, {.device = kBall, .shares_cursor = true});
  VirtualMouse buttons(*dispatcher, {.device = kPad, .shares_cursor = true});
  ball.Move({120, 30});
  buttons.SetButton(Button::kLeft, true);
  ball.Move({130, 30});
  buttons.SetButton(Button::kLeft, false);
  EXPECT_THAT(Take(left), IsEmpty());
  EXPECT_THAT(Take(right),
              ElementsAre("hover_enter 0@20,30", "hover_exit 0@20,30", "down 0@20,30",
                          "button_press 0@20,30", "move 0@30,30 relative_x=10",
                          "button_release 0@30,30", "up 0@30,30", "hover_enter 0@30,30"));
  EXPECT_TRUE(right.events[1].motion()->flags.Has(EventFlag::kPressFollows));
  EXPECT_EQ(right.events[2].motion()->device, kPad);
  EXPECT_EQ(cursor.position(), (Point{130, 30}));
}

TEST_P(CursorTest, PuttingTheCursorBackIsNoMotionOfAMouseThatGivesDeltas) {
  cursor.MoveTo(kBall, {40, 30});
  Take(left);
  cursor.MoveTo(kBall, {45, 30}, {10, 0});
  cursor.MoveTo(kBall, {40, 30});
  cursor.MoveTo(kBall, {43, 30}, {6, 0});
  cursor.MoveTo(kBall, {40, 30});
  ASSERT_EQ(Take(left).size(), 1);
  const MotionBatch& moves = *left.events.back().motion();
  EXPECT_EQ(Delta(moves, Axis::kRelativeX, Axis::kRelativeY), Point(16, 0));
  EXPECT_EQ(Delta(moves, Axis::kAcceleratedX, Axis::kAcceleratedY), Point(8, 0));
  EXPECT_EQ(moves.position(), Point(40, 30));
}

TEST_P(CursorTest, AMoveKeepsNothingOfTheOneBefore) {
  Press(KEY_LEFTSHIFT);
  cursor.MoveTo(kBall, {40, 30});
  cursor.Warp({50, 30});
  Take(left);
  EXPECT_EQ(left.events.back().motion()->modifiers, Modifiers(Modifier::kShift));
  Release(KEY_LEFTSHIFT);
  cursor.MoveBy(kBall, {1, 0}, {2, 0});
  EXPECT_THAT(Take(left), ElementsAre("hover_move 0@51,30 relative_x=2"));
  EXPECT_EQ(left.events.back().motion()->modifiers, Modifiers());
  EXPECT_EQ(left.events.back().motion()->flags, EventFlags());
}

TEST_P(CursorTest, ASinkMayMoveTheCursorWhileItHoldsAMove) {
  struct Recentring final : EventSink {
    SendResult SendKey(const KeyEvent& /*event*/) override { return SendResult::kRouted; }
    void ResetDevice(DeviceId /*device*/) override {}
    SendResult SendMotion(const MotionEvent& event) override {
      if (!event.flags.Has(EventFlag::kWarped)) own.Warp({50, 50});
      positions.push_back(event.pointers[0].position());
      return SendResult::kRouted;
    }

    Cursor own{*this};
    std::vector<Point> positions;
  } sink;
  sink.own.MoveTo(kBall, {10, 20});
  EXPECT_THAT(sink.positions, ElementsAre(Point(50, 50), Point(10, 20)));
}

TEST_P(CursorTest, AButtonThatTwoMiceHoldEndsWithTheLast) {
  cursor.SetButton(kBall, Button::kLeft, true);
  EXPECT_EQ(cursor.SetButton(kPad, Button::kLeft, true), SendResult::kTaken);
  EXPECT_EQ(cursor.SetButton(kBall, Button::kLeft, false), SendResult::kTaken);
  EXPECT_EQ(cursor.SetButton(kBall, Button::kLeft, false), SendResult::kRefused);
  EXPECT_THAT(Take(left), ElementsAre("down 0@0,0", "button_press 0@0,0"));
  cursor.SetButton(kPad, Button::kLeft, false);
  EXPECT_THAT(Take(left), ElementsAre("button_release 0@0,0", "up 0@0,0", "hover_enter 0@0,0"));
}

TEST_P(CursorTest, AMouseThatGoesCancelsItsOwnButtonsAndLeavesTheCursorToTheOthers) {
  cursor.SetButton(kBall, Button::kLeft, true);
  cursor.SetButton(kPad, Button::kRight, true);
  Take(left);
  dispatcher->RemoveDevice(kPad);
  cursor.MoveBy(kPad, {1, 0}, {1, 0});
  EXPECT_THAT(Take(left), ElementsAre("button_release 0@0,0 canceled", "move 0@1,0 relative_x=1"));
  dispatcher->RemoveDevice(kBall);
  const Lines lines = Take(left);
  EXPECT_EQ(lines.at(1), "cancel 0@1,0 canceled");
  EXPECT_EQ(lines.back(), "hover_enter 0@1,0");
  dispatcher->RemoveDevice(kPad);
  EXPECT_THAT(Take(left), ElementsAre("hover_exit 0@1,0 canceled"));
  EXPECT_THAT(diagnostics, IsEmpty());
}

TEST_P(CursorTest, EveryMouseGivesRawAndAcceleratedDeltas) {
  cursor.MoveBy(kBall, {6, 3}, {2, 1});
  Take(left);
  const auto last = [&]() -> const MotionBatch& { return *left.events.back().motion(); };
  EXPECT_EQ(Delta(last(), Axis::kRelativeX, Axis::kRelativeY), (Point{2, 1}));
  EXPECT_EQ(Delta(last(), Axis::kAcceleratedX, Axis::kAcceleratedY), (Point{6, 3}));
  for (const float x : {10.F, 14.F}) {
    dispatcher->SendMotion(
        {.source = Source::kMouse, .action = MotionAction::kHoverMove, .pointers = {{.x = x}}});
  }
  Take(left);
  EXPECT_EQ(Delta(last(), Axis::kRelativeX, Axis::kAcceleratedX), (Point{4, 4}));
}

TEST_P(CursorTest, ItCrossesDisplaysThatTouchAndStopsAtOtherEdges) {
  TestClient& beyond = AddWindow({.display = DisplayId{1}, .bounds = {0, 0, 50, 50}});
  EXPECT_FALSE(cursor.SetLayout({{DisplayId{0}, {0, 0, 0, 0}}}).ok());
  Must(cursor.SetLayout({{DisplayId{0}, {0, 0, 200, 100}}, {DisplayId{1}, {200, 40, 50, 50}}}));
  EXPECT_EQ(cursor.position(), (Point{100, 50}));
  cursor.MoveBy(kBall, {110, 0}, {});
  EXPECT_THAT(Take(beyond), ElementsAre("hover_enter 0@10,10"));
  cursor.MoveBy(kBall, {500, 0}, {500, 0});
  EXPECT_THAT(Take(beyond), ElementsAre("hover_move 0@49,10 relative_x=500"));

  // A press stays with its window, and goes on past the edge of that one's display.
  cursor.SetButton(kBall, Button::kLeft, true);
  cursor.MoveBy(kBall, {-100, 0}, {});
  cursor.SetButton(kBall, Button::kLeft, false);
  EXPECT_EQ(Take(beyond).back(), "up 0@-51,10");
  EXPECT_TRUE(beyond.events.back().motion()->flags.Has(EventFlag::kPointerLeft));
  EXPECT_THAT(Take(right), ElementsAre("hover_enter 0@49,50"));

  Must(cursor.SetLayout({{DisplayId{1}, {0, 0, 50, 50}}}));
  EXPECT_THAT(Take(beyond), ElementsAre("hover_enter 0@25,25 warped"));
}

TEST_P(CursorTest, ADragDropsOnAnotherDisplayAndNoBystanderHearsOfIt) {
  TestClient& target = AddWindow({.display = DisplayId{1}, .bounds = {0, 0, 50, 50}});
  Must(cursor.SetLayout({{DisplayId{0}, {0, 0, 200, 100}}, {DisplayId{1}, {200, 40, 50, 50}}}));
  cursor.SetButton(kBall, Button::kLeft, true);
  Must(dispatcher->StartDrag(right.token()));
  cursor.MoveBy(kBall, {120, 0}, {});
  cursor.SetButton(kBall, Button::kLeft, false);
  EXPECT_THAT(Take(target),
              ElementsAre("drag move 20,10", "drag drop 20,10", "hover_enter 0@20,10"));
  EXPECT_THAT(Take(left), IsEmpty());
}

TEST_P(CursorTest, ADropTargetKnowsTheModifiersBeforeTheDrop) {
  cursor.SetButton(kBall, Button::kLeft, true);
  Must(dispatcher->StartDrag(left.token()));
  cursor.MoveBy(kBall, {120, 0}, {});
  Press(KEY_LEFTCTRL);
  ASSERT_THAT(Take(right), ElementsAre("drag move 20,0", "drag move 20,0"));
  EXPECT_EQ(right.events[1].drag()->modifiers, Modifiers(Modifier::kControl));
}

TEST_P(CursorTest, ConfinedOrLockedItStillGivesDeltas) {
  cursor.MoveTo(kBall, {50, 50});
  EXPECT_FALSE(cursor.Confine({{NAN, 0, 1, 1}}).ok());
  Must(cursor.Confine({{10, 10, 20, 20}}));
  cursor.MoveBy(kBall, {-100, 0}, {-100, 0});
  EXPECT_THAT(Take(left), ElementsAre("hover_enter 0@50,50", "hover_move 0@29,29 warped",
                                      "hover_move 0@10,29 relative_x=-100"));
  Must(cursor.Confine({{10, 29, 0, 0}}));
  cursor.MoveTo(kBall, {55, 50});
  EXPECT_THAT(Take(left), ElementsAre("hover_move 0@10,29 relative_x=5"));
  Must(cursor.Confine({}));
  cursor.MoveBy(kBall, {1, 1}, {});
  EXPECT_EQ(cursor.position(), (Point{11, 30}));
}

TEST_P(CursorTest, EnterAndExitFollowEachChangeOfWindowsUnderARestingCursor) {
  cursor.MoveTo(kBall, {30, 30});
  Take(left);
  UpdateWindows();
  EXPECT_THAT(Take(left), IsEmpty());
  WindowOf(left).bounds.x = 10;
  UpdateWindows();
  EXPECT_THAT(Take(left), ElementsAre("hover_move 0@20,30"));
  WindowOf(right).bounds.x = 0;
  std::swap(windows[0], windows[1]);
  UpdateWindows();
  EXPECT_THAT(Take(left), ElementsAre("hover_exit 0@20,30"));
  EXPECT_THAT(Take(right), ElementsAre("hover_enter 0@30,30"));
  windows.erase(windows.begin());
  UpdateWindows();
  EXPECT_THAT(Take(left), ElementsAre("hover_enter 0@20,30"));
}

TEST_P(CursorTest, TheExitBeforeAPressIsMarkedAndOnlyInTheWindowThatGetsIt) {
  const auto marked = [&](const TestClient& client, std::size_t index) {
    EXPECT_EQ(client.events.at(index).motion()->action, MotionAction::kHoverExit);
    return client.events.at(index).motion()->flags.Has(EventFlag::kPressFollows);
  };
  cursor.MoveTo(kBall, {30, 30});
  Click(kBall);
  cursor.MoveTo(kBall, {130, 30});
  Take(left);
  EXPECT_TRUE(marked(left, 1));
  EXPECT_FALSE(marked(left, 7));

  VirtualStylus pen(*dispatcher, {DeviceId{9}});
  pen.Move({.x = 99}, false);
  pen.Move({.x = 101}, true);
  Take(left);
  EXPECT_FALSE(marked(left, 1));
}

TEST_P(CursorTest, ACountThatTheHostSlowsToLessThanAPixelIsNoAcceleratedMotion) {
  cursor.MoveTo(kBall, {10, 10});
  Take(left);
  cursor.MoveTo(kBall, {11, 10}, {2, 1});
  Take(left);
  EXPECT_EQ(Delta(*left.events.back().motion(), Axis::kAcceleratedX, Axis::kAcceleratedY),
            (Point{1, 0}));
}

TEST_P(CursorTest, ThePressedWindowScrollsPastItsEdgeToo) {
  cursor.SetButton(kBall, Button::kLeft, true);
  cursor.MoveTo(kBall, {110, 0});
  cursor.Scroll(kBall, {.detents = {0, -120}});
  EXPECT_EQ(Take(left).back(), "scroll 0@110,0 scroll_y=-120");
  EXPECT_EQ(left.events.back().motion()->Sum(Axis::kScrollPixelsY), -15);
  EXPECT_THAT(Take(right), IsEmpty());
}

TEST_P(CursorTest, EachStopOfAFingerScrollArrivesAtAClientThatIsBehind) {
  for (int i = 0; i < 1100; ++i) cursor.MoveBy(kPad, {}, {1, 0});
  for (const float pixels : {-4.F, -4.F, 0.F, 3.F, 3.F, 0.F, 0.F}) {
    cursor.Scroll(kPad, {.pixels = {0, pixels}, .source = ScrollSource::kFinger});
  }
  const Lines lines = Take(left);
  EXPECT_THAT(Lines(lines.end() - 5, lines.end()),
              ElementsAre("scroll 0@0,0 scroll_y=-64", "scroll 0@0,0 stop",
                          "scroll 0@0,0 scroll_y=48", "scroll 0@0,0 stop", "scroll 0@0,0 stop"));
  EXPECT_EQ(left.events.back().motion()->scroll_source, ScrollSource::kFinger);
}

TEST_P(CursorTest, AFingerScrollStopsInTheWindowThatItLeavesOrWhenItsDeviceGoes) {
  const ScrollStep step{.pixels = {0, 1}, .source = ScrollSource::kFinger};
  cursor.Scroll(kPad, step);
  cursor.Warp({150, 0});
  cursor.Scroll(kPad, step);
  dispatcher->RemoveDevice(kPad);
  EXPECT_THAT(Take(left), ElementsAre("scroll 0@0,0 scroll_y=8", "scroll 0@0,0 stop canceled"));
  EXPECT_THAT(Take(right), ::testing::Contains("scroll 0@50,0 stop canceled"));
}

TEST_P(CursorTest, AGestureStaysWithTheWindowUnderTheCursorAndAlwaysEnds) {
  WindowOf(left).bounds.x = -5;
  UpdateWindows();
  EXPECT_EQ(Pinch(GestureAction::kUpdate), SendResult::kRefused);
  EXPECT_EQ(Pinch(GestureAction::kBegin), SendResult::kRouted);
  cursor.Warp({150, 0});
  Pinch(GestureAction::kUpdate);
  Pinch(GestureAction::kEnd);
  EXPECT_THAT(Take(left), ElementsAre("pinch begin", "pinch update", "pinch end"));
  EXPECT_EQ(left.events[0].gesture()->position, (Point{5, 0}));
  EXPECT_EQ(Pinch(GestureAction::kBegin), SendResult::kNoTarget) << "that client has not asked";
  EXPECT_THAT(Take(right), IsEmpty());

  cursor.Warp({5, 0});
  const std::vector<std::function<void()>> ends{
      [&] { Pinch(GestureAction::kEnd, EventFlag::kCanceled); },
      [&] { dispatcher->RemoveDevice(kPad); }, [&] { dispatcher->CancelInput(); },
      [&] { Must(dispatcher->SetWindows({})); },
      [&] { Must(dispatcher->RemoveChannel(left.token())); }};
  for (const auto& end : ends) {
    UpdateWindows();
    Pinch(GestureAction::kBegin);
    end();
    EXPECT_THAT(Take(left), ElementsAre("pinch begin", "pinch end canceled"));
  }
}

TEST_P(CursorTest, AStaleWheelStillEndsTheScrollThatItReplaces) {
  TestClient& monitor = AddClient();
  Must(dispatcher->AddMonitor(monitor.token()));
  VirtualMouse pad(*dispatcher, {DeviceId{40}});
  pad.cursor().Scroll(DeviceId{40}, {.pixels = {0, 3}, .source = ScrollSource::kFinger});
  pad.Scroll({0, 120}, clock.Now() - 11s);
  EXPECT_EQ(Take(monitor).size(), 2);
  EXPECT_EQ(monitor.checker.held(), "");
}

TEST_P(CursorTest, AScrollThatTheUserDidNotEndIsCancelledOnce) {
  const std::vector<std::function<void()>> interruptions{
      [&] { dispatcher->ResetDevice(kPad); }, [&] { dispatcher->CancelInput(kPad); },
      [&] { dispatcher->CancelInput(); }, [&] { dispatcher->RemoveDevice(kBall); }};
  for (const DeviceId first : {kBall, kPad}) {
    for (const auto& interrupt : interruptions) {
      cursor.MoveBy(first, {}, {1, 0});
      cursor.MoveBy(kBall, {}, {1, 0});
      cursor.Scroll(kPad, {.pixels = {0, 20}, .source = ScrollSource::kFinger});
      Take(left);
      interrupt();
      cursor.Scroll(kPad, {.source = ScrollSource::kFinger});
      const bool is_spared = first == kPad && &interrupt == &interruptions.back();
      EXPECT_THAT(Take(left), ::testing::Contains(HasSubstr("stop")).Times(1));
      for (const InputEvent& event : left.events) {
        if (!event.motion()->flags.Has(EventFlag::kScrollStop)) continue;
        EXPECT_NE(event.motion()->flags.Has(EventFlag::kCanceled), is_spared);
      }
      for (const DeviceId device : {kBall, kPad}) dispatcher->RemoveDevice(device);
    }
  }
}

TEST_P(CursorTest, AButtonThatWasCancelledWithAnotherMouseMayBeReleasedOrPressedAgain) {
  for (const bool pressed : {false, true}) {
    cursor.SetButton(kBall, Button::kLeft, true);
    cursor.SetButton(kPad, Button::kRight, true);
    dispatcher->RemoveDevice(kBall);
    EXPECT_EQ(cursor.SetButton(kPad, Button::kRight, pressed),
              pressed ? SendResult::kRouted : SendResult::kTaken);
  }
}

TEST_P(CursorTest, AMouseThatIsRefusedLendsTheOthersNoId) {
  EXPECT_EQ(cursor.MoveBy(DeviceId{-3}, {5, 5}, {5, 5}), SendResult::kRefused);
  EXPECT_EQ(cursor.position(), Point());
  EXPECT_EQ(cursor.MoveBy(kBall, {5, 5}, {5, 5}), SendResult::kRouted);
}

TEST_P(CursorTest, AMoveIsRefusedForAnIdOrADisplayThatNoHostMayUse) {
  EXPECT_EQ(Cursor(*dispatcher).MoveBy(DeviceId{-3}, {1, 1}, {1, 1}), SendResult::kRefused);
  EXPECT_EQ(Cursor(*dispatcher, DisplayId{-5}).MoveBy(DeviceId{3}, {1, 1}, {1, 1}),
            SendResult::kRefused);
  EXPECT_THAT(diagnostics,
              ElementsAre(HasSubstr("device is negative"), HasSubstr("display is negative")));
}

TEST_P(CursorTest, AScrollStopsOnItsOwnDisplayThoughTheHoverWasOnAnother) {
  TestClient& monitor = AddClient();
  Must(dispatcher->AddMonitor(monitor.token(), DisplayId{1}));
  VirtualMouse pad(*dispatcher, {DeviceId{40}});
  pad.Move({5, 5});
  dispatcher->SetFocusedDisplay(DisplayId{1});
  pad.cursor().Scroll(DeviceId{40}, {.pixels = {0, 3}, .source = ScrollSource::kFinger});
  pad.cursor().Scroll(DeviceId{40}, {.source = ScrollSource::kFinger});
  EXPECT_EQ(Take(monitor).size(), 2);
  EXPECT_EQ(monitor.checker.held(), "");
}

}  // namespace
}  // namespace inputwire::test
