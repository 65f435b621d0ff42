#pragma once

#include "absl/status/status.h"
#include "dispatcher/routing/drag_router.h"
#include "dispatcher/routing/focus_router.h"

namespace inputwire::internal {

// Gives one window all mouse input, and takes it back.
class PointerCapture {
 public:
  PointerCapture(Context& context, const FocusRouter& focus, Owners& owners,
                 PointerRouter& pointers, DragRouter& drag, Outlet& outlet)
      : context_(context),
        focus_(focus),
        owners_(owners),
        pointers_(pointers),
        drag_(drag),
        outlet_(outlet) {}

  absl::Status Grant(Token token);

  // Does nothing unless that window is the holder.
  void End(Token token);

 private:
  void Change(Token token, bool captured);

  Context& context_;
  const FocusRouter& focus_;
  Owners& owners_;
  PointerRouter& pointers_;
  DragRouter& drag_;
  Outlet& outlet_;
};

}  // namespace inputwire::internal
