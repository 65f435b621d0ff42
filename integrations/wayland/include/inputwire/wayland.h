#ifndef INPUTWIRE_WAYLAND_H
#define INPUTWIRE_WAYLAND_H

/** \file
 * Delivers a host's input to ordinary Wayland clients: see docs/wayland.md. The conventions of
 * inputwire.h hold. A bridge belongs to the thread that runs both its host and its display.
 *
 * The compositor keeps its own `wl_seat` global. There must be only one, and the compositor sends
 * no input through it. The bridge finds each `wl_pointer`, `wl_keyboard` and `wl_touch` that
 * clients make, and adds globals for relative pointers, gestures, tablets and inputwire-v1.xml. A
 * `surface` is always a `wl_surface`'s resource.
 */

#include "inputwire/inputwire.h"

#ifdef __cplusplus
extern "C" {
#endif

struct wl_client;
struct wl_display;
struct wl_resource;
struct inputwire_wayland;

#pragma GCC visibility push(default)

/** \since 0.2 */
struct inputwire_wayland_options {
  size_t size;
  void* data; /**< For the callback. */
  /** Called when a client has opened or closed a native inputwire channel, through the protocol
   * extension inputwire-v1.xml. Set the windows and the focus again, now or once the event loop is
   * idle. Without this callback or `gamepads_only`, clients are not offered the extension. */
  void (*channels_changed)(void* data);
  /** For a compositor that keeps its own seat. Clients are offered a channel for gamepads and
   * nothing else, and the bridge sets the host's windows: see
   * inputwire_wayland_set_gamepad_focus(). \since 0.3 */
  bool gamepads_only;
  uint8_t reserved[7]; /**< Zero. \since 0.3 */
};

/** Call it before any client connects. The host and the display must outlive the bridge.
 * `options` may be NULL. \since 0.2 */
int inputwire_wayland_create(struct inputwire_host* host, struct wl_display* display,
                             const struct inputwire_wayland_options* options,
                             struct inputwire_wayland** bridge);

/** Do not call this from within a callback of the bridge or the host. \since 0.2 */
void inputwire_wayland_destroy(struct inputwire_wayland* bridge);

/** The channel for this surface's window, or 0 if the surface or its client is being destroyed. The
 * bridge owns the channel. Ask again each time that you set the windows or the focus, since the
 * answer can change. \since 0.2 */
inputwire_channel inputwire_wayland_get_channel(struct inputwire_wayland* bridge,
                                                struct wl_resource* surface);

/** The channel that the surface's client has asked to have for gamepads, or 0. While the surface
 * has the focus, give this channel an untouchable window, and pass it to
 * inputwire_host_set_gamepad_focus(). \since 0.2 */
inputwire_channel inputwire_wayland_get_gamepad_channel(struct inputwire_wayland* bridge,
                                                        struct wl_resource* surface);

/** Only with `gamepads_only`: gives the gamepads to this surface's client, whenever that client has
 * a channel for them. With a NULL `surface`, no client has the gamepads. \since 0.3 */
void inputwire_wayland_set_gamepad_focus(struct inputwire_wayland* bridge,
                                         struct wl_resource* surface);

/** Call it from an outbox's `behind` callback, so that the client's input waits in the host for as
 * long as its other events wait in the outbox. \since 0.3 */
void inputwire_wayland_set_behind(struct inputwire_wayland* bridge, struct wl_client* client,
                                  bool behind);

/** The surface, or the client, that a channel belongs to; or NULL. The channel that
 * `responding_changed` reports may be a whole client's, and then has no surface.
 * \since 0.2
 * @{ */
struct wl_resource* inputwire_wayland_get_surface(const struct inputwire_wayland* bridge,
                                                  inputwire_channel channel);
struct wl_client* inputwire_wayland_get_client(const struct inputwire_wayland* bridge,
                                               inputwire_channel channel);
/** @} */

/** Whether the client has been told that the pointer is over one of its surfaces, and so may set
 * the cursor's image. For a stalled client this turns false as soon as the cursor leaves, even
 * before the client is told. \since 0.2 */
bool inputwire_wayland_has_pointer(const struct inputwire_wayland* bridge,
                                   struct wl_client* client);

/** Sets the key repeat that clients are told of, for each `wl_keyboard` that they make from now on.
 * Both times are in nanoseconds. At first `delay` is 500 ms, and `interval` is 50 ms. An `interval`
 * of 0 switches repeat off. \since 0.2 */
void inputwire_wayland_set_key_repeat(struct inputwire_wayland* bridge, int64_t delay,
                                      int64_t interval);

/** \name For the glue to a compositor library
 * inputwire_wlroots.c does all of this for wlroots.
 * @{ */

/** Callbacks by which the bridge keeps the owner of the `wl_seat` global in step. Any callback may
 * be NULL. \since 0.2 */
struct inputwire_wayland_seat {
  size_t size;
  void* data;
  /** A new serial for an event to `client`. By default it is the display's next. */
  uint32_t (*next_serial)(void* data, struct wl_client* client);
  /** `surface` has the focus and has been told so: offer it the clipboard. It is NULL if no surface
   * has the focus, and while the focused client is too far behind to be sent more. */
  void (*focus)(void* data, struct wl_resource* surface);
  /** The surface's pointer constraint became active, or inactive. The callback may set or clear
   * constraints. */
  void (*constrained)(void* data, struct wl_resource* surface, bool active);
  /** The bridge is being destroyed, or is given another seat. */
  void (*detach)(void* data);
};

/** \since 0.2 */
int inputwire_wayland_set_seat(struct inputwire_wayland* bridge,
                               const struct inputwire_wayland_seat* seat);

/** A lock or a confinement of the pointer. Positions are in the surface's coordinates.
 * \since 0.2 */
struct inputwire_wayland_constraint {
  size_t size;
  const struct inputwire_rect* region;
  size_t region_count;
  const float* hint;   /**< x and y, where the cursor is to be after a lock; or NULL. */
  bool locks;          /**< If true, the pointer is locked. If false, it is confined to `region`. */
  uint8_t reserved[7]; /**< Zero. */
};

/** Sets a surface's constraint, or clears it with NULL. The constraint becomes active when the
 * surface has the focus and the pointer is in the region, and becomes inactive if the client stops
 * responding. It is removed when the surface is destroyed. \since 0.2 */
int inputwire_wayland_constrain(struct inputwire_wayland* bridge, struct wl_resource* surface,
                                const struct inputwire_wayland_constraint* constraint);

/** @} */

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
