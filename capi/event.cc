#include "capi/common.h"
#include "transport/wire/message.h"

namespace {

using inputwire::MotionBatch;
using inputwire::Sample;
using inputwire::capi::Fill;

const inputwire::InputEvent& ValueOf(const inputwire_event* event) {
  if (event != nullptr) return event->value;
  inputwire::capi::IsNull("event");
  static const inputwire::InputEvent none;
  return none;
}

static_assert(inputwire::internal::kAllExtras.bits() ==
              (INPUTWIRE_EXTRA_GESTURES | INPUTWIRE_EXTRA_TEXT | INPUTWIRE_EXTRA_KEYBOARD |
               INPUTWIRE_EXTRA_DEVICES | INPUTWIRE_EXTRA_GEOMETRY | INPUTWIRE_EXTRA_WINDOWS |
               INPUTWIRE_EXTRA_GAMEPAD_FOCUS | INPUTWIRE_EXTRA_SENSORS));

auto TypeOf(const inputwire::KeyEvent& /*event*/) { return INPUTWIRE_EVENT_KEY; }
auto TypeOf(const inputwire::MotionBatch& /*event*/) { return INPUTWIRE_EVENT_MOTION; }
auto TypeOf(const inputwire::FocusEvent& /*event*/) { return INPUTWIRE_EVENT_FOCUS; }
auto TypeOf(const inputwire::CaptureEvent& /*event*/) { return INPUTWIRE_EVENT_CAPTURE; }
auto TypeOf(const inputwire::DragEvent& /*event*/) { return INPUTWIRE_EVENT_DRAG; }
auto TypeOf(const inputwire::TouchModeEvent& /*event*/) { return INPUTWIRE_EVENT_TOUCH_MODE; }
auto TypeOf(const inputwire::DroppedEvent& /*event*/) { return INPUTWIRE_EVENT_DROPPED; }
auto TypeOf(const inputwire::GestureEvent& /*event*/) { return INPUTWIRE_EVENT_GESTURE; }
auto TypeOf(const inputwire::TextEvent& /*event*/) { return INPUTWIRE_EVENT_TEXT; }
auto TypeOf(const inputwire::KeyboardEvent& /*event*/) { return INPUTWIRE_EVENT_KEYBOARD; }
auto TypeOf(const inputwire::KeymapEvent& /*event*/) { return INPUTWIRE_EVENT_KEYMAP; }
auto TypeOf(const inputwire::DeviceEvent& /*event*/) { return INPUTWIRE_EVENT_DEVICE; }
auto TypeOf(const inputwire::GeometryEvent& /*event*/) { return INPUTWIRE_EVENT_GEOMETRY; }
auto TypeOf(const inputwire::GamepadFocusEvent& /*event*/) { return INPUTWIRE_EVENT_GAMEPAD_FOCUS; }
auto TypeOf(const inputwire::SensorEvent& /*event*/) { return INPUTWIRE_EVENT_SENSOR; }

// What `get` gives for the event, or 0 for a kind that it does not take.
template <typename Result, typename Get>
Result FieldOf(const inputwire_event* event, Get get) {
  Result result{};
  inputwire::internal::Visit(ValueOf(event), [&](const auto& payload) {
    if constexpr (std::is_invocable_v<Get, decltype(payload)>)
      result = static_cast<Result>(get(payload));
  });
  return result;
}

Sample SampleOf(const inputwire_event* event, std::size_t index) {
  const MotionBatch* motion = ValueOf(event).motion();
  if (motion == nullptr) return {};
  if (index == INPUTWIRE_SAMPLE_BEST)
    return motion->resampled().value_or(Sample{.time = motion->time, .pointers = motion->pointers});
  return index < motion->samples().size() ? motion->samples()[index] : Sample();
}

inputwire::HeldKey HeldKeyOf(const inputwire_event* event, std::size_t index) {
  const inputwire::FocusEvent* focus = ValueOf(event).focus();
  return focus != nullptr && index < focus->held_keys.size() ? focus->held_keys[index]
                                                             : inputwire::HeldKey();
}

inputwire::Point PositionOf(const inputwire_event* event) {
  if (const MotionBatch* motion = ValueOf(event).motion()) return motion->position();
  if (const inputwire::GestureEvent* gesture = ValueOf(event).gesture()) return gesture->position;
  return FieldOf<inputwire::Point>(event,
                                   [](const inputwire::DragEvent& drag) { return drag.position; });
}

inputwire_action ActionOf(const inputwire::GestureEvent& gesture) {
  if (gesture.action == inputwire::GestureAction::kBegin) return INPUTWIRE_ACTION_DOWN;
  if (gesture.action == inputwire::GestureAction::kUpdate) return INPUTWIRE_ACTION_MOVE;
  return gesture.flags.Has(inputwire::EventFlag::kCanceled) ? INPUTWIRE_ACTION_CANCEL
                                                            : INPUTWIRE_ACTION_UP;
}

}  // namespace

