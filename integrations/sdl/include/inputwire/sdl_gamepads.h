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

/// Makes a host's gamepads SDL's game controllers, in a game that is its client. They come and go
/// with the real ones, rest while the game does not have them, and rumble. Use it from one thread
/// at a time; the controllers themselves are as thread-safe as any of SDL's. \since 0.2
class INPUTWIRE_API SdlGamepads {
 public:
  /// Call it once SDL's joysticks are initialised. Since the host decides who has the pads, it sets
  /// `SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS`. `options` get the input that is not a gamepad's.
  static absl::StatusOr<SdlGamepads> Create(InputChannel client_end, ReceiverOptions options = {},
                                            const SdlGamepadsOptions& pads = {});

  SdlGamepads(SdlGamepads&&) noexcept;
  SdlGamepads& operator=(SdlGamepads&&) noexcept;

  /// Removes the controllers. It may come after `SDL_Quit`.
  ~SdlGamepads();

  /// Call it in each frame, before SDL's events are polled. Returns false once the channel has
  /// ended, which removes the controllers.
  bool Update();

  /// For its descriptor, and for `Frame`. Its vibrator is in use here.
  InputReceiver& receiver();

 private:
  class Impl;
  explicit SdlGamepads(std::unique_ptr<Impl> impl);
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
