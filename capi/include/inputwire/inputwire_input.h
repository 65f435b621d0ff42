#ifndef INPUTWIRE_INPUTWIRE_INPUT_H
#define INPUTWIRE_INPUTWIRE_INPUT_H

/** \file
 * Sending input from C. A `device` is any number from 0 up that the host chooses for the device, or
 * a number from inputwire_host_add_injector(). Positions are the display's pixels. Each function
 * that sends returns an inputwire_sent, or INPUTWIRE_ERROR_INVALID if the event is refused.
 */

#include "inputwire_host.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** What became of an event that the host sent. See inputwire::SendResult. */
enum inputwire_sent {
  INPUTWIRE_SENT_ROUTED,
  INPUTWIRE_SENT_NO_TARGET,
  INPUTWIRE_SENT_TAKEN,
  INPUTWIRE_SENT_STALE,
};

/** Sends a key, or a gamepad's button. The code decides which of the two it is. */
int inputwire_host_key(struct inputwire_host* host, int32_t device, uint32_t code, bool pressed,
                       int64_t time);

/** For a mouse that reports positions. `relative_x` and `relative_y` are the device's own motion,
 * which continues when the cursor is at an edge. Until the mouse has given any such motion, the
 * change of position is reported as its motion. */
int inputwire_host_mouse_move(struct inputwire_host* host, int32_t device, float x, float y,
                              float relative_x, float relative_y, int64_t time);

/** `dx` and `dy` are accelerated, in pixels; `raw_x` and `raw_y` are in the device's counts.
 * \since 0.2 */
int inputwire_host_mouse_move_by(struct inputwire_host* host, int32_t device, float dx, float dy,
                                 float raw_x, float raw_y, int64_t time);
int inputwire_host_mouse_button(struct inputwire_host* host, int32_t device, uint32_t button,
                                bool pressed, int64_t time);

/** A wheel, in 1/120 of a detent. Positive is to the right, and away from the user. */
int inputwire_host_mouse_scroll(struct inputwire_host* host, int32_t device, float x, float y,
                                int64_t time);

/** One step of any scroll. Give the amount in detents, in pixels or in both. A step in which all
 * four are zero ends the scroll, as when the fingers lift. \since 0.2 */
struct inputwire_scroll {
  size_t size;
  int64_t time;
  int32_t device;
  uint32_t source;          /**< An inputwire_scroll_source. */
  float x, y;               /**< As for inputwire_host_mouse_scroll(). */
  float pixels_x, pixels_y; /**< The signs are as for `x` and `y`. */
};

/** \since 0.2 */
int inputwire_host_scroll(struct inputwire_host* host, const struct inputwire_scroll* scroll);

/** Sends a touchpad's gesture to the window that is under the cursor as the gesture begins.
 * \since 0.2 */
int inputwire_host_gesture(struct inputwire_host* host, const struct inputwire_gesture* gesture);

/** Sends text to the focused window: from 1 byte to 16 KiB of UTF-8. \since 0.2 */
int inputwire_host_text(struct inputwire_host* host, int32_t device, const char* text,
                        int64_t time);

/** A `contact` is any number that tells a finger from the others that are down. */
int inputwire_host_touch_down(struct inputwire_host* host, int32_t device, int32_t contact, float x,
                              float y, int64_t time);
int inputwire_host_touch_move(struct inputwire_host* host, int32_t device, int32_t contact, float x,
                              float y, int64_t time);
int inputwire_host_touch_up(struct inputwire_host* host, int32_t device, int32_t contact,
                            int64_t time);

/** Ends one contact as a mistake, such as a palm. The others go on. \since 0.2 */
int inputwire_host_touch_cancel(struct inputwire_host* host, int32_t device, int32_t contact,
                                int64_t time);

/** Touches with pressure, size and orientation. A finger's `id` is its contact number. Axes that a
 * finger leaves out keep their values. All the fingers of one call are sent as one event.
 * \since 0.2
 * @{ */
int inputwire_host_touch_down_with_axes(struct inputwire_host* host, int32_t device,
                                        const struct inputwire_pointer* finger, int64_t time);
