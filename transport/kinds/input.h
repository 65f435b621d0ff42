#pragma once

// What devices send, but for motions.

#include "transport/kinds/kind.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {

template <>
struct Kind<KeyEvent> {
  static constexpr wire::Type kType{0x100};
  static constexpr std::string_view kName = "key";
  static constexpr auto kAccessor = &InputEvent::key;
  static constexpr Extras kExtra{};
  static constexpr Role kRole = Role::kInput;
  static constexpr Merging kMerging = Merging::kNever;

  // Followed by the signature, if it has one.
  struct Body {
    wire::Input input;
    KeyCode code;
    std::uint8_t padding[6];
    std::uint32_t scan_code;
    std::uint32_t repeat;
  };
  static_assert(sizeof(Body) == 56 && offsetof(Body, code) == 40 &&
                offsetof(Body, scan_code) == 48 && offsetof(Body, repeat) == 52);

  static void Write(const KeyEvent& event, Writer& writer) {
    writer.Put(Body{{EventPart(event), Nanoseconds(event.down_time), event.device, event.display,
                     event.flags.bits(), event.modifiers.bits(), event.source, Byte(event.action),
                     Byte(event.signature.has_value()), 0},
                    event.code,
                    {},
                    event.scan_code,
                    event.repeat});
    if (event.signature) writer.Put(*event.signature);
  }

  static Problem Read(Reader& reader, KeyEvent& event) {
    const auto key = reader.Take<Body>();
    event.code = key.code;
    event.scan_code = key.scan_code;
    event.repeat = key.repeat;
    return ReadInputPart(key.input, KeyAction::kUp, reader, event);
  }

  static Problem Validate(const KeyEvent& event) {
    if (event.action > KeyAction::kUp) return "action is unknown";
    if (!IsKey(event.code)) return "code is not 1 to 767";
    return ValidateInputPart(event);
  }
};

template <>
struct Kind<GestureEvent> {
  static constexpr wire::Type kType{0x108};
  static constexpr std::string_view kName = "gesture";
  static constexpr auto kAccessor = &InputEvent::gesture;
  static constexpr Extras kExtra = Extra::kGestures;
  static constexpr Role kRole = Role::kInput;
  static constexpr Merging kMerging = Merging::kDeltasAddUp;

  struct Body {
    wire::Event event;
    DeviceId device;
    DisplayId display;
    std::uint16_t flags;
    std::uint16_t modifiers;
    GestureKind kind;
    GestureAction action;
    std::uint8_t fingers;
    std::uint8_t padding;
    Point position;
    Point delta;
    float scale;
    float angle;
    std::uint32_t merged;
    std::uint32_t more_padding;
  };
  static_assert(sizeof(Body) == 64 && offsetof(Body, kind) == 28 &&
                offsetof(Body, position) == 32 && offsetof(Body, merged) == 56);

  static void Write(const GestureEvent& event, Writer& writer) {
    writer.Put(Body{EventPart(event), event.device, event.display, event.flags.bits(),
                    event.modifiers.bits(), event.kind, event.action, event.fingers, 0,
                    event.position, event.delta, event.scale, event.angle, event.merged, 0});
  }

  static Problem Read(Reader& reader, GestureEvent& event) {
    const auto gesture = reader.Take<Body>();
    event = {.device = gesture.device,
             .display = gesture.display,
             .kind = gesture.kind,
             .action = gesture.action,
             .fingers = gesture.fingers,
             .flags = EventFlags::FromBits(gesture.flags),
             .modifiers = Modifiers::FromBits(gesture.modifiers),
             .merged = gesture.merged,
             .position = gesture.position,
             .delta = gesture.delta,
             .scale = gesture.scale,
             .angle = gesture.angle};
    const bool known = event.kind <= GestureKind::kHold && event.action <= GestureAction::kEnd;
    return known ? nullptr : kLaterVersion;
  }

  static Problem Validate(const GestureEvent& event) {
    if (event.kind > GestureKind::kHold) return "kind is unknown";
    if (event.action > GestureAction::kEnd) return "action is unknown";
    if (event.display < kFocusedDisplay) return "display is negative";
    if (event.fingers > kMaxPointers) return "fingers is over 16";
    if (event.fingers == 0 && event.action == GestureAction::kBegin) return "fingers is 0";
    if (!InRange(event.position)) return "position is not a number within 1e9";
    if (!InRange(event.delta)) return "delta is not a number within 1e9";
    if (!InRange(event.scale) || event.scale < 0) return "scale is not a number from 0 to 1e9";
    if (!InRange(event.angle)) return "angle is not a number within 1e9";
    return nullptr;
  }

  static std::optional<StreamId> RunOf(const GestureEvent& event) {
    return event.action == GestureAction::kUpdate ? std::optional(StreamId()) : std::nullopt;
  }

  static bool CanMerge(const GestureEvent& older, const GestureEvent& newer) {
    return older.flags == newer.flags && older.modifiers == newer.modifiers;
  }

