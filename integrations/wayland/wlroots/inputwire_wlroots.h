#ifndef INPUTWIRE_WLROOTS_H
#define INPUTWIRE_WLROOTS_H

#include <wayland-util.h>

#include "inputwire/wayland.h"

#ifdef __cplusplus
extern "C" {
#endif

struct wlr_backend;
struct wlr_output_layout;
struct wlr_scene_node;
struct wlr_seat;

/* Joins a bridge to the compositor's seat, which must outlive the bridge, and adds the global for
 * pointer constraints. Give the seat no keyboard, and call none of its notify functions. Returns
 * false if there is no memory. \since 0.2 */
bool inputwire_wlroots_attach(struct inputwire_wayland* bridge, struct wlr_seat* seat);

/* The functions below treat a whole output layout as one display, whose pixels count from the
 * corner of the box around the layout. */

/* Sends the host the input of each device that the backend adds from now on, with ids that count up
 * from `first_device`. The host and the layout must outlive the result, which is NULL if there is
 * no memory. It is in inputwire_wlroots_devices.c. \since 0.3 */
struct inputwire_wlroots_devices* inputwire_wlroots_devices_create(struct inputwire_host* host,
                                                                   struct wlr_backend* backend,
                                                                   struct wlr_output_layout* layout,
                                                                   int32_t first_device);
void inputwire_wlroots_devices_destroy(struct inputwire_wlroots_devices* devices);

/* A list of windows for inputwire_host_set_windows(). Start with all fields zero. \since 0.3 */
struct inputwire_wlroots_windows {
  struct wl_array windows; /* Of struct inputwire_window. Change them, or add your own. */
  struct wl_array regions; /* The touchable regions that the windows point to. */
};

/* Appends a window for each surface that is shown in `node`, front to back, with the process id of
 * the surface's client as the window's owner. Returns false if there is no memory. It is in
 * inputwire_wlroots_scene.c. \since 0.3 */
bool inputwire_wlroots_add_windows(struct inputwire_wlroots_windows* list,
                                   struct inputwire_wayland* bridge, struct wlr_scene_node* node,
                                   struct wlr_output_layout* layout);
void inputwire_wlroots_release_windows(struct inputwire_wlroots_windows* list);

#ifdef __cplusplus
}
#endif

#endif
