#pragma once

#include <functional>
#include <memory>

#include "inputwire/dispatcher.h"
#include "inputwire/export.h"
#include "inputwire/motor.h"

namespace inputwire {

struct VibratorServiceOptions {
  std::shared_ptr<Motor> built_in{};
  /// Whether this client may vibrate; by default, if it has the focused display's focus or the
  /// gamepads', or names a device that is tied to it. It may read the dispatcher's state, and must
  /// not change it or throw.
  std::function<bool(Token)> permit{};
  /// See `SetUseInputDevices`.
  bool use_input_devices = true;
};

/// Plays the vibrations that a dispatcher's clients ask for: see docs/vibration.md. A dispatcher
/// has at most one, and must outlive it. It belongs to that thread. Motors are stopped as it takes
/// them and as it lets them go.
class INPUTWIRE_API VibratorService {
 public:
  explicit VibratorService(Dispatcher& dispatcher, VibratorServiceOptions options = {});
  VibratorService(const VibratorService&) = delete;
  VibratorService& operator=(const VibratorService&) = delete;
  ~VibratorService();

  /// Gives an input device its motor, or takes it away with null. What is playing follows.
  void SetMotor(DeviceId device, std::shared_ptr<Motor> motor);

  /// Whether requests that name no device go to the input devices' motors, if there are any, and
  /// not to the built-in one.
  void SetUseInputDevices(bool use);

  /// Suspending ends every vibration, and refuses new ones.
  void SetSuspended(bool suspended);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
