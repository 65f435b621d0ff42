#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "inputwire/extra_events.h"

namespace inputwire::internal {

// For the host's side alone: see DeviceInfo::identity. `mark` tells the device from others of its
// model, and is empty if nothing does.
inline DeviceIdentity IdentityOf(std::uint16_t vendor, std::uint16_t product,
                                 std::string_view mark) {
  if (mark.empty()) return {};
  const std::uint64_t model = std::uint64_t{vendor} << 48 | std::uint64_t{product} << 32;
  return DeviceIdentity{(model ^ std::hash<std::string_view>()(mark)) | 1};
}

}  // namespace inputwire::internal
