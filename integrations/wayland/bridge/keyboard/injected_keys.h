#pragma once

#include <xkbcommon/xkbcommon.h>

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "inputwire/extra_events.h"

namespace inputwire::wayland {

// The host's keymap, compiled once for all clients, and only when a key is injected.
class CompiledKeymap {
 public:
  // Null if it does not compile.
  xkb_keymap* For(const std::shared_ptr<const std::string>& text);

 private:
  std::shared_ptr<const std::string> text_;
  std::unique_ptr<xkb_keymap, decltype(&xkb_keymap_unref)> keymap_{nullptr, xkb_keymap_unref};
};

// An injector's keys must not change the seat's state, so they go through the keymap here, in a
// state of their own. That starts from the seat's locks and layout.
class InjectedKeys {
 public:
  struct Step {
    KeyboardState before;
    KeyboardState after;
  };

  // None if there is no keymap.
  std::optional<Step> Apply(xkb_keymap* keymap, const KeyboardState& seat, const KeyEvent& key);

  void Reset() { states_.clear(); }

 private:
  std::map<DeviceId, std::unique_ptr<xkb_state, void (*)(xkb_state*)>> states_;
};

}  // namespace inputwire::wayland
