#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "inputwire/events.h"

namespace inputwire {

inline constexpr std::size_t kMaxPatternSteps = 64;
inline constexpr std::chrono::milliseconds kMaxPatternStep = std::chrono::minutes(1);

/// How hard each motor runs, from 0 to 1.
struct Amplitude {
  float strong = 1;  ///< The heavy, low-pitched motor.
  float weak = 1;    ///< The light, high-pitched one.

  friend bool operator==(const Amplitude&, const Amplitude&) = default;
};

/// A vibration that a client asks for.
struct Vibration {
  /// Alternating off and on times, starting with off.
  std::vector<std::chrono::milliseconds> pattern{};
  /// The index in `pattern` to go back to after its end. Without one it plays once.
  std::optional<int> repeat{};
  Amplitude amplitude{};
  /// The input device to shake. Without one the host chooses.
  std::optional<DeviceId> device{};
  /// Replaces only this client's vibration of the same `device`, so that several can play at once.
  /// The flag is ignored until the client has read its first event, and always with a host of
  /// release 0.1. \since 0.2
  bool keep_others = false;

  friend bool operator==(const Vibration&, const Vibration&) = default;
};

/// The answer to a request. After a refusal, whatever was playing goes on.
enum class VibrationResult : std::uint8_t {
  kAccepted,
  kNoVibrator,       ///< The host, or the device that was named, has no motor.
  kNotPermitted,     ///< The host refused: by default, because the client lacks the focus.
  kSuspended,        ///< The host has suspended vibration.
  kOutlasted,        ///< Another client's vibration is playing, and lasts longer.
  kBadTime,          ///< A time is negative or over `kMaxPatternStep`, or the motor is never on.
  kBadRepeat,        ///< The repeat index is outside the pattern, or what repeats is never on.
  kBadAmplitude,     ///< An amplitude is outside 0 to 1, or both are 0.
  kPatternTooLong,   ///< The pattern has more than `kMaxPatternSteps` entries.
  kTooManyRequests,  ///< The client asks too often.
  kDisconnected,     ///< The channel closed before an answer came.
};

}  // namespace inputwire
