#pragma once

#include <map>
#include <optional>
#include <vector>

#include "dispatcher/loop/context.h"
#include "transport/events/held_input.h"
#include "transport/events/modifiers.h"

namespace inputwire::internal {

// The keys that are down, and the modifiers: as the host states them, or else guessed from those.
class Keyboard {
 public:
  struct Held {
    KeyEvent down;
    bool withheld = true;   // No window is to hear of it.
    bool canceled = false;  // By the host, since it went down.
  };

  explicit Keyboard(Context& context) : context_(context) {}

  // Why the event cannot come next, or null if it can.
  Problem Misfit(const KeyEvent& event) const;

  // Takes in an event that fits. Returns whether its key is a modifier or a lock.
  bool Apply(const KeyEvent& event);

  // As if these keys had been released.
  void Forget(const CancelScope& scope);

  // For a device whose tie has changed or ended.
  void ForgetLocksOf(DeviceId device) { tied_locks_.erase(device); }

  void State(const KeyboardState& state);
  const std::optional<KeyboardState>& stated() const { return stated_; }

  // The host's keymap never sees a tied keyboard, so its masks are guessed. Its layout is the
  // seat's.
  KeyboardState StateOfTied(DeviceId device) const;

  // The modifiers that go with an event.
  template <typename Event>
  Modifiers ModifiersFor(const Event& event) const {
    return HasOwnModifiers(event.flags) ? Guess(event.device) : context_.modifiers();
  }

  Held* Find(const KeyEvent& event);
  std::vector<Held>& held() { return held_; }
  const std::vector<Held>& held() const { return held_; }

 private:
  // From the keys and locks of one device that has its own modifiers, or else of the seat.
  Modifiers Guess(std::optional<DeviceId> device) const;

  Context& context_;
  std::vector<Held> held_;
  Modifiers locks_;
  std::map<DeviceId, Modifiers> tied_locks_;
  std::optional<KeyboardState> stated_;
};

}  // namespace inputwire::internal
