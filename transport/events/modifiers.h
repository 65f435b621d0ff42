#pragma once

// What keys mean on a plain layout: the guess that stands until a host states the modifiers.

#include <linux/input-event-codes.h>

#include "inputwire/events.h"

namespace inputwire::internal {

inline constexpr Modifiers kHeldModifiers{Modifier::kShift, Modifier::kControl, Modifier::kAlt,
                                          Modifier::kSuper};

constexpr Modifiers ModifierOf(KeyCode code) {
  switch (static_cast<int>(code)) {
    case KEY_LEFTSHIFT:
    case KEY_RIGHTSHIFT:
      return Modifier::kShift;
    case KEY_LEFTCTRL:
    case KEY_RIGHTCTRL:
      return Modifier::kControl;
    case KEY_LEFTALT:
    case KEY_RIGHTALT:
      return Modifier::kAlt;
    case KEY_LEFTMETA:
    case KEY_RIGHTMETA:
      return Modifier::kSuper;
    default:
      return {};
  }
}

constexpr Modifiers LockOf(KeyCode code) {
  switch (static_cast<int>(code)) {
    case KEY_CAPSLOCK:
      return Modifier::kCapsLock;
    case KEY_NUMLOCK:
      return Modifier::kNumLock;
    case KEY_SCROLLLOCK:
      return Modifier::kScrollLock;
    default:
      return {};
  }
}

// An injector or a tied device has modifiers of its own. All other devices share the seat's.
constexpr bool HasOwnModifiers(EventFlags flags) {
  return !(flags & EventFlags{EventFlag::kInjected, EventFlag::kTied}).empty();
}

}  // namespace inputwire::internal
