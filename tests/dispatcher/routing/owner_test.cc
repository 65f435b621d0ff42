// Changes of who gets a device, at awkward moments.

#include "inputwire/vibrator_service.h"
#include "tests/support/switch_motor.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

using ::testing::Contains;

constexpr DeviceId kPlayersPad{5};
constexpr DeviceId kPlayersMouse{6};

class OwnerTest : public HostTest {
 protected:
  void OnUnfocusedDown(Token token) override {
    if (on_click) on_click(token);
  }

  float StickOf(TestClient& client) {
    Take(client);
    const MotionBatch* last = client.events.empty() ? nullptr : client.events.back().motion();
    return last != nullptr ? last->pointers[0].axes.Get(Axis::kLeftStickX) : 0;
  }

  std::function<void(Token)> on_click;
  TestClient& game = Focus(AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kWindows));
  TestClient& menu = AddWindow({.bounds = {100, 0, 100, 100}});
  VirtualGamepad pad{*dispatcher, {kPlayersPad}};
};
INPUTWIRE_ON_BOTH_LANES(OwnerTest);

TEST_P(OwnerTest, AReleaseThatMakesThePolicyChangeTheOwnerStillEndsItsPress) {
  const std::vector<std::function<void()>> changes{
      [&] { Must(dispatcher->SetGamepadFocus({})); },
      [&] { Must(dispatcher->SetGamepadFocus(game.token())); },
      [&] { Must(dispatcher->TieDevice(kPlayersPad, game.token())); }};
  for (const auto& change : changes) {
    intercept = [&](const KeyEvent& key) {
      if (key.action == KeyAction::kUp) change();
      return false;
    };
    Must(dispatcher->SetGamepadFocus(menu.token()));
    pad.SetButton(KeyCode{BTN_EAST}, true);
    pad.SetButton(KeyCode{BTN_EAST}, false);
    EXPECT_THAT(Take(menu), ElementsAre("key 305 down", "key 305 up canceled"));
    EXPECT_THAT(Take(game), IsEmpty());
  }
}

TEST_P(OwnerTest, AReleaseGoesWhereItsPressWentWhicheverSourceItNames) {
  Must(dispatcher->SetGamepadFocus(menu.token()));
  dispatcher->SendKey(
      {.device = kPlayersPad, .source = Source::kGamepad, .code = KeyCode{KEY_BACK}});
  Release(KEY_BACK, static_cast<int>(kPlayersPad));
  EXPECT_THAT(Take(menu), ElementsAre("key 158 down", "key 158 up"));
}

TEST_P(OwnerTest, APolicyMayTieAMouseThatClicksTwiceInABatch) {
  on_click = [&](Token token) { Must(dispatcher->TieDevice(kPlayersMouse, token)); };
  VirtualMouse shared(*dispatcher, {.device = kPlayersMouse, .shares_cursor = true});
  shared.Move({105, 5});
  {
    const EventSink::Batch batch(*dispatcher);
    for (const bool down : {true, false, true, false}) shared.SetButton(Button::kLeft, down);
  }
  EXPECT_EQ(shared.Move({106, 6}), SendResult::kRouted);
  EXPECT_THAT(Take(menu), Contains(::testing::StartsWith("up")).Times(2));
  EXPECT_THAT(diagnostics, IsEmpty());
}

TEST_P(OwnerTest, ThePolicyHearsOfAClickBeforeTheNextPressOfItsBatch) {
  on_click = [&](Token token) { dispatcher->SetFocus(token); };
  {
    const EventSink::Batch batch(*dispatcher);
    for (int i = 0; i < 2; ++i) {
      touch->Down(0, {105, 5});
      touch->Up(0);
    }
  }
  EXPECT_THAT(Take(menu), ElementsAre("down 0@5,5", "up 0@5,5", "focus", "down 0@5,5", "up 0@5,5"));
}

TEST_P(OwnerTest, AStickThatIsHeldStillIsToldToEachNewOwner) {
  Must(dispatcher->TieDevice(kPlayersPad, game.token()));
  pad.SetAxes({{Axis::kLeftStickX, 1}});
  for (const bool visible : {false, true}) {
    WindowOf(game).visible = visible;
    UpdateWindows();
  }
  EXPECT_EQ(StickOf(game), 1);
  Must(dispatcher->SetGamepadFocus(menu.token()));
  Must(dispatcher->TieDevice(kPlayersPad, {}));
  EXPECT_EQ(StickOf(menu), 1);
}

