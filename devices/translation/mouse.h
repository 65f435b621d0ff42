#pragma once

#include "devices/translation/device_state.h"

namespace inputwire::internal {

// Relative motion, wheels and mouse buttons.
class Mouse {
 public:
  // On any `surface` but the mouse's own, the absolute axes belong to another part.
  Mouse(const DeviceState& state, Surface surface);

  void Apply(Frame frame, const Output& out);
  void Reset() { buttons_ = {}; }

 private:
  void Move(Point relative, const Output& out);
  void SetButton(Button button, bool pressed, const Output& out);
  PointerList Pointers(const Axes& axes = {}) const;

  const DeviceState& state_;
  const bool absolute_;
  const bool has_buttons_;
  Point position_;
  Buttons buttons_;
};

}  // namespace inputwire::internal
