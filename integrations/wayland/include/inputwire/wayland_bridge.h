#pragma once

/// \file
/// The bridge of wayland.h for a host in C++, which has a `Dispatcher` and tokens. The C functions
/// that name no channel work on it too.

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
  bool gamepads_only = false;                   ///< Likewise. \since 0.3
};

/// As `inputwire_wayland_create`. \since 0.2
INPUTWIRE_API absl::StatusOr<WaylandBridge> CreateWaylandBridge(Dispatcher& dispatcher,
                                                                wl_display* display,
                                                                WaylandBridgeOptions options = {});

/// As `inputwire_wayland_get_channel`, and the three after it.
/// \since 0.2
/// @{
INPUTWIRE_API Token TokenOf(inputwire_wayland& bridge, wl_resource* surface);
INPUTWIRE_API Token GamepadTokenOf(const inputwire_wayland& bridge, wl_resource* surface);
INPUTWIRE_API wl_resource* SurfaceOf(const inputwire_wayland& bridge, Token token);
INPUTWIRE_API wl_client* ClientOf(const inputwire_wayland& bridge, Token token);
/// @}

}  // namespace inputwire
