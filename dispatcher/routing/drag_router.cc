#include "dispatcher/routing/drag_router.h"

namespace inputwire::internal {

void DragRouter::Start(EventFlags flags, Spot spot) {
  origin_ = {.device = owners_.dragged()->stream.device, .flags = flags};
  spot_ = spot;
  Refresh();
}

[[gnu::noinline]] bool DragRouter::Route(const MotionEvent& event, Spot mouse) {
  const Pointer* pointer = FindPointer(event.pointers, owners_.dragged()->pointer);
  if (pointer == nullptr) return false;
  const bool drops =
      event.action == MotionAction::kUp ||
      (event.action == MotionAction::kPointerUp && event.action_pointer == pointer->id) ||
      (event.action == MotionAction::kButtonRelease && event.source == Source::kStylus);
  if (event.action == MotionAction::kCancel || (drops && event.flags.Has(EventFlag::kCanceled))) {
    Cancel({});
    return false;
  }
  if (drops || event.action == MotionAction::kMove) {
    spot_ = event.source == Source::kMouse ? mouse : Spot{event.display, pointer->position()};
    Refresh();
  }
  const bool over_a_window = static_cast<bool>(over_);
  if (drops) {
    Tell(DragAction::kDrop);
    End();
  }
  return over_a_window;
}

void DragRouter::Refresh() {
  if (!owners_.dragged()) return;
  const Window* window = windows_.Hit(spot_.display, spot_.point);
  const Token token = window != nullptr ? window->token : Token();
  const Modifiers before = std::exchange(modifiers_, keyboard_.ModifiersFor(origin_));
  const bool entered = token != over_;
  if (entered) Leave();
  if (window == nullptr || !token) return;
  const Point position = Place(*window->transform, spot_.point);
  if (!entered && position == position_ && modifiers_ == before) return;
  over_ = token;
  position_ = position;
  Tell(DragAction::kMove);
}

void DragRouter::Cancel(const CancelScope& scope) {
  if (!owners_.dragged() || !scope.Covers(owners_.dragged()->stream)) return;
  modifiers_ = keyboard_.ModifiersFor(origin_);
  Leave();
  End();
}

void DragRouter::Forget(Token token) {
  if (token == over_) Leave();
}

void DragRouter::Tell(DragAction action) {
  outlet_.Send(over_, DragEvent{.action = action, .position = position_, .modifiers = modifiers_});
}

void DragRouter::Leave() {
  Tell(DragAction::kExit);
  over_ = {};
  position_ = {};
}

void DragRouter::End() {
  context_.Notify([target = over_, position = position_](DispatcherPolicy& policy) {
    policy.OnDragEnded(target, position);
  });
  owners_.SetDragged(std::nullopt);
  over_ = {};
  position_ = {};
}

}  // namespace inputwire::internal
