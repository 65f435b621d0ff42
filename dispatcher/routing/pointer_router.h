#pragma once

#include <optional>
#include <vector>

#include "dispatcher/routing/outlet.h"
#include "dispatcher/routing/window_set.h"

namespace inputwire::internal {

// Decides which windows get each touchscreen, pen and mouse event. It is given only well-formed
// streams, and keeps each apart from the others.
class PointerRouter {
 public:
  struct Routed {
    bool delivered = false;
    Token went_down_in{};
  };

  struct Contact {
    StreamId stream;
    PointerId pointer;
  };

  // `held` is the streams as they stood before the event being routed.
  PointerRouter(const WindowSet& windows, const HeldInput& held, Outlet& outlet)
      : windows_(windows), held_(held), outlet_(outlet) {}

  Routed Route(const MotionEvent& event);

  // Events that these make take `id` and `now`. Each returns whether there was a gesture.
  bool Transfer(Token from, const Window& to, EventId id, Timestamp now);
  bool Pilfer(Token token, EventId id, Timestamp now);

  // The pointer that is down in the window, if there is just one.
  std::optional<Contact> LoneContact(Token token) const;

  void SetCapture(Token holder);

  // Routes nothing more of these streams' present gestures. The caller cancels them.
  void Abandon(const CancelScope& scope);

  // Stops routing to the window. The caller cancels what it holds.
  void Forget(Token token);

 private:
  struct Target {
    Token token;
    PointerIds down = 0;
    bool spy = false;
    bool pilfering = false;
    EventFlags flags{};
    Timestamp down_time{};
  };

  struct Gesture {
    StreamId stream;
    bool active = false;          // Its down was routed, so further pointers may be.
    std::vector<Target> targets;  // Also those hovered over, or last touched.
  };

  static Target* FindTarget(Gesture& gesture, Token token);
  Gesture& GestureOf(StreamId stream);
  bool IsCaptured(const MotionEvent& event) const {
    return capture_ && event.source == Source::kMouse;
  }

  // Fills hits_: the window under `point` if there is one, which it returns, and then its spies.
  const Window* Hit(const MotionEvent& event, Point point);
  Target MakeTarget(const Window& window, Point point) const;
  void Retarget(Gesture& gesture, const MotionEvent& event);
  Routed Begin(Gesture& gesture, const MotionEvent& event);
  void AddPointer(Gesture& gesture, const MotionEvent& event);
  void Slip(Gesture& gesture, const MotionEvent& event);
  void Introduce(Target& target, PointerIds ids, MotionEvent state);
  void SendOutside(const MotionEvent& event, const Window* hit);
  bool SendToAll(const Gesture& gesture, const MotionEvent& event);
  bool Send(const Target& target, const MotionEvent& event);

  const WindowSet& windows_;
  const HeldInput& held_;
  Outlet& outlet_;
  Token capture_;
  std::vector<Gesture> gestures_;
  std::vector<const Window*> hits_;
};

}  // namespace inputwire::internal
