#pragma once

#include <list>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "inputwire/wayland_bridge.h"
#include "integrations/wayland/bridge/client.h"
#include "integrations/wayland/bridge/keyboard/keymap_file.h"
#include "integrations/wayland/bridge/pointer/constraints.h"

// What all clients share: the globals, who owns each token, and the seat's one focus.
struct inputwire_wayland final : private inputwire::DispatcherObserver {
  using Client = inputwire::wayland::Client;
  using Token = inputwire::Token;

  struct Owner {
    Client* client = nullptr;
    wl_resource* surface = nullptr;
  };

  // As wl_keyboard gives it.
  struct RepeatInfo {
    std::int32_t per_second = 20;
    std::int32_t delay_ms = 500;
  };

  inputwire_wayland(inputwire::Dispatcher& its_dispatcher, wl_display* display,
                    inputwire::WaylandBridgeOptions options);
  ~inputwire_wayland() override;

  bool has_globals() const;
  void SetSeat(const inputwire_wayland_seat& next);
  bool gamepads_only() const { return options_.gamepads_only; }
  void SetGamepadFocus(Client* client);
  void Drop(const Client& client);

  void Add(Token token, Owner owner);
  void Remove(Token token);
  Owner Find(Token token) const;

  bool HasFocus(wl_resource* surface,
                inputwire::DisplayId display = inputwire::kFocusedDisplay) const {
    return Find(dispatcher.focus(display)).surface == surface;
  }

  // A seat has one keyboard focus, so every other client's keyboard leaves its surface. A client
  // that is paused has its past to hear first.
  void TakeKeyboardFor(const Client* client);

  // Tells the seat who has the focus, now.
  void ShareFocus();

  // Looks again at the focus and the constraints, when the event loop is idle.
  void Reconsider() { review_.Schedule(); }
  void OnChannelsChanged();

  inputwire::Dispatcher& dispatcher;
  inputwire_host* host = nullptr;  // If it was made from C, where each token needs a number.
  inputwire_wayland_seat seat{};
  RepeatInfo key_repeat;
  // The dispatcher tells a window only of buttons that went down there, but a tablet tells of all.
  std::pair<inputwire::DeviceId, inputwire::Buttons> pen_buttons;
  inputwire::wayland::KeymapFile keymap_file;
  inputwire::wayland::CompiledKeymap compiled_keymap;
  inputwire::wayland::Constraints constraints{*this};

 private:
  void Admit(wl_client* client);
  void Review();
  void ReturnKeyboard();
  void SetSeatFocus(wl_resource* surface);
  void OnFocusChanged() override { Reconsider(); }
  void OnMotion(const inputwire::MotionEvent& event) override;
  void OnConnectionChanged(Token token) override;

  inputwire::WaylandBridgeOptions options_;
  std::vector<wl_global*> globals_;
  inputwire::wayland::Listener client_created_;
  inputwire::wayland::IdleTask review_;
  std::unordered_map<Token, Owner> owners_;
  std::set<Token> changed_;
  bool channels_changed_ = false;
  wl_resource* seat_focus_ = nullptr;
  Client* gamepad_focus_ = nullptr;
  std::list<Client> clients_;
};
