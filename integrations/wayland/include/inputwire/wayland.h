#ifndef INPUTWIRE_WAYLAND_H
#define INPUTWIRE_WAYLAND_H

/** \file
 * Delivers a host's input to ordinary Wayland clients: see docs/wayland.md. The conventions of
 * inputwire.h hold. A bridge belongs to the thread that runs both its host and its display.
 *
 * The compositor keeps its own `wl_seat` global, of which there is one, and sends nothing through
 * it. The bridge finds each `wl_pointer`, `wl_keyboard` and `wl_touch` that clients make, and adds
 * globals for relative pointers, gestures, tablets and inputwire-v1.xml. A `surface` is always a
 * `wl_surface`'s resource.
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
  /** A surface has gained or lost a channel of its own. Set the windows and the focus anew, now or
   * once the event loop is idle. Without this, clients are not offered the extension. */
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

/** Not from within a callback of the bridge or the host. \since 0.2 */
void inputwire_wayland_destroy(struct inputwire_wayland* bridge);

/** The channel for this surface's window, or 0 if the surface or its client is being destroyed. The
 * bridge owns it. Ask each time that you set the windows or the focus, since it can change. \since
 * 0.2 */
inputwire_channel inputwire_wayland_get_channel(struct inputwire_wayland* bridge,
                                                struct wl_resource* surface);

/** The channel that the surface's client has asked to have for gamepads, or 0. While the surface
 * has the focus, give this an untouchable window and the gamepads' focus. \since 0.2 */
inputwire_channel inputwire_wayland_get_gamepad_channel(struct inputwire_wayland* bridge,
                                                        struct wl_resource* surface);

/** With `gamepads_only`: this surface's client has the gamepads from now on, whenever it has a
 * channel for them. With NULL, none has. \since 0.3 */
void inputwire_wayland_set_gamepad_focus(struct inputwire_wayland* bridge,
                                         struct wl_resource* surface);

/** Call it from an outbox's `behind` callback, so that the client's input waits in the host for as
 * long as its other events wait in the outbox. \since 0.3 */
void inputwire_wayland_set_behind(struct inputwire_wayland* bridge, struct wl_client* client,
                                  bool behind);

/** Whose channel this is, or NULL. Timeouts name a channel that has a client but no surface.
 * \since 0.2
 * @{ */
struct wl_resource* inputwire_wayland_get_surface(const struct inputwire_wayland* bridge,
                                                  inputwire_channel channel);
struct wl_client* inputwire_wayland_get_client(const struct inputwire_wayland* bridge,
                                               inputwire_channel channel);
/** @} */

/** Whether the client has been told that the pointer is over it, and so may set its image. A
 * stalled client loses that right as the cursor leaves it.
 * \since 0.2 */
bool inputwire_wayland_has_pointer(const struct inputwire_wayland* bridge,
                                   struct wl_client* client);

/** How clients are to repeat keys, for keyboards that they make from now on. At first it is 500 ms
 * and 50 ms. An `interval` of 0 switches repeat off. \since 0.2 */
void inputwire_wayland_set_key_repeat(struct inputwire_wayland* bridge, int64_t delay,
                                      int64_t interval);

/** \name For the glue to a compositor library
 * inputwire_wlroots.c does all of this for wlroots.
 * @{ */

/** What the owner of the `wl_seat` global has to know. Any callback may be NULL. \since 0.2 */
struct inputwire_wayland_seat {
  size_t size;
  void* data;
  /** A new serial for an event to `client`. By default it is the display's next. */
  uint32_t (*next_serial)(void* data, struct wl_client* client);
  /** This surface has the focus and has been told so, or none has: offer it the clipboard. A
   * client that is behind counts only once it reads again. */
  void (*focus)(void* data, struct wl_resource* surface);
  /** The surface's constraint took hold, or let go. It may set or clear constraints. */
  void (*constrained)(void* data, struct wl_resource* surface, bool active);
  /** The bridge is being destroyed, or is given another seat. */
  void (*detach)(void* data);
};

/** \since 0.2 */
int inputwire_wayland_set_seat(struct inputwire_wayland* bridge,
                               const struct inputwire_wayland_seat* seat);

/** In the surface's coordinates. \since 0.2 */
struct inputwire_wayland_constraint {
  size_t size;
  const struct inputwire_rect* region;
  size_t region_count;
  const float* hint;   /**< x and y, where the cursor is to be after a lock; or NULL. */
  bool locks;          /**< If not, it confines to the region. */
  uint8_t reserved[7]; /**< Zero. */
};

/** Sets a surface's constraint, or clears it with NULL. It takes hold when the surface has the
 * focus and the pointer is in the region, and lets go if the client stops responding. It goes with
 * the surface. \since 0.2 */
int inputwire_wayland_constrain(struct inputwire_wayland* bridge, struct wl_resource* surface,
                                const struct inputwire_wayland_constraint* constraint);

/** @} */

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
