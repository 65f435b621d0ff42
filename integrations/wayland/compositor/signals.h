#pragma once

#include <functional>
#include <list>
#include <type_traits>

#include "integrations/wayland/listener.h"

namespace inputwire::compositor {

// Listens to signals for as long as it lives.
class Signals {
 public:
  // `callback` takes a reference to the signal's `Data`, or nothing if that is not given.
  template <typename Data = void, typename Callback>
  void On(wl_signal& signal, const Callback& callback) {
    wl_signal_add(&signal, &listeners_.emplace_back([callback]([[maybe_unused]] void* data) {
      if constexpr (std::is_void_v<Data>) {
        callback();
      } else {
        callback(*static_cast<Data*>(data));
      }
    }));
  }

  // For the signals of an object that goes with `destroyed`. Then `last` is called.
  Signals& Until(wl_signal& destroyed, const std::function<void()>& last = [] {}) {
    const auto child = children_.emplace(children_.end());
    child->On(destroyed, [this, child, last] {
      last();
      children_.erase(child);
    });
    return *child;
  }

 private:
  std::list<wayland::Listener> listeners_;
  std::list<Signals> children_;
};

}  // namespace inputwire::compositor
