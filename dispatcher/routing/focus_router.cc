#include "dispatcher/routing/focus_router.h"

#include <algorithm>

namespace inputwire::internal {

void FocusRouter::Request(DisplayId display, Token token, bool follows_window) {
  displays_[display].requested = {token, follows_window, ++last_number_};
}

std::vector<FocusRouter::Move> FocusRouter::Follow() {
  // All leave before any arrives, since two windows may be changing places.
  std::vector<std::pair<Move, Wish>> travelling;
  for (auto& [id, display] : displays_) {
    const Window* window = windows_.Find(display.requested.token);
    if (!display.requested.follows_window || window == nullptr || window->display == id) continue;
    if (id == focused_display_) display.requested.number = ++last_number_;
    travelling.emplace_back(Move{id, window->display}, std::exchange(display.requested, {}));
  }
  std::vector<Move> moves;
  const DisplayId was_focused = focused_display_;
  for (const auto& [move, wish] : travelling) {
    Wish& there = displays_[move.to].requested;
    // It does not take the focus from a window that the user is typing in.
    const bool is_occupied = there.token && (move.to == was_focused || there.number > wish.number);
    if (is_occupied) continue;
    there = wish;
    moves.push_back(move);
    if (move.from == was_focused) focused_display_ = move.to;
  }
  return moves;
}

std::vector<FocusRouter::Change> FocusRouter::Update() {
  std::vector<Change> changes;
  for (auto& [id, display] : displays_) {
    const Window* window = windows_.FindVisible(display.requested.token);
    const bool eligible = window != nullptr && window->display == id && window->focusable;
    const Token focused = eligible ? display.requested.token : Token();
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
