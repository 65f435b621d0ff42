#pragma once

#include <set>

#include "dispatcher/routing/outlet.h"
#include "dispatcher/routing/window_set.h"

namespace inputwire::internal {

// Whether each display is in touch mode.
class TouchModes {
 public:
  TouchModes(const WindowSet& windows, Outlet& outlet) : windows_(windows), outlet_(outlet) {}

  void Set(DisplayId display, bool touch_mode) {
    if (touch_mode ? !in_touch_mode_.insert(display).second : in_touch_mode_.erase(display) == 0) {
      return;
    }
    for (const Window& window : windows_.all()) {
      if (window.display == display) Tell(window);
    }
  }

  void Tell(const Window& window) const {
    outlet_.Send(window.token,
                 TouchModeEvent{.touch_mode = in_touch_mode_.contains(window.display)});
  }

 private:
  const WindowSet& windows_;
  Outlet& outlet_;
  std::set<DisplayId> in_touch_mode_;
};

}  // namespace inputwire::internal
