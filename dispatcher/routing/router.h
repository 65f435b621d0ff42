#pragma once

#include <vector>

#include "dispatcher/routing/drag_router.h"
#include "dispatcher/routing/focus_router.h"
#include "dispatcher/routing/key_router.h"
#include "dispatcher/routing/pointer_capture.h"
#include "dispatcher/routing/pointer_router.h"
#include "dispatcher/routing/touch_modes.h"

namespace inputwire::internal {

// Holds the routers, and gives each well-formed event to those that it concerns.
class Router final : private Context::Chore {
 public:
  // `held` is the host's streams, as they stood before the event being routed.
  Router(Context& context, Keyboard& keyboard, const HeldInput& held, Outlet& outlet)
      : context_(context), keyboard_(keyboard), held_(held), outlet_(outlet) {}

  SendResult Route(KeyEvent& event);
  SendResult Route(const TextEvent& event);
  SendResult Route(const GestureEvent& event);

  // `mouse` is where a mouse is, which during a press may be off the event's display.
  SendResult Route(const MotionEvent& event, Spot mouse);

  // Tells the policy of clicks in unfocused windows now, so that it can move the focus in time.
  void ReportClicks() {
    if (!clicked_.empty()) Run();
  }

  void OnModifiersChanged();

  // Gives a window that has a display's focus the sticks and triggers that are held there.
  void RestateGamepads(Token token);

  absl::Status StartDrag(Token source);

  // Cancels in every client.
  void Cancel(const CancelScope& scope);

  // Takes every pointer away from a window.
  void Withdraw(Token token);

  // Ends what its tied devices hold in a window that can get no more of their input.
  void CancelTied(Token token);

  // For a window that has lost the gamepads' focus.
  void CancelUntiedGamepads(Token token);

  bool enabled() const { return enabled_; }
  void SetEnabled(bool enabled);

 private:
  void Run() override;
  bool RouteToFocus(const MotionEvent& event);
  bool RoutePointers(const MotionEvent& event, Spot mouse);
  void NoteClick(Token token);

  Context& context_;
  Keyboard& keyboard_;
  const HeldInput& held_;
  Outlet& outlet_;
  bool enabled_ = true;
  Token gesture_target_;
  std::vector<Token> clicked_;
  std::pair<DeviceId, Spot> last_mouse_;

 public:
  WindowSet windows;
  Ties ties;
  FocusRouter focus{windows, ties};
  KeyRouter keys{context_, keyboard_, focus, outlet_};
  PointerRouter pointers{context_, keyboard_, windows, ties, held_, outlet_};
  DragRouter drag{context_, keyboard_, windows, outlet_};
  PointerCapture capture{context_, focus, pointers, drag, outlet_};
  TouchModes touch_modes{windows, outlet_};
};

}  // namespace inputwire::internal
