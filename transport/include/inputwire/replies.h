#pragma once

/// \file
/// The messages that a client sends to its host, and `VibrationReply`, which is the host's answer
/// to a vibration request.

#include <cstdint>

#include "inputwire/events.h"
#include "inputwire/vibration.h"

namespace inputwire {

/// The client is done with `count` events in a row.
struct Finished {
  Sequence first{};
  std::uint32_t count = 1;
  bool handled = false;
  Timestamp read_time{};  ///< When the client read them.

  friend bool operator==(const Finished&, const Finished&) = default;
};

/// When the frame that showed an event was drawn and presented. For statistics only.
struct Timeline {
  EventId event{};
  Timestamp event_time{};    ///< The event's own `time`.
  Timestamp gpu_time{};      ///< When drawing was complete.
  Timestamp present_time{};  ///< When it reached the screen: later than `gpu_time`.

  friend bool operator==(const Timeline&, const Timeline&) = default;
};

/// The client asks for pointer capture, or gives it up.
struct CaptureRequest {
  bool capture = false;

  friend bool operator==(const CaptureRequest&, const CaptureRequest&) = default;
};

/// Pairs a request with its reply.
enum class RequestId : std::uint32_t {};

enum class VibrationCommand : std::uint8_t {
  kQuery,   ///< Is there a motor for `vibration.device`?
  kPlay,    ///< Play `vibration`.
  kCancel,  ///< Stop this client's vibration, for `vibration.device` alone if it is set. No reply.
};

struct VibrationRequest {
  RequestId id{};
  VibrationCommand command = VibrationCommand::kQuery;
  Vibration vibration{};

  friend bool operator==(const VibrationRequest&, const VibrationRequest&) = default;
};

struct VibrationReply {
  RequestId id{};
  VibrationResult result = VibrationResult::kAccepted;

  friend bool operator==(const VibrationReply&, const VibrationReply&) = default;
};

}  // namespace inputwire
