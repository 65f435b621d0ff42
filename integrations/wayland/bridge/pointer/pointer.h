#pragma once

#include <optional>
#include <vector>

#include "inputwire/extra_events.h"
#include "integrations/wayland/bridge/pointer/scrolling.h"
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

  // A button that `Buttons` has no bit for comes as a key. Returns whether this key is such a
  // button.
  bool TakeAsButton(const KeyEvent& key);

  // What the client was last told.
  wl_resource* surface() const { return surface_; }
  Point position() const { return position_; }
  const Transform& transform() const { return transform_; }

 private:
  // The stream that last moved the pointer.
  struct Driver {
    DeviceId device{};
    Source source{};
    wl_resource* surface = nullptr;
  };

  struct Place {
    wl_resource* surface;
    Point position;
    Transform transform;
  };

  void NoteMouse(wl_resource* surface, const MotionEvent& event);
  void Drive(wl_resource* surface, const MotionEvent& event);
  void Enter(wl_resource* surface, Point position);
  void Leave();
  void Move(wl_resource* surface, const MotionEvent& event);
  bool SendRelative(const MotionEvent& event);
  void SetButton(Button button, bool pressed, Timestamp time);
  void SendButton(std::uint32_t code, bool pressed, Timestamp time);
  bool HoldsAButton() const { return !buttons_.empty() || !extra_buttons_.empty(); }
  void Abandon(wl_resource* surface, Buttons buttons, Timestamp time);
  void Scroll(wl_resource* surface, const MotionEvent& event);
  void EndGesture(std::uint32_t time, bool canceled);
  void Frame();

  Client& client_;
  Resources pointers_, relative_, swipes_, pinches_, holds_;
  Resources
      button_hearers_;  // The pointers again, which are late for a press but not for its moves.
  Driver driver_;
  std::optional<Place> mouse_;  // Where the user's mouse is, if that is over this client.
  wl_resource* surface_ = nullptr;
  Point position_;
  Transform transform_;
  Buttons buttons_;
  std::vector<HeldKey> extra_buttons_;
  bool visiting_ = false;  // It entered for a scroll or a gesture, with no hover to end it.
  Scrolling scrolling_;
  wl_resource* gesture_surface_ = nullptr;
  GestureKind gesture_{};
};

bool IsButton(KeyCode key);

wl_global* CreateRelativePointerGlobal(wl_display* display);
wl_global* CreateGesturesGlobal(wl_display* display);

}  // namespace inputwire::wayland
