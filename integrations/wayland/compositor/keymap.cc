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

KeyboardState Keymap::Apply(const KeyEvent& key) {
  static constexpr std::pair<const char*, Modifier> kNames[] = {
      {XKB_MOD_NAME_SHIFT, Modifier::kShift},   {XKB_MOD_NAME_CTRL, Modifier::kControl},
      {XKB_MOD_NAME_ALT, Modifier::kAlt},       {XKB_MOD_NAME_LOGO, Modifier::kSuper},
      {XKB_MOD_NAME_CAPS, Modifier::kCapsLock}, {XKB_MOD_NAME_NUM, Modifier::kNumLock}};
  xkb_state* xkb = state_.get();
  xkb_state_update_key(xkb, static_cast<xkb_keycode_t>(key.code) + 8,
                       key.action == KeyAction::kDown ? XKB_KEY_DOWN : XKB_KEY_UP);
  KeyboardState state{xkb_state_serialize_mods(xkb, XKB_STATE_MODS_DEPRESSED),
                      xkb_state_serialize_mods(xkb, XKB_STATE_MODS_LATCHED),
                      xkb_state_serialize_mods(xkb, XKB_STATE_MODS_LOCKED),
                      xkb_state_serialize_layout(xkb, XKB_STATE_LAYOUT_EFFECTIVE)};
  for (const auto& [name, modifier] : kNames) {
    state.modifiers.Set(modifier,
                        xkb_state_mod_name_is_active(xkb, name, XKB_STATE_MODS_EFFECTIVE) > 0);
  }
  return state;
}

}  // namespace inputwire::compositor
