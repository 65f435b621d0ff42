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
  /// Gets the controllers' motors. Not owned. SDL drives those on this thread, and some drivers
  /// make it wait.
  VibratorService* vibration = nullptr;
  /// Whether SDL's modifiers and locks become the seat's. Not for a host with a keymap of its own.
  bool states_modifiers = true;
};

/// Gives a dispatcher the input of a host that is an SDL program. Positions on SDL's window become
/// the display's. It belongs to the thread that pumps SDL's events. Destroy it before the
/// dispatcher, the vibrator service and `SDL_Quit`: that removes its devices. \since 0.2
class INPUTWIRE_API SdlBridge {
 public:
  explicit SdlBridge(Dispatcher& dispatcher, const SdlBridgeOptions& options = {});
  SdlBridge(const SdlBridge&) = delete;
  SdlBridge& operator=(const SdlBridge&) = delete;
  ~SdlBridge();

  /// Give it every event, but for the presses that the host keeps and their releases. It opens game
  /// controllers as they come. Returns false for one that it does not carry: a window's, or an
  /// unusual key's.
  bool Forward(const SDL_Event& event);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
