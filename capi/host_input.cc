// Sending input.

#include <linux/input-event-codes.h>

#include <utility>

#include "capi/mice.h"
#include "transport/wire/message.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

namespace {

using internal::InRange;

// What became of an event; and why, should a virtual device have refused it, which it does not say.
struct Sent {
  Sent(SendResult its_result, const char* its_reason = "the event is out of range")
      : result(its_result), reason(its_reason) {}

  SendResult result;
  const char* reason;
};

Sent Refuse(const char* reason) { return {SendResult::kRefused, reason}; }

constexpr const char* kBadPosition = "x or y is not a number within 1e9";
constexpr const char* kBadMotion = "the relative motion is not a number within 1e9";
constexpr const char* kBadButton = "button is not the code of a mouse's or a pen's button";
constexpr const char* kNoContact = "the contact is not down";
constexpr const char* kNoPen = "the pen is not near";

// For what the dispatcher would have refused with a diagnostic, had it come that far.
int Blame(inputwire_host& host, const char* problem) {
  host.callbacks.OnDiagnostic({Culprit::kHost, std::string("an event is refused: ") + problem});
  return Invalid(problem);
}

// `body` takes the device and the time, and gives a `Sent`.
template <typename Body>
int Send(inputwire_host* host, int32_t number, int64_t time, Body body) {
  return WithHost(host, [&]() -> int {
    if (!InRange(TimeOf(time))) return Blame(*host, "time is negative, or too far in the future");
    if (number < 0 && !host->devices.contains(DeviceId{number}))
      return Blame(*host, "device is negative, and is not an injector");
    std::string reason;
    {
      // Callbacks wait, since one that sends would overwrite the reason.
      const EventSink::Batch batch(host->dispatcher);
      const std::shared_ptr<Device> device = DeviceOf(*host, number);
      DropReason& dropped = host->drop_reason;
      dropped.length = 0;
      const Sent sent = body(*device, TimeOf(time));
      if (sent.result != SendResult::kRefused) return static_cast<int>(sent.result);
      reason = dropped.length > 0 ? std::string(dropped.text.data(), dropped.length) : sent.reason;
    }
    return Invalid(reason);
  });
}

bool IsGamepadButton(uint32_t code) {
  return (code >= BTN_JOYSTICK && code <= BTN_THUMBR) ||
         (code >= BTN_DPAD_UP && code <= BTN_DPAD_RIGHT) ||
         (code >= BTN_TRIGGER_HAPPY1 && code <= BTN_TRIGGER_HAPPY40);
}

const char* ButtonProblem(uint32_t button, bool pressed) {
  if (BitOf(Narrow<Button>(button)).empty()) return kBadButton;
  return pressed ? "the button is down already" : "the button is not down";
}

Axes AxesOf(const inputwire_pointer& given) {
  Axes axes;
  for (size_t axis = 0; axis < Axes::kSlots; ++axis) {
    if ((given.axis_mask >> axis & 1) != 0) axes.Set(static_cast<Axis>(axis), given.axes[axis]);
  }
  return axes;
}

Pointer PointerOf(const inputwire_pointer& given) {
  return {Narrow<PointerId>(given.id), Narrow<Tool>(given.tool), given.x, given.y, AxesOf(given)};
}

// Null if its numbers are in range.
const char* NumberProblem(Point position, const Axes& axes) {
  if (!InRange(position)) return kBadPosition;
  for (size_t axis = 0; axis < Axes::kSlots; ++axis) {
    if (!InRange(axes.Get(static_cast<Axis>(axis)))) return "an axis is not a number within 1e9";
  }
  return nullptr;
}

TouchPoint TouchOf(const inputwire_pointer& finger) {
  return {static_cast<int32_t>(finger.id), {finger.x, finger.y}, AxesOf(finger)};
}

int Land(inputwire_host* host, int32_t number, const TouchPoint& touch, int64_t time) {
  return Send(host, number, time, [&](Device& device, Timestamp at) -> Sent {
    if (const char* problem = NumberProblem(touch.position, touch.axes)) return Refuse(problem);
    const SendResult result = device.Get(device.touchscreen).Land(touch, at);
    if (result != SendResult::kRefused) ++device.contacts;
    return {result, device.contacts == kMaxPointers ? "16 contacts are down already"
                                                    : "the contact is down already"};
  });
}

int Slide(inputwire_host* host, int32_t number, std::span<const TouchPoint> touches, int64_t time) {
  return Send(host, number, time, [&](Device& device, Timestamp at) -> Sent {
    const SendResult result = device.Get(device.touchscreen).MoveTogether(touches, at);
    if (result != SendResult::kRefused) return result;
    for (const TouchPoint& touch : touches) {
      if (const char* problem = NumberProblem(touch.position, touch.axes)) return Refuse(problem);
    }
    return Refuse(kNoContact);
  });
}

int Lift(inputwire_host* host, int32_t number, int32_t contact, int64_t time, bool cancel) {
  return Send(host, number, time, [&](Device& device, Timestamp at) -> Sent {
    VirtualTouchscreen& screen = device.Get(device.touchscreen);
    const SendResult result = cancel ? screen.Cancel(contact, at) : screen.Up(contact, at);
    if (result != SendResult::kRefused) --device.contacts;
    return {result, kNoContact};
  });
}

int Scroll(inputwire_host* host, int32_t number, const ScrollStep& step, int64_t time) {
  return Send(host, number, time, [&](Device& device, Timestamp at) -> Sent {
    if (step.source > ScrollSource::kContinuous) return Refuse("the scroll's source is unknown");
    return {CursorOf(*host, device).Scroll(device.id, step, at),
            "the scroll's amount is not a number within 1e9"};
  });
}

int Key(inputwire_host* host, int32_t number, Source source, uint32_t code, bool pressed,
        int64_t time) {
  return Send(host, number, time, [&](Device& device, Timestamp at) -> Sent {
    return device.sink.SendKey({.time = at,
                                .device = device.id,
                                .source = source,
                                .display = device.display,
                                .action = pressed ? KeyAction::kDown : KeyAction::kUp,
                                .code = Narrow<KeyCode>(code)});
  });
}

}  // namespace

