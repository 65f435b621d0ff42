#pragma once

// InputMessage and its codec.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <span>
#include <string>
#include <variant>

#include "inputwire/channel.h"
#include "inputwire/events.h"
#include "inputwire/export.h"
#include "inputwire/extra_events.h"
#include "inputwire/replies.h"
#include "transport/wire/wire.h"

namespace inputwire::internal {

enum class Side : std::uint8_t { kHost, kClient };

// The first message that an end reads. It says what that end is.
struct Hello {
  Side side = Side::kHost;
  Lane lane = Lane::kSocket;
  Token token{};
  std::string name{};

  friend bool operator==(const Hello&, const Hello&) = default;
};

// The last message from an end that closes on purpose.
struct Goodbye {
  std::string reason{};

  friend bool operator==(const Goodbye&, const Goodbye&) = default;
};

// What a side can read beyond release 0.1's messages.
enum class Ability : std::uint32_t {
  kTolerance = 1 << 0,          // Trailing bytes, and events with an unknown action or source.
  kSeveralVibrations = 1 << 1,  // wire::kPlayAndKeepOthers.
};
inline constexpr Flags<Ability> kOwnAbilities{Ability::kTolerance, Ability::kSeveralVibrations};

// A client's first message, and its host's answer. A peer that sends none is of release 0.1.
struct Announcement {
  Flags<Ability> abilities = kOwnAbilities;
  Extras extras{};  // Those that a client asks for, or that a host can send.

  friend bool operator==(const Announcement&, const Announcement&) = default;
};
inline constexpr Extras kAllExtras{Extra::kGestures, Extra::kText,     Extra::kKeyboard,
                                   Extra::kDevices,  Extra::kGeometry, Extra::kWindows};

// The events after this are for `window`.
struct WindowSwitch {
  WindowId window{};

  friend bool operator==(const WindowSwitch&, const WindowSwitch&) = default;
};

// A keymap is larger than a packet, so it travels as pieces and then the event that ends them.
struct KeymapPiece {
  std::uint32_t offset = 0;
  std::string bytes{};

  friend bool operator==(const KeymapPiece&, const KeymapPiece&) = default;
};

struct KeymapEnd {
  EventId id{};
  Timestamp time{};
  std::uint32_t size = 0;

  friend bool operator==(const KeymapEnd&, const KeymapEnd&) = default;
};

// What a client has to ask for to get an event of this type.
template <typename Event>
inline constexpr Extras kExtraFor{};
template <>
inline constexpr Extras kExtraFor<GestureEvent> = Extra::kGestures;
template <>
inline constexpr Extras kExtraFor<TextEvent> = Extra::kText;
template <>
inline constexpr Extras kExtraFor<KeyboardEvent> = Extra::kKeyboard;
template <>
inline constexpr Extras kExtraFor<KeymapEvent> = Extra::kKeyboard;
template <>
inline constexpr Extras kExtraFor<KeymapEnd> = Extra::kKeyboard;
template <>
inline constexpr Extras kExtraFor<DeviceEvent> = Extra::kDevices;
template <>
inline constexpr Extras kExtraFor<GeometryEvent> = Extra::kGeometry;

// A type, an action or a source from a later version, which the reader skips.
struct UnknownMessage {
  wire::Type type{};

