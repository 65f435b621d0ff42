#include "integrations/libinput/device.h"

#include <utility>

namespace inputwire::from_libinput {
namespace {

DeviceInfo Describe(libinput_device* device) {
  DeviceInfo info{.name = libinput_device_get_name(device),
                  .vendor = static_cast<std::uint16_t>(libinput_device_get_id_vendor(device)),
                  .product = static_cast<std::uint16_t>(libinput_device_get_id_product(device))};
  for (const auto& [capability, source] :
       {std::pair(LIBINPUT_DEVICE_CAP_KEYBOARD, Source::kKeyboard),
        std::pair(LIBINPUT_DEVICE_CAP_TOUCH, Source::kTouchscreen),
        std::pair(LIBINPUT_DEVICE_CAP_TABLET_TOOL, Source::kStylus),
        std::pair(LIBINPUT_DEVICE_CAP_POINTER, Source::kMouse)}) {
    if (libinput_device_has_capability(device, capability) != 0) info.sources.push_back(source);
  }
  // Only touchpads can tap.
  if (libinput_device_config_tap_get_finger_count(device) > 0) {
    info.sources.push_back(Source::kTouchpad);
  }
  return info;
}

// libinput counts a scroll downwards, and we upwards, as evdev does.
Point ScrollOf(libinput_event_pointer* event,
               double (*get)(libinput_event_pointer*, libinput_pointer_axis)) {
  const auto along = [&](libinput_pointer_axis axis) {
    return libinput_event_pointer_has_axis(event, axis) != 0 ? get(event, axis) : 0;
  };
  return PointOf(along(LIBINPUT_POINTER_AXIS_SCROLL_HORIZONTAL),
                 0 - along(LIBINPUT_POINTER_AXIS_SCROLL_VERTICAL));
}

}  // namespace

Device::Device(EventSink& sink, DeviceId id, libinput_device* device, const DisplayArea& display)
    : sink_(sink), id_(id), witness_(device), default_display_(display), own_cursor_(sink) {
  if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_POINTER) != 0) {
    cursor().Offer(display);
  }
  sink_.AddDevice(id_, Describe(device));
}

Device::~Device() {
  Reset();
  sink_.RemoveDevice(id_);
}

void Device::Reset() {
  keys_.reset();
  scrolling_ = false;
  gesture_scale_.reset();
  cursor().Remove(id_);
  touches_.reset();
  tablet_.reset();
  sink_.ResetDevice(id_);
}

Cursor& Device::cursor() {
  Cursor* shared = sink_.CursorFor(id_);
  return shared != nullptr ? *shared : own_cursor_;
}

DisplayArea Device::Area() {
  if (mapping_) return *mapping_;
  const DisplayId wanted = default_display_.display;
  const std::vector<DisplayArea>& layout = cursor().layout();
  const DisplayId display =
      wanted == kFocusedDisplay && !layout.empty() ? layout[0].display : wanted;
  if (const std::optional<Rect> box = cursor().BoundsOf(display))
    return {display, {0, 0, box->width, box->height}};
  return {wanted, {0, 0, default_display_.area.width, default_display_.area.height}};
}

// A touchscreen or a tablet that has changed displays starts afresh.
DisplayArea Device::PrepareSurface() {
  const DisplayArea area = Area();
  if (std::exchange(surface_display_, area.display) != area.display && touches_) Reset();
  if (!touches_) {
    touches_.emplace(sink_, VirtualDeviceOptions{id_, area.display});
    tablet_.emplace(sink_, VirtualDeviceOptions{id_, area.display});
  }
  return area;
}

