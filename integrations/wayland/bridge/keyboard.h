#pragma once

#include <optional>
#include <vector>

#include "inputwire/extra_events.h"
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

  // Returns false if some have to wait until the client has read the descriptors before them.
  bool SendKeymapsThatAreDue();

 private:
  void Enter(wl_resource* surface);
  void Leave();
  void Welcome(wl_resource* keyboard);
  void SendModifiers(wl_resource* keyboard, std::uint32_t serial) const;
  void SendEnter(wl_resource* keyboard, std::uint32_t serial) const;
  void SendKeymap(wl_resource* keyboard) const;
  void SetState(const KeyboardState& state);
  KeyboardState StateFor(Modifiers modifiers, bool injected) const;

  Client& client_;
  Resources keyboards_;
  Resources outdated_;   // Those of them that lack the newest keymap.
  Resources newcomers_;  // They hear nothing until they have a keymap.
  wl_resource* surface_ = nullptr;
  std::vector<KeyCode> keys_;  // A key is here once for each keyboard that holds it.
  std::shared_ptr<const std::string> keymap_;
  std::optional<KeyboardState> stated_;
  KeyboardState told_;
};

}  // namespace inputwire::wayland
