#include "dispatcher/routing/window_set.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "transport/os/safe_text.h"
#include "transport/wire/ranges.h"

namespace inputwire::internal {
namespace {

Problem ValidateWindow(const Window& window) {
  if (window.display < DisplayId{0}) return "display is negative";
  if (!InRange(window.bounds)) return "bounds are not numbers within 1e9, or have a negative size";
  if (!InRange(*window.transform)) return "transform is not numbers within 1e9";
  if (window.touchable_region &&
      !std::all_of(window.touchable_region->begin(), window.touchable_region->end(),
                   [](const Rect& rect) { return InRange(rect); })) {
    return "touchable_region is not numbers within 1e9, or has a negative size";
  }
  if (window.scale && !(InRange(*window.scale) && *window.scale > 0)) {
    return "scale is not a positive number within 1e9";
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
      window.transform = Transform{.dx = 0 - window.bounds.x, .dy = 0 - window.bounds.y};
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

[[gnu::noinline]] const Window* WindowSet::Look(Token token) const {
  // A new list is gone through beside the old one, and is mostly in its order.
  if (token && last_found_ + 1 < windows_.size() && windows_[last_found_ + 1].token == token) {
    return &windows_[++last_found_];
  }
  const auto found = index_.find(token);
  return found != index_.end() ? &windows_[last_found_ = found->second] : nullptr;
}

const Window* WindowSet::FindVisible(Token token) const {
  const Window* window = Find(token);
  return window != nullptr && window->visible ? window : nullptr;
}

const Window* WindowSet::Hit(DisplayId display, Point point,
                             std::vector<const Window*>* spies) const {
  const Window* hit = Front(display, point);
  for (; hit != nullptr && hit->spy; hit = Front(display, point, hit)) {
    if (spies != nullptr) spies->push_back(hit);
  }
  return hit;
}

const Window* WindowSet::Front(DisplayId display, Point point, const Window* behind) const {
  const Window* const end = windows_.data() + windows_.size();
  for (const Window* each = behind != nullptr ? behind + 1 : windows_.data(); each != end; ++each) {
    if (each->display == display && Takes(*each, point)) return each;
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

}  // namespace inputwire::internal
