#include "integrations/wayland/compositor/keymap.h"

#include <cstdlib>

namespace inputwire::compositor {

Keymap::Keymap() {
  xkb_context* context = xkb_context_new(XKB_CONTEXT_NO_FLAGS);
  if (context == nullptr) return;
  xkb_keymap* keymap = xkb_keymap_new_from_names(context, nullptr, XKB_KEYMAP_COMPILE_NO_FLAGS);
  if (keymap != nullptr) state_.reset(xkb_state_new(keymap));
  xkb_keymap_unref(keymap);
  xkb_context_unref(context);
}

std::string Keymap::Text() const {
  const std::unique_ptr<char, decltype(&std::free)> text(
      xkb_keymap_get_as_string(xkb_state_get_keymap(state_.get()), XKB_KEYMAP_FORMAT_TEXT_V1),
      std::free);
  return text ? text.get() : "";
}

void Keymap::Apply(const inputwire_event* key, inputwire_keyboard_state& state) {
  static constexpr std::pair<const char*, std::uint32_t> kNames[] = {
      {XKB_MOD_NAME_SHIFT, INPUTWIRE_MODIFIER_SHIFT},
      {XKB_MOD_NAME_CTRL, INPUTWIRE_MODIFIER_CONTROL},
      {XKB_MOD_NAME_ALT, INPUTWIRE_MODIFIER_ALT},
      {XKB_MOD_NAME_LOGO, INPUTWIRE_MODIFIER_SUPER},
      {XKB_MOD_NAME_CAPS, INPUTWIRE_MODIFIER_CAPS_LOCK},
      {XKB_MOD_NAME_NUM, INPUTWIRE_MODIFIER_NUM_LOCK}};
  xkb_state* xkb = state_.get();
  const bool down = inputwire_event_get_action(key) == INPUTWIRE_ACTION_DOWN;
  xkb_state_update_key(xkb, inputwire_event_get_code(key) + 8, down ? XKB_KEY_DOWN : XKB_KEY_UP);
  state.depressed = xkb_state_serialize_mods(xkb, XKB_STATE_MODS_DEPRESSED);
  state.latched = xkb_state_serialize_mods(xkb, XKB_STATE_MODS_LATCHED);
  state.locked = xkb_state_serialize_mods(xkb, XKB_STATE_MODS_LOCKED);
  state.group = xkb_state_serialize_layout(xkb, XKB_STATE_LAYOUT_EFFECTIVE);
  for (const auto& [name, modifier] : kNames) {
    if (xkb_state_mod_name_is_active(xkb, name, XKB_STATE_MODS_EFFECTIVE) > 0)
      state.modifiers |= modifier;
  }
}

}  // namespace inputwire::compositor
