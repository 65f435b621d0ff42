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

// Whether it is a mouse's move and nothing else, and so may be paced.
bool IsPlainMove(Frame frame);

inline constexpr std::size_t kMaxFrameEvents = 4096;

// The values of one absolute axis. Each method first clamps its argument to them.
struct Range {
  std::int32_t min = 0;
  std::int32_t max = 0;
  std::int32_t resolution = 0;  // Counts per millimetre or per radian, or 0 if unknown.
  bool noisy = false;           // It has a fuzz or a flat, as only an analogue axis does.

  double counts() const { return static_cast<double>(max) - min + 1; }

  float ToPixels(std::int32_t value, int pixels) const;  // From 0 to just under `pixels`.
  float ToUnit(std::int32_t value) const;                // From 0 to 1.
  float ToSigned(std::int32_t value) const;              // From -1 to 1, with 0 at rest.
};

struct HardwareId {
  std::uint16_t bus = 0;
  std::uint16_t vendor = 0;
  std::uint16_t product = 0;
  std::uint16_t version = 0;
};

using AxisSet = std::bitset<ABS_CNT>;

// What a device can report.
struct Description {
  std::string name;
  HardwareId id;
  std::string serial;       // The kernel's `uniq`, such as a Bluetooth address.
  std::string port;         // The kernel's `phys`.
  bool complete = false;    // It lists every code, and not just those that a recording has used.
  bool from_phone = false;  // What touches is a screen, unless it says otherwise.
  std::bitset<INPUT_PROP_CNT> properties;
  std::bitset<KEY_CNT> keys;
  std::bitset<REL_CNT> relative;
  AxisSet absolute;
  std::array<std::optional<Range>, ABS_CNT> ranges;
  std::array<std::optional<std::int32_t>, ABS_CNT> start;  // Where each axis stood at first.
  AxisSet rests_off_centre;  // Judged by its events, where no header says.

  // Codes that this version has no use for are ignored. The result is whether the code is new.
  bool Declare(unsigned type, unsigned code);
  void SetProperty(unsigned property);
  void SetRange(unsigned code, const Range& range);
  void SetStart(unsigned code, std::int32_t value);

  Range RangeOf(unsigned code) const { return ranges[code].value_or(Range()); }
  bool HasKeyIn(unsigned first, unsigned last) const;
};

// Such as "ABS_THROTTLE", or "axis 0x2e" for one that has no name.
std::string CodeName(unsigned type, unsigned code);

absl::Status CheckMapping(const DeviceMapping& mapping);

}  // namespace inputwire::internal
