#pragma once

#include <optional>

#include "dispatcher/loop/context.h"
#include "dispatcher/routing/placement.h"
#include "dispatcher/routing/pointer_router.h"

namespace inputwire::internal {

// Tells windows of the one drag that can be under way.
class DragRouter {
 public:
  DragRouter(Context& context, const Keyboard& keyboard, const WindowSet& windows, Outlet& outlet)
      : context_(context), keyboard_(keyboard), windows_(windows), outlet_(outlet) {}

  bool active() const { return contact_.has_value(); }
  bool Owns(StreamId stream) const { return contact_ && contact_->stream == stream; }

  void Start(PointerRouter::Contact contact, EventFlags flags, Spot spot);

  // For an event of the stream that it owns, with where a mouse really is. Returns whether the
  // dragged pointer is over a window.
  bool Route(const MotionEvent& event, Spot mouse);

  // For when the windows or the modifiers have changed.
  void Refresh();

  void Cancel(const CancelScope& scope);
  void Forget(Token token);

 private:
  void Tell(DragAction action);
  void Leave();
  void End();

  Context& context_;
  const Keyboard& keyboard_;
  const WindowSet& windows_;
  Outlet& outlet_;
  std::optional<PointerRouter::Contact> contact_;
  KeyEvent origin_;  // Just its device and flags, for its modifiers.
  Spot spot_;
  Token over_;
  Point position_;
  Modifiers modifiers_;
};

}  // namespace inputwire::internal
