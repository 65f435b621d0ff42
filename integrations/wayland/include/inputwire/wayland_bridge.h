#pragma once

/// \file
/// The bridge of wayland.h for a host in C++, which has a `Dispatcher` and tokens. The C functions
/// of wayland.h work on such a bridge too, except those that take or return an `inputwire_channel`.

#include <functional>
#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/dispatcher.h"
#include "inputwire/export.h"
#include "inputwire/wayland.h"

namespace inputwire {

/// \since 0.2
using WaylandBridge = std::unique_ptr<inputwire_wayland, decltype(&inputwire_wayland_destroy)>;

/// \since 0.2
struct WaylandBridgeOptions {
  std::function<void()> on_channels_changed{};  ///< See `inputwire_wayland_options`.
  bool gamepads_only = false;                   ///< See `inputwire_wayland_options`. \since 0.3
};

/// As `inputwire_wayland_create`. \since 0.2
INPUTWIRE_API absl::StatusOr<WaylandBridge> CreateWaylandBridge(Dispatcher& dispatcher,
                                                                wl_display* display,
                                                                WaylandBridgeOptions options = {});

/// As `inputwire_wayland_get_channel`, `inputwire_wayland_get_gamepad_channel`,
/// `inputwire_wayland_get_surface` and `inputwire_wayland_get_client`, with tokens.
/// \since 0.2
/// @{
INPUTWIRE_API Token TokenOf(inputwire_wayland& bridge, wl_resource* surface);
INPUTWIRE_API Token GamepadTokenOf(const inputwire_wayland& bridge, wl_resource* surface);
INPUTWIRE_API wl_resource* SurfaceOf(const inputwire_wayland& bridge, Token token);
INPUTWIRE_API wl_client* ClientOf(const inputwire_wayland& bridge, Token token);
/// @}

}  // namespace inputwire
