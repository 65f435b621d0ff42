#pragma once

#include <optional>
#include <vector>

#include "dispatcher/routing/outlet.h"
#include "dispatcher/routing/owners.h"
#include "dispatcher/routing/window_set.h"
#include "dispatcher/seat/keyboard.h"

namespace inputwire::internal {

// Decides which windows get each touchscreen, pen and mouse event. It is given only well-formed
// streams, and keeps each apart from the others.
class PointerRouter {
  struct Target;

 public:
  struct Routed {
    bool delivered = false;
    Token went_down_in{};
  };

  // Valid until the next event or change of windows.
  struct SoleTarget {
    const Target* target = nullptr;
    const Window* window = nullptr;

    explicit operator bool() const { return window != nullptr; }
  };

  // `held` is the streams as they stood before the event being routed.
  PointerRouter(Context& context, const Keyboard& keyboard, const WindowSet& windows,
                const Owners& owners, const HeldInput& held, Outlet& outlet)
      : context_(context),
        keyboard_(keyboard),
        windows_(windows),
        owners_(owners),
        held_(held),
        outlet_(outlet) {}

  // Finding the windows: pointer_router.cc.

  Routed Route(const MotionEvent& event);

  // The one window that gets all of a move, if the move changes nothing about who gets what. A tied
  // or captured pointer has none.
  SoleTarget SoleTargetOf(const MotionEvent& event);

  // Sends the event itself and no copy, so it is left in the window's terms.
  bool SendInPlace(SoleTarget sole, MotionEvent& move) {
    return Hand(*sole.target, *sole.window, move, /*captured=*/false);
  }

  // Ends the hover in the windows that a down which is about to come will not hit.
  void LeaveAllButThoseUnder(const MotionEvent& down);

  // Finds again what is under each pointer that is hovering.
  void Refresh();

  // Routes nothing more of these streams' present strokes. The caller cancels them.
  void Abandon(const CancelScope& scope);

  // Stops routing to the window. The caller cancels what it holds.
  void Forget(Token token);

  // Taking pointers from the windows that have them: pointer_handover.cc.

  // Each returns whether there was a stroke.
  bool Transfer(Token from, const Window& to);
  bool Pilfer(Token token);

  // The pointer that is down in the window, if there is just one.
  std::optional<Contact> LoneContact(Token token) const;

  // Cancels one pointer in every window, and routes no more of it.
  void Take(Contact contact);

  // The capture has just left `before`, or come from no one.
  void OnCaptureChanged(Token before);

 private:
  struct Target {
    Token token;  // Empty for a window with no channel, which swallows what hits it.
    PointerIds down = 0;
    bool spy = false;
    bool splits = true;
    bool pilfering = false;
    EventFlags flags{};
    Timestamp down_time{};
    Transform transform{};  // As it was last hit.
  };

  // A stream's pointers from the first down to the last up, or its hover between two such strokes.
  struct Stroke {
    StreamId stream;
    bool active = false;             // Its down was routed, so further pointers may be.
    std::vector<Target> targets{};   // Also those hovered over, or last touched.
    std::vector<Target> scrolled{};  // Those that wait for a scroll's stop.
    Point scrolled_at{};
    // For a press that began before the capture: the buttons that the holder has seen go down.
    std::optional<Buttons> since_capture{};
  };

  static Target* FindTarget(std::vector<Target>& targets, Token token);
  Stroke& StrokeOf(StreamId stream);
  bool IsCaptured(const MotionEvent& event) const {
    return owners_.capture_holder() && event.source == Source::kMouse &&
           !event.flags.Has(EventFlag::kTied);
  }
  MotionEvent PresentState(const HeldInput::Stream& stream);

  // Fills hits_: the window under `point` if there is one, which it returns, and then its spies.
  const Window* Hit(const MotionEvent& event, Point point);
  const Window* StaysOver(const Target& target, const MotionEvent& hover) const;
  const Window* StaysPressed(const Target& target, const MotionEvent& move) const;
  bool IsHit(const Target& target) const;
  Target MakeTarget(const Window& window, Point point) const;
  void LeaveAllButHits(Stroke& stroke, const MotionEvent& event);
  void Retarget(Stroke& stroke, const MotionEvent& event);
  Routed Decide(Stroke& stroke, const MotionEvent& event);
  Routed Begin(Stroke& stroke, const MotionEvent& event);
  bool Lift(Stroke& stroke, const MotionEvent& event);
  bool Scroll(Stroke& stroke, const MotionEvent& event);
  void AddPointer(Stroke& stroke, const MotionEvent& event);
  void SendOutside(const MotionEvent& event, const Window* hit);
  bool SendToAll(const Stroke& stroke, const MotionEvent& event);
  bool Send(const Target& target, const MotionEvent& event);
  bool Send(const Target& target, const Window& window, const MotionEvent& event);
  bool Hand(const Target& target, const Window& window, MotionEvent& event, bool captured);

  void Slip(Stroke& stroke, const MotionEvent& event);
  void Introduce(Target& target, PointerIds ids, MotionEvent state);
  void TakeFromAllBut(Token spared, Stroke& stroke, PointerIds taken);
  bool MissesTheCapture(const Stroke& stroke) const;
  bool RouteSinceCapture(Stroke& stroke, const MotionEvent& event);

  Context& context_;
  const Keyboard& keyboard_;
  const WindowSet& windows_;
  const Owners& owners_;
  const HeldInput& held_;
  Outlet& outlet_;
  std::vector<Stroke> strokes_;
  std::vector<const Window*> hits_;
  std::vector<Target> earlier_targets_;
  alignas(kCopyBlock) MotionEvent in_window_;  // The event in hand, as one window gets it.
};

}  // namespace inputwire::internal
