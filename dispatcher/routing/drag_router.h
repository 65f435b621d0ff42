#pragma once

#include "dispatcher/loop/context.h"
#include "dispatcher/routing/owners.h"
#include "dispatcher/routing/placement.h"
#include "dispatcher/seat/keyboard.h"

namespace inputwire::internal {

// Tells windows of the one drag that can be under way.
class DragRouter {
 public:
  DragRouter(Context& context, const Keyboard& keyboard, const WindowSet& windows, Owners& owners,
             Outlet& outlet)
      : context_(context),
        keyboard_(keyboard),
        windows_(windows),
        owners_(owners),
        outlet_(outlet) {}

  // `flags` are those of the dragged pointer's events.
  void Start(EventFlags flags, Spot spot);

  // For an event of the dragging stream, with where a mouse really is. Returns whether the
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
  Owners& owners_;
  Outlet& outlet_;
  KeyEvent origin_;  // Just its device and flags, for its modifiers.
  Spot spot_;
  Token over_;
  Point position_;
  Modifiers modifiers_;
};

}  // namespace inputwire::internal
