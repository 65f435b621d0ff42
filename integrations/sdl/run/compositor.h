#pragma once

// Getting the gamepads from the environment's Wayland compositor.

#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "inputwire/channel.h"

namespace inputwire::sdl {

struct CompositorChannel {
  absl::StatusOr<InputChannel> channel;
  std::shared_ptr<void> connection;  // The channel ends with it.
};

#ifdef INPUTWIRE_WAYLAND

// On a connection of its own, which has no window: the channel lists the pads, but they rest.
// None unless the compositor offers gamepads.
std::optional<CompositorChannel> AskCompositor();

// On SDL's connection, whose windows the pads then follow. None until SDL has a window. Call it on
// the thread that pumps SDL's events.
std::optional<absl::StatusOr<InputChannel>> AskCompositorAsTheGame();

#else

inline std::optional<CompositorChannel> AskCompositor() { return std::nullopt; }
inline std::optional<absl::StatusOr<InputChannel>> AskCompositorAsTheGame() { return std::nullopt; }

#endif

}  // namespace inputwire::sdl
