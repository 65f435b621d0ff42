#pragma once

#include <functional>
#include <memory>

#include "inputwire/dispatcher.h"
#include "inputwire/export.h"
#include "inputwire/motor.h"

namespace inputwire {

struct VibratorServiceOptions {
  std::shared_ptr<Motor> built_in{};
  /// Decides whether a client may vibrate. By default a client may if it has the focus on the
  /// focused display, or has the gamepads by `Dispatcher::SetGamepadFocus`, or names a device that
  /// `Dispatcher::TieDevice` gave to it. docs/vibration.md has the exceptions. The callback may
  /// read the dispatcher's state, and must not change that state or throw.
  std::function<bool(Token)> permit{};
  /// See `SetUseInputDevices`.
  bool use_input_devices = true;
};

/// Plays the vibrations that a dispatcher's clients ask for: see docs/vibration.md. A dispatcher
/// has at most one service, and must outlive it. The service belongs to the dispatcher's thread. It
/// stops each motor when it is given the motor, and again when it lets the motor go.
class INPUTWIRE_API VibratorService {
 public:
  explicit VibratorService(Dispatcher& dispatcher, VibratorServiceOptions options = {});
  VibratorService(const VibratorService&) = delete;
  VibratorService& operator=(const VibratorService&) = delete;
  ~VibratorService();

  /// Gives an input device its motor, or takes it away with null. A vibration that is playing on
  /// the device goes on with the new motor, or ends if there is none.
  void SetMotor(DeviceId device, std::shared_ptr<Motor> motor);

  /// Chooses where a request that names no device plays. If `use` is true and any input device has
  /// a motor, it plays on the motors of all devices that are not tied to a window. Otherwise it
  /// plays on the built-in motor.
  void SetUseInputDevices(bool use);

  /// Suspending ends every vibration, and refuses new ones.
  void SetSuspended(bool suspended);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
