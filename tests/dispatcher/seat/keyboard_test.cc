#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

// A host whose layout has Control on the Caps Lock key, and that starts with Num Lock on.
class KeyboardTest : public HostTest {
 protected:
  static constexpr std::uint32_t kControlMask = 4;
  static constexpr std::uint32_t kNumMask = 16;

  std::optional<KeyboardState> UpdateKeyboard(const KeyEvent& key) override {
    const bool down = key.action == KeyAction::kDown;
    if (key.code == KeyCode{KEY_CAPSLOCK} || key.code == KeyCode{KEY_F1})
      state.depressed = down ? kControlMask : 0;
    if (key.code == KeyCode{KEY_NUMLOCK} && down) state.locked ^= kNumMask;
    state.modifiers.Set(Modifier::kControl, state.depressed != 0);
    state.modifiers.Set(Modifier::kNumLock, state.locked != 0);
    return state;
  }

  bool RepeatTakenKey(const KeyEvent& key) override {
    repeats.push_back(key.repeat);
    return key.code == KeyCode{KEY_VOLUMEUP};
  }

  void Tap(int code) {
    Press(code);
    Release(code);
  }

  KeyboardState state{.locked = kNumMask, .modifiers = Modifier::kNumLock};
  std::vector<std::uint32_t> repeats;
  TestClient& editor = AddWindow({.bounds = {0, 0, 100, 100}}, {Extra::kKeyboard, Extra::kText});
  TestClient& plain = AddWindow({.bounds = {100, 0, 100, 100}});
};
INPUTWIRE_ON_BOTH_LANES(KeyboardTest);

TEST_P(KeyboardTest, ALockThatIsOnAtTheStartIsSeenInFocusEventsAndGoesOff) {
  dispatcher->SetKeyboardState(state);
  dispatcher->SetFocus(editor.token());
  Tap(KEY_NUMLOCK);
  EXPECT_THAT(Take(editor),
              ElementsAre("focus", "state 0 0 16 0", "key 69 down", "state 0 0 0 0", "key 69 up"));
  EXPECT_EQ(editor.events[0].focus()->modifiers, Modifiers(Modifier::kNumLock));
  EXPECT_EQ(editor.events[2].key()->modifiers, Modifiers());
}

TEST_P(KeyboardTest, CapsLockAsControlGivesTheClickControlAndTheNextLetterNoLock) {
  Focus(plain);
  mouse->Move({150, 5});
  Press(KEY_CAPSLOCK);
  mouse->SetButton(Button::kLeft, true);
  Release(KEY_CAPSLOCK);
  Press(KEY_A);
  ASSERT_EQ(Take(plain).size(), 7) << "it has not asked for the state";
  EXPECT_TRUE(plain.events[3].motion()->modifiers.Has(Modifier::kControl));
  EXPECT_EQ(plain.events.back().key()->modifiers, Modifiers(Modifier::kNumLock));
}

TEST_P(KeyboardTest, OnlyTheFocusedWindowHearsOfChangesAndTheLayoutsModifiersDoNotRepeat) {
  Focus(plain);
  Press(KEY_F1);
  Take(plain);
  Advance(1s);
  EXPECT_THAT(Take(plain), IsEmpty());
  EXPECT_THAT(Take(editor), IsEmpty());
  dispatcher->SetFocus(editor.token());
  EXPECT_THAT(Take(editor), ElementsAre("focus 59", "state 4 0 16 0"));
}

TEST_P(KeyboardTest, AKeyboardThatGoesWhileHeldLeavesNoModifierInTheHostsState) {
  Focus(editor);
  Press(KEY_CAPSLOCK);
  Take(editor);
  dispatcher->RemoveDevice(DeviceId{1});
  EXPECT_THAT(Take(editor), ElementsAre("key 58 up canceled", "state 0 0 16 0"));
  EXPECT_EQ(editor.events[0].key()->modifiers, Modifiers(Modifier::kNumLock));
}

TEST_P(KeyboardTest, AStateSetByAShortcutComesAfterItsKey) {
  Focus(editor);
  intercept = [&](const KeyEvent& /*key*/) {
    return dispatcher->SetKeyboardState({.group = 1}), false;
  };
  Press(KEY_A);
  EXPECT_THAT(Take(editor), ElementsAre("key 30 down", "state 0 0 0 1"));
}

