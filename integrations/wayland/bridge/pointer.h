#pragma once

#include "inputwire/extra_events.h"
#include "integrations/wayland/bridge/resources.h"

namespace inputwire::wayland {

class Client;

// One client's wl_pointer, with its relative motion and its gestures.
class WlPointer {
 public:
  explicit WlPointer(Client& client) : client_(client) {}

  // Keeps the object if it is of a kind that it sends to.
  void Offer(wl_resource* resource);
  void Deliver(wl_resource* surface, const MotionEvent& event);
  void Deliver(wl_resource* surface, const GestureEvent& event);
  void Forget(wl_resource* surface);

  // What the client was last told.
  wl_resource* surface() const { return surface_; }
  Point position() const { return position_; }
  const Transform& transform() const { return transform_; }

 private:
  void Enter(wl_resource* surface, Point position);
  void Leave();
  void Move(wl_resource* surface, const MotionEvent& event);
  bool SendRelative(const MotionEvent& event);
  void SetButton(Button button, bool pressed, Timestamp time);
  void Abandon(wl_resource* surface, Buttons buttons, Timestamp time);
  void Scroll(wl_resource* surface, const MotionEvent& event);
  void SendAxis(wl_pointer_axis axis, float detents, float pixels, std::uint32_t time);
  void EndGesture(std::uint32_t time, bool canceled);
  void Frame();

  Client& client_;
  Resources pointers_, relative_, swipes_, pinches_, holds_;
  wl_resource* surface_ = nullptr;
  Point position_;
  Transform transform_;
  Buttons buttons_;
  bool visiting_ = false;  // It entered for a scroll or a gesture, with no hover to end it.
  std::array<float, 2> detents_{};  // Less than a whole one, for clients that take no fractions.
  wl_resource* gesture_surface_ = nullptr;
  GestureKind gesture_{};
};

wl_global* CreateRelativePointerGlobal(wl_display* display);
wl_global* CreateGesturesGlobal(wl_display* display);

}  // namespace inputwire::wayland
