#pragma once

#include "devices/translation/device_state.h"

namespace inputwire::internal {

// A gamepad's sticks, triggers and hat. Its buttons are keys.
class Gamepad {
 public:
  explicit Gamepad(const DeviceState& state);

  void Apply(const Output& out);
  void Reset();

 private:
  struct Binding {
    Axis axis;
    unsigned code;
  };

  const DeviceState& state_;
  InlineVector<Binding, 8> bindings_;
  Axes sent_;
};

}  // namespace inputwire::internal