inputwire_event_type inputwire_event_get_type(const inputwire_event* event) {
  inputwire_event_type type{};
  inputwire::internal::Visit(ValueOf(event), [&](const auto& payload) { type = TypeOf(payload); });
  return type;
}

int64_t inputwire_event_get_time(const inputwire_event* event) {
  return FieldOf<int64_t>(event,
                          [](const auto& each) { return each.time.time_since_epoch().count(); });
}

int32_t inputwire_event_get_device(const inputwire_event* event) {
  return FieldOf<int32_t>(event,
                          [](const auto& each) -> decltype(each.device) { return each.device; });
}

inputwire_source inputwire_event_get_source(const inputwire_event* event) {
  return FieldOf<inputwire_source>(
      event, [](const auto& each) -> decltype(each.source) { return each.source; });
}

uint32_t inputwire_event_get_flags(const inputwire_event* event) {
  return FieldOf<uint32_t>(
      event, [](const auto& each) -> decltype(each.flags.bits()) { return each.flags.bits(); });
}

int32_t inputwire_event_get_display(const inputwire_event* event) {
  return FieldOf<int32_t>(event,
                          [](const auto& each) -> decltype(each.display) { return each.display; });
}

uint64_t inputwire_event_get_id(const inputwire_event* event) {
  return FieldOf<uint64_t>(event, [](const auto& each) { return each.id; });
}

int64_t inputwire_event_get_down_time(const inputwire_event* event) {
  const auto time = FieldOf<inputwire::Timestamp>(
      event, [](const auto& each) -> decltype(each.down_time) { return each.down_time; });
  return time.time_since_epoch().count();
}

uint32_t inputwire_event_get_window(const inputwire_event* event) {
  return FieldOf<uint32_t>(event,
                           [](const auto& each) -> decltype(each.window) { return each.window; });
}

uint32_t inputwire_event_get_modifiers(const inputwire_event* event) {
  if (const auto* keyboard = ValueOf(event).keyboard()) return keyboard->state.modifiers.bits();
  return FieldOf<uint32_t>(event, [](const auto& each) -> decltype(each.modifiers.bits()) {
    return each.modifiers.bits();
  });
}

inputwire_action inputwire_event_get_action(const inputwire_event* event) {
  if (const inputwire::KeyEvent* key = ValueOf(event).key()) {
    return key->action == inputwire::KeyAction::kDown ? INPUTWIRE_ACTION_DOWN : INPUTWIRE_ACTION_UP;
  }
  if (const inputwire::DragEvent* drag = ValueOf(event).drag()) {
    if (drag->action == inputwire::DragAction::kMove) return INPUTWIRE_ACTION_MOVE;
    return drag->action == inputwire::DragAction::kDrop ? INPUTWIRE_ACTION_UP
                                                        : INPUTWIRE_ACTION_CANCEL;
  }
  if (const inputwire::GestureEvent* gesture = ValueOf(event).gesture()) return ActionOf(*gesture);
  return FieldOf<inputwire_action>(event, [](const MotionBatch& motion) { return motion.action; });
}

uint32_t inputwire_event_get_code(const inputwire_event* event) {
  if (const MotionBatch* motion = ValueOf(event).motion()) {
    return motion->action_button != inputwire::Button::kNone
               ? static_cast<uint32_t>(motion->action_button)
               : static_cast<uint32_t>(motion->action_pointer);
  }
  return FieldOf<uint32_t>(event, [](const inputwire::KeyEvent& key) { return key.code; });
}

uint64_t inputwire_event_get_count(const inputwire_event* event) {
  if (const inputwire::KeyEvent* key = ValueOf(event).key()) return key->repeat;
  if (const inputwire::DroppedEvent* dropped = ValueOf(event).dropped()) return dropped->count;
  if (const inputwire::GestureEvent* gesture = ValueOf(event).gesture()) return gesture->merged;
  if (const inputwire::SensorEvent* sensor = ValueOf(event).sensor()) return sensor->merged;
  uint64_t merged = 0;
  for (size_t i = 0; i < inputwire_event_get_sample_count(event); ++i)
    merged += SampleOf(event, i).merged;
  return merged;
}

bool inputwire_event_get_state(const inputwire_event* event) {
  if (const inputwire::FocusEvent* focus = ValueOf(event).focus()) return focus->focused;
  if (const inputwire::CaptureEvent* capture = ValueOf(event).capture()) return capture->captured;
  if (const inputwire::DeviceEvent* device = ValueOf(event).device()) return device->present;
  if (const auto* gamepads = ValueOf(event).gamepad_focus()) return gamepads->focused;
  return FieldOf<bool>(event,
                       [](const inputwire::TouchModeEvent& mode) { return mode.touch_mode; });
}

uint32_t inputwire_event_get_held_key(const inputwire_event* event, size_t index) {
  return static_cast<uint32_t>(HeldKeyOf(event, index).code);
}

int32_t inputwire_event_get_held_key_device(const inputwire_event* event, size_t index) {
  return static_cast<int32_t>(HeldKeyOf(event, index).device);
}

inputwire_source inputwire_event_get_held_key_source(const inputwire_event* event, size_t index) {
  return static_cast<inputwire_source>(HeldKeyOf(event, index).source);
}