TEST_P(OwnerTest, AMouseWhoseTieEndsInAPressMakesNoMistake) {
  VirtualMouse own(*dispatcher, {kPlayersMouse});
  Must(dispatcher->TieDevice(kPlayersMouse, menu.token()));
  own.Move({5, 5});
  own.SetButton(Button::kLeft, true);
  Must(dispatcher->RemoveChannel(menu.token()));
  own.Move({6, 5});
  own.SetButton(Button::kLeft, false);
  EXPECT_THAT(diagnostics, IsEmpty());
}

TEST_P(OwnerTest, ATiedKeyboardHasLocksOfItsOwn) {
  Must(dispatcher->TieDevice(DeviceId{7}, menu.token()));
  Press(KEY_CAPSLOCK, 7);
  Release(KEY_CAPSLOCK, 7);
  Press(KEY_A, 7);
  Press(KEY_A);
  Take(menu);
  Take(game);
  EXPECT_EQ(menu.events.back().key()->modifiers, Modifier::kCapsLock);
  EXPECT_EQ(game.events.back().key()->modifiers, Modifiers());
}

TEST_P(OwnerTest, ATiedMouseFollowsTheSeatsLayoutAndStartsAfreshWhenItIsPluggedInAgain) {
  Must(dispatcher->TieDevice(kPlayersMouse, menu.token()));
  for (const float width : {800.F, 1920.F}) {
    Must(dispatcher->cursor().SetLayout({{DisplayId{0}, {0, 0, width, 600}}}));
    dispatcher->CursorFor(kPlayersMouse)->MoveBy(kPlayersMouse, {5000, 0}, {});
    EXPECT_EQ(dispatcher->CursorFor(kPlayersMouse)->position().x, width - 1);
  }
  dispatcher->RemoveDevice(kPlayersMouse);
  Must(dispatcher->TieDevice(kPlayersMouse, menu.token()));
  EXPECT_EQ(dispatcher->CursorFor(kPlayersMouse)->position(), Point(960, 300));
}

TEST_P(OwnerTest, ATiedCursorKeepsALayoutOfItsOwn) {
  Must(dispatcher->TieDevice(kPlayersMouse, menu.token()));
  Must(dispatcher->CursorFor(kPlayersMouse)->SetLayout({{DisplayId{1}, {0, 0, 1920, 1080}}}));
  Must(dispatcher->cursor().SetLayout({{DisplayId{0}, {0, 0, 800, 600}}}));
  EXPECT_EQ(dispatcher->CursorFor(kPlayersMouse)->display(), DisplayId{1});
}

TEST_P(OwnerTest, APermittedVibrationEndsWithTheFocusOfAnyDisplay) {
  const auto motor = std::make_shared<SwitchMotor>();
  const VibratorService service(*dispatcher,
                                {.built_in = motor, .permit = [](Token) { return true; }});
  TestClient& far = AddWindow({.display = DisplayId{1}, .bounds = {0, 0, 100, 100}});
  dispatcher->SetFocus(far.token(), DisplayId{1});
  far.consumer().vibrator().Vibrate(1s);
  Take(far);
  EXPECT_TRUE(motor->on);
  dispatcher->SetFocus({}, DisplayId{1});
  EXPECT_FALSE(motor->on);
}

TEST_P(OwnerTest, AClientKeepsItsVibrationAsItsOtherWindowsComeAndGo) {
  const auto motor = std::make_shared<SwitchMotor>();
  const VibratorService service(*dispatcher, {.built_in = motor});
  const Token tooltip = Must(dispatcher->ShareChannel(game.token(), WindowId{1}));
  AddWindow(tooltip, {});
  game.consumer().vibrator().Vibrate(1s);
  Take(game);
  dispatcher->SetFocus(tooltip);
  dispatcher->SetFocus(game.token());
  Must(dispatcher->RemoveChannel(tooltip));
  EXPECT_TRUE(motor->on);
  dispatcher->SetFocus(menu.token());
  EXPECT_FALSE(motor->on);
}

TEST_P(OwnerTest, CaptureEndsTheSeatsDragAndNotATiedMouses) {
  for (const bool tied : {false, true}) {
    Must(dispatcher->TieDevice(kPlayersMouse, tied ? menu.token() : Token()));
    Cursor& cursor = *dispatcher->CursorFor(kPlayersMouse);
    cursor.MoveTo(kPlayersMouse, {150, 5});
    cursor.SetButton(kPlayersMouse, Button::kLeft, true);
    Must(dispatcher->StartDrag(menu.token()));
    Take(menu);
    Must(dispatcher->SetPointerCapture(game.token(), true));
    EXPECT_EQ(Take(menu), tied ? Lines() : Lines{"drag exit 50,5"});
    Must(dispatcher->SetPointerCapture(game.token(), false));
  }
}

}  // namespace
}  // namespace inputwire::test
