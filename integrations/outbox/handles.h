#pragma once

// Owners of what the system and libwayland hand out. The outbox links no other part of inputwire.

#include <unistd.h>
#include <wayland-server-core.h>

#include <memory>
#include <utility>

namespace inputwire::outbox {

class Fd {
 public:
  explicit Fd(int number = -1) : number_(number) {}
  Fd(Fd&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Fd& operator=(Fd&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Fd() {
    if (number_ >= 0) close(number_);
  }

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

template <auto kDestroy>
struct Destroyer {
  void operator()(auto* object) const { kDestroy(object); }
};

using EventSource = std::unique_ptr<wl_event_source, Destroyer<wl_event_source_remove>>;

// A wl_listener that knows its owner, and removes itself.
template <typename Owner>
struct Hook : wl_listener {
  Hook(Owner& its_owner, wl_notify_func_t function) : wl_listener{{}, function}, owner(its_owner) {
    wl_list_init(&link);
  }
  Hook(const Hook&) = delete;
  Hook& operator=(const Hook&) = delete;
  ~Hook() { wl_list_remove(&link); }

  static Owner& OwnerOf(wl_listener* listener) { return static_cast<Hook*>(listener)->owner; }

  Owner& owner;
};

}  // namespace inputwire::outbox
