#pragma once

#include <vector>

#include "inputwire/events.h"
#include "integrations/wayland/bridge/resources.h"

namespace inputwire::wayland {

class Client;

// One client's wl_touch, for the fingers of every screen.
class WlTouch {
 public:
  explicit WlTouch(Client& client) : client_(client) {}

  void Offer(wl_resource* resource);
  void Deliver(wl_resource* surface, const MotionEvent& event);
  void Forget(wl_resource* surface);

 private:
  struct Contact {
    wl_resource* surface = nullptr;  // Null for a place that is free.
    DeviceId device{};
    PointerId pointer{};
    Point position{};
  };

  bool IsTouched() const;
  Contact* Find(DeviceId device, PointerId pointer);
  std::int32_t IdOf(const Contact& contact) const;
  void Press(const Contact& contact, std::uint32_t time);
  void Lift(Contact& contact, std::uint32_t time);

  Client& client_;
  Resources touches_;
  std::vector<Contact> contacts_;  // By the id that the client knows.
};

}  // namespace inputwire::wayland
