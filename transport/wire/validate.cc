#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "transport/events/motion.h"
#include "transport/os/safe_text.h"
#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

constexpr Buttons kAllButtons = Buttons::FromBits((1U << 19) - 1);

bool IsKey(KeyCode code) { return code != KeyCode{0} && code <= kMaxKeyCode; }

Problem ValidateTime(Timestamp time) { return InRange(time) ? nullptr : "time is out of range"; }

template <typename Event>
Problem ValidateInput(const Event& event) {
  if (!InRange(event.down_time)) return "down_time is out of range";
  if (event.source > Source::kGamepad) return "source is unknown";
  if (event.display < kFocusedDisplay) return "display is negative";
  return ValidateTime(event.time);
}

// The largest of many floats, four at a time, and by their upper halves alone. So only an event
// with a doubtful number is looked into.
class Largest {
 public:
  // The first `kSkipped` are no floats.
  template <std::size_t kCount, std::size_t kSkipped = 0>
  void Take(const void* floats) {
    static_assert(kCount % 4 == 0 && kSkipped <= 1);
    constexpr std::int16_t kNoSign = INT16_MAX;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kCount; i += 4) {
      Halves halves;
      std::memcpy(&halves, static_cast<const float*>(floats) + i, sizeof halves);
      halves &= i < kSkipped ? Halves{0, 0, 0, kNoSign, 0, kNoSign, 0, kNoSign}
                             : Halves{0, kNoSign, 0, kNoSign, 0, kNoSign, 0, kNoSign};
      largest_ = halves > largest_ ? halves : largest_;
    }
  }

  // Whether all are numbers so small that even a transform's six add up to one in range.
  bool IsSmall() const {
    constexpr auto kLimit =
        std::int16_t{(std::bit_cast<std::int32_t>(kMaxMagnitude / 8) >> 16) - 1};
    const auto large = std::bit_cast<std::array<std::uint64_t, 2>>(largest_ > kLimit);
    return (large[0] | large[1]) == 0;
  }

 private:
  using Halves = std::int16_t __attribute__((vector_size(16)));
  Halves largest_{};
};

[[gnu::cold, gnu::noinline]] Problem ValidateNumbers(const MotionEvent& event) {
  if (!InRange(event.window_transform)) return "window_transform is not numbers within 1e9";
  if (!InRange(event.display_transform)) return "display_transform is not numbers within 1e9";
  if (!InRange(event.precision)) return "precision is not a number within 1e9";
  if (!InRange(event.cursor)) return "cursor is not a number within 1e9";
  bool numbers = true;
  for (const Pointer& pointer : event.pointers) {
    if (!InRange(pointer.x)) return "pointer.x is not a number within 1e9";
    if (!InRange(pointer.y)) return "pointer.y is not a number within 1e9";
    ForEachAxis(pointer.axes.mask(),
                [&](Axis axis) { numbers &= InRange(pointer.axes.Get(axis)); });
  }
  return numbers ? nullptr : "pointer.axes holds what is not a number within 1e9";
}

Problem ValidatePointersAndNumbers(const MotionEvent& event) {
  if (event.pointers.empty() || event.pointers.overflowed()) return "pointer_count is not 1 to 16";
  static_assert(offsetof(MotionEvent, cursor) - offsetof(MotionEvent, window_transform) ==
                14 * sizeof(float));
  Largest largest;
  largest.Take<16>(&event.window_transform);
  PointerIds ids = 0;
  for (const Pointer& pointer : event.pointers) {
    if (pointer.id > kMaxPointerId) return "pointer.id is over 31";
    if ((ids & IdBit(pointer.id)) != 0) return "pointer.id appears twice";
    ids |= IdBit(pointer.id);
    if (pointer.tool > Tool::kPalm) return "pointer.tool is unknown";
    // After the id and the tool come x, y, the mask, which reads as a tiny float, and the axes.
    static_assert(sizeof pointer == (4 + Axes::kSlots) * sizeof(float));
    largest.Take<4, 1>(&pointer);
    if (pointer.axes.mask() == 0) continue;
    largest.Take<Axes::kSlots>(reinterpret_cast<const std::byte*>(&pointer.axes) + sizeof(float));
  }
  if (event.action_pointer > kMaxPointerId) return "action_pointer is over 31";
  if ((event.action == MotionAction::kPointerDown || event.action == MotionAction::kPointerUp) &&
      (ids & IdBit(event.action_pointer)) == 0) {
    return "action_pointer is not among the pointers";
  }
  return largest.IsSmall() ? nullptr : ValidateNumbers(event);
}

}  // namespace

bool InRange(const Transform& transform) {
  // A NaN carries through the sum.
  return InRange(std::abs(transform.xx) + std::abs(transform.xy) + std::abs(transform.dx) +
                 (std::abs(transform.yx) + std::abs(transform.yy) + std::abs(transform.dy)));
}

Problem Validate(const KeyEvent& event) {
  if (event.action > KeyAction::kUp) return "action is unknown";
  if (!IsKey(event.code)) return "code is not 1 to 767";
  return ValidateInput(event);
}

