#include "integrations/wayland/bridge/pointer/pointer.h"

#include <linux/input-event-codes.h>

#include <numbers>

#include "integrations/wayland/bridge/bridge.h"
#include "integrations/wayland/bridge/deltas.h"
#include "pointer-gestures-unstable-v1-protocol.h"
#include "relative-pointer-unstable-v1-protocol.h"

namespace inputwire::wayland {
namespace {

constexpr Point kOffTheSurface{-1, -1};

// The requests of each interface that has only `destroy`.
constexpr struct zwp_relative_pointer_v1_interface kOnlyDestroy = {DestroyResource};

template <const wl_interface& kInterface>
void GetForPointer(wl_client* /*client*/, wl_resource* manager, std::uint32_t id,
                   wl_resource* /*pointer*/) {
  MakeChild(manager, kInterface, id, &kOnlyDestroy);
}

// For a pen that stands in for a mouse. A tablet's own mouse has a mouse's buttons already.
Button AsMouseButton(Button button) {
  if (button == Button::kStylus) return Button::kRight;
  return button == Button::kStylus2 || button == Button::kStylus3 ? Button::kMiddle : button;
}

}  // namespace

wl_global* CreateRelativePointerGlobal(wl_display* display) {
  static constexpr struct zwp_relative_pointer_manager_v1_interface kRequests = {
      DestroyResource, GetForPointer<zwp_relative_pointer_v1_interface>};
  return CreateGlobal<zwp_relative_pointer_manager_v1_interface, kRequests>(display, 1);
}

wl_global* CreateGesturesGlobal(wl_display* display) {
  static constexpr struct zwp_pointer_gestures_v1_interface kRequests = {
      GetForPointer<zwp_pointer_gesture_swipe_v1_interface>,
      GetForPointer<zwp_pointer_gesture_pinch_v1_interface>, DestroyResource,
      GetForPointer<zwp_pointer_gesture_hold_v1_interface>};
  return CreateGlobal<zwp_pointer_gestures_v1_interface, kRequests>(display, 3);
}

void WlPointer::Offer(wl_resource* resource) {
  const bool in_gesture = gesture_surface_ != nullptr;
  if (Is(resource, zwp_relative_pointer_v1_interface)) relative_.Add(resource);
  if (Is(resource, zwp_pointer_gesture_swipe_v1_interface)) swipes_.Add(resource, in_gesture);
  if (Is(resource, zwp_pointer_gesture_pinch_v1_interface)) pinches_.Add(resource, in_gesture);
  if (Is(resource, zwp_pointer_gesture_hold_v1_interface)) holds_.Add(resource, in_gesture);
  if (!Is(resource, wl_pointer_interface)) return;
  pointers_.Add(resource);
  button_hearers_.Add(resource, HoldsAButton());
  if (surface_ == nullptr) return;
  wl_pointer_send_enter(resource, client_.NextSerial(), surface_, Fixed(position_.x),
                        Fixed(position_.y));
  if (wl_resource_get_version(resource) >= WL_POINTER_FRAME_SINCE_VERSION) {
    wl_pointer_send_frame(resource);
  }
}

// A pen, or an injector's mouse, shares the client's pointer with the user's mouse. Whichever holds
// a button has the pointer to itself, and as a visitor leaves, the pointer goes back to the mouse.
void WlPointer::Deliver(wl_resource* surface, const MotionEvent& event) {
  const bool is_visitor = event.source == Source::kStylus || event.flags.Has(EventFlag::kInjected);
  if (!is_visitor) NoteMouse(surface, event);
  const bool is_driver = event.device == driver_.device && event.source == driver_.source;
  if (event.action == MotionAction::kScroll) {
    if (buttons_.empty() || is_driver || surface == surface_) Scroll(surface, event);
    return;
  }
  if (!buttons_.empty() && !is_driver) return;
  // A locked pointer can neither follow a pen nor leave with a visitor.
  const bool would_move =
      event.source == Source::kStylus || event.action == MotionAction::kHoverExit;
  if (is_visitor && would_move && buttons_.empty() && mouse_ &&
      client_.bridge().constraints.Locks(mouse_->surface))
    return;
  driver_ = {event.device, event.source, surface};
  Drive(surface, event);
  if (!is_visitor || surface_ != nullptr || !mouse_) return;
  Enter(mouse_->surface, mouse_->position);
  transform_ = mouse_->transform;
}

void WlPointer::NoteMouse(wl_resource* surface, const MotionEvent& event) {
  const bool leaves = event.action == MotionAction::kHoverExit ||
                      event.action == MotionAction::kCancel ||
                      event.flags.Has(EventFlag::kPointerLeft);
  if (leaves) return mouse_.reset();
  if (event.action == MotionAction::kScroll) return;
  mouse_ = {surface, event.pointers[0].position(), event.window_transform};
}

void WlPointer::Drive(wl_resource* surface, const MotionEvent& event) {
  const bool is_pen = event.source == Source::kStylus;  // Its tip stands for the left button.
  switch (event.action) {
    case MotionAction::kHoverEnter:
    case MotionAction::kHoverMove:
    case MotionAction::kMove:
      return Move(surface, event);
    case MotionAction::kDown:
      Move(surface, event);
      if (is_pen) SetButton(Button::kLeft, true, event.time);
      return;
    case MotionAction::kUp:
      if (is_pen) SetButton(Button::kLeft, false, event.time);
      if (event.flags.Has(EventFlag::kPointerLeft) && surface == surface_) Leave();
      return;
    case MotionAction::kHoverExit:
      if (!event.flags.Has(EventFlag::kPressFollows) && surface == surface_) Leave();
      return;
    case MotionAction::kCancel:
      return Abandon(surface, buttons_, event.time);
    case MotionAction::kButtonPress:
    case MotionAction::kButtonRelease: {
      const Button button = is_pen ? AsMouseButton(event.action_button) : event.action_button;
      if (event.flags.Has(EventFlag::kCanceled)) return Abandon(surface, BitOf(button), event.time);
      Move(surface, event);
      return SetButton(button, event.action == MotionAction::kButtonPress, event.time);
    }
    default:
      return;
  }
}

bool IsButton(KeyCode key) {
  const auto code = static_cast<unsigned>(key);
  return (code >= BTN_MISC && code < KEY_OK) || (code >= BTN_DPAD_UP && code <= BTN_DPAD_RIGHT) ||
         (code >= BTN_TRIGGER_HAPPY1 && code <= BTN_TRIGGER_HAPPY40);
}

bool WlPointer::TakeAsButton(const KeyEvent& key) {
  if (!IsButton(key.code) || key.source != Source::kKeyboard) return false;
  if (key.repeat > 0 || surface_ == nullptr) return true;
  const bool pressed = key.action == KeyAction::kDown;
  const HeldKey held{key.device, key.source, key.code};
  if (!pressed && std::erase(extra_buttons_, held) == 0) return true;
  const bool is_held_elsewhere = std::ranges::count(extra_buttons_, key.code, &HeldKey::code) != 0;
  if (pressed && !HoldsAButton()) button_hearers_.AdmitLate();
  if (pressed) extra_buttons_.push_back(held);
  if (is_held_elsewhere) return true;
  wl_resource* surface = surface_;
  const Point position = position_;
  const bool canceled = key.flags.Has(EventFlag::kCanceled);
  if (canceled) Enter(surface, kOffTheSurface);  // A release there is no click.
  SendButton(static_cast<std::uint32_t>(key.code), pressed, key.time);
  if (canceled) Enter(surface, position);
  return true;
}

void WlPointer::Forget(wl_resource* surface) {
  if (surface == gesture_surface_) EndGesture(MillisecondsOf(client_.Now()), true);
  if (mouse_ && surface == mouse_->surface) mouse_.reset();
  if (surface == surface_ || surface == driver_.surface) buttons_ = {};
  if (surface == surface_) Leave();
}

void WlPointer::Enter(wl_resource* surface, Point position) {
  Leave();
  surface_ = surface;
  position_ = position;
  pointers_.Send(wl_pointer_send_enter, client_.NextSerial(), surface, Fixed(position.x),
                 Fixed(position.y));
  Frame();
}

void WlPointer::Leave() {
  if (surface_ == nullptr) return;
  pointers_.Send(wl_pointer_send_leave, client_.NextSerial(), std::exchange(surface_, nullptr));
  Frame();
  visiting_ = false;
  scrolling_ = {};
  extra_buttons_.clear();
}

void WlPointer::Move(wl_resource* surface, const MotionEvent& event) {
  const Point position = event.pointers[0].position();
  transform_ = event.window_transform;
  visiting_ = false;
  if (surface != surface_) Enter(surface, position);
  const bool related = SendRelative(event);
  const bool moved = !client_.bridge().constraints.Locks(surface) &&
                     std::exchange(position_, position) != position;
  if (moved) {
    pointers_.Send(wl_pointer_send_motion, MillisecondsOf(event.time), Fixed(position.x),
                   Fixed(position.y));
  }
  if (moved || related) Frame();
}

bool WlPointer::SendRelative(const MotionEvent& event) {
  if (relative_.empty() || event.flags.Has(EventFlag::kWarped)) return false;
  const Axes& axes = event.pointers[0].axes;
  const Point raw = CountsIn(transform_, {axes.Get(Axis::kRelativeX), axes.Get(Axis::kRelativeY)});
  const Point step =
      axes.Has(Axis::kAcceleratedX)
          ? DistanceIn(transform_, {axes.Get(Axis::kAcceleratedX), axes.Get(Axis::kAcceleratedY)})
          : raw;
  if (raw == Point() && step == Point()) return false;
  const auto time =
      static_cast<std::uint64_t>(event.time.time_since_epoch() / std::chrono::microseconds(1));
  relative_.Send(zwp_relative_pointer_v1_send_relative_motion,
                 static_cast<std::uint32_t>(time >> 32), static_cast<std::uint32_t>(time),
                 Fixed(step.x), Fixed(step.y), Fixed(raw.x), Fixed(raw.y));
  return true;
}

void WlPointer::SetButton(Button button, bool pressed, Timestamp time) {
  if (buttons_.Has(BitOf(button)) == pressed) return;
  if (!HoldsAButton()) button_hearers_.AdmitLate();
  buttons_.Set(BitOf(button), pressed);
  if (surface_ == nullptr) return;
  SendButton(static_cast<std::uint32_t>(button), pressed, time);
}

void WlPointer::SendButton(std::uint32_t code, bool pressed, Timestamp time) {
  button_hearers_.Send(
      wl_pointer_send_button, client_.NextSerial(), MillisecondsOf(time), code,
      pressed ? WL_POINTER_BUTTON_STATE_PRESSED : WL_POINTER_BUTTON_STATE_RELEASED);
  Frame();
}

// Wayland has no cancel for a button. A release where the pointer is would be a click, with none
// some toolkits go on dragging, and one with no surface entered crashes others.
void WlPointer::Abandon(wl_resource* surface, Buttons buttons, Timestamp time) {
  buttons = buttons & buttons_;
  if (!buttons.empty()) Enter(surface, kOffTheSurface);
  for (; !buttons.empty(); buttons = buttons & buttons_) SetButton(FirstOf(buttons), false, time);
  if (surface == surface_) Leave();
}

void WlPointer::Scroll(wl_resource* surface, const MotionEvent& event) {
  const bool stops = event.flags.Has(EventFlag::kScrollStop);
  if (surface != surface_) {
    if (stops) return;
    Enter(surface, event.pointers[0].position());
    transform_ = event.window_transform;
    visiting_ = true;
  }
  scrolling_.Send(pointers_, event);
  if (visiting_ && (stops || event.scroll_source == ScrollSource::kWheel)) Leave();
}

void WlPointer::Deliver(wl_resource* surface, const GestureEvent& event) {
  const std::uint32_t time = MillisecondsOf(event.time);
  if (event.action == GestureAction::kEnd) {
    return EndGesture(time, event.flags.Has(EventFlag::kCanceled));
  }
  if (event.action == GestureAction::kUpdate) {
    const Point delta = DistanceIn(transform_, event.delta);
    const wl_fixed_t x = Fixed(delta.x);
    const wl_fixed_t y = Fixed(delta.y);
    if (event.kind == GestureKind::kSwipe) {
      swipes_.Send(zwp_pointer_gesture_swipe_v1_send_update, time, x, y);
    } else if (event.kind == GestureKind::kPinch) {
      pinches_.Send(zwp_pointer_gesture_pinch_v1_send_update, time, x, y, Fixed(event.scale),
                    Fixed(AngleIn(transform_, event.angle) * 180 / std::numbers::pi));
    }
    return;
  }
  if (surface != surface_) {
    Enter(surface, event.position);
    transform_ = client_.TransformOf(surface);
    visiting_ = true;
  }
  gesture_surface_ = surface;
  gesture_ = event.kind;
  const auto begin = [&](GestureKind kind, Resources& objects, auto send) {
    objects.AdmitLate();
    if (kind == gesture_) objects.Send(send, client_.NextSerial(), time, surface, event.fingers);
  };
  begin(GestureKind::kSwipe, swipes_, zwp_pointer_gesture_swipe_v1_send_begin);
  begin(GestureKind::kPinch, pinches_, zwp_pointer_gesture_pinch_v1_send_begin);
  begin(GestureKind::kHold, holds_, zwp_pointer_gesture_hold_v1_send_begin);
}

void WlPointer::EndGesture(std::uint32_t time, bool canceled) {
  if (std::exchange(gesture_surface_, nullptr) == nullptr) return;
  const auto end = [&](GestureKind kind, const Resources& objects, auto send) {
    if (kind == gesture_) objects.Send(send, client_.NextSerial(), time, canceled);
  };
  end(GestureKind::kSwipe, swipes_, zwp_pointer_gesture_swipe_v1_send_end);
  end(GestureKind::kPinch, pinches_, zwp_pointer_gesture_pinch_v1_send_end);
  end(GestureKind::kHold, holds_, zwp_pointer_gesture_hold_v1_send_end);
  if (visiting_) Leave();
}

void WlPointer::Frame() { pointers_.Send<WL_POINTER_FRAME_SINCE_VERSION>(wl_pointer_send_frame); }

}  // namespace inputwire::wayland
