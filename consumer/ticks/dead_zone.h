#pragma once

#include <algorithm>
#include <cmath>

#include "inputwire/geometry.h"

namespace inputwire::internal {

inline constexpr float kDefaultDeadZone = 0.15F;

constexpr bool IsDeadZone(float radius) { return radius >= 0 && radius < 1; }

// Keeps the direction, and stretches the length so that it rises from 0 at the zone's edge.
inline Point PastDeadZone(Point stick, float radius) {
  // A float's square is exact as a double, so a fused multiply-add gives a replay the same bits.
  const double x = stick.x;
  const double y = stick.y;
  const double length = std::sqrt(x * x + y * y);
  if (length <= radius) return {};
  const double scale = (std::min(length, 1.0) - radius) / (1.0 - radius) / length;
  return {static_cast<float>(x * scale), static_cast<float>(y * scale)};
}

}  // namespace inputwire::internal