int inputwire_host_key(inputwire_host* host, int32_t device, uint32_t code, bool pressed,
                       int64_t time) {
  return Key(host, device, IsGamepadButton(code) ? Source::kGamepad : Source::kKeyboard, code,
             pressed, time);
}

int inputwire_host_text(inputwire_host* host, int32_t device, const char* text, int64_t time) {
  UseSeat(host);
  if (text == nullptr) return IsNull("text");
  return Send(host, device, time, [&](Device& from, Timestamp at) -> Sent {
    return from.sink.SendText(
        {.time = at, .device = from.id, .display = from.display, .text = text});
  });
}

int inputwire_host_mouse_move(inputwire_host* host, int32_t device, float x, float y,
                              float relative_x, float relative_y, int64_t time) {
  return Send(host, device, time, [&](Device& from, Timestamp at) -> Sent {
    const auto display =
        from.display != kFocusedDisplay ? std::optional(from.display) : std::nullopt;
    Cursor& cursor = CursorOf(*host, from);
    host->last_moved_mouse = from.id;
    return {cursor.MoveTo(from.id, {x, y}, {relative_x, relative_y}, at, display),
            from.display < kFocusedDisplay ? "the device's display is below -1"
            : InRange(Point{x, y})         ? kBadMotion
                                           : kBadPosition};
  });
}

int inputwire_host_mouse_move_by(inputwire_host* host, int32_t device, float dx, float dy,
                                 float raw_x, float raw_y, int64_t time) {
  UseSeat(host);
  return Send(host, device, time, [&](Device& from, Timestamp at) -> Sent {
    Cursor& cursor = CursorOf(*host, from);
    host->last_moved_mouse = from.id;
    return {cursor.MoveBy(from.id, {dx, dy}, {raw_x, raw_y}, at), kBadMotion};
  });
}

int inputwire_host_mouse_button(inputwire_host* host, int32_t device, uint32_t button, bool pressed,
                                int64_t time) {
  return Send(host, device, time, [&](Device& from, Timestamp at) -> Sent {
    return {CursorOf(*host, from).SetButton(from.id, Narrow<Button>(button), pressed, at),
            ButtonProblem(button, pressed)};
  });
}

