#pragma once

#include <bitset>
#include <memory>

#include "inputwire/sdl_bridge.h"
#include "inputwire/virtual_devices.h"
#include "integrations/sdl/host/controls.h"

namespace inputwire::sdl {

// One of SDL's game controllers, as a device of the seat for as long as this lives.
class RealController {
 public:
  // It takes `opened` over. `vibration` may be null.
  RealController(SDL_GameController* opened, Dispatcher& dispatcher, VibratorService* vibration,
                 const VirtualDeviceOptions& identity);
  RealController(const RealController&) = delete;
  RealController& operator=(const RealController&) = delete;
  ~RealController();

  bool is_attached() const { return SDL_GameControllerGetAttached(controller_.get()) == SDL_TRUE; }

  void Forward(const SDL_ControllerButtonEvent& event, Timestamp time);
  void Forward(const SDL_ControllerAxisEvent& event, Timestamp time);

 private:
  std::shared_ptr<SDL_GameController> controller_;
  Dispatcher& dispatcher_;
  VibratorService* vibration_;
  DeviceId device_;
  VirtualGamepad gamepad_;
  std::bitset<SDL_CONTROLLER_BUTTON_MAX> pressed_;
  Axes axes_;
};

}  // namespace inputwire::sdl