uint32_t inputwire_event_get_held_button(const inputwire_event* event, size_t index) {
  auto held =
      FieldOf<inputwire::Buttons>(event, [](const MotionBatch& motion) { return motion.buttons; });
  for (; index > 0 && FirstOf(held) != inputwire::Button::kNone; --index)
    held.Set(BitOf(FirstOf(held)), false);
  return static_cast<uint32_t>(FirstOf(held));
}

inputwire_scroll_source inputwire_event_get_scroll_source(const inputwire_event* event) {
  return FieldOf<inputwire_scroll_source>(
      event, [](const MotionBatch& motion) { return motion.scroll_source; });
}

float inputwire_event_get_x(const inputwire_event* event) { return PositionOf(event).x; }

float inputwire_event_get_y(const inputwire_event* event) { return PositionOf(event).y; }

double inputwire_event_get_sum(const inputwire_event* event, inputwire_axis axis) {
  if (axis >= inputwire::Axes::kSlots) return 0;
  return FieldOf<double>(event, [&](const MotionBatch& motion) {
    return motion.Sum(static_cast<inputwire::Axis>(axis));
  });
}

size_t inputwire_event_get_pointer_count(const inputwire_event* event) {
  return SampleOf(event, INPUTWIRE_SAMPLE_BEST).pointers.size();
}

size_t inputwire_event_get_sample_count(const inputwire_event* event) {
  return FieldOf<size_t>(event, [](const MotionBatch& motion) { return motion.samples().size(); });
}

int64_t inputwire_event_get_sample_time(const inputwire_event* event, size_t sample) {
  return SampleOf(event, sample).time.time_since_epoch().count();
}

bool inputwire_event_get_pointer(const inputwire_event* event, size_t sample, size_t pointer,
                                 inputwire_pointer* out) {
  if (out == nullptr) return inputwire::capi::Failure<bool>(inputwire::capi::IsNull("out"));
  *out = {};
  const std::span pointers = SampleOf(event, sample).pointers;
  if (pointer >= pointers.size()) return false;
  const auto& [id, tool, x, y, axes] = pointers[pointer];
  *out = {static_cast<uint32_t>(id), static_cast<uint32_t>(tool), x, y, axes.mask(), {}};
  for (size_t axis = 0; axis < inputwire::Axes::kSlots; ++axis)
    out->axes[axis] = axes.Get(static_cast<inputwire::Axis>(axis));
  return true;
}

const char* inputwire_event_get_text(const inputwire_event* event) {
  if (const inputwire::TextEvent* text = ValueOf(event).text()) return text->text.c_str();
  return FieldOf<const char*>(
      event, [](const inputwire::KeymapEvent& keymap) { return keymap.keymap->c_str(); });
}

bool inputwire_event_get_gesture(const inputwire_event* event, inputwire_gesture* out) {
  return Fill(ValueOf(event).gesture(), out, [](const inputwire::GestureEvent& gesture) {
    return inputwire_gesture{.size = 0,
                             .time = gesture.time.time_since_epoch().count(),
                             .device = static_cast<int32_t>(gesture.device),
                             .kind = static_cast<uint32_t>(gesture.kind),
                             .action = ActionOf(gesture),
                             .fingers = gesture.fingers,
                             .dx = gesture.delta.x,
                             .dy = gesture.delta.y,
                             .scale = gesture.scale,
                             .angle = gesture.angle};
  });
}

bool inputwire_event_get_keyboard_state(const inputwire_event* event,
                                        inputwire_keyboard_state* out) {
  return Fill(ValueOf(event).keyboard(), out, [](const inputwire::KeyboardEvent& keyboard) {
    const inputwire::KeyboardState& state = keyboard.state;
    return inputwire_keyboard_state{
        0, state.depressed, state.latched, state.locked, state.group, state.modifiers.bits(), 0};
  });
}

bool inputwire_event_get_device_info(const inputwire_event* event, inputwire_device_info* out) {
  return Fill(ValueOf(event).device(), out, [](const inputwire::DeviceEvent& device) {
    return inputwire::capi::ToC(device.info);
  });
}

bool inputwire_event_get_geometry(const inputwire_event* event, inputwire_geometry* out) {
  return Fill(ValueOf(event).geometry(), out, [](const inputwire::GeometryEvent& geometry) {
    return inputwire_geometry{0, geometry.width, geometry.height, geometry.scale, 0};
  });
}

bool inputwire_event_get_sensor(const inputwire_event* event, inputwire_sensor* out) {
  return Fill(ValueOf(event).sensor(), out, [](const inputwire::SensorEvent& sensor) {
    return inputwire_sensor{.size = 0,
                            .time = sensor.time.time_since_epoch().count(),
                            .span = sensor.span.count(),
                            .angular_velocity = inputwire::capi::ToC(sensor.angular_velocity),
                            .acceleration = inputwire::capi::ToC(sensor.acceleration),
                            .device = static_cast<int32_t>(sensor.device),
                            .reserved = 0};
  });
}
