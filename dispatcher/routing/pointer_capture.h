#pragma once

#include "absl/status/status.h"
#include "dispatcher/routing/drag_router.h"
#include "dispatcher/routing/focus_router.h"

namespace inputwire::internal {

// Which window, if any, gets all mouse input.
class PointerCapture {
 public:
  PointerCapture(Context& context, const FocusRouter& focus, PointerRouter& pointers,
                 DragRouter& drag, Outlet& outlet)
      : context_(context), focus_(focus), pointers_(pointers), drag_(drag), outlet_(outlet) {}

  Token holder() const { return holder_; }

  absl::Status Grant(Token token);

  // Does nothing unless that window is the holder.
  void End(Token token);

 private:
  void Change(Token token, bool captured);

  Context& context_;
  const FocusRouter& focus_;
  PointerRouter& pointers_;
  DragRouter& drag_;
  Outlet& outlet_;
  Token holder_;
};

}  // namespace inputwire::internal
