#pragma once

#include <memory>

#include "inputwire/dispatcher.h"
#include "inputwire/export.h"
#include "inputwire/vibrator_service.h"

union SDL_Event;

namespace inputwire {

/// \since 0.2
struct SdlBridgeOptions {
  /// The keyboard's id. The mouse has the next, and touchscreens and controllers count up from
  /// there.
  DeviceId first_device{1};
  DisplayId display = kFocusedDisplay;
  /// The service that is given the controllers' motors. Not owned. SDL drives those motors on the
  /// bridge's thread, and some drivers make that thread wait.
  VibratorService* vibration = nullptr;
  /// Whether the bridge passes SDL's modifiers and locks to `Dispatcher::SetKeyboardState`. Set it
  /// to false in a host that has a keymap of its own.
  bool states_modifiers = true;
};

/// Gives a dispatcher the input of a host that is an SDL program. Positions in SDL's window are
/// used as positions on the display. It belongs to the thread that pumps SDL's events. Destroy it
/// before the dispatcher, the vibrator service and `SDL_Quit`. Destroying the bridge removes its
/// devices. \since 0.2
class INPUTWIRE_API SdlBridge {
 public:
  explicit SdlBridge(Dispatcher& dispatcher, const SdlBridgeOptions& options = {});
  SdlBridge(const SdlBridge&) = delete;
  SdlBridge& operator=(const SdlBridge&) = delete;
  ~SdlBridge();

  /// Pass every SDL event to this, except the presses that the host keeps for itself, and their
  /// releases. The bridge opens game controllers as they are plugged in. Returns false for an event
  /// that the bridge does not forward, such as a window event, or a key that has no Linux code
  /// here.
  bool Forward(const SDL_Event& event);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
