#pragma once

#include "devices/translation/device_state.h"
#include "devices/translation/kind.h"

namespace inputwire::internal {

// Relative motion, wheels and mouse buttons.
class Mouse {
 public:
  explicit Mouse(const DeviceState& state);

  // On any `surface` but the mouse's own, the absolute axes belong to another part.
  void SetSurface(Surface surface);

  void Apply(Frame frame, const Output& out);
  void Reset() { buttons_ = {}; }

  bool is_pressed() const { return !buttons_.empty(); }

 private:
  void Move(Point relative, const Output& out);
  void SetButton(Button button, bool pressed, const Output& out);
  PointerList Pointers(const Axes& axes = {}) const;

  const DeviceState& state_;
  bool absolute_ = false;
  bool has_buttons_ = false;
  Point position_;
  Buttons buttons_;
};

}  // namespace inputwire::internal
