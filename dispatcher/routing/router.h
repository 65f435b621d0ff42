#pragma once

#include <vector>

#include "dispatcher/routing/drag_router.h"
#include "dispatcher/routing/focus_router.h"
#include "dispatcher/routing/key_router.h"
#include "dispatcher/routing/owners.h"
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
  SendResult Route(const SensorEvent& event);

  // `mouse` is where a mouse is, which during a press may be off the event's display.
  SendResult Route(const MotionEvent& event, Spot mouse);

  // A move that is for one window and no one else needs no copy. RouteInPlace then stands for
  // Route, and leaves the move in that window's terms.
  PointerRouter::SoleTarget SoleTargetOf(const MotionEvent& move);
  SendResult RouteInPlace(MotionEvent& move, Spot mouse, PointerRouter::SoleTarget sole);

  // Tells the policy of clicks in unfocused windows now, so that it can move the focus in time.
  void ReportClicks() {
    if (has_unreported_clicks()) Run();
  }
  bool has_unreported_clicks() const { return !clicked_.empty(); }

  void OnModifiersChanged();

  // Tells their owners where the sticks and triggers in `scope` are; or only the owner `window`.
  void RestateGamepads(const CancelScope& scope, std::optional<Token> window = std::nullopt);

  // Takes the pointer that has just become a drag from its windows.
  void BeginDrag();

  // Gives a stream to the policy, until Owners::SetTaken gives it back.
  bool MayBeTaken(StreamId stream) const;
  void Take(StreamId stream);

  // Cancels in every client.
  void Cancel(const CancelScope& scope);

  // Takes every pointer away from a window.
  void Withdraw(Token token);

  bool enabled() const { return enabled_; }
  void SetEnabled(bool enabled);

 private:
  void Run() override;
  bool RouteToOwner(const MotionEvent& event);
  bool RoutePointers(const MotionEvent& event, Spot mouse);
  void NoteClick(Token token);

  Context& context_;
  Keyboard& keyboard_;
  const HeldInput& held_;
  Outlet& outlet_;
  bool enabled_ = true;
  Token gesture_target_;
  std::vector<Token> clicked_;
  bool reporting_ = false;
  std::pair<DeviceId, Spot> last_mouse_;

 public:
  WindowSet windows;
  FocusRouter focus{windows};
  Owners owners{windows, focus, outlet_};
  KeyRouter keys{context_, keyboard_, focus, owners, outlet_};
  PointerRouter pointers{context_, keyboard_, windows, owners, held_, outlet_};
  DragRouter drag{context_, keyboard_, windows, owners, outlet_};
  TouchModes touch_modes{windows, outlet_};
};

}  // namespace inputwire::internal
