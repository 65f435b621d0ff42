// A seat has one keyboard, whichever display, device or injector its keys come from.

#include "inputwire/injector.h"
#include "tests/wayland/bare_compositor.h"

namespace inputwire::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::StartsWith;

// Key 100 is AltGr, and 58 is Caps Lock.
constexpr char kSyntheticKeymap[] = R"(xkb_keymap {
  xkb_keycodes { <RALT> = 108; <CAPS> = 66; <AD01> = 24; };
  xkb_types { };
  xkb_compat { };
  xkb_symbols {
    key <RALT> { [ISO_Level3_Shift], actions = [SetMods(modifiers = Mod5)] };
    key <CAPS> { [Caps_Lock], actions = [LockMods(modifiers = Lock)] };
    key <AD01> { [q] };
  };
};)";

class WaylandKeyboardTest : public WaylandBridgeTest {
 protected:
  WaylandKeyboardTest() {
    Must(dispatcher_.SetWindows(
        {{.token = TokenOf(*bridge_, main_.resource), .bounds = {0, 0, 99, 99}},
         {.token = second_token_, .display = DisplayId{1}, .bounds = {0, 0, 99, 99}}}));
    Heard();
    display_.Heard(other_);
  }

  // What it hears of the focus and of keys.
  std::vector<std::string> Told(App& app) {
    std::vector<std::string> lines = display_.Heard(app);
    std::erase_if(lines,
                  [](const std::string& line) { return line.starts_with("keyboard.modifiers"); });
    return lines;
  }

  App& other_ = display_.Connect();
  BareDisplay::Surface second_ = display_.AddSurface(other_, "second");
  Token second_token_ = TokenOf(*bridge_, second_.resource);
};

TEST_F(WaylandKeyboardTest, OnlyTheFocusedDisplaysFocusIsEntered) {
  dispatcher_.SetFocus(second_token_, DisplayId{1});
  EXPECT_THAT(Told(other_), IsEmpty());
  dispatcher_.SetFocusedDisplay(DisplayId{1});
  EXPECT_THAT(Told(app_), ElementsAre("keyboard.leave main"));
  EXPECT_THAT(Told(other_), ElementsAre(StartsWith("keyboard.enter second")));
  Focus(main_.resource);
  EXPECT_THAT(Told(other_), ElementsAre("keyboard.leave second"));
  EXPECT_THAT(Told(app_), ElementsAre(StartsWith("keyboard.enter main")));
}

TEST_F(WaylandKeyboardTest, ATiedKeyboardBorrowsTheFocusWhileItHoldsAKey) {
  constexpr DeviceId kSecondPlayers{2};
  Must(dispatcher_.TieDevice(kSecondPlayers, second_token_));
  Key(30, true, kSecondPlayers);
  EXPECT_THAT(Told(app_), ElementsAre("keyboard.leave main"));
  Key(30, false, kSecondPlayers);
  EXPECT_THAT(Told(other_), ElementsAre(StartsWith("keyboard.enter second"), "keyboard.key 30 1",
                                        "keyboard.key 30 0", "keyboard.leave second"));
  EXPECT_THAT(Told(app_), ElementsAre(StartsWith("keyboard.enter main")));
}

TEST_F(WaylandKeyboardTest, AKeyGoesWithTheSurfaceThatItWasTiedTo) {
  Must(dispatcher_.TieDevice(kDevice, second_token_));
  Key(30, true);
  Told(other_);
  other_.Disown(second_.proxy);
  wl_surface_destroy(second_.proxy);
  Told(other_);
  Key(30, false);
  wl_resource* third = display_.AddSurface(other_, "third").resource;
  Show(third, {0, 0, 9, 9});
  Must(dispatcher_.TieDevice(kDevice, TokenOf(*bridge_, third)));
  Key(30, true);
  EXPECT_THAT(Told(other_), ElementsAre(StartsWith("keyboard.enter third"), "keyboard.key 30 1"));
}

TEST_F(WaylandKeyboardTest, EachInjectorHasItsOwnModifiersAndMayNameMore) {
  Must(dispatcher_.SetKeymap(kSyntheticKeymap));
  Injector first(dispatcher_);
  Injector second(dispatcher_);
  first.SendKey({.code = KeyCode{100}});
  Heard();
  second.SendKey({.code = KeyCode{17}, .modifiers = Modifier::kControl});
  first.SendKey({.code = KeyCode{16}});
  EXPECT_THAT(Heard(), ElementsAre("keyboard.modifiers 4 0 0 0", "keyboard.key 17 1",
                                   "keyboard.modifiers 128 0 0 0", "keyboard.key 16 1"));
}

TEST_F(WaylandKeyboardTest, InjectedKeysGoThroughTheKeymapAndLeaveTheSeatsStateAlone) {
  Must(dispatcher_.SetKeymap(kSyntheticKeymap));
  dispatcher_.SetKeyboardState({.locked = 16});
  Heard();
  Injector injector(dispatcher_);
  for (const KeyCode code : {KeyCode{100}, KeyCode{58}}) {
    for (const KeyAction action : {KeyAction::kDown, KeyAction::kUp})
      injector.SendKey({.action = action, .code = code});
  }
  Key(16, true);
  EXPECT_THAT(Heard(), ElementsAre("keyboard.key 100 1", "keyboard.modifiers 128 0 16 0",
                                   "keyboard.key 100 0", "keyboard.modifiers 0 0 16 0",
                                   "keyboard.key 58 1", "keyboard.modifiers 2 0 18 0",
                                   "keyboard.key 58 0", "keyboard.modifiers 0 0 18 0",
                                   "keyboard.modifiers 0 0 16 0", "keyboard.key 16 1"));
}

}  // namespace
}  // namespace inputwire::test
