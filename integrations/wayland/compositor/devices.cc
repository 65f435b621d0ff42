#include "integrations/wayland/compositor/devices.h"

#include <numbers>
#include <optional>
#include <utility>

#include "inputwire/virtual_devices.h"

namespace inputwire::compositor {
namespace {

// A recording's devices are below these.
constexpr std::int32_t kFirstWlrootsDevice = 100;
constexpr DeviceId kFirstGamepad{1 << 24};

constexpr double kRadians = std::numbers::pi / 180;

Point PointOf(double x, double y) { return {static_cast<float>(x), static_cast<float>(y)}; }

Tool ToolOf(const wlr_tablet_tool& tool) {
  if (tool.type == WLR_TABLET_TOOL_TYPE_ERASER) return Tool::kEraser;
  const bool is_mouse =
      tool.type == WLR_TABLET_TOOL_TYPE_MOUSE || tool.type == WLR_TABLET_TOOL_TYPE_LENS;
  return is_mouse ? Tool::kMouse : Tool::kStylus;
}

// What wlroots gives is positive downwards.
ScrollStep StepOf(const wlr_pointer_axis_event& axis) {
  const auto along = [&](double amount) {
    return axis.orientation == WL_POINTER_AXIS_VERTICAL_SCROLL ? PointOf(0, -amount)
                                                               : PointOf(amount, 0);
  };
  return {along(Value120Of(axis)), along(axis.delta),
          axis.source == WL_POINTER_AXIS_SOURCE_FINGER       ? ScrollSource::kFinger
          : axis.source == WL_POINTER_AXIS_SOURCE_CONTINUOUS ? ScrollSource::kContinuous
                                                             : ScrollSource::kWheel};
}

ScrollStep Sum(const ScrollStep& a, const ScrollStep& b) {
  return {{a.detents.x + b.detents.x, a.detents.y + b.detents.y},
          {a.pixels.x + b.pixels.x, a.pixels.y + b.pixels.y},
          b.source};
}

}  // namespace

Devices::Devices(Compositor& compositor)
    : dispatcher_(compositor.dispatcher()),
      screen_(compositor.screen()),
      pacer_(compositor.pacer()),
      vibration_(dispatcher_),
      last_id_(kFirstWlrootsDevice) {
  auto& events = screen_.backend->events;
  signals_.Until(events.destroy)
      .On<wlr_input_device>(events.new_input, [this](wlr_input_device& device) { Add(device); });
}

absl::Status Devices::OpenGamepads() {
  const auto on_added = [this](LiveDevice& device) {
    vibration_.SetMotor(device.id(), device.motor());
  };
  const auto on_removed = [this](LiveDevice& device) { vibration_.SetMotor(device.id(), nullptr); };
  auto watcher = DeviceWatcher::Create(dispatcher_.looper(), *this,
                                       {.first_device = kFirstGamepad,
                                        .on_added = on_added,
                                        .on_removed = on_removed,
                                        .gamepads_only = true,
                                        .pacer = &pacer_});
  if (watcher.ok()) gamepads_ = std::move(*watcher);
  return watcher.status();
}

SendResult Devices::SendKey(const KeyEvent& event) {
  return event.source == Source::kGamepad ? dispatcher_.SendKey(event) : SendResult::kNoTarget;
}

SendResult Devices::SendMotion(const MotionEvent& event) {
  return event.source == Source::kGamepad ? dispatcher_.SendMotion(event) : SendResult::kNoTarget;
}

// wlroots' times are whole milliseconds, and nested they are another clock's, so each is "now".
void Devices::Add(wlr_input_device& device) {
  const DeviceId id{++last_id_};
  Signals& signals = signals_.Until(device.events.destroy, [this, id] { ResetDevice(id); });
  switch (device.type) {
    case WLR_INPUT_DEVICE_KEYBOARD:
      return AddKeyboard(*wlr_keyboard_from_input_device(&device), id, signals);
    case WLR_INPUT_DEVICE_POINTER:
      AddMouse(*wlr_pointer_from_input_device(&device), id, signals);
      return AddGestures(*wlr_pointer_from_input_device(&device), id, signals);
    case WLR_INPUT_DEVICE_TOUCH:
      return AddTouchscreen(*wlr_touch_from_input_device(&device), id, signals);
    case WLR_INPUT_DEVICE_TABLET:
      return AddTablet(*wlr_tablet_from_input_device(&device), id, signals);
    default:
      return;
  }
}

void Devices::AddKeyboard(wlr_keyboard& keyboard, DeviceId id, Signals& signals) {
  signals.On<wlr_keyboard_key_event>(keyboard.events.key, [this, id](auto& key) {
    const bool pressed = key.state == WL_KEYBOARD_KEY_STATE_PRESSED;
    dispatcher_.SendKey({.device = id,
                         .action = pressed ? KeyAction::kDown : KeyAction::kUp,
                         .code = static_cast<KeyCode>(key.keycode)});
  });
}

void Devices::AddMouse(wlr_pointer& mouse, DeviceId id, Signals& signals) {
  Cursor& cursor = dispatcher_.cursor();
  signals.On<wlr_pointer_motion_event>(mouse.events.motion, [&cursor, id](auto& by) {
    cursor.MoveBy(id, PointOf(by.delta_x, by.delta_y), PointOf(by.unaccel_dx, by.unaccel_dy));
  });
  signals.On<wlr_pointer_motion_absolute_event>(
      mouse.events.motion_absolute,
      [this, &cursor, id](auto& to) { cursor.MoveTo(id, OnScreen(to.x, to.y)); });
  signals.On<wlr_pointer_button_event>(mouse.events.button, [&cursor, id](auto& event) {
    const bool pressed = event.state == WL_POINTER_BUTTON_STATE_PRESSED;
    cursor.SetButton(id, static_cast<Button>(event.button), pressed);
  });
  // wlroots splits a slanted scroll by its axes. Sent apart, the end of one would stop both.
  const auto scroll = std::make_shared<std::optional<ScrollStep>>();
  signals.On<wlr_pointer_axis_event>(mouse.events.axis, [scroll](auto& axis) {
    *scroll = Sum(scroll->value_or(ScrollStep()), StepOf(axis));
  });
  signals.On(mouse.events.frame, [&cursor, id, scroll] {
    if (const auto step = std::exchange(*scroll, std::nullopt)) cursor.Scroll(id, *step);
  });
}

void Devices::AddGestures(wlr_pointer& touchpad, DeviceId id, Signals& signals) {
  const auto sender = [this, id](GestureKind kind, GestureAction action) {
    return [this, base = GestureEvent{.device = id, .kind = kind, .action = action}](auto& from) {
      GestureEvent event = base;
      event.fingers = 1;  // Only a begin's count matters.
      if constexpr (requires { from.fingers; }) event.fingers = from.fingers;
      if constexpr (requires { from.dx; }) event.delta = PointOf(from.dx, from.dy);
      if constexpr (requires { from.scale; }) {
        event.scale = static_cast<float>(from.scale);
        event.angle = static_cast<float>(from.rotation * kRadians);
      }
      if constexpr (requires { from.cancelled; })
        event.flags.Set(EventFlag::kCanceled, from.cancelled);
      dispatcher_.cursor().Gesture(event);
    };
  };
  using enum GestureKind;
  using enum GestureAction;
  auto& events = touchpad.events;
  signals.On<wlr_pointer_swipe_begin_event>(events.swipe_begin, sender(kSwipe, kBegin));
  signals.On<wlr_pointer_swipe_update_event>(events.swipe_update, sender(kSwipe, kUpdate));
  signals.On<wlr_pointer_swipe_end_event>(events.swipe_end, sender(kSwipe, kEnd));
  signals.On<wlr_pointer_pinch_begin_event>(events.pinch_begin, sender(kPinch, kBegin));
  signals.On<wlr_pointer_pinch_update_event>(events.pinch_update, sender(kPinch, kUpdate));
  signals.On<wlr_pointer_pinch_end_event>(events.pinch_end, sender(kPinch, kEnd));
  signals.On<wlr_pointer_hold_begin_event>(events.hold_begin, sender(kHold, kBegin));
  signals.On<wlr_pointer_hold_end_event>(events.hold_end, sender(kHold, kEnd));
}

void Devices::AddTouchscreen(wlr_touch& touch, DeviceId id, Signals& signals) {
  const auto screen = std::make_shared<VirtualTouchscreen>(dispatcher_, VirtualDeviceOptions{id});
  signals.On<wlr_touch_down_event>(touch.events.down, [this, screen](auto& at) {
    screen->Down(at.touch_id, OnScreen(at.x, at.y));
  });
  signals.On<wlr_touch_motion_event>(touch.events.motion, [this, screen](auto& to) {
    screen->Move(to.touch_id, OnScreen(to.x, to.y));
  });
  signals.On<wlr_touch_up_event>(touch.events.up, [screen](auto& up) { screen->Up(up.touch_id); });
  signals.On<wlr_touch_cancel_event>(touch.events.cancel,
                                     [screen](auto& palm) { screen->Cancel(palm.touch_id); });
}

void Devices::AddTablet(wlr_tablet& tablet, DeviceId id, Signals& signals) {
  struct Pen {
    VirtualStylus stylus;
    Pointer state{};
    bool touching = false;
  };
  const std::shared_ptr<Pen> pen(new Pen{{dispatcher_, {id}}});
  const auto move = [this, pen](const auto& event, bool has_x, bool has_y) {
    const Point to = OnScreen(event.x, event.y);
    if (has_x) pen->state.x = to.x;
    if (has_y) pen->state.y = to.y;
    pen->state.tool = ToolOf(*event.tool);
    pen->stylus.Move(pen->state, pen->touching);
  };
  signals.On<wlr_tablet_tool_proximity_event>(tablet.events.proximity, [pen, move](auto& event) {
    pen->touching = false;
    if (event.state == WLR_TABLET_TOOL_PROXIMITY_IN) return move(event, true, true);
    pen->stylus.Leave();
  });
  signals.On<wlr_tablet_tool_tip_event>(tablet.events.tip, [pen, move](auto& event) {
    pen->touching = event.state == WLR_TABLET_TOOL_TIP_DOWN;
    move(event, true, true);
  });
  signals.On<wlr_tablet_tool_axis_event>(tablet.events.axis, [pen, move](auto& event) {
    const auto has = [&](wlr_tablet_tool_axes bit) { return (event.updated_axes & bit) != 0; };
    const auto set = [&](wlr_tablet_tool_axes bit, Axis axis, double value) {
      if (has(bit)) pen->state.axes.Set(axis, static_cast<float>(value));
    };
    set(WLR_TABLET_TOOL_AXIS_PRESSURE, Axis::kPressure, event.pressure);
    set(WLR_TABLET_TOOL_AXIS_DISTANCE, Axis::kDistance, event.distance);
    set(WLR_TABLET_TOOL_AXIS_TILT_X, Axis::kTiltX, event.tilt_x * kRadians);
    set(WLR_TABLET_TOOL_AXIS_TILT_Y, Axis::kTiltY, event.tilt_y * kRadians);
    move(event, has(WLR_TABLET_TOOL_AXIS_X), has(WLR_TABLET_TOOL_AXIS_Y));
  });
  signals.On<wlr_tablet_tool_button_event>(tablet.events.button, [pen](auto& event) {
    pen->stylus.SetButton(static_cast<Button>(event.button), event.state == WLR_BUTTON_PRESSED);
  });
}

Point Devices::OnScreen(double x, double y) const {
  return PointOf(x * screen_.size().width, y * screen_.size().height);
}

}  // namespace inputwire::compositor
