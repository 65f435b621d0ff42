#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class KeyTest : public HostTest {
 protected:
  TestClient& a = Focus(AddWindow());
  TestClient& b = AddWindow();
};
INPUTWIRE_ON_BOTH_LANES(KeyTest);

TEST_P(KeyTest, AKeyHeldAsFocusLeavesIsCancelledThereAndListedInTheNextWindow) {
  EXPECT_EQ(Press(KEY_W), SendResult::kRouted);
  dispatcher->SetFocus(b.token());
  Release(KEY_W);
  EXPECT_THAT(Take(a), ElementsAre("key 17 down", "key 17 up canceled", "unfocus"));
  EXPECT_THAT(Take(b), ElementsAre("focus 17", "key 17 up"));
}

TEST_P(KeyTest, AKeyStillHeldWhenFocusReturnsIsListedAndReleased) {
  Press(KEY_LEFT);
  dispatcher->SetFocus(b.token());
  dispatcher->SetFocus(a.token());
  Release(KEY_LEFT);
  EXPECT_THAT(Take(a), ElementsAre("key 105 down", "key 105 up canceled", "unfocus", "focus 105",
                                   "key 105 up"));
  EXPECT_THAT(Take(b), ElementsAre("focus 105", "key 105 up canceled", "unfocus"));
}

TEST_P(KeyTest, AShortcutThatTakesHalfAPressLeavesNothingHeld) {
  intercept = [](const KeyEvent& key) {
    return (key.code == KeyCode{KEY_S}) == (key.action == KeyAction::kUp);
  };
  Press(KEY_S);
  EXPECT_EQ(Release(KEY_S), SendResult::kTaken);
  EXPECT_EQ(Press(KEY_D), SendResult::kTaken);
  Advance(1s);
  EXPECT_EQ(Release(KEY_D), SendResult::kTaken);
  EXPECT_THAT(Take(a), ElementsAre("key 31 down", "key 31 up canceled"));
}

TEST_P(KeyTest, AShortcutThatMovesTheFocusDoesNotLeakItsKey) {
  intercept = [&](const KeyEvent& key) {
    const bool alt_tab = key.code == KeyCode{KEY_TAB} && key.modifiers.Has(Modifier::kAlt);
    if (alt_tab) dispatcher->SetFocus(b.token());
    return alt_tab;
  };
  Press(KEY_LEFTALT);
  Press(KEY_TAB);
  Release(KEY_TAB);
  Release(KEY_LEFTALT);
  EXPECT_THAT(Take(a), ElementsAre("key 56 down", "key 56 up canceled", "unfocus"));
  EXPECT_THAT(Take(b), ElementsAre("focus 56", "key 56 up"));
}

TEST_P(KeyTest, ModifiersFollowEveryKeyboardAndTheLocks) {
  Press(KEY_LEFTSHIFT, 1);
  Press(KEY_RIGHTSHIFT, 7);
  Release(KEY_LEFTSHIFT, 1);
  Press(KEY_CAPSLOCK);
  Release(KEY_CAPSLOCK);
  Press(KEY_LEFTCTRL);
  dispatcher->ResetDevice(DeviceId{7});
  Press(KEY_A);
  Take(a);
  EXPECT_EQ(a.events.at(2).key()->modifiers, Modifiers(Modifier::kShift));
  EXPECT_EQ(Brief(a.events.at(6)), "key 54 up canceled");
  EXPECT_EQ(a.events.at(7).key()->modifiers, Modifiers({Modifier::kControl, Modifier::kCapsLock}));
}

TEST_P(KeyTest, TheLatestKeyRepeatsAtTheSetRateInPlaceOfTheDevicesOwn) {
  dispatcher->SetKeyRepeat(KeyRepeat{200ms, 20ms});
  Press(KEY_A);
  Press(KEY_B);
  dispatcher->SendKey({.device = DeviceId{1}, .code = KeyCode{KEY_B}, .repeat = 1});
  EXPECT_THAT(Take(a), ElementsAre("key 30 down", "key 48 down"));
  Advance(199ms);
  EXPECT_THAT(Take(a), IsEmpty());
  Advance(1ms);
  EXPECT_THAT(Take(a), ElementsAre("key 48 repeat"));
  Release(KEY_A);
  Take(a);
  Advance(20ms);
  EXPECT_THAT(Take(a), ElementsAre("key 48 repeat"));
  EXPECT_EQ(a.events[0].key()->repeat, 2);
  dispatcher->SetKeyRepeat(std::nullopt);
  Advance(1s);
  EXPECT_THAT(Take(a), IsEmpty());
  EXPECT_THAT(diagnostics, IsEmpty());
}

TEST_P(KeyTest, NoRepeatsPileUpBehindAStoppedClient) {
  InputChannel channel = NewChannel();
  const Token token = channel.token();
  AddWindow(token, {});
  dispatcher->SetFocus(token);
  const auto client = Spawn(std::move(channel));
  for (const Duration held : {50ms, 2000ms}) {
    Press(KEY_A);
    ReadUntil(*client, "key 30 down");
    RunUntil([&] { return dispatcher->State(token)->unfinished == 0; });
    client->Stop();
    Advance(held);
    Release(KEY_A);
    Advance(2s);
    Press(KEY_LEFTSHIFT);
    Release(KEY_LEFTSHIFT);
    client->Continue();
    Lines expected{"key 30 up", "key 42 down", "key 42 up"};
    if (held > 500ms) expected.insert(expected.begin(), "key 30 repeat");
    EXPECT_EQ(ReadUntil(*client, "key 42 up"), expected);
  }
}

