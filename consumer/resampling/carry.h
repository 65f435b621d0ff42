#pragma once

#include <algorithm>

#include "inputwire/geometry.h"
#include "transport/wire/ranges.h"

namespace inputwire::internal {

inline double Determinant(const Transform& t) { return double{t.xx} * t.yy - double{t.xy} * t.yx; }

inline bool CanCarry(const Transform& a, const Transform& b) {
  return a == b || (Determinant(a) != 0 && Determinant(b) != 0);
}

// From one window's pixels to another's, by way of the display. Ask CanCarry first.
inline Point Carry(const Transform& from, const Transform& to, Point point) {
  if (from == to) return point;
  const double x = double{point.x} - from.dx;
  const double y = double{point.y} - from.dy;
  const double display_x = (from.yy * x - from.xy * y) / Determinant(from);
  const double display_y = (from.xx * y - from.yx * x) / Determinant(from);
  const auto bounded = [](double value) {
    return static_cast<float>(std::clamp<double>(value, -kMaxMagnitude, kMaxMagnitude));
  };
  return {bounded(to.xx * display_x + to.xy * display_y + to.dx),
          bounded(to.yx * display_x + to.yy * display_y + to.dy)};
}

}  // namespace inputwire::internal