TEST_P(KeyboardTest, AKeymapLargerThanTheChannelArrivesWholeAndBeforeTheKeysThatItIsFor) {
  std::string keymap;
  for (int i = 0; keymap.size() < 600'000; ++i) keymap += std::to_string(i);
  Focus(editor);
  Must(dispatcher->SetKeymap(keymap));
  Press(KEY_A);
  ASSERT_THAT(Take(editor), ElementsAre(HasSubstr("keymap"), "key 30 down", "state 0 0 16 0"));
  EXPECT_EQ(*editor.events[0].keymap()->keymap, keymap);
  Must(dispatcher->SetKeymap("next"));
  EXPECT_THAT(Take(editor), ElementsAre("keymap 4", "state 0 0 16 0"));
  EXPECT_THAT(Take(AddClient(Extra::kKeyboard)), ElementsAre(HasSubstr("keymap")));
  EXPECT_THAT(Take(plain), IsEmpty());
  for (const std::string& bad :
       {std::string(), std::string(1, '\0'), std::string(kMaxKeymap + 1, 'k')}) {
    EXPECT_FALSE(dispatcher->SetKeymap(bad).ok());
  }
}

TEST_P(KeyboardTest, TextReachesTheFocusedClientInOrderWithItsKeys) {
  Focus(editor);
  Press(KEY_A);
  EXPECT_EQ(dispatcher->SendText({.text = "\u65e5\u672c"}), SendResult::kRouted);
  Release(KEY_A);
  EXPECT_THAT(Take(editor),
              ElementsAre("key 30 down", "state 0 0 16 0", "text \u65e5\u672c", "key 30 up"));

  std::string sent;
  while (sent.size() < 5000) sent += "\u65e5";
  dispatcher->SendText({.text = sent});
  EXPECT_EQ(Take(editor).size(), 5);
  std::string joined;
  for (const InputEvent& event : editor.events) joined += event.text()->text;
  EXPECT_EQ(joined, sent);

  EXPECT_EQ(dispatcher->SendText({.text = "\xff"}), SendResult::kRefused);
  EXPECT_EQ(dispatcher->SendText({.text = std::string(kMaxText + 1, 'a')}), SendResult::kRefused);
  EXPECT_THAT(diagnostics, ElementsAre(HasSubstr("not UTF-8"), HasSubstr("over 16 KiB")));
  Focus(plain);
  EXPECT_EQ(dispatcher->SendText({.text = "a"}), SendResult::kNoTarget);
}

TEST_P(KeyboardTest, ThePolicyCanHaveRepeatsOfAKeyThatItTook) {
  Focus(plain);
  intercept = [](const KeyEvent& /*key*/) { return true; };
  Press(KEY_VOLUMEUP);
  Advance(550ms);
  dispatcher->SetFocus({});
  Advance(50ms);
  Release(KEY_VOLUMEUP);
  Press(KEY_POWER);
  Advance(1s);
  EXPECT_THAT(repeats, ElementsAre(1, 2, 3, 1));
  EXPECT_THAT(Take(plain), ElementsAre("unfocus"));
}

TEST_P(KeyboardTest, TypingGoesOnInAFocusedWindowThatChangesDisplay) {
  dispatcher->SetFocus(plain.token());
  VirtualGamepad pad(*dispatcher, {DeviceId{5}});
  pad.SetAxes({{Axis::kLeftStickX, 1}});
  Press(KEY_A);
  Take(plain);
  WindowOf(plain).display = DisplayId{1};
  UpdateWindows();
  Release(KEY_A);
  Press(KEY_B);
  pad.SetAxes({{Axis::kLeftStickX, 0}});
  EXPECT_THAT(Take(plain),
              ElementsAre("key 30 up canceled", "move 0@0,0 canceled", "unfocus", "focus 30",
                          "move 0@0,0", "key 30 up", "key 48 down", "move 0@0,0"));

  // A request that names its display stays there.
  dispatcher->SetFocus(plain.token(), DisplayId{1});
  WindowOf(plain).display = DisplayId{0};
  UpdateWindows();
  EXPECT_FALSE(dispatcher->focus());
}

TEST_P(KeyboardTest, AWindowFromABackgroundDisplayDoesNotTakeTheFocusWithIt) {
  WindowOf(plain).display = DisplayId{1};
  UpdateWindows();
  dispatcher->SetFocus(plain.token());
  dispatcher->SetFocus(editor.token());
  WindowOf(plain).display = DisplayId{0};
  UpdateWindows();
  EXPECT_EQ(dispatcher->focus(), editor.token());
}

TEST_P(KeyboardTest, ATiedKeyboardsKeysComeInItsOwnStateWithTheSeatsLayout) {
  constexpr int kPlayer = 5;
  state.group = 1;
  dispatcher->SetKeyboardState(state);
  Must(dispatcher->TieDevice(DeviceId{kPlayer}, editor.token()));
  Press(KEY_CAPSLOCK, kPlayer);
  Press(KEY_LEFTSHIFT, kPlayer);
  Press(KEY_A, kPlayer);
  EXPECT_THAT(Take(editor), ElementsAre("state 0 0 0 1", "key 58 down", "state 0 0 2 1",
                                        "key 42 down", "state 1 0 2 1", "key 30 down"));

  Focus(editor);
  Release(KEY_A, kPlayer);
  Press(KEY_B);
  EXPECT_THAT(Take(editor),
              ElementsAre("state 1 0 2 1", "key 30 up", "state 0 0 16 1", "key 48 down"));
}

TEST_P(KeyboardTest, ATiedKeyboardsShiftEndsWithItsKeyHoweverThatEnds) {
  constexpr DeviceId kPlayer{5};
  dispatcher->SetKeyboardState(state);
  for (const bool unties : {false, true}) {
    Must(dispatcher->TieDevice(kPlayer, editor.token()));
    Press(KEY_LEFTSHIFT, 5);
    Take(editor);
    unties ? Must(dispatcher->TieDevice(kPlayer, {})) : dispatcher->ResetDevice(kPlayer);
    EXPECT_THAT(Take(editor), ElementsAre("key 42 up canceled", "state 0 0 0 0"));
  }
}

TEST_P(KeyboardTest, AKeyComesInItsOwnKeyboardsStateWhateverThePolicyDoesWithIt) {
  dispatcher->SetKeyboardState(state);
  Must(dispatcher->TieDevice(DeviceId{5}, editor.token()));
  Press(KEY_LEFTSHIFT, 5);
  Take(editor);
  intercept = [&](const KeyEvent& /*key*/) { return dispatcher->SetFocus(editor.token()), false; };
  Press(KEY_A, 5);
  EXPECT_THAT(Take(editor), ElementsAre("focus", "state 0 0 16 0", "state 1 0 0 0", "key 30 down",
                                        "state 0 0 16 0"));
  intercept = [&](const KeyEvent& /*key*/) {
    return Must(dispatcher->TieDevice(DeviceId{6}, plain.token())), false;
  };
  Press(KEY_B);
  EXPECT_THAT(Take(editor), ElementsAre("key 48 down"));
}

TEST_P(KeyboardTest, AnOverflowDoesNotBringBackTheStateOfATieThatHasEnded) {
  TestClient& client = Focus(AddWindow({}, {Extra::kKeyboard, Extra::kWindows}));
  const Token menu = Must(dispatcher->ShareChannel(client.token(), WindowId{5}));
  AddWindow(menu, {});
  dispatcher->SetKeyboardState(state);
  Must(dispatcher->TieDevice(DeviceId{5}, menu));
  Press(KEY_LEFTSHIFT, 5);
  dispatcher->RemoveDevice(DeviceId{5});
  Tap(KEY_NUMLOCK);
  while (dispatcher->State(client.token())->dropped == 0) Tap(KEY_A);
  Lines states = Take(client);
  std::erase_if(states, [](const std::string& line) { return !line.starts_with("state"); });
  EXPECT_EQ(states.back(), "state 0 0 0 0");
}

}  // namespace
}  // namespace inputwire::test
