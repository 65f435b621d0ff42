#include "dispatcher/routing/drag_router.h"

namespace inputwire::internal {

void DragRouter::Start(PointerRouter::Contact contact, const MotionEvent& last) {
  contact_ = contact;
  MoveTo(last.display, FindPointer(last.pointers, contact.pointer)->position());
}

bool DragRouter::Route(const MotionEvent& event) {
  const Pointer* pointer = FindPointer(event.pointers, contact_->pointer);
  if (pointer == nullptr) return false;
  const bool drops =
      event.action == MotionAction::kUp ||
      (event.action == MotionAction::kPointerUp && event.action_pointer == pointer->id) ||
      (event.action == MotionAction::kButtonRelease && event.source == Source::kStylus);
  if (event.action == MotionAction::kCancel || (drops && event.flags.Has(EventFlag::kCanceled))) {
    Cancel({});
    return false;
  }
  if (drops || event.action == MotionAction::kMove) MoveTo(event.display, pointer->position());
  const bool over_a_window = static_cast<bool>(over_);
  if (drops) {
    outlet_.Send(over_, DragEvent{.action = DragAction::kDrop, .position = position_});
    End();
  }
  return over_a_window;
}

void DragRouter::Cancel(const CancelScope& scope) {
  if (!contact_ || !scope.Covers(contact_->stream)) return;
  Leave();
  End();
}

void DragRouter::Forget(Token token) {
  if (token == over_) Leave();
}

void DragRouter::MoveTo(DisplayId display, Point point) {
  const Window* window = windows_.Hit(display, point);
  const Token token = window != nullptr ? window->token : Token();
  const bool entered = token != over_;
  if (entered) Leave();
  if (!token) return;
  const Point position = Place(*window->transform, point);
  if (!entered && position == position_) return;
  over_ = token;
  position_ = position;
  outlet_.Send(over_, DragEvent{.action = DragAction::kMove, .position = position_});
}

void DragRouter::Leave() {
  outlet_.Send(over_, DragEvent{.action = DragAction::kExit, .position = position_});
  over_ = {};
  position_ = {};
}

void DragRouter::End() {
  context_.Notify([target = over_, position = position_](DispatcherPolicy& policy) {
    policy.OnDragEnded(target, position);
  });
  contact_.reset();
  over_ = {};
  position_ = {};
}

}  // namespace inputwire::internal
