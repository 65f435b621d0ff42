#include "dispatcher/routing/window_set.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "transport/os/safe_text.h"
#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

bool IsValid(const Rect& rect) {
  return InRange(Point{rect.x, rect.y}) && InRange(Point{rect.width, rect.height}) &&
         rect.width >= 0 && rect.height >= 0;
}

Problem ValidateWindow(const Window& window) {
  if (window.display < DisplayId{0}) return "display is negative";
  if (!IsValid(window.bounds)) return "bounds are not numbers within 1e9, or have a negative size";
  if (!InRange(*window.transform)) return "transform is not numbers within 1e9";
  if (window.touchable_region &&
      !std::all_of(window.touchable_region->begin(), window.touchable_region->end(), IsValid)) {
    return "touchable_region is not numbers within 1e9, or has a negative size";
  }
  return window.timeout > Duration::zero() ? nullptr : "timeout is not positive";
}

bool Takes(const Window& window, Point point) {
  if (!window.visible || !window.touchable) return false;
  if (!window.touchable_region) return window.bounds.Contains(point);
  const Point local = window.transform->Apply(point);
  return std::any_of(window.touchable_region->begin(), window.touchable_region->end(),
                     [&](const Rect& rect) { return rect.Contains(local); });
}

}  // namespace

absl::StatusOr<WindowSet> WindowSet::Create(std::vector<Window> windows) {
  WindowSet set;
  set.index_.reserve(windows.size());
  for (std::size_t i = 0; i < windows.size(); ++i) {
    Window& window = windows[i];
    if (!window.transform)
      window.transform = Transform{.dx = -window.bounds.x, .dy = -window.bounds.y};
    Problem problem = ValidateWindow(window);
    if (window.token && !set.index_.emplace(window.token, i).second)
      problem = "token is another window's";
    if (problem != nullptr) {
      return absl::InvalidArgumentError(
          absl::StrCat("window ", i, " (\"", SafeText(window.title), "\"): ", problem));
    }
  }
  set.windows_ = std::move(windows);
  return set;
}

const Window* WindowSet::Find(Token token) const {
  const auto found = index_.find(token);
  return found != index_.end() ? &windows_[found->second] : nullptr;
}

const Window* WindowSet::Hit(DisplayId display, Point point,
                             std::vector<const Window*>* spies) const {
  for (const Window& window : windows_) {
    if (window.display != display || !Takes(window, point)) continue;
    if (!window.spy) return &window;
    if (spies != nullptr) spies->push_back(&window);
  }
  return nullptr;
}

EventFlags WindowSet::Obscurity(const Window& window, Point point) const {
  EventFlags flags;
  for (const Window* above = windows_.data(); above != &window; ++above) {
    if (above->owner == window.owner || above->display != window.display || !above->visible ||
        above->trusted) {
      continue;
    }
    if (above->bounds.Contains(point)) return EventFlag::kObscured;
    if (above->bounds.Overlaps(window.bounds)) flags = EventFlag::kPartiallyObscured;
  }
  return flags;
}

Point Place(const Transform& transform, Point point) {
  const Point placed = transform.Apply(point);
  return {std::clamp(placed.x, -kMaxMagnitude, kMaxMagnitude),
          std::clamp(placed.y, -kMaxMagnitude, kMaxMagnitude)};
}

void Place(const Transform& transform, PointerList& pointers) {
  if (transform == Transform()) return;
  for (Pointer& pointer : pointers) {
    const Point placed = Place(transform, pointer.position());
    pointer.x = placed.x;
    pointer.y = placed.y;
  }
}

}  // namespace inputwire::internal
