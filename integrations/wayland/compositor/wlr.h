#pragma once

// wlroots for C++, and all that differs between its versions 0.15 and 0.18 to 0.20.

#include <pixman.h>
#include <wayland-server.h>
#include <wlr/version.h>
#include <xkbcommon/xkbcommon.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <vector>

#include "integrations/wayland/compositor/signals.h"
#include "xdg-shell-protocol.h"

#define WLR_USE_UNSTABLE

// These have parameters like `float color[static 4]`, which C++ lacks.
#ifdef __clang__
#pragma clang diagnostic ignored "-Wkeyword-macro"
#endif
#define static
extern "C" {
#include <wlr/backend.h>
#include <wlr/backend/headless.h>
#include <wlr/render/allocator.h>
#include <wlr/render/pixman.h>
#include <wlr/render/wlr_renderer.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_data_device.h>
#include <wlr/types/wlr_output_layout.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/types/wlr_screencopy_v1.h>
#include <wlr/types/wlr_xcursor_manager.h>
#include <wlr/types/wlr_xdg_output_v1.h>
#include <wlr/types/wlr_xdg_shell.h>
#if WLR_VERSION_MINOR >= 18
#include <wlr/types/wlr_subcompositor.h>
#endif
}
#undef static

namespace inputwire::compositor {

using XdgCallback = std::function<void(wlr_xdg_surface&)>;

// The part of its surfaces that counts as the window.
inline wlr_box GeometryOf(wlr_xdg_surface& xdg) {
#if WLR_VERSION_MINOR >= 19
  return xdg.geometry;
#else
  wlr_box geometry{};
  wlr_xdg_surface_get_geometry(&xdg, &geometry);
  return geometry;
#endif
}

#if WLR_VERSION_MINOR >= 18

inline wlr_backend* CreateBackend(wl_display* display, bool headless, wlr_session** session) {
  wl_event_loop* loop = wl_display_get_event_loop(display);
  return headless ? wlr_headless_backend_create(loop) : wlr_backend_autocreate(loop, session);
}

// An output that is a window of another desktop takes the size that the desktop gives it.
inline void OnResized(Signals& signals, wlr_output& output, const std::function<void()>& callback) {
  signals.On<wlr_output_event_request_state>(output.events.request_state, [callback](auto& asks) {
    if (wlr_output_commit_state(asks.output, asks.state)) callback();
  });
}

inline void SetSeatKeyboard(wlr_seat& seat, wlr_input_device& device) {
  wlr_seat_set_keyboard(&seat, wlr_keyboard_from_input_device(&device));
}

inline wlr_scene_node& RootOf(wlr_scene& scene) { return scene.tree.node; }

inline wlr_scene_node& AddToScene(wlr_scene_node& parent, wlr_xdg_surface& xdg) {
  return wlr_scene_xdg_surface_create(wlr_scene_tree_from_node(&parent), &xdg)->node;
}

inline bool IsMapped(const wlr_xdg_surface& xdg) { return xdg.surface->mapped; }
inline bool MayConfigure(const wlr_xdg_surface& xdg) { return xdg.initialized; }
inline wl_signal& MapSignal(wlr_xdg_surface& xdg) { return xdg.surface->events.map; }
inline wl_signal& UnmapSignal(wlr_xdg_surface& xdg) { return xdg.surface->events.unmap; }
inline wl_signal& RoleEndSignal(wlr_xdg_surface& xdg) {
  return xdg.role == WLR_XDG_SURFACE_ROLE_TOPLEVEL ? xdg.toplevel->events.destroy
                                                   : xdg.popup->events.destroy;
}

// A toplevel or a popup waits for its first configure. It does so again after it is unmapped.
inline void OnInitialCommit(Signals& signals, wlr_xdg_shell& shell, const XdgCallback& callback) {
  const auto watch = [&signals, callback](auto& role) {
    wlr_xdg_surface& xdg = *role.base;
    signals.Until(role.events.destroy).On(xdg.surface->events.commit, [&xdg, callback] {
      if (xdg.initial_commit) callback(xdg);
    });
  };
  signals.On<wlr_xdg_toplevel>(shell.events.new_toplevel, watch);
  signals.On<wlr_xdg_popup>(shell.events.new_popup, watch);
}

// For the conformance suite, whose initial commits have a buffer. wlroots has then mapped the
// surface before the shell knew of it, and would abort if the next commit unmapped it.
inline void AllowMappingAtOnce(Signals& signals, wlr_xdg_shell& shell) {
  OnInitialCommit(signals, shell, [](wlr_xdg_surface& xdg) {
    xdg.initial_commit = false;
    if (!IsMapped(xdg)) return;
    wlr_surface_unmap(xdg.surface);
    wlr_surface_map(xdg.surface);
  });
}

#else  // The same for 0.15.

inline wlr_backend* CreateBackend(wl_display* display, bool headless, wlr_session** session) {
  wlr_backend* backend =
      headless ? wlr_headless_backend_create(display) : wlr_backend_autocreate(display);
  if (backend != nullptr) *session = wlr_backend_get_session(backend);
  return backend;
}

inline void OnResized(Signals& signals, wlr_output& output, const std::function<void()>& callback) {
  signals.On(output.events.mode, callback);
}

inline void SetSeatKeyboard(wlr_seat& seat, wlr_input_device& device) {
  wlr_seat_set_keyboard(&seat, &device);
}

inline wlr_scene_node& RootOf(wlr_scene& scene) { return scene.node; }

inline wlr_scene_node& AddToScene(wlr_scene_node& parent, wlr_xdg_surface& xdg) {
  return *wlr_scene_xdg_surface_create(&parent, &xdg);
}

inline bool IsMapped(const wlr_xdg_surface& xdg) { return xdg.mapped; }
inline bool MayConfigure(const wlr_xdg_surface& /*xdg*/) { return true; }
inline wl_signal& MapSignal(wlr_xdg_surface& xdg) { return xdg.events.map; }
inline wl_signal& UnmapSignal(wlr_xdg_surface& xdg) { return xdg.events.unmap; }
inline wl_signal& RoleEndSignal(wlr_xdg_surface& xdg) { return xdg.events.destroy; }

inline void OnInitialCommit(Signals& signals, wlr_xdg_shell& shell, const XdgCallback& callback) {
  signals.On<wlr_xdg_surface>(shell.events.new_surface, callback);
}

inline void AllowMappingAtOnce(Signals& /*signals*/, wlr_xdg_shell& /*shell*/) {}

// The rest gives 0.15 the names and the signatures of later versions. First, the devices.

using wlr_keyboard_key_event = wlr_event_keyboard_key;
inline auto* wlr_keyboard_from_input_device(wlr_input_device* device) { return device->keyboard; }

// The screen.

inline auto* wlr_output_layout_create(wl_display* /*display*/) {
  return ::wlr_output_layout_create();
}
inline void wlr_output_state_init(wlr_output_state* state) { *state = {}; }
inline void wlr_output_state_finish(wlr_output_state* /*state*/) {}
inline void wlr_output_state_set_enabled(wlr_output_state* state, bool on) { state->enabled = on; }
inline void wlr_output_state_set_mode(wlr_output_state* state, wlr_output_mode* mode) {
  state->mode = mode;
}
inline void wlr_output_state_set_custom_mode(wlr_output_state* state, int width, int height,
                                             int refresh) {
  state->custom_mode = {width, height, refresh};
}
inline bool wlr_output_commit_state(wlr_output* output, const wlr_output_state* state) {
  const auto [width, height, refresh] = state->custom_mode;
  if (width != 0) wlr_output_set_custom_mode(output, width, height, refresh);
  if (state->mode != nullptr) wlr_output_set_mode(output, state->mode);
  wlr_output_enable(output, state->enabled);
  return wlr_output_commit(output);
}
inline bool wlr_scene_output_commit(wlr_scene_output* output, std::nullptr_t /*options*/) {
  return ::wlr_scene_output_commit(output);
}
inline void wlr_cursor_set_xcursor(wlr_cursor* cursor, wlr_xcursor_manager* theme,
                                   const char* name) {
  wlr_xcursor_manager_set_cursor_image(theme, name, cursor);
}

// The shell. Its compositor brings a subcompositor with it.

inline auto* wlr_compositor_create(wl_display* display, int /*version*/, wlr_renderer* renderer) {
  return ::wlr_compositor_create(display, renderer);
}
inline void wlr_subcompositor_create(wl_display* /*display*/) {}
inline auto* wlr_xdg_shell_create(wl_display* display, int /*version*/) {
  return ::wlr_xdg_shell_create(display);
}
inline wlr_xdg_surface* wlr_xdg_surface_try_from_wlr_surface(wlr_surface* surface) {
  return wlr_surface_is_xdg_surface(surface) ? wlr_xdg_surface_from_wlr_surface(surface) : nullptr;
}
inline void wlr_xdg_toplevel_set_activated(wlr_xdg_toplevel* toplevel, bool activated) {
  ::wlr_xdg_toplevel_set_activated(toplevel->base, activated);
}
inline void wlr_xdg_toplevel_set_fullscreen(wlr_xdg_toplevel* toplevel, bool fullscreen) {
  ::wlr_xdg_toplevel_set_fullscreen(toplevel->base, fullscreen);
}
inline void wlr_xdg_toplevel_set_maximized(wlr_xdg_toplevel* toplevel, bool maximized) {
  ::wlr_xdg_toplevel_set_maximized(toplevel->base, maximized);
}
inline void wlr_xdg_toplevel_set_size(wlr_xdg_toplevel* toplevel, int width, int height) {
  ::wlr_xdg_toplevel_set_size(toplevel->base, width, height);
}

#endif

}  // namespace inputwire::compositor
