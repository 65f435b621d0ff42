#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/export.h"
#include "inputwire/receiver.h"

namespace inputwire {

/// \since 0.3
struct SdlGamepadsOptions {
  /// Whether a pad that is read as a plain joystick numbers its controls as the real pad does.
  /// Otherwise the numbers are those of SDL's enums for a controller.
  bool real_numbers = false;
};

/// In a game that is a host's client, makes the host's gamepads appear as SDL game controllers. The
/// controllers come and go with the real gamepads, can rumble, and are at rest while another window
/// has the gamepads. Use this object from one thread at a time. The controllers themselves are as
/// thread-safe as any of SDL's. \since 0.2
class INPUTWIRE_API SdlGamepads {
 public:
  /// Call it once SDL's joysticks are initialised. Since the host decides who has the pads, it sets
  /// `SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS`. The callbacks in `options` get the input that is
  /// not a gamepad's.
  static absl::StatusOr<SdlGamepads> Create(InputChannel client_end, ReceiverOptions options = {});

  /// `Create`, with options for the controllers. \since 0.3
  static absl::StatusOr<SdlGamepads> CreateWith(const SdlGamepadsOptions& pads,
                                                InputChannel client_end,
                                                ReceiverOptions options = {});

  SdlGamepads(SdlGamepads&&) noexcept;
  SdlGamepads& operator=(SdlGamepads&&) noexcept;

  /// Removes the controllers. It may come after `SDL_Quit`.
  ~SdlGamepads();

  /// Call it in each frame, before SDL's events are polled. Returns false once the channel has
  /// ended, which removes the controllers.
  bool Update();

  /// The receiver inside, for its descriptor and for `Frame`. The controllers' rumble uses its
  /// vibrator.
  InputReceiver& receiver();

 private:
  class Impl;
  explicit SdlGamepads(std::unique_ptr<Impl> impl);
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
