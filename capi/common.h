#pragma once

#include <algorithm>
#include <cstring>
#include <limits>
#include <optional>
#include <type_traits>

#include "absl/status/status.h"
#include "inputwire/input_event.h"
#include "inputwire/inputwire.h"

struct inputwire_event {
  inputwire::InputEvent value;
};

namespace inputwire::capi {

// The code for `status`, whose message becomes this thread's last if it is a failure.
int Report(const absl::Status& status);
int Invalid(const char* message);

inline Timestamp TimeOf(std::int64_t nanoseconds) { return Timestamp(Duration(nanoseconds)); }

inline Duration TimeoutOf(int milliseconds) {
  return milliseconds < 0 ? Duration::max() : std::chrono::milliseconds(milliseconds);
}

// A value too wide for the enum stays out of range, where a cast could wrap it into a valid one.
template <typename Enum>
Enum Narrow(std::uint32_t value) {
  return static_cast<Enum>(
      std::min<std::uint32_t>(value, std::numeric_limits<std::underlying_type_t<Enum>>::max()));
}

// A caller's struct, which may be from an earlier or a later version. None if its size is not set.
template <typename Struct>
std::optional<Struct> Read(const Struct* given) {
  Struct known{};
  if (given == nullptr) return known;
  if (given->size < sizeof given->size) return std::nullopt;
  std::memcpy(&known, given, std::min(given->size, sizeof known));
  return known;
}

inline constexpr const char* kNoSize = "the struct's size is not set";

}  // namespace inputwire::capi
