#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "dispatcher/delivery/connection_set.h"
#include "dispatcher/loop/context.h"
#include "dispatcher/routing/focus_router.h"

namespace inputwire::internal {

// The keys that are down, their modifiers and their repeats, and the way of each to the focus.
class KeyRouter {
 public:
  KeyRouter(Context& context, const FocusRouter& focus, ConnectionSet& connections);

  // Why the event cannot come next, or null if it can.
  Problem Misfit(const KeyEvent& event) const;

  // For an event that fits. While not `enabled`, keys are only kept track of.
  SendResult Route(KeyEvent& event, bool enabled);

  // The modifiers that go with this device's events.
  Modifiers ModifiersFor(DeviceId device) const {
    return device >= DeviceId{0} ? held_modifiers_ | locks_ : HeldModifiers(device);
  }

  // For a window that gains this display's focus.
  FocusEvent FocusGained(DisplayId display) const;

  // These leave the cancels to the caller. After Withhold, the releases are still expected.
  void Withhold(const CancelScope& scope);
  void Forget(const CancelScope& scope);

  void SetRepeat(std::optional<KeyRepeat> repeat);
  void StopRepeating(DisplayId display);

 private:
  struct Held {
    KeyEvent down;
    bool withheld;  // No window is to hear of it.
  };

  std::vector<Held>::iterator Find(const KeyEvent& event);
  Modifiers HeldModifiers(DeviceId device) const;
  SendResult Press(KeyEvent& event, bool enabled);
  SendResult Release(KeyEvent& event, bool enabled);
  bool Announce(KeyEvent& event, bool intercept);
  SendResult Deliver(const KeyEvent& event);
  void StopRepeating(const CancelScope& scope);
  void Repeat();

  Context& context_;
  const FocusRouter& focus_;
  ConnectionSet& connections_;
  std::vector<Held> held_;
  std::uint64_t withholdings_ = 0;
  Modifiers held_modifiers_;
  Modifiers locks_;
  std::optional<KeyRepeat> repeat_;
  std::optional<KeyEvent> repeating_;
  std::unique_ptr<Looper::Timer> repeat_timer_;
};

}  // namespace inputwire::internal
