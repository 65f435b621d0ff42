#include "capi/common.h"

namespace {

using inputwire::MotionBatch;
using inputwire::Sample;

// What `get` gives for the event, or 0 for a kind that it does not take.
template <typename Result, typename Get>
Result FieldOf(const inputwire_event* event, Get get) {
  Result result{};
  const auto attempt = [&](const auto* payload) {
    if constexpr (std::is_invocable_v<Get, decltype(*payload)>) {
      if (payload != nullptr) result = static_cast<Result>(get(*payload));
    }
  };
  const inputwire::InputEvent& value = event->value;
  attempt(value.key());
  attempt(value.motion());
  attempt(value.focus());
  attempt(value.capture());
  attempt(value.drag());
  attempt(value.touch_mode());
  attempt(value.dropped());
  return result;
}

Sample SampleOf(const inputwire_event* event, std::size_t index) {
  const MotionBatch* motion = event->value.motion();
  if (motion == nullptr) return {};
  if (index == INPUTWIRE_SAMPLE_BEST)
    return motion->resampled().value_or(Sample{.time = motion->time, .pointers = motion->pointers});
  return index < motion->samples().size() ? motion->samples()[index] : Sample();
}

inputwire::Point PositionOf(const inputwire_event* event) {
  if (const MotionBatch* motion = event->value.motion()) return motion->position();
  return FieldOf<inputwire::Point>(event,
                                   [](const inputwire::DragEvent& drag) { return drag.position; });
}

}  // namespace

inputwire_event_type inputwire_event_get_type(const inputwire_event* event) {
  const inputwire::InputEvent& value = event->value;
  if (value.key() != nullptr) return INPUTWIRE_EVENT_KEY;
  if (value.motion() != nullptr) return INPUTWIRE_EVENT_MOTION;
  if (value.focus() != nullptr) return INPUTWIRE_EVENT_FOCUS;
  if (value.capture() != nullptr) return INPUTWIRE_EVENT_CAPTURE;
  if (value.drag() != nullptr) return INPUTWIRE_EVENT_DRAG;
  return value.touch_mode() != nullptr ? INPUTWIRE_EVENT_TOUCH_MODE : INPUTWIRE_EVENT_DROPPED;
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

uint32_t inputwire_event_get_modifiers(const inputwire_event* event) {
  return FieldOf<uint32_t>(event, [](const auto& each) -> decltype(each.modifiers.bits()) {
    return each.modifiers.bits();
  });
}

inputwire_action inputwire_event_get_action(const inputwire_event* event) {
  if (const inputwire::KeyEvent* key = event->value.key()) {
    return key->action == inputwire::KeyAction::kDown ? INPUTWIRE_ACTION_DOWN : INPUTWIRE_ACTION_UP;
  }
  if (const inputwire::DragEvent* drag = event->value.drag()) {
    if (drag->action == inputwire::DragAction::kMove) return INPUTWIRE_ACTION_MOVE;
    return drag->action == inputwire::DragAction::kDrop ? INPUTWIRE_ACTION_UP
                                                        : INPUTWIRE_ACTION_CANCEL;
  }
  return FieldOf<inputwire_action>(event, [](const MotionBatch& motion) { return motion.action; });
}

uint32_t inputwire_event_get_code(const inputwire_event* event) {
  if (const MotionBatch* motion = event->value.motion()) {
    return motion->action_button != inputwire::Button::kNone
               ? static_cast<uint32_t>(motion->action_button)
               : static_cast<uint32_t>(motion->action_pointer);
  }
  return FieldOf<uint32_t>(event, [](const inputwire::KeyEvent& key) { return key.code; });
}

uint64_t inputwire_event_get_count(const inputwire_event* event) {
  if (const inputwire::KeyEvent* key = event->value.key()) return key->repeat;
  if (const inputwire::DroppedEvent* dropped = event->value.dropped()) return dropped->count;
  uint64_t merged = 0;
  for (size_t i = 0; i < inputwire_event_get_sample_count(event); ++i)
    merged += SampleOf(event, i).merged;
  return merged;
}

bool inputwire_event_get_state(const inputwire_event* event) {
  if (const inputwire::FocusEvent* focus = event->value.focus()) return focus->focused;
  if (const inputwire::CaptureEvent* capture = event->value.capture()) return capture->captured;
  return FieldOf<bool>(event,
                       [](const inputwire::TouchModeEvent& mode) { return mode.touch_mode; });
}

uint32_t inputwire_event_get_held_key(const inputwire_event* event, size_t index) {
  const inputwire::FocusEvent* focus = event->value.focus();
  return focus != nullptr && index < focus->held_keys.size()
             ? static_cast<uint32_t>(focus->held_keys[index].code)
             : 0;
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
  *out = {};
  const std::span pointers = SampleOf(event, sample).pointers;
  if (pointer >= pointers.size()) return false;
  const auto& [id, tool, x, y, axes] = pointers[pointer];
  *out = {static_cast<uint32_t>(id), static_cast<uint32_t>(tool), x, y, axes.mask(), {}};
  for (size_t axis = 0; axis < inputwire::Axes::kSlots; ++axis)
    out->axes[axis] = axes.Get(static_cast<inputwire::Axis>(axis));
  return true;
}
