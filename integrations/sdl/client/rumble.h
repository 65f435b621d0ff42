#pragma once

#include <map>
#include <optional>
#include <vector>

#include "inputwire/clock.h"
#include "inputwire/vibrator.h"

namespace inputwire::sdl {

// Keeps the host's motors at the levels that the game has set. SDL does the timing.
class Rumble {
 public:
  // For a gamepad or any other device.
  void SetHasMotor(DeviceId device, bool has_motor);
  void Remove(DeviceId device);

  // Zero stops it. Returns whether there is anything to send.
  bool Set(DeviceId device, Amplitude level);

  // For when the host may have ended them, as it does with the focus.
  void Renew();

  // Input shows whether the game has the pads, which a host of release 0.2 does not announce.
  void NoteInput(bool canceled);

  // Call it in each frame: a request runs out unless it is renewed.
  void Send(Vibrator& vibrator, Timestamp now);

 private:
  // So that a game that hangs leaves no motor running.
  static constexpr std::chrono::milliseconds kLease = std::chrono::seconds(5);
  static constexpr Duration kRenewal = std::chrono::seconds(2);

  struct Device {
    bool has_motor = false;
    std::optional<Amplitude> level;
    bool sent = false;
    Timestamp sent_at{};
  };

  void OnAnswer(DeviceId device, VibrationResult result);

  std::map<DeviceId, Device> devices_;
  std::vector<DeviceId> stopped_;
  bool uses_built_in_ = false;  // A request that names no device has been made, and not cancelled.
  bool must_cancel_ = false;    // All of them.
  bool in_background_ = false;
  Vibration request_{.pattern = {std::chrono::milliseconds(0), kLease}, .keep_others = true};
};

}  // namespace inputwire::sdl
