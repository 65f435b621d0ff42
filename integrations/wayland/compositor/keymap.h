#pragma once

#include <xkbcommon/xkbcommon.h>

#include <memory>
#include <string>

#include "inputwire/inputwire.h"

namespace inputwire::compositor {

// The layout that XKB_DEFAULT_LAYOUT and its kin name, and the state that all keyboards share.
class Keymap {
 public:
  Keymap();

  bool ok() const { return state_ != nullptr; }
  std::string Text() const;
  void Apply(const inputwire_event* key, inputwire_keyboard_state& state);

 private:
  std::unique_ptr<xkb_state, decltype(&xkb_state_unref)> state_{nullptr, xkb_state_unref};
};

}  // namespace inputwire::compositor
