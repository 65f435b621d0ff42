#pragma once

#include <optional>

#include "dispatcher/loop/context.h"
#include "dispatcher/routing/pointer_router.h"

namespace inputwire::internal {

// Tells windows of the one drag that can be under way.
class DragRouter {
 public:
  DragRouter(Context& context, const WindowSet& windows, Outlet& outlet)
      : context_(context), windows_(windows), outlet_(outlet) {}

  bool active() const { return contact_.has_value(); }
  bool Owns(StreamId stream) const { return contact_ && contact_->stream == stream; }

  void Start(PointerRouter::Contact contact, const MotionEvent& last);

  // For an event of the stream that it owns. Returns whether a window is under it.
  bool Route(const MotionEvent& event);

  void Cancel(const CancelScope& scope);
  void Forget(Token token);

 private:
  void MoveTo(DisplayId display, Point point);
  void Leave();
  void End();

  Context& context_;
  const WindowSet& windows_;
  Outlet& outlet_;
  std::optional<PointerRouter::Contact> contact_;
  Token over_;
  Point position_;
};

}  // namespace inputwire::internal
