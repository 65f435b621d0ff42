#pragma once

#include "inputwire/export.h"

namespace inputwire {

/// A position in pixels. X grows to the right and y downwards.
struct Point {
  float x = 0;
  float y = 0;

  friend bool operator==(const Point&, const Point&) = default;
};

/// A rectangle in pixels. Its right and bottom edges lie outside it.
struct Rect {
  float x = 0;
  float y = 0;
  float width = 0;
  float height = 0;

  constexpr bool Contains(Point point) const {
    return point.x >= x && point.x < x + width && point.y >= y && point.y < y + height;
  }
  constexpr bool Overlaps(const Rect& other) const {
    return x < other.x + other.width && other.x < x + width && y < other.y + other.height &&
           other.y < y + height;
  }

  friend bool operator==(const Rect&, const Rect&) = default;
};

/// An affine map: x' = xx·x + xy·y + dx, y' = yx·x + yy·y + dy. By default, the identity.
struct Transform {
  float xx = 1;
  float xy = 0;
  float dx = 0;
  float yx = 0;
  float yy = 1;
  float dy = 0;

  constexpr Point Apply(Point point) const {
    return {xx * point.x + xy * point.y + dx, yx * point.x + yy * point.y + dy};
  }

  friend bool operator==(const Transform&, const Transform&) = default;
};

}  // namespace inputwire