Problem Validate(const MotionEvent& event) {
  if (const Problem problem = ValidateInput(event)) return problem;
  if (event.source == Source::kKeyboard) return "source of a motion is a keyboard";
  if (event.action > MotionAction::kOutside) return "action is unknown";
  if (event.scroll_source > ScrollSource::kContinuous) return "scroll_source is unknown";
  if (event.classification > Classification::kPinch) return "classification is unknown";
  if ((event.action_button != Button::kNone || event.action == MotionAction::kButtonPress ||
       event.action == MotionAction::kButtonRelease) &&
      BitOf(event.action_button).empty()) {
    return "action_button is not a button";
  }
  if (!kAllButtons.Has(event.buttons)) return "buttons holds what is not a button";
  return ValidatePointersAndNumbers(event);
}

Problem Validate(const FocusEvent& event) {
  if (event.display < DisplayId{0}) return "display is negative";
  if (event.held_keys.overflowed()) return "key_count is over 32";
  for (const HeldKey& key : event.held_keys) {
    if (!IsKey(key.code)) return "held_key.code is not 1 to 767";
    if (key.source > Source::kGamepad) return "held_key.source is unknown";
  }
  return ValidateTime(event.time);
}

Problem Validate(const CaptureEvent& event) { return ValidateTime(event.time); }

Problem Validate(const DragEvent& event) {
  if (event.action > DragAction::kDrop) return "action is unknown";
  if (!InRange(event.position)) return "position is not a number within 1e9";
  return ValidateTime(event.time);
}

Problem Validate(const TouchModeEvent& event) { return ValidateTime(event.time); }

Problem Validate(const DroppedEvent& event) { return ValidateTime(event.time); }

Problem Validate(const GestureEvent& event) {
  if (event.kind > GestureKind::kHold) return "kind is unknown";
  if (event.action > GestureAction::kEnd) return "action is unknown";
  if (event.display < kFocusedDisplay) return "display is negative";
  if (event.fingers > kMaxPointers) return "fingers is over 16";
  if (event.fingers == 0 && event.action == GestureAction::kBegin) return "fingers is 0";
  if (!InRange(event.position)) return "position is not a number within 1e9";
  if (!InRange(event.delta)) return "delta is not a number within 1e9";
  if (!InRange(event.scale) || event.scale < 0) return "scale is not a number from 0 to 1e9";
  if (!InRange(event.angle)) return "angle is not a number within 1e9";
  return ValidateTime(event.time);
}

Problem Validate(const TextEvent& event) {
  if (event.display < kFocusedDisplay) return "display is negative";
  if (event.text.empty()) return "text is empty";
  if (event.text.size() > kMaxText) return "text is over 16 KiB";
  if (event.text.find('\0') != std::string::npos) return "text holds a zero byte";
  return IsUtf8(event.text) ? ValidateTime(event.time) : "text is not UTF-8";
}

Problem Validate(const KeyboardEvent& event) { return ValidateTime(event.time); }

Problem Validate(const KeymapEnd& event) { return ValidateTime(event.time); }

Problem Validate(const DeviceEvent& event) {
  for (const Source source : event.info.sources) {
    if (source > Source::kGamepad) return "source is unknown";
  }
  return IsUtf8(event.info.name) ? ValidateTime(event.time) : "name is not UTF-8";
}

Problem Validate(const GeometryEvent& event) {
  if (!InRange(event.width) || event.width < 0) return "width is not a number from 0 to 1e9";
  if (!InRange(event.height) || event.height < 0) return "height is not a number from 0 to 1e9";
  if (!InRange(event.scale) || event.scale <= 0) return "scale is not a positive number within 1e9";
  return ValidateTime(event.time);
}

Problem Validate(const VibrationReply& reply) {
  return reply.result > VibrationResult::kDisconnected ? "result is unknown" : nullptr;
}

Problem Validate(const Finished& finished) {
  if (finished.count == 0) return "count is 0";
  return InRange(finished.read_time) ? nullptr : "read_time is out of range";
}

Problem Validate(const Timeline& timeline) {
  if (!InRange(timeline.gpu_time)) return "gpu_time is out of range";
  if (!InRange(timeline.present_time)) return "present_time is out of range";
  if (timeline.present_time <= timeline.gpu_time) return "present_time is not after gpu_time";
  return ValidateTime(timeline.event_time);
}

Problem Validate(const VibrationRequest& request) {
  if (request.command > VibrationCommand::kCancel) return "command is unknown";
  const Amplitude& amplitude = request.vibration.amplitude;
  if (!InRange(amplitude.strong) || !InRange(amplitude.weak)) return "amplitude is not a number";
  return nullptr;
}

VibrationResult CheckVibration(const Vibration& vibration) {
  const auto& pattern = vibration.pattern;
  const auto is_ever_on_from = [&](std::size_t start) {
    for (std::size_t i = start | 1; i < pattern.size(); i += 2) {
      if (pattern[i].count() > 0) return true;
    }
    return false;
  };
  if (pattern.size() > kMaxPatternSteps) return VibrationResult::kPatternTooLong;
  for (const std::chrono::milliseconds step : pattern) {
    if (step.count() < 0 || step > kMaxPatternStep) return VibrationResult::kBadTime;
  }
  if (!is_ever_on_from(0)) return VibrationResult::kBadTime;
  if (vibration.repeat &&
      (*vibration.repeat < 0 || !is_ever_on_from(static_cast<std::size_t>(*vibration.repeat)))) {
    return VibrationResult::kBadRepeat;
  }
  const auto [strong, weak] = vibration.amplitude;
  const bool usable = strong >= 0 && strong <= 1 && weak >= 0 && weak <= 1 && strong + weak > 0;
  return usable ? VibrationResult::kAccepted : VibrationResult::kBadAmplitude;
}

}  // namespace inputwire::internal
