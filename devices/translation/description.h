#pragma once

// Kernel input as it comes, from a device or from a file.

#include <linux/input-event-codes.h>

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "absl/status/status.h"
#include "inputwire/clock.h"
#include "inputwire/device_mapping.h"

namespace inputwire::internal {

struct RawEvent {
  Timestamp time{};
  std::uint16_t type = 0;
  std::uint16_t code = 0;
  std::int32_t value = 0;

  bool Is(unsigned other_type, unsigned other_code) const {
    return type == other_type && code == other_code;
  }
};

// The events that a SYN_REPORT closes.
using Frame = std::span<const RawEvent>;

inline constexpr std::size_t kMaxFrameEvents = 4096;

// The values of one absolute axis. Each method first clamps its argument to them.
struct Range {
  std::int32_t min = 0;
  std::int32_t max = 0;
  std::int32_t resolution = 0;  // Counts per millimetre or per radian, or 0 if unknown.

  double counts() const { return static_cast<double>(max) - min + 1; }

  float ToPixels(std::int32_t value, int pixels) const;  // From 0 to just under `pixels`.
  float ToUnit(std::int32_t value) const;                // From 0 to 1.
  float ToSigned(std::int32_t value) const;              // From -1 to 1, with 0 at rest.
};

// What a device can report.
struct Description {
  std::string name;
  std::bitset<INPUT_PROP_CNT> properties;
  std::bitset<KEY_CNT> keys;
  std::bitset<REL_CNT> relative;
  std::bitset<ABS_CNT> absolute;
  std::array<std::optional<Range>, ABS_CNT> ranges;

  // Codes that this version has no use for are ignored.
  void Declare(unsigned type, unsigned code);
  void SetProperty(unsigned property);
  void SetRange(unsigned code, const Range& range);

  Range RangeOf(unsigned code) const { return ranges[code].value_or(Range()); }
  bool HasKeyIn(unsigned first, unsigned last) const;
};

// What a device's absolute axes stand for.
enum class Surface : std::uint8_t { kNone, kScreen, kTouchpad, kPen, kMouse, kGamepad };

Surface SurfaceOf(const Description& device);

inline bool IsMultiTouch(const Description& device) {
  return device.absolute[ABS_MT_POSITION_X] || device.absolute[ABS_MT_POSITION_Y];
}

absl::Status CheckMapping(const DeviceMapping& mapping);

}  // namespace inputwire::internal
