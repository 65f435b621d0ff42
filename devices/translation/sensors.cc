#include "devices/translation/sensors.h"

#include <numbers>
#include <utility>

#include "transport/wire/ranges.h"

namespace inputwire::internal {
namespace {

// A resolution is in counts for each of these.
constexpr double kGravity = 9.80665;
constexpr double kDegreeASecond = std::numbers::pi / 180;

// After a longer gap nothing is known of how the gamepad has turned, or its clock has been reset.
constexpr Duration kLongestSpan = std::chrono::seconds(1);

bool IsSpan(Duration span) { return span >= Duration::zero() && span <= kLongestSpan; }

}  // namespace

bool Sensors::AreIn(const Description& device) {
  for (unsigned code = ABS_X; code <= ABS_RZ; ++code) {
    if (device.RangeOf(code).resolution <= 0) return false;
  }
  return device.properties[INPUT_PROP_ACCELEROMETER];
}

bool Sensors::BelongTo(const Description& sensors, const Description& gamepad) {
  return sensors.id.vendor == gamepad.id.vendor && sensors.id.product == gamepad.id.product &&
         sensors.serial == gamepad.serial &&
         (!sensors.serial.empty() || sensors.port == gamepad.port);
}

void Sensors::Apply(Frame frame, const Output& out) {
  out.sink.SendSensor({.time = out.time,
                       .device = out.device,
                       .display = out.display,
                       .span = SpanOf(frame),
                       .angular_velocity = Read(ABS_RX, kDegreeASecond),
                       .acceleration = Read(ABS_X, kGravity)});
}

// Reports come in bunches over Bluetooth, so the device's own clock is the better.
Duration Sensors::SpanOf(Frame frame) {
  if (frame.empty()) return {};
  const Timestamp time = frame.back().time;
  Duration span = time - std::exchange(last_time_, time).value_or(time);
  std::optional<std::uint32_t> count;
  for (const RawEvent& event : frame) {
    if (event.Is(EV_MSC, MSC_TIMESTAMP)) count = static_cast<std::uint32_t>(event.value);
  }
  if (const auto before = std::exchange(last_count_, count); before && count) {
    const std::chrono::microseconds own(static_cast<std::uint32_t>(*count - *before));
    if (IsSpan(own)) span = own;
  }
  return IsSpan(span) ? span : Duration::zero();
}

Vector3 Sensors::Read(unsigned first_axis, double unit) const {
  const auto axis = [&](unsigned index) {
    const unsigned code = first_axis + index;
    return IntoRange(static_cast<float>(state_.values[code] * unit /
                                        state_.description.RangeOf(code).resolution));
  };
  // Nintendo's driver has x away from the player, y to the left and z up.
  constexpr std::uint16_t kNintendo = 0x057e;
  if (state_.description.id.vendor == kNintendo) return {-axis(1), axis(2), -axis(0)};
  return {axis(0), axis(1), axis(2)};
}

}  // namespace inputwire::internal
