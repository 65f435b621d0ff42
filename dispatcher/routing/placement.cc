#include "dispatcher/routing/placement.h"

#include <cmath>

#include "transport/wire/ranges.h"

namespace inputwire::internal {
namespace {

constexpr std::uint32_t kTilts = AxisBit(Axis::kTiltX) | AxisBit(Axis::kTiltY);

double Determinant(const Transform& t) { return double{t.xx} * t.yy - double{t.xy} * t.yx; }

// The rotation or reflection that is nearest to the transform.
Transform TurnOf(const Transform& t) {
  const float flip = Determinant(t) < 0 ? -1 : 1;
  const float cosine = t.xx + flip * t.yy;
  const float sine = t.yx - flip * t.xy;
  const float length = std::hypot(cosine, sine);
  if (length == 0) return {};
  return {cosine / length, -flip * sine / length, 0, sine / length, flip * cosine / length, 0};
}

[[gnu::noinline]] void Turn(const Transform& transform, Axes& axes) {
  const Transform turn = TurnOf(transform);
  if (turn == Transform()) return;
  if (axes.Has(Axis::kOrientation)) {
    const float angle = axes.Get(Axis::kOrientation);
    const Point heading = turn.Apply({std::sin(angle), -std::cos(angle)});
    axes.Set(Axis::kOrientation, std::atan2(heading.x, -heading.y));
  }
  if ((axes.mask() & kTilts) != 0) {
    // The pen's direction, in a form that holds for one that lies flat too.
    const float x = axes.Get(Axis::kTiltX);
    const float y = axes.Get(Axis::kTiltY);
    const Point lean = turn.Apply({std::sin(x) * std::cos(y), std::cos(x) * std::sin(y)});
    const float height = std::abs(std::cos(x) * std::cos(y));
    axes.Set(Axis::kTiltX, std::atan2(lean.x, height));
    axes.Set(Axis::kTiltY, std::atan2(lean.y, height));
  }
}

}  // namespace

Point Place(const Transform& transform, Point point) { return IntoRange(transform.Apply(point)); }

void PlaceEach(const Transform& transform, PointerList& pointers) {
  ForEachPointer(pointers, [&](Pointer& pointer) {
    const Point placed = Place(transform, pointer.position());
    pointer.x = placed.x;
    pointer.y = placed.y;
    if ((pointer.axes.mask() & (kTilts | AxisBit(Axis::kOrientation))) != 0) {
      Turn(transform, pointer.axes);
    }
  });
}

GeometryEvent GeometryOf(const Window& window) {
  const Transform& t = *window.transform;
  const auto [x, y, width, height] = window.bounds;
  const double area = std::abs(Determinant(t));
  const double own_scale = area > 0 ? std::min<double>(1 / std::sqrt(area), kMaxMagnitude) : 1;
  return {.width = IntoRange(std::abs(t.xx) * width + std::abs(t.xy) * height),
          .height = IntoRange(std::abs(t.yx) * width + std::abs(t.yy) * height),
          .scale = window.scale.value_or(static_cast<float>(own_scale))};
}

}  // namespace inputwire::internal
