#include "dispatcher/seat/cursor_place.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace inputwire::internal {
namespace {

// From beyond the far edge, the last pixel is as far as the cursor goes.
float NearestIn(float start, float length, float value) {
  return value < start + length ? std::max(value, start) : start + std::max(length - 1, 0.F);
}

Point NearestIn(const Rect& rect, Point point) {
  return {NearestIn(rect.x, rect.width, point.x), NearestIn(rect.y, rect.height, point.y)};
}

// A cursor that is within the last pixel, and is pushed onwards, must not step back to its start.
float Onwards(float from, float wanted, float allowed) {
  return allowed < from && from < allowed + 1 && from <= wanted ? from : allowed;
}

double SquaredDistance(Point a, Point b) {
  const double x = double{a.x} - b.x;
  const double y = double{a.y} - b.y;
  return x * x + y * y;
}

}  // namespace

bool CursorPlace::IsWithinItsDisplay() const {
  const DisplayArea* own = AreaOf(display);
  return own != nullptr && Rect{0, 0, own->area.width, own->area.height}.Contains(position);
}

[[gnu::noinline]] bool CursorPlace::Restrain(Point from, bool may_cross) {
  const Point wanted = position;
  const DisplayId began_on = display;
  double least = std::numeric_limits<double>::infinity();
  for (const Rect& rect : confinement) {
    const Point nearest = NearestIn(rect, wanted);
    if (SquaredDistance(nearest, wanted) >= least) continue;
    least = SquaredDistance(nearest, wanted);
    position = nearest;
  }
  KeepInLayout(may_cross);
  if (display != began_on) return false;
  if (may_cross)
    position = {Onwards(from.x, wanted.x, position.x), Onwards(from.y, wanted.y, position.y)};
  return position == wanted;
}

void CursorPlace::KeepInLayout(bool may_cross) {
  const DisplayArea* own = AreaOf(display);
  if (own == nullptr) return;
  const Rect own_pixels{0, 0, own->area.width, own->area.height};
  if (own_pixels.Contains(position)) return;

  const Point wanted = position;
  position = NearestIn(own_pixels, wanted);
  if (!may_cross || !confinement.empty()) return;
  double least = SquaredDistance(position, wanted);
  for (const auto& [other, area] : layout) {
    const Point there{wanted.x + own->area.x - area.x, wanted.y + own->area.y - area.y};
    const Rect pixels{0, 0, area.width, area.height};
    const Point nearest = NearestIn(pixels, there);
    if (SquaredDistance(nearest, there) >= least) continue;
    least = SquaredDistance(nearest, there);
    position = nearest;
    display = other;
  }
}

const DisplayArea* CursorPlace::AreaOf(DisplayId some_display) const {
  const auto found = std::ranges::find(layout, some_display, &DisplayArea::display);
  return found != layout.end() ? &*found : nullptr;
}

double CursorPlace::DistanceFrom(DisplayId other, Point point) const {
  const DisplayArea* own = AreaOf(display);
  if (const DisplayArea* there = AreaOf(other);
      own != nullptr && there != nullptr && there != own) {
    point = {point.x + there->area.x - own->area.x, point.y + there->area.y - own->area.y};
  }
  return std::sqrt(SquaredDistance(position, point));
}

}  // namespace inputwire::internal
