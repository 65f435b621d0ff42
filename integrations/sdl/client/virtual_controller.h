#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "integrations/sdl/client/virtual_joystick.h"

namespace inputwire::sdl {

// One of the host's gamepads: what it holds, and what the game has yet to see of it. Input may come
// before the host has described it. Hold SDL's joystick lock for every call.
class VirtualController {
 public:
  VirtualController(const Clock& clock, std::function<void(Amplitude)> on_rumble)
      : clock_(clock), on_rumble_(std::move(on_rumble)) {}

  // If a game could tell it from the last description, the pad is unplugged and has to be attached.
  void Describe(DeviceInfo info);
  const std::optional<DeviceInfo>& info() const { return info_; }

  void Attach(JoystickLayout layout);
  const std::optional<VirtualJoystick>& joystick() const { return joystick_; }

  void SetButton(KeyCode code, bool pressed);
  void SetAxes(const Axes& axes, bool restated);
  void Sense(const SensorEvent& sample);
  void Rest();

  // Finds out what the game has done since the last call: restarted SDL's joysticks, closed the pad
  // or opened it. An open pad gets the input that has waited.
  void CatchUp();

 private:
  void OnChanged();
  void ShowWhatWaits();

  const Clock& clock_;
  std::function<void(Amplitude)> on_rumble_;
  std::optional<DeviceInfo> info_;
  Timestamp attached_at_ = kNever;
  PadState state_;
  Axes found_hat_;  // It was pushed before the game got the pad, and counts once it has moved.
  std::vector<PadState> unshown_;
  std::optional<VirtualJoystick> joystick_;
};

}  // namespace inputwire::sdl
