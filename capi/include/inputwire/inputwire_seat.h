#ifndef INPUTWIRE_INPUTWIRE_SEAT_H
#define INPUTWIRE_INPUTWIRE_SEAT_H

/** \file
 * A host's seat in C. The seat is what one user has: a cursor, a keyboard state and devices.
 */

#include "inputwire_host.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** Gives the position of the cursor that the mice share, in its display's pixels. Any of `x`, `y`
 * and `display` may be NULL. \since 0.2 */
void inputwire_host_get_cursor(struct inputwire_host* host, float* x, float* y, int32_t* display);

/** Puts the cursor at `x`, `y`, or as near as it may go, with a move that has
 * INPUTWIRE_FLAG_WARPED. A `display` of -1 means the cursor's present display. Returns an
 * inputwire_sent, or an error. \since 0.2 */
int inputwire_host_warp_cursor(struct inputwire_host* host, float x, float y, int32_t display);

/** Keeps the cursor within `region` of its display, or frees it if `count` is 0. A rectangle with
 * no size locks the cursor in place. Moves still report their relative motion in full.
 * \since 0.2 */
int inputwire_host_confine_cursor(struct inputwire_host* host, const struct inputwire_rect* region,
                                  size_t count);

/** Where a display lies in the plane that the cursor moves in, in pixels. \since 0.2 */
struct inputwire_display_area {
  size_t size;
  struct inputwire_rect area;
  int32_t display;
  uint32_t reserved; /**< Zero. */
};

/** Keeps the cursor on these displays, and lets it cross between them. If `count` is 0, the cursor
 * has no bounds. A display may have several areas, such as one for each monitor. The display's
 * pixels then count from the corner of the box around its areas. \since 0.2 */
int inputwire_host_set_layout(struct inputwire_host* host,
                              const struct inputwire_display_area* displays, size_t count);

/** Sets the keymap for the clients that ask for INPUTWIRE_EXTRA_KEYBOARD. It is in XKB's text
 * format, from 1 byte to 1 MiB long. \since 0.2 */
int inputwire_host_set_keymap(struct inputwire_host* host, const char* keymap);

/** Sets the modifiers, locks and layout. From then on the host no longer guesses them from key
 * codes. To report the change that a key makes, in order with that key, use the `update_keyboard`
 * callback. \since 0.2 */
int inputwire_host_set_keyboard_state(struct inputwire_host* host,
                                      const struct inputwire_keyboard_state* state);

/** Announces a device, or a change to a device, to the clients that ask for
 * INPUTWIRE_EXTRA_DEVICES. A device can send input without being announced. \since 0.2 */
int inputwire_host_add_device(struct inputwire_host* host, int32_t device,
                              const struct inputwire_device_info* info);

/** Cancels what the device holds, and tells the clients that knew of it that it has gone. The host
 * forgets the device's display, its rotation, its tie to a window and its motor. \since 0.2 */
void inputwire_host_remove_device(struct inputwire_host* host, int32_t device);

/** Cancels what the device holds, as when its state is unknown. The device may then send again,
 * starting with nothing down. A mouse with a cursor of its own keeps its position, if it is among
 * the last 64 mice that were reset. */
void inputwire_host_reset_device(struct inputwire_host* host, int32_t device);

/** Sends a device's events to `display`, and resets the device. The default,
 * INPUTWIRE_FOCUSED_DISPLAY, follows the focused display. A mouse gets a cursor of its own if
 * `display` is not in the layout; or, when there is no layout, if the mice that share the cursor
 * are set to a different display. */
void inputwire_host_set_device_display(struct inputwire_host* host, int32_t device,
                                       int32_t display);

/** Ties a device to a window, as for a second player: all of the device's input goes there,
 * wherever the focus and the cursor are. The tie lasts until the device or the channel is removed,
 * or until a call with a `channel` of 0. A change of tie cancels what the device holds.
 * \since 0.2 */
int inputwire_host_tie_device(struct inputwire_host* host, int32_t device,
                              inputwire_channel channel);

/** Gives a window the input of all gamepads that are not tied to a window, and the right to
 * vibrate. Keys still go to the focused window. This lasts until the window is hidden or removed,
 * or until a call with a `channel` of 0. \since 0.2 */
int inputwire_host_set_gamepad_focus(struct inputwire_host* host, inputwire_channel channel);

/** Gives a device a motor, or takes it away if `run` is NULL. `data` must stay valid until the
 * motor is taken away or replaced, the device is removed, or the host is destroyed. In each case
 * `run` is called once more, to stop the motor. \since 0.2 */
int inputwire_host_set_motor(struct inputwire_host* host, int32_t device, inputwire_run_motor run,
                             void* data);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
