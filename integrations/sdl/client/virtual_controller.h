#pragma once

#include <bitset>
#include <functional>
#include <utility>
#include <vector>

#include "inputwire/extra_events.h"
#include "inputwire/vibration.h"
#include "integrations/sdl/controls.h"

namespace inputwire::sdl {

// One of the host's gamepads, as a game controller of SDL's. Hold SDL's
// joystick lock for every call.
class VirtualController {
 public:
  // `on_rumble` comes on the game's thread, whichever that is, with the lock held.
  VirtualController(const Clock* clock, std::function<void(Amplitude)> on_rumble)
      : clock_(clock), on_rumble_(std::move(on_rumble)) {}
  VirtualController(const VirtualController&) = delete;
  VirtualController& operator=(const VirtualController&) = delete;
  ~VirtualController();

  // Gives it to SDL, unless that has it. Input may come before.
  void Attach(const DeviceInfo& info);

  void SetButton(KeyCode code, bool pressed);
  void SetAxes(const Axes& axes);

  // Shows SDL what has waited for the game to open the controller, if it has by now.
  void CatchUp();

 private:
  struct State {
    std::bitset<SDL_CONTROLLER_BUTTON_MAX> buttons;
    std::array<Sint16, kAxes.size()> axes{};
  };

  Timestamp Time() const { return clock_ != nullptr ? clock_->Now() : Now(); }
  State Present() const;
  void OnChanged();
  void Show(State state, SDL_Joystick* joystick) const;

  const Clock* clock_;
  std::function<void(Amplitude)> on_rumble_;
  bool swaps_north_and_west_ = false;
  SDL_JoystickID id_ = -1;
  Timestamp attached_at_ = kNever;
  bool opened_ = false;
  bool has_rumbled_ = false;
  std::bitset<KEY_CNT> keys_;
  Axes axes_;
  bool has_analogue_triggers_ = false;
  std::vector<State> unshown_;
};

}  // namespace inputwire::sdl
