#pragma once

#include "absl/status/statusor.h"
#include "inputwire/channel.h"

namespace inputwire::sdl {

// Whether the environment's Wayland compositor has gamepads to give.
bool CompositorOffersGamepads();

// Asks on SDL's own connection, whose windows the gamepads then follow. SDL's video must be up.
absl::StatusOr<InputChannel> AskCompositorForGamepads();

}  // namespace inputwire::sdl
