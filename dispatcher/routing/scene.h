#pragma once

#include <functional>

#include "dispatcher/routing/router.h"
#include "dispatcher/seat/motion_guard.h"

namespace inputwire::internal {

// Applies changes of windows and focus, and tells each window what they mean for it.
class Scene {
 public:
  // `on_lost_front` hears of each window that is no longer the one in front of the user.
  Scene(Context& context, MotionGuard& guard, Router& router, Outlet& outlet,
        std::function<void(Token)> on_lost_front)
      : context_(context),
        guard_(guard),
        router_(router),
        outlet_(outlet),
        on_lost_front_(std::move(on_lost_front)) {}

  absl::Status SetWindows(std::vector<Window> list);
  void SetFocus(Token token, std::optional<DisplayId> display);
  void SetFocusedDisplay(DisplayId display);
  void SetGamepadFocus(Token token);

  // Ends all that a window holds, as its channel is taken away.
  void Dismiss(Token token);

 private:
  void UpdateFocus();
  void TakeFocusFrom(Token token, DisplayId display);
  void LoseFront(Token token);
  void ObserveFocus();

  Context& context_;
  MotionGuard& guard_;
  Router& router_;
  Outlet& outlet_;
  std::function<void(Token)> on_lost_front_;
};

}  // namespace inputwire::internal
