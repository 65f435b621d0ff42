#ifndef INPUTWIRE_INPUTWIRE_INPUT_H
#define INPUTWIRE_INPUTWIRE_INPUT_H

/** \file
 * Sending input from C. A `device` is any number from 0 up that the host gives it, or an
 * injector's. Positions are the display's pixels. Each function that sends returns an
 * inputwire_sent, or INPUTWIRE_ERROR_INVALID if the event is refused.
 */

#include "inputwire_host.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

enum inputwire_sent {
  INPUTWIRE_SENT_ROUTED,
  INPUTWIRE_SENT_NO_TARGET,
  INPUTWIRE_SENT_TAKEN,
  INPUTWIRE_SENT_STALE,
};

/** A key, or a gamepad's button. */
int inputwire_host_key(struct inputwire_host* host, int32_t device, uint32_t code, bool pressed,
                       int64_t time);

/** For a mouse that knows its position. `relative_x` and `relative_y` are its own motion, which
 * goes on at an edge. For a mouse that has never given any, it is taken to be the change of
 * position. */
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

/** One step of any scroll. Give either amount or both. With neither, it is the stop. \since 0.2 */
struct inputwire_scroll {
  size_t size;
  int64_t time;
  int32_t device;
  uint32_t source;          /**< An inputwire_scroll_source. */
  float x, y;               /**< As for inputwire_host_mouse_scroll(). */
  float pixels_x, pixels_y; /**< With the same signs. */
};

/** \since 0.2 */
int inputwire_host_scroll(struct inputwire_host* host, const struct inputwire_scroll* scroll);

/** For the window that is under the cursor as it begins. \since 0.2 */
int inputwire_host_gesture(struct inputwire_host* host, const struct inputwire_gesture* gesture);

/** For the focused window: 1 byte to 16 KiB of UTF-8. \since 0.2 */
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

/** With pressure, size and orientation. A finger's `id` is its contact, and axes that it leaves out
 * keep their values. The fingers of one move are one event.
 * \since 0.2
 * @{ */
int inputwire_host_touch_down_with_axes(struct inputwire_host* host, int32_t device,
                                        const struct inputwire_pointer* finger, int64_t time);
int inputwire_host_touch_move_with_axes(struct inputwire_host* host, int32_t device,
                                        const struct inputwire_pointer* fingers, size_t count,
                                        int64_t time);
/** @} */

/** The pen is near, with this tool, position and axes, and its tip is down or not. \since 0.2 */
int inputwire_host_stylus_move(struct inputwire_host* host, int32_t device,
                               const struct inputwire_pointer* pen, bool touching, int64_t time);
/** \since 0.2 */
int inputwire_host_stylus_button(struct inputwire_host* host, int32_t device, uint32_t button,
                                 bool pressed, int64_t time);

/** The pen goes out of range, and lets go of all that it held. \since 0.2 */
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

/** Cancels all that clients hold, as the host takes over. Go on sending the releases. */
void inputwire_host_cancel_input(struct inputwire_host* host);

/** Events between these two share packets and wake-ups. Do not wait between them. They nest. */
void inputwire_host_begin_batch(struct inputwire_host* host);
void inputwire_host_end_batch(struct inputwire_host* host);

/** See inputwire::Injector. \since 0.2 */
struct inputwire_injector_options {
  size_t size;
  uint32_t owner;
  bool has_owner;      /**< Whether only the windows of `owner` get its events. */
  uint8_t reserved[3]; /**< Zero. */
};

/** Makes up a device, whose events carry INPUTWIRE_FLAG_INJECTED, and whose cursor and modifiers
 * are its own. `device` gets its number, which is negative, and good for each function above. It
 * lasts until inputwire_host_remove_device(). `options` may be NULL. \since 0.2 */
int inputwire_host_add_injector(struct inputwire_host* host,
                                const struct inputwire_injector_options* options, int32_t* device);

/** `result` is an inputwire_error, which inputwire_error_message() explains:
 * INPUTWIRE_ERROR_TIMED_OUT, INPUTWIRE_ERROR_DISCONNECTED, or INPUTWIRE_ERROR_LOST. \since 0.2 */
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