int inputwire_host_touch_move_with_axes(struct inputwire_host* host, int32_t device,
                                        const struct inputwire_pointer* fingers, size_t count,
                                        int64_t time);
/** @} */

/** Reports that the pen is in range, with the tool, position and axes of `pen`. `touching` says
 * whether its tip is down. \since 0.2 */
int inputwire_host_stylus_move(struct inputwire_host* host, int32_t device,
                               const struct inputwire_pointer* pen, bool touching, int64_t time);
/** \since 0.2 */
int inputwire_host_stylus_button(struct inputwire_host* host, int32_t device, uint32_t button,
                                 bool pressed, int64_t time);

/** Reports that the pen has gone out of range, which releases its tip and its buttons.
 * \since 0.2 */
int inputwire_host_stylus_leave(struct inputwire_host* host, int32_t device, int64_t time);

/** Unlike with inputwire_host_key(), any code counts as the gamepad's. \since 0.2 */
int inputwire_host_gamepad_button(struct inputwire_host* host, int32_t device, uint32_t button,
                                  bool pressed, int64_t time);

/** Changes the sticks, triggers and hats that `changed` has. The others keep their values.
 * \since 0.2 */
int inputwire_host_gamepad_axes(struct inputwire_host* host, int32_t device,
                                const struct inputwire_pointer* changed, int64_t time);

/** \since 0.3 */
int inputwire_host_gamepad_sensor(struct inputwire_host* host,
                                  const struct inputwire_sensor* sample);

/** Any motion, just as it is given. See inputwire::MotionEvent. */
struct inputwire_motion {
  size_t size;
  int64_t time;
  int32_t device;
  uint32_t source; /**< An inputwire_source. */
  uint32_t action; /**< An inputwire_action. */
  uint32_t code;   /**< As inputwire_event_get_code(). */
  const struct inputwire_pointer* pointers;
  size_t pointer_count;
};

int inputwire_host_motion(struct inputwire_host* host, const struct inputwire_motion* motion);

/** Cancels all that clients hold, for when the host takes over the input. Go on sending the real
 * releases, which then reach no client. */
void inputwire_host_cancel_input(struct inputwire_host* host);

/** Events that are sent between inputwire_host_begin_batch() and inputwire_host_end_batch() share
 * packets and wake-ups. Do not block between the two calls. Batches may nest. */
void inputwire_host_begin_batch(struct inputwire_host* host);
void inputwire_host_end_batch(struct inputwire_host* host);

/** See inputwire::Injector. \since 0.2 */
struct inputwire_injector_options {
  size_t size;
  uint32_t owner;
  bool has_owner;      /**< Whether only the windows of `owner` get its events. */
  uint8_t reserved[3]; /**< Zero. */
};

/** Adds a made-up device, whose events carry INPUTWIRE_FLAG_INJECTED, and which has its own cursor
 * and modifiers. `device` gets the injector's number, which is negative. Pass that number to any
 * function here that sends input. The injector lasts until inputwire_host_remove_device().
 * `options` may be NULL. \since 0.2 */
int inputwire_host_add_injector(struct inputwire_host* host,
                                const struct inputwire_injector_options* options, int32_t* device);

/** `result` is INPUTWIRE_OK if the clients have finished the events. Otherwise it is
 * INPUTWIRE_ERROR_TIMED_OUT, INPUTWIRE_ERROR_DISCONNECTED if a client has gone, or
 * INPUTWIRE_ERROR_LOST if a client's input was dropped; and inputwire_error_message() explains it.
 * \since 0.2 */
typedef void (*inputwire_injection_done)(void* data, int result);

/** Calls `done` from a later inputwire_host_dispatch(), when clients have finished all that the
 * injector has sent. A `timeout` of 0 is five seconds. There is no call if another wait replaces
 * this one, the injector is removed, or the host is destroyed. \since 0.2 */
int inputwire_host_when_finished(struct inputwire_host* host, int32_t injector, int64_t timeout,
                                 inputwire_injection_done done, void* data);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