bool Device::Handle(libinput_event* event, For whom) {
  // All that an unplugged device held is released, and only then does libinput say that it has
  // gone.
  const std::optional<Timestamp> release = TimeOfRelease(event);
  if (release && witness_.IsForced(*release)) {
    Reset();
    return true;
  }

  const libinput_event_type type = libinput_event_get_type(event);
  const auto gesture = [&](GestureKind kind, GestureAction action) {
    SendGesture(event, kind, action, whom);
    return true;
  };
  switch (type) {
    case LIBINPUT_EVENT_KEYBOARD_KEY: {
      libinput_event_keyboard* key = libinput_event_get_keyboard_event(event);
      SendKey(libinput_event_keyboard_get_key(key), !release,
              TimeOf(libinput_event_keyboard_get_time_usec(key)), whom);
      return true;
    }
    case LIBINPUT_EVENT_POINTER_MOTION:
    case LIBINPUT_EVENT_POINTER_MOTION_ABSOLUTE:
    case LIBINPUT_EVENT_POINTER_BUTTON:
    case LIBINPUT_EVENT_POINTER_SCROLL_WHEEL:
    case LIBINPUT_EVENT_POINTER_SCROLL_FINGER:
    case LIBINPUT_EVENT_POINTER_SCROLL_CONTINUOUS:
      SendPointer(type, libinput_event_get_pointer_event(event), whom);
      return true;
    case LIBINPUT_EVENT_POINTER_AXIS:  // The older form of a scroll, which comes as well.
      return true;
    case LIBINPUT_EVENT_TOUCH_DOWN:
    case LIBINPUT_EVENT_TOUCH_UP:
    case LIBINPUT_EVENT_TOUCH_MOTION:
    case LIBINPUT_EVENT_TOUCH_CANCEL:
    case LIBINPUT_EVENT_TOUCH_FRAME: {
      const Rect area = PrepareSurface().area;
      touches_->Handle(event, whom, area);
      return true;
    }
    case LIBINPUT_EVENT_TABLET_TOOL_AXIS:
    case LIBINPUT_EVENT_TABLET_TOOL_PROXIMITY:
    case LIBINPUT_EVENT_TABLET_TOOL_TIP:
    case LIBINPUT_EVENT_TABLET_TOOL_BUTTON: {
      const Rect area = PrepareSurface().area;
      return tablet_->Handle(event, whom, area);
    }
    case LIBINPUT_EVENT_GESTURE_SWIPE_BEGIN:
      return gesture(GestureKind::kSwipe, GestureAction::kBegin);
    case LIBINPUT_EVENT_GESTURE_SWIPE_UPDATE:
      return gesture(GestureKind::kSwipe, GestureAction::kUpdate);
    case LIBINPUT_EVENT_GESTURE_SWIPE_END:
      return gesture(GestureKind::kSwipe, GestureAction::kEnd);
    case LIBINPUT_EVENT_GESTURE_PINCH_BEGIN:
      return gesture(GestureKind::kPinch, GestureAction::kBegin);
    case LIBINPUT_EVENT_GESTURE_PINCH_UPDATE:
      return gesture(GestureKind::kPinch, GestureAction::kUpdate);
    case LIBINPUT_EVENT_GESTURE_PINCH_END:
      return gesture(GestureKind::kPinch, GestureAction::kEnd);
    case LIBINPUT_EVENT_GESTURE_HOLD_BEGIN:
      return gesture(GestureKind::kHold, GestureAction::kBegin);
    case LIBINPUT_EVENT_GESTURE_HOLD_END:
      return gesture(GestureKind::kHold, GestureAction::kEnd);
    default:
      return false;
  }
}

void Device::SendKey(std::uint32_t code, bool pressed, Timestamp time, For whom) {
  if (code >= keys_.size() || keys_[code] == pressed || (pressed && whom == For::kHost)) return;
  keys_[code] = pressed;
  sink_.SendKey({.time = time,
                 .device = id_,
                 .action = pressed ? KeyAction::kDown : KeyAction::kUp,
                 .code = static_cast<KeyCode>(code)});
}

