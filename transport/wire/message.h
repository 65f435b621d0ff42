#pragma once

// InputMessage and its codec, which work from the descriptions in transport/kinds/.

#include <array>
#include <cstddef>
#include <span>
#include <variant>

#include "inputwire/export.h"
#include "inputwire/input_event.h"
#include "transport/kinds/channel.h"
#include "transport/kinds/control.h"
#include "transport/kinds/input.h"
#include "transport/kinds/motion.h"
#include "transport/kinds/replies.h"
#include "transport/kinds/window_state.h"

namespace inputwire::internal {

// A type, an action or a source from a later version, which the reader skips.
struct UnknownMessage {
  wire::Type type{};

  friend bool operator==(const UnknownMessage&, const UnknownMessage&) = default;
};

using InputMessage =
    WithPlainEvents<std::variant, UnknownMessage, MotionEvent, KeymapEnd, KeymapPiece, Hello,
                    Goodbye, Announcement, WindowSwitch, Finished, Timeline, CaptureRequest,
                    VibrationRequest, VibrationReply>;

template <DescribedEvent... Events>
struct EventKinds {
  static constexpr Extras kExtras = (Kind<Events>::kExtra | ...);

  // Empty for a type that is no event's.
  static constexpr std::string_view NameOf(wire::Type type) {
    std::string_view name;
    ((name = Kind<Events>::kType == type ? Kind<Events>::kName : name), ...);
    return name;
  }

  static void Visit(const InputEvent& event, auto& visitor) {
    const auto attempt = [&](const auto* payload) {
      return payload != nullptr && (visitor(*payload), true);
    };
    (void)(attempt((event.*Kind<Events>::kAccessor)()) || ...);
  }
};
using AllEventKinds = WithPlainEvents<EventKinds, MotionEvent, KeymapEnd>;

inline constexpr Extras kAllExtras = AllEventKinds::kExtras | Extra::kWindows;

// Calls `visitor` with the event as its own type, unless it is empty. A visitor that leaves out a
// kind of event does not compile.
void Visit(const InputEvent& event, auto visitor) { AllEventKinds::Visit(event, visitor); }

template <typename Message>
Problem Validate(const Message& message) {
  if (const Problem problem = Kind<Message>::Validate(message)) return problem;
  if constexpr (DescribedEvent<Message>) {
    if (!InRange(message.time)) return "time is out of range";
  }
  return nullptr;
}

// The largest message is a motion.
inline constexpr std::size_t kMaxMessage =
    sizeof(wire::Header) + sizeof(Kind<MotionEvent>::Body) + sizeof(Signature) +
    kMaxPointers * (sizeof(Kind<MotionEvent>::PointerHead) + Axes::kSlots * sizeof(float));
static_assert(kMaxMessage > sizeof(wire::Header) + sizeof(Kind<DeviceEvent>::Body) +
                                wire::kMaxName + sizeof(DeviceIdentity) + kMaxSdlMapping +
                                2 * wire::kAlignment);
using MessageBuffer = std::array<std::byte, kMaxMessage>;

// Writes a valid message to `out`, which has room for a MessageBuffer, and returns its length.
template <typename Message>
std::size_t Encode(const Message& message, Sequence sequence, std::byte* out) {
  Writer writer(out);
  Kind<Message>::Write(message, writer);
  return writer.Finish(Kind<Message>::kType, sequence);
}

inline std::size_t Encode(const UnknownMessage& unknown, Sequence sequence, std::byte* out) {
  return Writer(out).Finish(unknown.type, sequence);
}

// Decodes and validates the first message in `bytes`, which no one else may be writing to.
INPUTWIRE_API Problem Decode(std::span<const std::byte> bytes, Side reader, wire::Header& header,
                             InputMessage& message);

}  // namespace inputwire::internal