int inputwire_host_mouse_scroll(inputwire_host* host, int32_t device, float x, float y,
                                int64_t time) {
  return Scroll(host, device, {.detents = {x, y}}, time);
}

int inputwire_host_scroll(inputwire_host* host, const inputwire_scroll* scroll) {
  UseSeat(host);
  const auto known = Read(scroll, "scroll");
  if (!known) return INPUTWIRE_ERROR_INVALID;
  const ScrollStep step{{known->x, known->y},
                        {known->pixels_x, known->pixels_y},
                        Narrow<ScrollSource>(known->source)};
  return Scroll(host, known->device, step, known->time);
}

int inputwire_host_gesture(inputwire_host* host, const inputwire_gesture* gesture) {
  UseSeat(host);
  const auto known = Read(gesture, "gesture");
  if (!known) return INPUTWIRE_ERROR_INVALID;
  if (known->action > INPUTWIRE_ACTION_CANCEL)
    return Invalid("a gesture's action is DOWN, MOVE, UP or CANCEL");
  return Send(host, known->device, known->time, [&](Device& from, Timestamp at) -> Sent {
    constexpr std::array kActions{GestureAction::kBegin, GestureAction::kUpdate,
                                  GestureAction::kEnd, GestureAction::kEnd};
    GestureEvent event{.time = at,
                       .device = from.id,
                       .kind = Narrow<GestureKind>(known->kind),
                       .action = kActions[known->action],
                       .fingers = static_cast<uint8_t>(std::min(known->fingers, 255U)),
                       .delta = {known->dx, known->dy},
                       .scale = known->scale != 0 ? known->scale : 1,
                       .angle = known->angle};
    event.flags.Set(EventFlag::kCanceled, known->action == INPUTWIRE_ACTION_CANCEL);
    return CursorOf(*host, from).Gesture(event);
  });
}

int inputwire_host_gamepad_sensor(inputwire_host* host, const inputwire_sensor* sample) {
  UseSeat(host);
  const auto known = Read(sample, "sample");
  if (!known) return INPUTWIRE_ERROR_INVALID;
  const auto vector = [](inputwire_vector given) { return Vector3{given.x, given.y, given.z}; };
  return Send(host, known->device, known->time, [&](Device& from, Timestamp at) -> Sent {
    return from.sink.SendSensor({.time = at,
                                 .device = from.id,
                                 .display = from.display,
                                 .span = Duration(known->span),
                                 .angular_velocity = vector(known->angular_velocity),
                                 .acceleration = vector(known->acceleration)});
  });
}

int inputwire_host_touch_down(inputwire_host* host, int32_t device, int32_t contact, float x,
                              float y, int64_t time) {
  return Land(host, device, {contact, {x, y}}, time);
}

int inputwire_host_touch_down_with_axes(inputwire_host* host, int32_t device,
                                        const inputwire_pointer* finger, int64_t time) {
  UseSeat(host);
  return finger != nullptr ? Land(host, device, TouchOf(*finger), time) : IsNull("finger");
}

int inputwire_host_touch_move(inputwire_host* host, int32_t device, int32_t contact, float x,
                              float y, int64_t time) {
  const TouchPoint touch{contact, {x, y}};
  return Slide(host, device, {&touch, 1}, time);
}

int inputwire_host_touch_move_with_axes(inputwire_host* host, int32_t device,
                                        const inputwire_pointer* fingers, size_t count,
                                        int64_t time) {
  UseSeat(host);
  if (fingers == nullptr) return IsNull("fingers");
  if (count == 0 || count > kMaxPointers) return Invalid("count is not from 1 to 16");
  InlineVector<TouchPoint, kMaxPointers> touches;
  for (const inputwire_pointer& finger : std::span(fingers, count))
    touches.push_back(TouchOf(finger));
  return Slide(host, device, {touches.begin(), touches.end()}, time);
}

int inputwire_host_touch_up(inputwire_host* host, int32_t device, int32_t contact, int64_t time) {
  return Lift(host, device, contact, time, false);
}

int inputwire_host_touch_cancel(inputwire_host* host, int32_t device, int32_t contact,
                                int64_t time) {
  UseSeat(host);
  return Lift(host, device, contact, time, true);
}

