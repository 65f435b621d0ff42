#pragma once

#include <algorithm>
#include <cstring>
#include <optional>

namespace inputwire::internal {

// A C caller's struct, which begins with its size and may be from an earlier or a later version.
// None if that size is not set.
template <typename Struct>
std::optional<Struct> CopySized(const Struct& given) {
  if (given.size < sizeof given.size) return std::nullopt;
  Struct known{};
  std::memcpy(&known, &given, std::min(given.size, sizeof known));
  return known;
}

}  // namespace inputwire::internal
