#include "devices/translation/gamepad.h"

namespace inputwire::internal {

Gamepad::Gamepad(const DeviceState& state) : state_(state) {
  const auto& has = state.description.absolute;
  const auto bind = [&](Axis axis, std::initializer_list<unsigned> choices) {
    for (const unsigned code : choices) {
      if (has[code]) return bindings_.push_back({axis, code});
    }
  };
  bind(Axis::kLeftStickX, {ABS_X});
  bind(Axis::kLeftStickY, {ABS_Y});
  bind(Axis::kHatX, {ABS_HAT0X});
  bind(Axis::kHatY, {ABS_HAT0Y});
  // Pads with a driver of their own have triggers on Z and RZ. Plain HID pads have a stick there.
  if (has[ABS_RX] || has[ABS_RY] || !has[ABS_Z] || !has[ABS_RZ]) {
    bind(Axis::kRightStickX, {ABS_RX});
    bind(Axis::kRightStickY, {ABS_RY});
    bind(Axis::kLeftTrigger, {ABS_Z, ABS_BRAKE, ABS_HAT2Y});
    bind(Axis::kRightTrigger, {ABS_RZ, ABS_GAS, ABS_HAT2X});
  } else {
    bind(Axis::kRightStickX, {ABS_Z});
    bind(Axis::kRightStickY, {ABS_RZ});
    bind(Axis::kLeftTrigger, {ABS_BRAKE});
    bind(Axis::kRightTrigger, {ABS_GAS});
  }
  Reset();
}

void Gamepad::Apply(const Output& out) {
  Axes axes = sent_;
  for (const auto& [axis, code] : bindings_) {
    if (!state_.known[code]) continue;
    const bool trigger = axis == Axis::kLeftTrigger || axis == Axis::kRightTrigger;
    axes.Set(axis, trigger ? state_.Unit(code)
                           : state_.description.RangeOf(code).ToSigned(state_.values[code]));
  }
  if (axes == sent_) return;
  sent_ = axes;
  out.Send(Source::kGamepad, MotionAction::kMove, {{.axes = axes}});
}

void Gamepad::Reset() {
  for (const Binding& binding : bindings_) sent_.Set(binding.axis, 0);
}

}  // namespace inputwire::internal
