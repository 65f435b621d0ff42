#pragma once

// How SDL tells one of Linux's devices from another, and how it numbers the device's controls.

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "devices/gamepads/layout.h"

namespace inputwire::internal {

using SdlGuid = std::array<std::uint8_t, 16>;
inline constexpr std::size_t kChecksumOffset = 2;
inline constexpr std::size_t kVersionOffset = 12;

inline bool HasIds(const Description& device) {
  return device.id.vendor != 0 && device.id.product != 0;
}

// Without the checksum of its name.
SdlGuid SdlGuidOf(const Description& device);
std::uint16_t SdlChecksum(std::string_view name);

// A device's controls, in the order in which SDL counts them. The description must be complete.
class SdlNumbering {
 public:
  explicit SdlNumbering(const Description& device);

  // Mappings often list more than one revision of a model has, and SDL passes over those too.
  void Bind(const SdlElement& element, Layout& layout) const;

  // The other way: see DeviceInfo::sdl_mapping.
  std::string MappingOf(const Layout& layout, bool swaps_north_and_west) const;

 private:
  std::string FieldsOf(Binding binding) const;
  std::string FieldOfPart(const Binding& binding) const;

  const Description& device_;
  std::vector<std::uint16_t> buttons_;
  std::vector<std::uint16_t> axes_;
  std::vector<std::uint16_t> hats_;
};

}  // namespace inputwire::internal