  static void UpdateDeltas(GestureEvent& event, auto update) {
    event.delta = {update(0, event.delta.x), update(1, event.delta.y)};
    event.angle = update(2, event.angle);
  }
};

template <>
struct Kind<SensorEvent> {
  static constexpr wire::Type kType{0x10f};
  static constexpr std::string_view kName = "sensor";
  static constexpr auto kAccessor = &InputEvent::sensor;
  static constexpr Extras kExtra = Extra::kSensors;
  static constexpr Role kRole = Role::kInput;
  static constexpr Merging kMerging = Merging::kDeltasAddUp;

  struct Body {
    wire::Event event;
    DeviceId device;
    DisplayId display;
    std::uint16_t flags;
    std::uint16_t padding;
    std::uint32_t merged;
    std::int64_t span;
    Vector3 angular_velocity;
    Vector3 acceleration;
  };
  static_assert(sizeof(Body) == 64 && offsetof(Body, merged) == 28 && offsetof(Body, span) == 32 &&
                offsetof(Body, acceleration) == 52);

  static void Write(const SensorEvent& event, Writer& writer) {
    writer.Put(Body{EventPart(event), event.device, event.display, event.flags.bits(), 0,
                    event.merged, event.span.count(), event.angular_velocity, event.acceleration});
  }

  static Problem Read(Reader& reader, SensorEvent& event) {
    const auto sample = reader.Take<Body>();
    event = {.device = sample.device,
             .display = sample.display,
             .flags = EventFlags::FromBits(sample.flags),
             .span = Duration(sample.span),
             .angular_velocity = sample.angular_velocity,
             .acceleration = sample.acceleration,
             .merged = sample.merged};
    return nullptr;
  }

  static Problem Validate(const SensorEvent& event) {
    const auto in_range = [](Vector3 v) { return InRange(v.x) && InRange(v.y) && InRange(v.z); };
    if (event.display < kFocusedDisplay) return "display is negative";
    if (event.span < Duration::zero() || event.span > std::chrono::minutes(1))
      return "span is not 0 to a minute";
    if (!in_range(event.angular_velocity)) return "angular_velocity is not a number within 1e9";
    return in_range(event.acceleration) ? nullptr : "acceleration is not a number within 1e9";
  }

  static std::optional<StreamId> RunOf(const SensorEvent& event) {
    return StreamId{event.device, Source::kGamepad};
  }

  static bool CanMerge(const SensorEvent& older, const SensorEvent& newer) {
    return older.flags == newer.flags;
  }

  // The spans add up, and so do the turns. The velocity becomes their mean.
  static void UpdateDeltas(SensorEvent& event, auto update) {
    using Microseconds = std::chrono::duration<float, std::micro>;
    using Seconds = std::chrono::duration<float>;
    const float span = Microseconds(event.span).count();
    const float seconds = Seconds(event.span).count();
    Vector3& velocity = event.angular_velocity;
    const Vector3 turn{update(0, velocity.x * seconds), update(1, velocity.y * seconds),
                       update(2, velocity.z * seconds)};
    const Microseconds sum(update(3, span));
    if (sum.count() == span) return;
    event.span = std::chrono::round<Duration>(std::chrono::duration<double, std::micro>(sum));
    const auto mean = [&](float angle) { return IntoRange(angle / Seconds(sum).count()); };
    velocity = {mean(turn.x), mean(turn.y), mean(turn.z)};
  }
};

template <>
struct Kind<TextEvent> {
  static constexpr wire::Type kType{0x109};
  static constexpr std::string_view kName = "text";
  static constexpr auto kAccessor = &InputEvent::text;
  static constexpr Extras kExtra = Extra::kText;
  static constexpr Role kRole = Role::kInput;
  static constexpr Merging kMerging = Merging::kNever;

  // Followed by the text.
  struct Body {
    wire::Event event;
    DeviceId device;
    DisplayId display;
    std::uint16_t flags;
    std::uint16_t length;
    std::uint32_t padding;
  };
  static_assert(sizeof(Body) == 32 && offsetof(Body, length) == 26);

  static void Write(const TextEvent& event, Writer& writer) {
    writer.Put(Body{EventPart(event), event.device, event.display, event.flags.bits(),
                    static_cast<std::uint16_t>(event.text.size()), 0});
    writer.PutText(event.text);
  }

  static Problem Read(Reader& reader, TextEvent& event) {
    const auto text = reader.Take<Body>();
    if (text.length > wire::kMaxPiece) return "text_length is over 1024";
    event = {.device = text.device,
             .display = text.display,
             .flags = EventFlags::FromBits(text.flags),
             .text = reader.TakeText(text.length)};
    return nullptr;
  }

  static Problem Validate(const TextEvent& event) {
    if (event.display < kFocusedDisplay) return "display is negative";
    if (event.text.empty()) return "text is empty";
    if (event.text.size() > kMaxText) return "text is over 16 KiB";
    if (event.text.find('\0') != std::string::npos) return "text holds a zero byte";
    return IsUtf8(event.text) ? nullptr : "text is not UTF-8";
  }
};

}  // namespace inputwire::internal
