#include "dispatcher/routing/focus_router.h"

namespace inputwire::internal {

std::vector<FocusRouter::Change> FocusRouter::Update() {
  std::vector<Change> changes;
  for (auto& [id, display] : displays_) {
    const Window* window = windows_.Find(display.requested);
    const bool eligible =
        window != nullptr && window->display == id && window->visible && window->focusable;
    const Token focused = eligible ? display.requested : Token();
    if (focused != display.focused) changes.push_back({id, display.focused, focused});
    display.focused = focused;
  }
  return changes;
}

Token FocusRouter::Focus(DisplayId display) const {
  const auto found = displays_.find(Resolve(display));
  return found != displays_.end() ? found->second.focused : Token();
}

}  // namespace inputwire::internal
