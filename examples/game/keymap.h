#pragma once

#include <inputwire/events.h>
#include <xkbcommon/xkbcommon.h>

#include <memory>

struct UnrefXkbState {
  void operator()(xkb_state* state) const { xkb_state_unref(state); }
};

// It keeps its keymap alive.
using XkbState = std::unique_ptr<xkb_state, UnrefXkbState>;

// For a keymap in XKB's text format; or, with none, for the one that the environment names.
inline XkbState NewXkbState(const char* text = nullptr) {
  xkb_context* context = xkb_context_new(XKB_CONTEXT_NO_FLAGS);
  if (context == nullptr) return nullptr;
  xkb_keymap* keymap =
      text != nullptr ? xkb_keymap_new_from_string(context, text, XKB_KEYMAP_FORMAT_TEXT_V1,
                                                   XKB_KEYMAP_COMPILE_NO_FLAGS)
                      : xkb_keymap_new_from_names(context, nullptr, XKB_KEYMAP_COMPILE_NO_FLAGS);
  XkbState state(keymap != nullptr ? xkb_state_new(keymap) : nullptr);
  xkb_keymap_unref(keymap);
  xkb_context_unref(context);
  return state;
}

inline xkb_keycode_t XkbCode(inputwire::KeyCode code) {
  return static_cast<xkb_keycode_t>(code) + 8;
}
