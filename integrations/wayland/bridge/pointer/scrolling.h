#pragma once

#include <array>

#include "inputwire/events.h"
#include "integrations/wayland/bridge/resources.h"

namespace inputwire::wayland {

// Sends scrolls to one client's pointers, each in the form that its version takes.
class Scrolling {
 public:
  // One frame, or none for a pointer that has nothing to hear yet.
  void Send(const Resources& pointers, const MotionEvent& scroll);

 private:
  // Along one axis, positive to the right and downwards.
  struct Step {
    float detents = 0;  // In 120ths.
    float pixels = 0;
  };
  using Steps = std::array<Step, 2>;  // By wl_pointer_axis.

  static Steps StepsOf(const MotionEvent& scroll);
  static void SendFrame(wl_resource* pointer, const MotionEvent& scroll, const Steps& steps);
  Steps TakeWholeDetents(const Steps& steps);

  Steps left_over_{};  // Less than a whole detent.
};

}  // namespace inputwire::wayland
