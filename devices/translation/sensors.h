#pragma once

#include <cstdint>
#include <optional>

#include "devices/translation/device_state.h"

namespace inputwire::internal {

// A gamepad's gyroscope and accelerometer, which the kernel makes a device of their own.
class Sensors {
 public:
  static constexpr AxisSet kAxes{(1U << (ABS_RZ + 1)) - 1};

  // Whether the device has both, and says what their counts mean.
  static bool AreIn(const Description& device);
  static bool BelongTo(const Description& sensors, const Description& gamepad);

  explicit Sensors(const DeviceState& state) : state_(state) {}

  void Apply(Frame frame, const Output& out);

 private:
  Duration SpanOf(Frame frame);
  Vector3 Read(unsigned first_axis, double unit) const;

  const DeviceState& state_;
  std::optional<Timestamp> last_time_;
  std::optional<std::uint32_t> last_count_;  // Of the device's own microseconds.
};

}  // namespace inputwire::internal
