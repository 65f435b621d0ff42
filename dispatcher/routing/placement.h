#pragma once

// Taking positions and angles through a transform.

#include "inputwire/extra_events.h"
#include "inputwire/window.h"
#include "transport/events/motion.h"

namespace inputwire::internal {

// A point on a display.
struct Spot {
  DisplayId display{};
  Point point{};
};

// The results stay within what the wire can carry.
Point Place(const Transform& transform, Point point);

// Tilt and orientation turn and flip with the transform, and are not stretched by it.
void PlaceEach(const Transform& transform, PointerList& pointers);

inline void Place(const Transform& transform, PointerList& pointers) {
  if (!IsSame(transform, kIdentity)) PlaceEach(transform, pointers);
}

// For a window whose transform is filled in.
GeometryEvent GeometryOf(const Window& window);

}  // namespace inputwire::internal
