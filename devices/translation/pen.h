#pragma once

#include "devices/translation/device_state.h"

namespace inputwire::internal {

// A pen, its eraser and its barrel buttons.
class Pen {
 public:
  // With `alone`, nothing else moves the device's x and y, so motion shows that the pen is near
  // even if its arrival was missed.
  Pen(const DeviceState& state, bool alone) : state_(state), alone_(alone), presumed_(alone) {}

  void Apply(Frame frame, const Output& out);
  void Reset();

  bool is_near() const { return pointer_.tool != Tool::kUnknown; }

 private:
  Tool CurrentTool() const;
  Pointer Sample(Tool tool) const;
  void Leave(const Output& out);
  void Send(MotionAction action, const Output& out) const;

  const DeviceState& state_;
  const bool alone_;
  bool presumed_;
  bool touching_ = false;
  Pointer pointer_;
  Buttons buttons_;
};

}  // namespace inputwire::internal