TEST_P(KeyTest, UnhandledKeysGoBackToTheHostButNotFromMonitors) {
  TestClient& monitor = AddClient();
  Must(dispatcher->AddMonitor(monitor.token()));
  monitor.handling = false;
  Press(KEY_A);
  Take(a);
  a.handling = false;
  Press(KEY_B);
  Take(a);
  EXPECT_THAT(Take(monitor), ElementsAre("key 30 down", "key 48 down"));
  EXPECT_THAT(notices, ElementsAre("unhandled 48 down"));
}

TEST_P(KeyTest, AClientInTheBackgroundCannotHandKeysBack) {
  a.handling = false;
  Press(KEY_A);
  dispatcher->SetFocus(b.token());
  Take(a);
  EXPECT_THAT(notices, IsEmpty());
}

TEST_P(KeyTest, RepeatsKeepTheHostsOwnModifiers) {
  dispatcher->SendKey({.code = KeyCode{KEY_W}, .modifiers = Modifier::kControl});
  Take(a);
  Advance(500ms);
  ASSERT_THAT(Take(a), ElementsAre("key 17 repeat"));
  EXPECT_EQ(a.events[0].key()->modifiers, Modifiers(Modifier::kControl));
}

TEST_P(KeyTest, AFocusRequestStandsWhileItsWindowCannotTakeIt) {
  WindowOf(a).visible = false;
  UpdateWindows();
  EXPECT_FALSE(dispatcher->focus());
  EXPECT_EQ(Press(KEY_A), SendResult::kNoTarget);
  WindowOf(a).visible = true;
  UpdateWindows();
  WindowOf(a).focusable = false;
  UpdateWindows();
  EXPECT_THAT(Take(a), ElementsAre("unfocus", "focus 30", "key 30 up canceled", "unfocus"));
}

TEST_P(KeyTest, EachDisplayHasItsOwnFocus) {
  TestClient& other = Focus(AddWindow({.display = DisplayId{1}}));
  Press(KEY_A);
  dispatcher->SetFocusedDisplay(DisplayId{1});
  Press(KEY_B);
  Release(KEY_A);
  dispatcher->SendKey({.display = DisplayId{0}, .code = KeyCode{KEY_C}});
  EXPECT_THAT(Take(a), ElementsAre("key 30 down", "key 30 up", "key 46 down"));
  EXPECT_THAT(Take(other), ElementsAre("key 48 down"));
}

TEST_P(KeyTest, GamepadsAndTouchpadsFollowTheFocusAndAreLeftAtRest) {
  const auto touchpad = [&](MotionAction action) {
    dispatcher->SendMotion({.device = DeviceId{5},
                            .source = Source::kTouchpad,
                            .action = action,
                            .pointers = {{.x = 500}}});
  };
  dispatcher->SendMotion(
      {.source = Source::kGamepad, .pointers = {{.axes = {{Axis::kLeftStickX, 1}}}}});
  touchpad(MotionAction::kDown);
  dispatcher->SetFocus(b.token());
  touchpad(MotionAction::kUp);
  EXPECT_THAT(Take(a), ElementsAre("move 0@0,0", "down 0@500,0", "move 0@0,0 canceled",
                                   "cancel 0@500,0 canceled", "unfocus"));
  EXPECT_EQ(a.checker.held(), "");
  EXPECT_THAT(Take(b), ElementsAre("focus", "move 0@0,0"));
}

TEST_P(KeyTest, DisablingCancelsWhatIsHeldAndItsReleasesGoNowhere) {
  Press(KEY_A);
  touch->Down(0, {1, 1});
  dispatcher->SetEnabled(false);
  Press(KEY_B);
  dispatcher->SetEnabled(true);
  Release(KEY_A);
  Release(KEY_B);
  touch->Up(0);
  Press(KEY_C);
  EXPECT_THAT(Take(a), ElementsAre("key 30 down", "down 0@1,1", "key 30 up canceled",
                                   "cancel 0@1,1 canceled", "key 46 down"));
  EXPECT_THAT(diagnostics, IsEmpty());
}

TEST_P(KeyTest, KeysOutOfOrderOrOutOfRangeAreRefusedWithADiagnostic) {
  EXPECT_EQ(Release(KEY_A), SendResult::kRefused);
  Press(KEY_A);
  EXPECT_EQ(Press(KEY_A), SendResult::kRefused);
  EXPECT_EQ(Press(0), SendResult::kRefused);
  EXPECT_EQ(Press(KEY_B, -1), SendResult::kRefused);
  EXPECT_THAT(Take(a), ElementsAre("key 30 down"));
  EXPECT_THAT(diagnostics, ElementsAre("host: key up from device 1 refused: the key is not down",
                                       HasSubstr("down already"), HasSubstr("code"),
                                       HasSubstr("device is negative")));
}

TEST_P(KeyTest, AKeyThatThePolicyPressesAgainAsItIsReleasedIsDownInTheClient) {
  TestClient& client = Focus(AddWindow());
  Press(KEY_A);
  intercept = [&](const KeyEvent& key) {
    if (key.action == KeyAction::kUp) Press(KEY_A);
    return false;
  };
  Release(KEY_A);
  EXPECT_THAT(Take(client), ElementsAre("key 30 down", "key 30 up canceled", "key 30 down"));
}

}  // namespace
}  // namespace inputwire::test