  friend bool operator==(const UnknownMessage&, const UnknownMessage&) = default;
};

using InputMessage =
    std::variant<UnknownMessage, Hello, Goodbye, KeyEvent, MotionEvent, FocusEvent, CaptureEvent,
                 DragEvent, TouchModeEvent, DroppedEvent, VibrationReply, Finished, Timeline,
                 CaptureRequest, VibrationRequest, Announcement, WindowSwitch, GestureEvent,
                 TextEvent, KeyboardEvent, KeymapPiece, KeymapEnd, DeviceEvent, GeometryEvent>;

// What is wrong, starting with the field's name; null if nothing is.
using Problem = const char*;

// Times and coordinates are bounded so that no arithmetic on them can overflow.
inline constexpr Timestamp kMaxTime{Duration(std::int64_t{1} << 62)};
inline constexpr float kMaxMagnitude = 1e9F;

constexpr bool InRange(Timestamp time) { return time >= Timestamp() && time < kMaxTime; }
constexpr bool InRange(float value) { return __builtin_fabsf(value) <= kMaxMagnitude; }
constexpr bool InRange(Point point) {
  // Both at once, by their bits: past the limit, each half carries into its sign. So does a NaN.
  constexpr std::uint64_t kSigns = 0x80000000'80000000;
  constexpr std::uint64_t kRoom = 0x7fffffff - std::bit_cast<std::uint32_t>(kMaxMagnitude);
  return (((std::bit_cast<std::uint64_t>(point) & ~kSigns) + (kRoom << 32 | kRoom)) & kSigns) == 0;
}
constexpr bool InRange(const Rect& rect) {
  return InRange(Point{rect.x, rect.y}) && InRange(Point{rect.width, rect.height}) &&
         rect.width >= 0 && rect.height >= 0;
}
INPUTWIRE_API bool InRange(const Transform& transform);

// For a value that was computed from others.
constexpr float IntoRange(float value) { return std::clamp(value, -kMaxMagnitude, kMaxMagnitude); }
constexpr Point IntoRange(Point point) {
  return InRange(point) ? point : Point{IntoRange(point.x), IntoRange(point.y)};
}

// The ranges that senders and receivers both hold to.
INPUTWIRE_API Problem Validate(const KeyEvent& event);
INPUTWIRE_API Problem Validate(const MotionEvent& event);
INPUTWIRE_API Problem Validate(const FocusEvent& event);
INPUTWIRE_API Problem Validate(const CaptureEvent& event);
INPUTWIRE_API Problem Validate(const DragEvent& event);
INPUTWIRE_API Problem Validate(const TouchModeEvent& event);
INPUTWIRE_API Problem Validate(const DroppedEvent& event);
INPUTWIRE_API Problem Validate(const GestureEvent& event);
INPUTWIRE_API Problem Validate(const TextEvent& event);
INPUTWIRE_API Problem Validate(const KeyboardEvent& event);
INPUTWIRE_API Problem Validate(const KeymapEnd& event);
INPUTWIRE_API Problem Validate(const DeviceEvent& event);
INPUTWIRE_API Problem Validate(const GeometryEvent& event);
INPUTWIRE_API Problem Validate(const VibrationReply& reply);
INPUTWIRE_API Problem Validate(const Finished& finished);
INPUTWIRE_API Problem Validate(const Timeline& timeline);
INPUTWIRE_API Problem Validate(const VibrationRequest& request);

// Whether the vibration makes sense. One that does not is refused, but is no protocol error.
INPUTWIRE_API VibrationResult CheckVibration(const Vibration& vibration);

// Room for any one message.
using MessageBuffer = std::array<std::byte, wire::kMaxMessage>;

// Writes a valid message to `out`, which has room for a MessageBuffer, and returns its length.
INPUTWIRE_API std::size_t Encode(const KeyEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const MotionEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const FocusEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const CaptureEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const DragEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const TouchModeEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const DroppedEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const GestureEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const TextEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const KeyboardEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const KeymapEnd& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const DeviceEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const GeometryEvent& event, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const KeymapPiece& piece, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const WindowSwitch& next, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const Announcement& announcement, Sequence sequence,
                                 std::byte* out);
INPUTWIRE_API std::size_t Encode(const VibrationReply& reply, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const Finished& finished, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const Timeline& timeline, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const CaptureRequest& request, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const VibrationRequest& request, Sequence sequence,
                                 std::byte* out);
INPUTWIRE_API std::size_t Encode(const Hello& hello, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const Goodbye& goodbye, Sequence sequence, std::byte* out);
INPUTWIRE_API std::size_t Encode(const UnknownMessage& unknown, Sequence sequence, std::byte* out);

// Decodes and validates the first message in `bytes`, which no one else may be writing to.
INPUTWIRE_API Problem Decode(std::span<const std::byte> bytes, Side reader, wire::Header& header,
                             InputMessage& message);

}  // namespace inputwire::internal
