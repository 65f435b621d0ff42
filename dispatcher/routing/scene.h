#pragma once

#include <functional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "dispatcher/routing/router.h"
#include "dispatcher/seat/motion_guard.h"

namespace inputwire::internal {

// Applies each change of windows or of owners, and tells each window what it means for it.
class Scene {
 public:
  Scene(Context& context, const Keyboard& keyboard, MotionGuard& guard, Router& router,
        Outlet& outlet, std::function<void()> on_owners_changed)
      : context_(context),
        keyboard_(keyboard),
        guard_(guard),
        router_(router),
        outlet_(outlet),
        on_owners_changed_(std::move(on_owners_changed)) {}

  absl::Status SetWindows(std::vector<Window>&& list);
  void SetFocus(Token token, std::optional<DisplayId> display);
  void SetFocusedDisplay(DisplayId display);
  void SetGamepadFocus(Token token);
  absl::Status StartDrag(Token source);
  absl::Status GrantCapture(Token token);

  // Does nothing unless that window is the holder.
  void EndCapture(Token token);

  // `introduce` comes after the old owner's cancels, and before the new owner's input.
  void Tie(DeviceId device, Token window, absl::FunctionRef<void()> introduce);

  // Ends all that a window holds, as its channel is taken away.
  void Dismiss(Token token);

 private:
  // Something that a device holds and that is not a pointer's, and who had it.
  struct Holding {
    CancelScope scope;
    Owners::Owner owner;
  };

  // Every change of owner takes this way: the old owners get their cancels, the new ones are told
  // what is held, and vibration is looked at again.
  void ChangeOwners(absl::FunctionRef<void()> change, absl::FunctionRef<void()> introduce = [] {});
  std::vector<Holding> Holdings() const;
  void TakeFromOldOwner(const Holding& was, const Owners::Owner& is);
  void PassCapture(Token from);
  void TellOfGamepads(Token from, std::span<const FocusRouter::Change> changes);

  void ReplaceWindows(WindowSet next);
  void FocusDisplay(DisplayId display);
  void TakeFocusFrom(Token token, DisplayId display);

  Context& context_;
  const Keyboard& keyboard_;
  MotionGuard& guard_;
  Router& router_;
  Outlet& outlet_;
  std::function<void()> on_owners_changed_;
};

}  // namespace inputwire::internal
