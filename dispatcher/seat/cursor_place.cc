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

Rect BoxAround(const Rect& a, const Rect& b) {
  const float x = std::min(a.x, b.x);
  const float y = std::min(a.y, b.y);
  return {x, y, std::max(a.x + a.width, b.x + b.width) - x,
          std::max(a.y + a.height, b.y + b.height) - y};
}

}  // namespace

bool CursorPlace::IsWithinItsDisplay() const {
  return std::ranges::any_of(parts, [&](const DisplayArea& part) {
    return part.display == display && part.area.Contains(position);
  });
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
  if (own == nullptr || IsWithinItsDisplay()) return;

  const Point wanted = position;
  double least = std::numeric_limits<double>::infinity();
  const auto consider = [&](const DisplayArea& part, Point there) {
    const Point nearest = NearestIn(part.area, there);
    if (SquaredDistance(nearest, there) >= least) return;
    least = SquaredDistance(nearest, there);
    position = nearest;
    display = part.display;
  };
  for (const DisplayArea& part : parts) {
    if (part.display == own->display) consider(part, wanted);
  }
  if (!may_cross || !confinement.empty()) return;
  for (const DisplayArea& part : parts) {
    if (part.display == own->display) continue;
    const Rect& box = AreaOf(part.display)->area;
    consider(part, {wanted.x + own->area.x - box.x, wanted.y + own->area.y - box.y});
  }
}

Point CursorPlace::SetLayout(std::vector<DisplayArea> areas) {
  const auto has_several = [&] {
    return std::ranges::count(layout, display, &DisplayArea::display) > 1;
  };
  const bool had_several = has_several();
  const bool had_own = AreaOf(display) != nullptr;
  const Rect before = had_own ? AreaOf(display)->area : Rect();
  parts = layout = std::move(areas);
  boxes.clear();
  for (const DisplayArea& each : layout) {
    const auto box = std::ranges::find(boxes, each.display, &DisplayArea::display);
    if (box == boxes.end()) {
      boxes.push_back(each);
    } else {
      box->area = BoxAround(box->area, each.area);
    }
  }
  for (auto& [its_display, area] : parts) {
    area.x -= AreaOf(its_display)->area.x;
    area.y -= AreaOf(its_display)->area.y;
  }
  const DisplayArea* after = AreaOf(display);
  if (!had_own || after == nullptr || !(had_several || has_several())) return position;
  return {position.x + before.x - after->area.x, position.y + before.y - after->area.y};
}

const DisplayArea* CursorPlace::AreaOf(DisplayId some_display) const {
  const auto found = std::ranges::find(boxes, some_display, &DisplayArea::display);
  return found != boxes.end() ? &*found : nullptr;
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
