#pragma once

#include <utility>
#include <vector>

#include "inputwire/cursor.h"
#include "transport/events/motion.h"

namespace inputwire::internal {

// Where a cursor is, which is always within its layout and its confinement.
struct CursorPlace {
  // Goes as near to `wanted`, in the present display's pixels, as it may. Returns whether that is
  // `wanted` itself.
  bool GoTo(Point wanted, bool may_cross) {
    const Point from = std::exchange(position, wanted);
    return (confinement.empty() && (layout.empty() || (kShortWays && IsWithinItsDisplay()))) ||
           Restrain(from, may_cross);
  }

  // Returns where the cursor should be, to stay at its place on a monitor of its display.
  Point SetLayout(std::vector<DisplayArea> areas);

  // The box around all of a display's areas, whose corner is the origin of its pixels.
  const DisplayArea* AreaOf(DisplayId some_display) const;

  // In the plane of the layout.
  double DistanceFrom(DisplayId other, Point point) const;

  DisplayId display;
  Point position{};
  std::vector<DisplayArea> layout{};
  std::vector<DisplayArea> boxes{};  // One for each display.
  std::vector<DisplayArea> parts{};  // The layout's areas, each in its display's pixels.
  std::vector<Rect> confinement{};

 private:
  bool IsWithinItsDisplay() const;
  bool Restrain(Point from, bool may_cross);
  void KeepInLayout(bool may_cross);
};

}  // namespace inputwire::internal
