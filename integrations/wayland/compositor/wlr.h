#pragma once

// wlroots' headers, and its signals, for C++.

#include <pixman.h>
#include <wayland-server.h>
#include <xkbcommon/xkbcommon.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <list>

#include "integrations/wayland/listener.h"
#include "xdg-shell-protocol.h"

extern "C" {
#include <wlr/backend.h>
#include <wlr/backend/headless.h>
#include <wlr/render/allocator.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_data_device.h>
#include <wlr/types/wlr_output_layout.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_screencopy_v1.h>
#include <wlr/types/wlr_tablet_tool.h>
#include <wlr/types/wlr_touch.h>
#include <wlr/types/wlr_xcursor_manager.h>
#include <wlr/types/wlr_xdg_output_v1.h>
#include <wlr/types/wlr_xdg_shell.h>

// These have parameters like `float color[static 4]`, which C++ lacks.
#ifdef __clang__
#pragma clang diagnostic ignored "-Wkeyword-macro"
#endif
#define static
#include <wlr/render/pixman.h>
#include <wlr/render/wlr_renderer.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_scene.h>
#undef static
}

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
