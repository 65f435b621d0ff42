#pragma once

#include <map>
#include <optional>
#include <vector>

#include "inputwire/extra_events.h"
#include "integrations/wayland/bridge/keyboard/injected_keys.h"
#include "integrations/wayland/bridge/resources.h"

namespace inputwire::wayland {

class Client;

// One client's wl_keyboard.
class WlKeyboard {
 public:
  explicit WlKeyboard(Client& client) : client_(client) {}

  void Offer(wl_resource* resource);
  void Deliver(wl_resource* surface, const FocusEvent& event);
  void Deliver(wl_resource* surface, const KeyEvent& event);
  void Deliver(const KeyboardEvent& event);
  void Deliver(const KeymapEvent& event);
  void Forget(wl_resource* surface);

  // Whether it has entered a surface that lacks the seat's focus, for a key that is still down.
  bool is_borrowing() const;

  // For the surface that has the seat's focus, which may be a native client's.
  void ReturnTo(wl_resource* surface);

  // Leaves, unless the loss of the focus is on its way, behind keys that are still due.
  void Yield();

  // Returns false if some have to wait until the client has read the descriptors before them.
  bool SendKeymapsThatAreDue();

 private:
  struct Key {
    wl_resource* surface;
    DeviceId device;
    KeyCode code;
    bool borrows = false;  // It went down in a surface without the focus.
  };

  void Enter(wl_resource* surface, bool is_current);
  void Leave();
  void SendInjected(const KeyEvent& event);
  void SendKey(const KeyEvent& event);
  void Welcome(wl_resource* keyboard);
  void SendModifiers(wl_resource* keyboard, std::uint32_t serial) const;
  void SendEnter(wl_resource* keyboard, std::uint32_t serial) const;
  void SendKeymap(wl_resource* keyboard) const;
  void SetState(const KeyboardState& state);

  Client& client_;
  Resources keyboards_;
  Resources outdated_;   // Those of them that lack the newest keymap.
  Resources newcomers_;  // They hear nothing until they have a keymap.
  wl_resource* surface_ = nullptr;
  std::map<wl_resource*, DisplayId> focused_;  // Those that have some display's focus.
  std::vector<Key> keys_;  // A key is here once for each keyboard that holds it.
  std::shared_ptr<const std::string> keymap_;
  std::optional<KeyboardState> stated_;
  KeyboardState guessed_;  // For a host that states none.
  KeyboardState told_;
  InjectedKeys injected_;
};

}  // namespace inputwire::wayland