void Device::SendPointer(libinput_event_type type, libinput_event_pointer* event, For whom) {
  const Timestamp time = TimeOf(libinput_event_pointer_get_time_usec(event));
  if (type == LIBINPUT_EVENT_POINTER_BUTTON) {
    const std::uint32_t code = libinput_event_pointer_get_button(event);
    const auto button = static_cast<Button>(code);
    const bool pressed =
        libinput_event_pointer_get_button_state(event) == LIBINPUT_BUTTON_STATE_PRESSED;
    // Such as BTN_0, which is a key to us.
    if (BitOf(button).empty()) return SendKey(code, pressed, time, whom);
    if (!pressed || whom == For::kClients) cursor().SetButton(id_, button, pressed, time);
  } else if (type == LIBINPUT_EVENT_POINTER_SCROLL_WHEEL) {
    SendScroll(event, ScrollSource::kWheel, time, whom);
  } else if (type == LIBINPUT_EVENT_POINTER_SCROLL_FINGER) {
    SendScroll(event, ScrollSource::kFinger, time, whom);
  } else if (type == LIBINPUT_EVENT_POINTER_SCROLL_CONTINUOUS) {
    SendScroll(event, ScrollSource::kContinuous, time, whom);
  } else if (whom == For::kHost) {
    return;
  } else if (type == LIBINPUT_EVENT_POINTER_MOTION) {
    cursor().MoveBy(
        id_, PointOf(libinput_event_pointer_get_dx(event), libinput_event_pointer_get_dy(event)),
        PointOf(libinput_event_pointer_get_dx_unaccelerated(event),
                libinput_event_pointer_get_dy_unaccelerated(event)),
        time);
  } else {
    const auto [display, area] = Area();
    cursor().MoveTo(id_,
                    Stretch(libinput_event_pointer_get_absolute_x_transformed(event, 1),
                            libinput_event_pointer_get_absolute_y_transformed(event, 1), area),
                    {}, time, display);
  }
}

void Device::SendScroll(libinput_event_pointer* event, ScrollSource source, Timestamp time,
                        For whom) {
  ScrollStep step{.pixels = ScrollOf(event, libinput_event_pointer_get_scroll_value),
                  .source = source};
  if (source == ScrollSource::kWheel) {
    step.detents = ScrollOf(event, libinput_event_pointer_get_scroll_value_v120);
  }
  const bool stops = step.pixels == Point() && step.detents == Point();
  if (stops ? !scrolling_ || source == ScrollSource::kWheel : whom == For::kHost) return;
  scrolling_ = !stops && source != ScrollSource::kWheel;
  cursor().Scroll(id_, step, time);
}

void Device::SendGesture(libinput_event* event, GestureKind kind, GestureAction action, For whom) {
  if (action == GestureAction::kBegin && whom == For::kClients) gesture_scale_ = 1;
  if (!gesture_scale_) return;
  libinput_event_gesture* from = libinput_event_get_gesture_event(event);
  GestureEvent gesture{
      .time = TimeOf(libinput_event_gesture_get_time_usec(from)),
      .device = id_,
      .kind = kind,
      .action = whom == For::kHost ? GestureAction::kEnd : action,
      .fingers = static_cast<std::uint8_t>(libinput_event_gesture_get_finger_count(from))};
  if (gesture.action == GestureAction::kUpdate) {
    gesture.delta =
        PointOf(libinput_event_gesture_get_dx(from), libinput_event_gesture_get_dy(from));
    if (kind == GestureKind::kPinch) {
      gesture_scale_ = static_cast<float>(libinput_event_gesture_get_scale(from));
      gesture.angle = Radians(libinput_event_gesture_get_angle_delta(from));
    }
  }
  gesture.scale = *gesture_scale_;
  if (gesture.action == GestureAction::kEnd) {
    gesture.flags.Set(EventFlag::kCanceled,
                      whom == For::kHost || libinput_event_gesture_get_cancelled(from) != 0);
    gesture_scale_.reset();
  }
  // Another touchpad's gesture has taken its place.
  if (cursor().Gesture(gesture) == SendResult::kRefused) gesture_scale_.reset();
}

}  // namespace inputwire::from_libinput
