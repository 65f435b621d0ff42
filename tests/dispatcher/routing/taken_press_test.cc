// The policy takes a press, and all that follows from it.

#include "inputwire/injector.h"
#include "inputwire/names.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class TakenPressTest : public HostTest {
 protected:
  bool InterceptPress(const MotionEvent& press) override {
    offered.push_back(press);
    return takes(press);
  }
  void OnTakenMotion(const MotionEvent& event) override {
    taken.emplace_back(Name(event.action));
    // As a compositor moves the window that is dragged.
    windows.at(0).bounds.width += 1;
    UpdateWindows();
  }

  std::function<bool(const MotionEvent&)> takes = [](const MotionEvent&) { return true; };
  std::vector<MotionEvent> offered;
  Lines taken;
  TestClient& client = AddWindow();
};
INPUTWIRE_ON_BOTH_LANES(TakenPressTest);

TEST_P(TakenPressTest, SuperAndADragIsThePolicysAndTheNextClickIsTheClients) {
  takes = [](const MotionEvent& press) {
    return press.modifiers.Has(Modifier::kSuper) && press.action_button == Button::kRight;
  };
  mouse->Move({10, 10});
  Press(125);
  Take(client);
  EXPECT_EQ(mouse->SetButton(Button::kRight, true), SendResult::kTaken);
  Release(125);
  EXPECT_EQ(mouse->Move({20, 10}), SendResult::kTaken);
  mouse->SetButton(Button::kRight, false);
  EXPECT_THAT(taken, ElementsAre("down", "button_press", "move", "button_release", "up"));
  EXPECT_THAT(Take(client), ElementsAre(HasSubstr("hover_exit"), "hover_enter 0@20,10"));
  mouse->SetButton(Button::kLeft, true);
  EXPECT_THAT(Take(client), testing::Contains(HasSubstr("button_press")));
  EXPECT_THAT(offered, testing::SizeIs(2));
}

TEST_P(TakenPressTest, TheTouchThatWakesTheScreenIsKeptUntilEveryFingerHasLifted) {
  touch->Down(0, {10, 10});
  takes = [](const MotionEvent&) { return false; };
  touch->Down(1, {20, 20});
  touch->Up(0);
  touch->Move(1, {30, 30});
  touch->Up(1);
  EXPECT_THAT(Take(client), IsEmpty());
  EXPECT_THAT(taken, ElementsAre("down", "pointer_down", "pointer_up", "move", "up"));
  EXPECT_EQ(touch->Down(0, {10, 10}), SendResult::kRouted);
}

TEST_P(TakenPressTest, ALaterFingerCancelsTheFirstAndAResetCancelsThePolicys) {
  takes = [](const MotionEvent& press) { return press.pointers.size() == 2; };
  touch->Down(0, {10, 10});
  touch->Down(1, {20, 20});
  EXPECT_THAT(Take(client), ElementsAre("down 0@10,10", HasSubstr("cancel")));
  touch->Reset();
  EXPECT_THAT(taken, ElementsAre("pointer_down", "cancel"));
  EXPECT_EQ(touch->Down(0, {10, 10}), SendResult::kRouted);
}

TEST_P(TakenPressTest, APensButtonKeepsItsHoverFromWindowsThatMove) {
  VirtualStylus pen(*dispatcher, {DeviceId{7}});
  pen.Move({.x = 10, .y = 10}, false);
  pen.SetButton(Button::kStylus, true);
  Take(client);
  pen.Move({.x = 20, .y = 10}, false);
  EXPECT_THAT(Take(client), IsEmpty());
  pen.SetButton(Button::kStylus, false);
  EXPECT_EQ(pen.Move({.x = 30, .y = 10}, false), SendResult::kRouted);
}

TEST_P(TakenPressTest, ThePolicyMayWarpResetOrTieAsItIsAsked) {
  constexpr DeviceId kTrackball{5};
  Cursor& cursor = dispatcher->cursor();
  const std::function<void()> deeds[] = {
      [&] { cursor.Warp({50, 50}); }, [&] { dispatcher->ResetDevice(kTrackball); },
      [&] { Must(dispatcher->TieDevice(kTrackball, client.token())); }};
  for (const auto& deed : deeds) {
    takes = [&](const MotionEvent&) {
      deed();
      return true;
    };
    cursor.MoveTo(kTrackball, {10, 10});
    cursor.SetButton(kTrackball, Button::kLeft, true);
    dispatcher->CursorFor(kTrackball)->SetButton(kTrackball, Button::kLeft, false);
    EXPECT_THAT(std::exchange(taken, {}),
                ElementsAre("down", "button_press", "button_release", "up"));
  }
  takes = [&](const MotionEvent&) {
    touch->Reset();
    return true;
  };
  touch->Down(0, {10, 10});
  EXPECT_THAT(taken, IsEmpty());
  EXPECT_THAT(diagnostics, IsEmpty());
}

TEST_P(TakenPressTest, AnotherMousesTakenPressPromisesTheWindowNoPress) {
  dispatcher->cursor().MoveTo(DeviceId{5}, {10, 10});
  dispatcher->cursor().SetButton(DeviceId{6}, Button::kLeft, true);
  Take(client);
  EXPECT_EQ(client.events.back().motion()->action, MotionAction::kHoverExit);
  EXPECT_FALSE(client.events.back().motion()->flags.Has(EventFlag::kPressFollows));
}

TEST_P(TakenPressTest, AnInjectedClickIsOfferedOnceAndCancelInputEndsIt) {
  Injector injector(*dispatcher);
  VirtualMouse injected(injector, {});
  injected.SetButton(Button::kRight, true);
  dispatcher->CancelInput();
  injected.SetButton(Button::kRight, false);
  ASSERT_THAT(offered, testing::SizeIs(1));
  EXPECT_EQ(offered[0].action_button, Button::kRight);
  EXPECT_THAT(taken, ElementsAre("down", "button_press", "cancel"));
}

TEST_P(TakenPressTest, AConfinedInjectorAndADisabledDispatcherOfferNothing) {
  Injector injector(*dispatcher, {OwnerId{1}});
  VirtualTouchscreen(injector, {}).Down(0, {10, 10});
  dispatcher->SetEnabled(false);
  touch->Down(0, {10, 10});
  EXPECT_THAT(offered, IsEmpty());
}

}  // namespace
}  // namespace inputwire::test
