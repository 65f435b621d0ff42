#pragma once

#include <inputwire/dispatcher.h>

#include <array>
#include <cstdlib>
#include <string>
#include <utility>

#include "keymap.h"

// The host's keymap and its state. The host sees every key, so it alone keeps count of modifiers
// and locks, and tells its clients.
class HostKeyboard final : public inputwire::DispatcherPolicy {
 public:
  // Empty if there is none.
  std::string Keymap() const {
    if (!state_) return "";
    const std::unique_ptr<char, decltype(&std::free)> text(
        xkb_keymap_get_as_string(xkb_state_get_keymap(state_.get()), XKB_KEYMAP_FORMAT_TEXT_V1),
        std::free);
    return text ? text.get() : "";
  }

  std::optional<inputwire::KeyboardState> UpdateKeyboard(const inputwire::KeyEvent& key) override {
    xkb_state_update_key(state_.get(), XkbCode(key.code),
                         key.action == inputwire::KeyAction::kDown ? XKB_KEY_DOWN : XKB_KEY_UP);
    return State();
  }

  // For a host that is itself a window: a lock can change while the keyboard is elsewhere.
  inputwire::KeyboardState SetLocks(bool caps, bool num) {
    const inputwire::KeyboardState now = State();
    const xkb_mod_mask_t others = now.locked & ~(Mask(XKB_MOD_NAME_CAPS) | Mask(XKB_MOD_NAME_NUM));
    const xkb_mod_mask_t locked =
        others | (caps ? Mask(XKB_MOD_NAME_CAPS) : 0) | (num ? Mask(XKB_MOD_NAME_NUM) : 0);
    if (locked != now.locked)
      xkb_state_update_mask(state_.get(), now.depressed, now.latched, locked, 0, 0, now.group);
    return State();
  }

 private:
  xkb_mod_mask_t Mask(const char* name) const {
    const xkb_mod_index_t index =
        xkb_keymap_mod_get_index(xkb_state_get_keymap(state_.get()), name);
    return index != XKB_MOD_INVALID ? 1U << index : 0;
  }

  inputwire::KeyboardState State() const {
    using enum inputwire::Modifier;
    constexpr std::array kNames{
        std::pair{kShift, XKB_MOD_NAME_SHIFT},   std::pair{kControl, XKB_MOD_NAME_CTRL},
        std::pair{kAlt, XKB_MOD_NAME_ALT},       std::pair{kSuper, XKB_MOD_NAME_LOGO},
        std::pair{kCapsLock, XKB_MOD_NAME_CAPS}, std::pair{kNumLock, XKB_MOD_NAME_NUM}};
    const auto mods = [&](xkb_state_component part) {
      return xkb_state_serialize_mods(state_.get(), part);
    };
    inputwire::KeyboardState state{
        mods(XKB_STATE_MODS_DEPRESSED), mods(XKB_STATE_MODS_LATCHED), mods(XKB_STATE_MODS_LOCKED),
        xkb_state_serialize_layout(state_.get(), XKB_STATE_LAYOUT_EFFECTIVE)};
    for (const auto& [modifier, name] : kNames)
      state.modifiers.Set(modifier, (mods(XKB_STATE_MODS_EFFECTIVE) & Mask(name)) != 0);
    return state;
  }

  XkbState state_ = NewXkbState();
};
