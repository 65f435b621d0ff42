#include "devices/gamepads/layout.h"

#include <cmath>
#include <initializer_list>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"

namespace inputwire::internal {
namespace {

enum class Rest : std::uint8_t { kUnknown, kMinimum, kMiddle, kMaximum };

class LayoutChooser {
 public:
  explicit LayoutChooser(const Description& device) : device_(device), has_(device.absolute) {}

  Layout Choose() {
    if (IsWheel()) {
      ChooseForWheel();
    } else if (IsJoystick()) {
      ChooseForJoystick();
    } else {
      ChooseForGamepad();
    }
    Bind(Axis::kHatX, {ABS_HAT0X});
    Bind(Axis::kHatY, {ABS_HAT0Y});
    return layout_;
  }

 private:
  Rest RestOf(unsigned code) const {
    if (!device_.start[code] || !device_.ranges[code]) return Rest::kUnknown;
    const float position = device_.ranges[code]->ToSigned(*device_.start[code]);
    if (std::abs(position) < 0.9F) return Rest::kMiddle;
    return position < 0 ? Rest::kMinimum : Rest::kMaximum;
  }

  // A pad's sticks are all made alike, give or take their calibration.
  bool IsLikeX(unsigned code) const {
    if (!has_[code] || !device_.complete || !has_[ABS_X]) return has_[code];
    const double ratio = device_.RangeOf(code).counts() / device_.RangeOf(ABS_X).counts();
    return ratio > 1.0 / 3 && ratio < 3;
  }

  // Most wheels are far finer than the pedal that they report as y. The rest have only their name.
  bool IsWheel() const {
    if (!has_[ABS_X]) return has_[ABS_WHEEL];
    return (has_[ABS_Y] && !IsLikeX(ABS_Y)) ||
           (IsJoystick() && absl::StrContains(absl::AsciiStrToLower(device_.name), "wheel"));
  }

  // The kernel promises a layout only for devices with a gamepad's buttons.
  bool IsJoystick() const {
    return !device_.HasKeyIn(BTN_GAMEPAD, BTN_THUMBR) &&
           (device_.complete || device_.HasKeyIn(BTN_JOYSTICK, BTN_DEAD));
  }

  Binding* Bind(Axis axis, std::initializer_list<std::uint16_t> choices) {
    for (const std::uint16_t code : choices) {
      if (has_[code])
        return &layout_.bindings.emplace_back(Binding{{.code = code}, {.axis = axis}});
    }
    return nullptr;
  }

  void BindUnlessPedal(Axis axis, std::uint16_t code) {
    if (!has_[code] || RestOf(code) == Rest::kMaximum) return;
    Bind(axis, {code})->on_trial = RestOf(code) != Rest::kMiddle;
  }

  void BindPedals() {
    Orient(Bind(Axis::kLeftTrigger, {ABS_BRAKE}));
    Orient(Bind(Axis::kRightTrigger, {ABS_GAS}));
  }

  void Orient(Binding* pedal) const {
    if (pedal != nullptr) pedal->control.inverted = RestOf(pedal->control.code) == Rest::kMaximum;
  }

  // Nothing tells which of y, z and rz is which pedal, and only its rest tells which way one goes.
  void ChooseForWheel() {
    Bind(Axis::kLeftStickX, {ABS_X, ABS_WHEEL});
    if (RestOf(ABS_GAS) != Rest::kUnknown || RestOf(ABS_BRAKE) != Rest::kUnknown) BindPedals();
  }

  void ChooseForJoystick() {
    if (device_.keys.none()) {  // Rudder pedals have their brakes here.
      BindUnlessPedal(Axis::kLeftStickX, ABS_X);
      BindUnlessPedal(Axis::kLeftStickY, ABS_Y);
    } else {
      Bind(Axis::kLeftStickX, {ABS_X});
      if (RestOf(ABS_Y) != Rest::kMaximum) Bind(Axis::kLeftStickY, {ABS_Y});
    }
    if (IsLikeX(ABS_RX) && IsLikeX(ABS_RY) && !HasStickOnZ()) {
      BindUnlessPedal(Axis::kRightStickX, ABS_RX);
      BindUnlessPedal(Axis::kRightStickY, ABS_RY);
    } else if (IsLikeX(ABS_Z) && IsLikeX(ABS_RZ) && !has_[ABS_THROTTLE]) {
      BindUnlessPedal(Axis::kRightStickX, ABS_Z);
      BindUnlessPedal(Axis::kRightStickY, ABS_RZ);
    } else {  // A twist or a rudder, beside a throttle that rests anywhere.
      const std::uint16_t twist = has_[ABS_RZ] ? ABS_RZ : ABS_RUDDER;
      if (RestOf(twist) == Rest::kUnknown && device_.keys.any()) {
        Bind(Axis::kRightStickX, {twist});
      } else {
        BindUnlessPedal(Axis::kRightStickX, twist);
      }
    }
    BindPedals();
  }

  // Pads with a driver of their own have triggers on z and rz. Plain HID pads have a stick there.
  bool HasStickOnZ() const {
    if (!has_[ABS_Z] || !has_[ABS_RZ]) return false;
    if (!has_[ABS_RX] && !has_[ABS_RY]) {
      return device_.complete ||
             !(device_.rests_off_centre[ABS_Z] && device_.rests_off_centre[ABS_RZ]);
    }
    return RestOf(ABS_Z) == Rest::kMiddle && RestOf(ABS_RZ) == Rest::kMiddle &&
           RestOf(ABS_RX) == Rest::kMinimum && RestOf(ABS_RY) == Rest::kMinimum;
  }

  void ChooseForGamepad() {
    Bind(Axis::kLeftStickX, {ABS_X});
    Bind(Axis::kLeftStickY, {ABS_Y});
    if (HasStickOnZ()) {
      Bind(Axis::kRightStickX, {ABS_Z});
      Bind(Axis::kRightStickY, {ABS_RZ});
      Bind(Axis::kLeftTrigger, {ABS_BRAKE, ABS_RX});
      Bind(Axis::kRightTrigger, {ABS_GAS, ABS_RY});
      return;
    }
    Bind(Axis::kRightStickX, {ABS_RX});
    Bind(Axis::kRightStickY, {ABS_RY});
    // One of the two without the other is a twist or a throttle, unless it rests as a trigger does.
    const auto is_trigger = [&](unsigned code) {
      return (has_[ABS_Z] && has_[ABS_RZ]) || RestOf(code) == Rest::kMinimum ||
             (RestOf(code) == Rest::kUnknown && !has_[ABS_THROTTLE]);
    };
    if (!is_trigger(ABS_Z) || Bind(Axis::kLeftTrigger, {ABS_Z}) == nullptr) {
      Bind(Axis::kLeftTrigger, {ABS_BRAKE, ABS_HAT2Y});
    }
    if (!is_trigger(ABS_RZ) || Bind(Axis::kRightTrigger, {ABS_RZ}) == nullptr) {
      Bind(Axis::kRightTrigger, {ABS_GAS, ABS_HAT2X});
    }
  }

  const Description& device_;
  const AxisSet& has_;
  Layout layout_;
};

}  // namespace

Layout DefaultLayout(const Description& device) { return LayoutChooser(device).Choose(); }

}  // namespace inputwire::internal
