#pragma once

// The ranges that senders and receivers both hold to.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "inputwire/events.h"

namespace inputwire::internal {

// What is wrong, starting with the field's name; null if nothing is.
using Problem = const char*;

// Times and coordinates are bounded so that no arithmetic on them can overflow.
inline constexpr Timestamp kMaxTime{Duration(std::int64_t{1} << 62)};
inline constexpr float kMaxMagnitude = 1e9F;

constexpr bool InRange(Timestamp time) { return time >= Timestamp() && time < kMaxTime; }
constexpr bool InRange(float value) { return __builtin_fabsf(value) <= kMaxMagnitude; }
constexpr bool InRange(Point point) {
  // Both at once, by their bits: past the limit, each half carries into its sign. So does a NaN.
  constexpr std::uint64_t kSigns = 0x80000000'80000000;
  constexpr std::uint64_t kRoom = 0x7fffffff - std::bit_cast<std::uint32_t>(kMaxMagnitude);
  return (((std::bit_cast<std::uint64_t>(point) & ~kSigns) + (kRoom << 32 | kRoom)) & kSigns) == 0;
}
constexpr bool InRange(const Rect& rect) {
  return InRange(Point{rect.x, rect.y}) && InRange(Point{rect.width, rect.height}) &&
         rect.width >= 0 && rect.height >= 0;
}
inline bool InRange(const Transform& transform) {
  // A NaN carries through the sum.
  return InRange(std::abs(transform.xx) + std::abs(transform.xy) + std::abs(transform.dx) +
                 (std::abs(transform.yx) + std::abs(transform.yy) + std::abs(transform.dy)));
}
constexpr bool IsKey(KeyCode code) { return code != KeyCode{0} && code <= kMaxKeyCode; }

// For a value that was computed from others.
constexpr float IntoRange(float value) { return std::clamp(value, -kMaxMagnitude, kMaxMagnitude); }
[[gnu::cold, gnu::noinline]] constexpr Point EachIntoRange(Point point) {
  return {IntoRange(point.x), IntoRange(point.y)};
}
constexpr Point IntoRange(Point point) { return InRange(point) ? point : EachIntoRange(point); }

}  // namespace inputwire::internal
