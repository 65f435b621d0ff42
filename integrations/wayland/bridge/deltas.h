#pragma once

// The dispatcher gives positions in a window's terms and deltas in the display's. Wayland has both
// in the surface's.

#include <cmath>

#include "inputwire/geometry.h"

namespace inputwire::wayland {

inline constexpr float kDetent = 120;

inline Point DistanceIn(const Transform& t, Point delta) {
  return {t.xx * delta.x + t.xy * delta.y, t.yx * delta.x + t.yy * delta.y};
}

// For a wheel's detents and a mouse's counts, which turn with the surface but have no scale.
inline Point CountsIn(const Transform& transform, Point counts) {
  const Point turned = DistanceIn(transform, counts);
  const float length = std::hypot(turned.x, turned.y);
  if (length == 0) return {};
  const float scale = std::hypot(counts.x, counts.y) / length;
  return {turned.x * scale, turned.y * scale};
}

inline float AngleIn(const Transform& t, float angle) {
  return t.xx * t.yy < t.xy * t.yx ? -angle : angle;
}

}  // namespace inputwire::wayland
