#pragma once

// InputMessage and its codec.

#include <cstddef>
#include <span>
#include <string>
#include <variant>

#include "inputwire/channel.h"
#include "inputwire/events.h"
#include "inputwire/export.h"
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

// A type from a later version, which the reader skips.
struct UnknownMessage {
  wire::Type type{};

  friend bool operator==(const UnknownMessage&, const UnknownMessage&) = default;
};

using InputMessage =
    std::variant<UnknownMessage, Hello, Goodbye, KeyEvent, MotionEvent, FocusEvent, CaptureEvent,
                 DragEvent, TouchModeEvent, DroppedEvent, VibrationReply, Finished, Timeline,
                 CaptureRequest, VibrationRequest>;

// What is wrong, starting with the field's name; null if nothing is.
using Problem = const char*;

// Times and coordinates are bounded so that no arithmetic on them can overflow.
inline constexpr Timestamp kMaxTime{Duration(std::int64_t{1} << 62)};
inline constexpr float kMaxMagnitude = 1e9F;

constexpr bool InRange(Timestamp time) { return time >= Timestamp() && time < kMaxTime; }
constexpr bool InRange(float value) { return __builtin_fabsf(value) <= kMaxMagnitude; }
constexpr bool InRange(Point point) { return InRange(point.x) && InRange(point.y); }
INPUTWIRE_API bool InRange(const Transform& transform);

// The ranges that senders and receivers both hold to.
INPUTWIRE_API Problem Validate(const KeyEvent& event);
INPUTWIRE_API Problem Validate(const MotionEvent& event);
INPUTWIRE_API Problem Validate(const FocusEvent& event);
INPUTWIRE_API Problem Validate(const CaptureEvent& event);
INPUTWIRE_API Problem Validate(const DragEvent& event);
INPUTWIRE_API Problem Validate(const TouchModeEvent& event);
INPUTWIRE_API Problem Validate(const DroppedEvent& event);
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
