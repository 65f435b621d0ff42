#ifndef INPUTWIRE_INPUTWIRE_SEAT_H
#define INPUTWIRE_INPUTWIRE_SEAT_H

/** \file
 * A host's seat in C: its cursor, its keyboard and its devices.
 */

#include "inputwire_host.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** Where the cursor that the mice share is, in its display's pixels. Any result may be NULL.
 * \since 0.2 */
void inputwire_host_get_cursor(struct inputwire_host* host, float* x, float* y, int32_t* display);

/** Puts the cursor there, or as near as it may go, with INPUTWIRE_FLAG_WARPED. A `display` of -1 is
 * the one that it is on. Returns as the functions that send input do. \since 0.2 */
int inputwire_host_warp_cursor(struct inputwire_host* host, float x, float y, int32_t display);

/** Keeps the cursor within `region` of its display, or frees it if `count` is 0. A rectangle with
 * no size locks it. Relative motion goes on all the same. \since 0.2 */
int inputwire_host_confine_cursor(struct inputwire_host* host, const struct inputwire_rect* region,
                                  size_t count);

/** Where a display lies in the plane that the cursor moves in, in pixels. \since 0.2 */
struct inputwire_display_area {
  size_t size;
  struct inputwire_rect area;
  int32_t display;
  uint32_t reserved; /**< Zero. */
};

/** The cursor stays on these displays, and crosses between them. With none it has no bounds. A
 * display may have several areas: its pixels then count from the corner of the box around them.
 * \since 0.2 */
int inputwire_host_set_layout(struct inputwire_host* host,
                              const struct inputwire_display_area* displays, size_t count);

/** For the clients that ask: XKB's text format, of 1 byte to 1 MiB. \since 0.2 */
int inputwire_host_set_keymap(struct inputwire_host* host, const char* keymap);

/** States the modifiers, locks and layout, which from then on are no longer guessed from key codes.
 * The host's `update_keyboard` does the same for each key, in step with it. \since 0.2 */
int inputwire_host_set_keyboard_state(struct inputwire_host* host,
                                      const struct inputwire_keyboard_state* state);

/** Tells the clients that ask of a device, or of a change to one. Its input needs no such call.
 * \since 0.2 */
int inputwire_host_add_device(struct inputwire_host* host, int32_t device,
                              const struct inputwire_device_info* info);

/** Cancels what the device holds, tells those clients, and frees all that the host keeps for it:
 * its display, its tie and its motor. \since 0.2 */
void inputwire_host_remove_device(struct inputwire_host* host, int32_t device);

/** Cancels what the device holds, as when its state is unknown. It may start afresh. The last 64
 * mice that were reset keep their positions. */
void inputwire_host_reset_device(struct inputwire_host* host, int32_t device);

/** Ties a device's events to a display. At first they follow the focused one, which is -1. It
 * resets the device. A mouse gets a cursor of its own if its display is not in the layout; or, with
 * no layout, if the mice that have the seat's cursor are tied to another. */
void inputwire_host_set_device_display(struct inputwire_host* host, int32_t device,
                                       int32_t display);

/** Sends all of a device's input to one window, as for a second player, until either is removed or
 * `channel` is 0. What the device holds is cancelled. \since 0.2 */
int inputwire_host_tie_device(struct inputwire_host* host, int32_t device,
                              inputwire_channel channel);

/** Gives a window the gamepads that are not tied, and the right to vibrate, while keys stay with
 * the focus. It lasts until the window is hidden or removed, or `channel` is 0. \since 0.2 */
int inputwire_host_set_gamepad_focus(struct inputwire_host* host, inputwire_channel channel);

/** Gives a device a motor, or takes it away if `run` is NULL. `data` must last until then, or until
 * the device is removed or the host destroyed. Each of those stops the motor. \since 0.2 */
int inputwire_host_set_motor(struct inputwire_host* host, int32_t device, inputwire_run_motor run,
                             void* data);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