int inputwire_host_stylus_move(inputwire_host* host, int32_t device, const inputwire_pointer* pen,
                               bool touching, int64_t time) {
  UseSeat(host);
  if (pen == nullptr) return IsNull("pen");
  return Send(host, device, time, [&](Device& from, Timestamp at) -> Sent {
    const Pointer now = PointerOf(*pen);
    if (const char* problem = NumberProblem(now.position(), now.axes)) return Refuse(problem);
    if (now.tool > Tool::kPalm) return Refuse("the pen's tool is unknown");
    from.pen_is_near = true;
    return from.Get(from.stylus).Move(now, touching, at);
  });
}

int inputwire_host_stylus_button(inputwire_host* host, int32_t device, uint32_t button,
                                 bool pressed, int64_t time) {
  UseSeat(host);
  return Send(host, device, time, [&](Device& from, Timestamp at) -> Sent {
    return {from.Get(from.stylus).SetButton(Narrow<Button>(button), pressed, at),
            from.pen_is_near ? ButtonProblem(button, pressed) : kNoPen};
  });
}

int inputwire_host_stylus_leave(inputwire_host* host, int32_t device, int64_t time) {
  UseSeat(host);
  return Send(host, device, time, [&](Device& from, Timestamp at) -> Sent {
    from.pen_is_near = false;
    return {from.Get(from.stylus).Leave(at), kNoPen};
  });
}

int inputwire_host_gamepad_button(inputwire_host* host, int32_t device, uint32_t button,
                                  bool pressed, int64_t time) {
  UseSeat(host);
  return Key(host, device, Source::kGamepad, button, pressed, time);
}

int inputwire_host_gamepad_axes(inputwire_host* host, int32_t device,
                                const inputwire_pointer* changed, int64_t time) {
  UseSeat(host);
  constexpr uint32_t kGamepadAxes =
      (2U << INPUTWIRE_AXIS_HAT_Y) - (1U << INPUTWIRE_AXIS_LEFT_STICK_X);
  if (changed == nullptr) return IsNull("changed");
  if ((changed->axis_mask & ~kGamepadAxes) != 0) return Invalid("an axis is not a gamepad's");
  return Send(host, device, time, [&](Device& from, Timestamp at) -> Sent {
    return {from.Get(from.gamepad).SetAxes(AxesOf(*changed), at),
            "a stick or hat is outside -1 to 1, or a trigger outside 0 to 1"};
  });
}

int inputwire_host_motion(inputwire_host* host, const inputwire_motion* motion) {
  const auto known = Read(motion, "motion");
  if (!known) return INPUTWIRE_ERROR_INVALID;
  if (known->pointers == nullptr && known->pointer_count > 0) return IsNull("pointers");
  if (known->pointer_count > kMaxPointers)
    return WithHost(host, [&] { return Blame(*host, "pointer_count is over 16"); });
  return Send(host, known->device, known->time, [&](Device& from, Timestamp at) -> Sent {
    MotionEvent event{.time = at,
                      .device = from.id,
                      .source = Narrow<Source>(known->source),
                      .display = from.display,
                      .action = Narrow<MotionAction>(known->action)};
    if (event.action == MotionAction::kButtonPress ||
        event.action == MotionAction::kButtonRelease) {
      event.action_button = Narrow<Button>(known->code);
    } else {
      event.action_pointer = Narrow<PointerId>(known->code);
    }
    for (const inputwire_pointer& given : std::span(known->pointers, known->pointer_count))
      event.pointers.push_back(PointerOf(given));
    return from.sink.SendMotion(event);
  });
}

void inputwire_host_cancel_input(inputwire_host* host) {
  WithHost(host, [&] { host->dispatcher.CancelInput(); });
}

void inputwire_host_begin_batch(inputwire_host* host) {
  WithHost(host, [&] {
    if (host->batch_depth++ == 0) host->batch.emplace(host->dispatcher);
  });
}

void inputwire_host_end_batch(inputwire_host* host) {
  WithHost(host, [&] {
    if (host->batch_depth == 0) return Failure<void>(Invalid("no batch has begun"));
    // This holds the callbacks back until `batch` is free for them to use.
    const EventSink::Batch outer(host->dispatcher);
    if (--host->batch_depth == 0) host->batch.reset();
  });
}
