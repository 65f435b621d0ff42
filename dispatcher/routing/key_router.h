#pragma once

#include <map>
#include <memory>
#include <optional>

#include "dispatcher/loop/context.h"
#include "dispatcher/routing/focus_router.h"
#include "dispatcher/routing/outlet.h"
#include "dispatcher/routing/owners.h"
#include "dispatcher/seat/keyboard.h"

namespace inputwire::internal {

// The way of each key past the policy to the focus, its repeats, and the state that it leaves.
class KeyRouter {
 public:
  KeyRouter(Context& context, Keyboard& keyboard, const FocusRouter& focus, const Owners& owners,
            Outlet& outlet);

  // For an event that fits. While not `enabled`, keys are only kept track of.
  SendResult Route(KeyEvent& event, bool enabled);

  // Tells a window that it has this display's focus, and what is held.
  void Introduce(Token token, DisplayId display);

  // Tells each keyboard's windows of its state, if that or its tie has changed.
  void TellState();

  // For after a new keymap, with which a client starts its state afresh.
  void RetellState();

  // The caller sends the cancels. The releases are still expected.
  void Withhold(const CancelScope& scope);

  // What is held on one display goes on on another.
  void Move(FocusRouter::Move move);

  void SetRepeat(std::optional<KeyRepeat> repeat);
  void StopRepeating(DisplayId display);
  void StopRepeating(const CancelScope& scope);

 private:
  struct Repeating {
    KeyEvent key;  // With the modifiers that the host added itself.
    bool for_policy;
  };

  struct TiedKeyboard {
    Token window;
    KeyboardState told;
  };

  SendResult Press(KeyEvent& event, bool enabled);
  SendResult Release(KeyEvent& event, bool enabled);
  bool Announce(KeyEvent& event, bool intercept);
  SendResult Deliver(const KeyEvent& event);
  void TellTiedStates();
  bool HasFocusedClient(Token window) const;
  void Repeat();

  Context& context_;
  Keyboard& keyboard_;
  const FocusRouter& focus_;
  const Owners& owners_;
  Outlet& outlet_;
  int keys_in_hand_ = 0;
  std::optional<KeyboardState> told_;
  bool must_retell_ = false;
  std::map<DeviceId, TiedKeyboard> tied_;  // From its first key until its tie ends.
  std::optional<KeyRepeat> repeat_;
  std::optional<Repeating> repeating_;
  std::unique_ptr<Looper::Timer> repeat_timer_;
};

}  // namespace inputwire::internal
