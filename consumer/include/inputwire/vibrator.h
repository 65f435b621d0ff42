#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "inputwire/vibration.h"

namespace inputwire {

/// Asks the host to vibrate. An `InputConsumer` owns the vibrator: use both from the same thread.
///
/// No call waits. Each `done` is called once, from a later `Poll`, `Frame` or `Flush` (or the
/// receiver's `Dispatch` or `Frame`), unless the consumer is destroyed first. A request is refused
/// at once, with `done` called before the request returns, if it is out of range, if too many
/// requests are unanswered, or if the channel has ended.
///
/// `done` may make further requests, but retrying a refusal from within `done` could recurse
/// without end. `done` may destroy the consumer or receiver. An exception from `done` passes
/// through to the caller, and the other answers wait for the next call.
class Vibrator {
 public:
  using Done = std::function<void(VibrationResult)>;

  /// Answers `kAccepted` if there is a motor, for `device` if one is named.
  virtual void Query(Done done, std::optional<DeviceId> device = std::nullopt) = 0;

  /// If the host accepts `vibration`, it replaces this client's earlier vibrations. See
  /// `Vibration::keep_others`.
  virtual void Play(const Vibration& vibration, Done done = {}) = 0;

  /// Plays once, for `length`.
  void Vibrate(std::chrono::milliseconds length, Amplitude amplitude = {}, Done done = {}) {
    PlayOnce(length, amplitude, std::move(done));
  }

  /// Stops this client's vibration.
  virtual void Cancel() = 0;

  /// Stops this client's vibration that names `device`, and leaves its others playing. A host of
  /// release 0.2 or earlier stops them all. \since 0.3
  void CancelDevice(DeviceId device) { CancelOne(device); }

 protected:
  ~Vibrator() = default;

 private:
  virtual void PlayOnce(std::chrono::milliseconds length, Amplitude amplitude, Done done) {
    Play({.pattern = {std::chrono::milliseconds(0), length}, .amplitude = amplitude},
         std::move(done));
  }
  virtual void CancelOne(DeviceId /*device*/) { Cancel(); }
};

}  // namespace inputwire
