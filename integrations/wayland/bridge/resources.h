#pragma once

#include <wayland-server.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstring>
#include <list>

#include "inputwire/clock.h"
#include "integrations/wayland/listener.h"

namespace inputwire::wayland {

// Each event costs the host a write for each of a client's objects. Past so many of one kind, the
// oldest hears no more: that is the one which a client with no way to release it has left behind.
inline constexpr std::size_t kMaxObjectsOfAKind = 64;

// A client's objects of one interface. Each leaves as it is destroyed.
class Resources {
 public:
  // One that comes in the middle of a press, a touch or a gesture is `late`. It is sent nothing
  // until AdmitLate, since it would get an end with no start.
  void Add(wl_resource* resource, bool late = false) {
    if (entries_.size() == kMaxObjectsOfAKind) entries_.pop_front();
    Entry& entry = entries_.emplace_back(resource, [this](void* gone) {
      entries_.remove_if([gone](const Entry& each) { return each.resource == gone; });
    });
    entry.late = late;
    wl_resource_add_destroy_listener(resource, &entry.destroyed);
  }

  void AdmitLate() {
    for (Entry& entry : entries_) entry.late = false;
  }

  bool empty() const { return entries_.empty(); }

  wl_resource* TakeOldest() {
    wl_resource* oldest = entries_.front().resource;
    entries_.pop_front();
    return oldest;
  }

  void Clear() { entries_.clear(); }

  template <typename Visit>
  void ForEach(Visit visit) const {
    for (const Entry& entry : entries_) {
      if (!entry.late) visit(entry.resource);
    }
  }

  // Sends an event to each object that is of version `kSince` or later.
  template <int kSince = 1, typename Event, typename... Arguments>
  void Send(Event event, Arguments... arguments) const {
    ForEach([&](wl_resource* resource) {
      if (wl_resource_get_version(resource) >= kSince) event(resource, arguments...);
    });
  }

 private:
  struct Entry {
    Entry(wl_resource* object, std::function<void(void*)> on_destroyed)
        : resource(object), destroyed(std::move(on_destroyed)) {}
    wl_resource* resource;
    bool late = false;
    Listener destroyed;
  };

  std::list<Entry> entries_;
};

// Null, and the client is told, if there is no memory. An `id` of 0 makes the server's own object.
inline wl_resource* MakeResource(wl_client* client, const wl_interface& interface, int version,
                                 std::uint32_t id, const void* requests) {
  wl_resource* resource = wl_resource_create(client, &interface, version, id);
  if (resource == nullptr) {
    wl_client_post_no_memory(client);
  } else {
    wl_resource_set_implementation(resource, requests, nullptr, nullptr);
  }
  return resource;
}

inline wl_resource* MakeChild(wl_resource* parent, const wl_interface& interface, std::uint32_t id,
                              const void* requests) {
  return MakeResource(wl_resource_get_client(parent), interface, wl_resource_get_version(parent),
                      id, requests);
}

template <const wl_interface& kInterface, const auto& kRequests>
wl_global* CreateGlobal(wl_display* display, int newest) {
  const auto bind = [](wl_client* client, void* /*data*/, std::uint32_t version, std::uint32_t id) {
    MakeResource(client, kInterface, static_cast<int>(version), id, &kRequests);
  };
  return wl_global_create(display, &kInterface, newest, nullptr, bind);
}

// By name, since each library may have its own copy of an interface.
inline bool Is(wl_resource* resource, const wl_interface& interface) {
  return std::strcmp(wl_resource_get_class(resource), interface.name) == 0;
}

inline void DestroyResource(wl_client* /*client*/, wl_resource* resource) {
  wl_resource_destroy(resource);
}

inline std::uint32_t MillisecondsOf(Timestamp time) {
  return static_cast<std::uint32_t>(time.time_since_epoch() / std::chrono::milliseconds(1));
}

// Wayland's numbers have 24 bits before the point, and must not wrap.
inline wl_fixed_t Fixed(double value) {
  constexpr double kMost = (1 << 23) - 1;
  return wl_fixed_from_double(std::clamp(value, -kMost, kMost));
}

}  // namespace inputwire::wayland
