#include "devices/translation/description.h"

#include <algorithm>
#include <cmath>

namespace inputwire::internal {

float Range::ToPixels(std::int32_t value, int pixels) const {
  const double offset = static_cast<double>(std::clamp(value, min, max)) - min;
  return std::min(static_cast<float>(offset * pixels / counts()),
                  std::nextafter(static_cast<float>(pixels), 0.0F));
}

float Range::ToUnit(std::int32_t value) const {
  if (min == max) return 0;
  const double offset = static_cast<double>(std::clamp(value, min, max)) - min;
  return static_cast<float>(offset / (counts() - 1));
}

float Range::ToSigned(std::int32_t value) const {
  // An even number of counts has no middle. Sticks rest on the upper one: 128, or 0.
  const double centre = min + std::floor(counts() / 2);
  const double offset = std::clamp(value, min, max) - centre;
  if (offset == 0) return 0;
  return static_cast<float>(offset / (offset < 0 ? centre - min : max - centre));
}

void Description::Declare(unsigned type, unsigned code) {
  if (type == EV_KEY && code < KEY_CNT) keys.set(code);
  if (type == EV_REL && code < REL_CNT) relative.set(code);
  if (type == EV_ABS && code < ABS_CNT) absolute.set(code);
}

void Description::SetProperty(unsigned property) {
  if (property < INPUT_PROP_CNT) properties.set(property);
}

void Description::SetRange(unsigned code, const Range& range) {
  if (code >= ABS_CNT) return;
  absolute.set(code);
  // Some drivers leave the range empty, which says no more than leaving it out.
  if (range.min < range.max) ranges[code] = range;
}

bool Description::HasKeyIn(unsigned first, unsigned last) const {
  for (unsigned code = first; code <= last; ++code) {
    if (keys[code]) return true;
  }
  return false;
}

Surface SurfaceOf(const Description& device) {
  const auto& keys = device.keys;
  if (device.properties[INPUT_PROP_ACCELEROMETER]) return Surface::kNone;
  const bool direct = device.properties[INPUT_PROP_DIRECT];
  const bool pad_buttons = device.HasKeyIn(BTN_JOYSTICK, BTN_THUMBR);
  const bool pen = device.HasKeyIn(BTN_TOOL_PEN, BTN_TOOL_AIRBRUSH);
  const bool touchpad =
      !direct && !pen && (keys[BTN_TOOL_FINGER] || device.properties[INPUT_PROP_POINTER]);
  const Surface touch = touchpad ? Surface::kTouchpad : Surface::kScreen;

  // Gamepads with many axes spill over into the multi-touch codes.
  if (pad_buttons && !keys[BTN_TOUCH] && !pen && !direct) return Surface::kGamepad;
  if (IsMultiTouch(device)) return touch;
  if (device.absolute[ABS_X] || device.absolute[ABS_Y] || keys[BTN_TOUCH]) {
    // Some plain touchscreens claim a pen, but they have nothing else that a pen has.
    if (keys[BTN_STYLUS] || (pen && device.absolute[ABS_PRESSURE])) return Surface::kPen;
    if (keys[BTN_TOUCH] || pen || direct) return touch;
    // The absolute mouse of a virtual machine differs from a screen by having a wheel.
    if (keys[BTN_MIDDLE] || device.relative[REL_WHEEL]) return Surface::kMouse;
    if (keys[BTN_LEFT]) return Surface::kScreen;
  }
  for (unsigned code = ABS_X; code <= ABS_HAT0Y; ++code) {
    if (device.absolute[code]) return Surface::kGamepad;
  }
  return Surface::kNone;
}

absl::Status CheckMapping(const DeviceMapping& mapping) {
  constexpr int kMaxPixels = 1'000'000;
  if (std::min(mapping.width, mapping.height) < 1 ||
      std::max(mapping.width, mapping.height) > kMaxPixels) {
    return absl::InvalidArgumentError("a mapping's width and height must be 1 to 1000000 pixels");
  }
  if (mapping.display < kFocusedDisplay) {
    return absl::InvalidArgumentError("a mapping's display must not be negative");
  }
  return absl::OkStatus();
}

}  // namespace inputwire::internal
