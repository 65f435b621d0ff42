#ifndef INPUTWIRE_INPUTWIRE_EVENT_H
#define INPUTWIRE_INPUTWIRE_EVENT_H

/** \file
 * Events in C. A getter that does not apply to the event's type, or whose index is out of range,
 * gives 0.
 */

#include "inputwire_base.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

struct inputwire_event;

enum inputwire_event_type {
  INPUTWIRE_EVENT_KEY = 1,
  INPUTWIRE_EVENT_MOTION,
  INPUTWIRE_EVENT_FOCUS,
  INPUTWIRE_EVENT_CAPTURE,
  INPUTWIRE_EVENT_DRAG,
  INPUTWIRE_EVENT_TOUCH_MODE,
  INPUTWIRE_EVENT_DROPPED,
  /* These come only to a client that asks: see inputwire_extra. */
  INPUTWIRE_EVENT_GESTURE,       /**< \since 0.2 */
  INPUTWIRE_EVENT_TEXT,          /**< \since 0.2 */
  INPUTWIRE_EVENT_KEYBOARD,      /**< \since 0.2 */
  INPUTWIRE_EVENT_KEYMAP,        /**< \since 0.2 */
  INPUTWIRE_EVENT_DEVICE,        /**< \since 0.2 */
  INPUTWIRE_EVENT_GEOMETRY,      /**< \since 0.2 */
  INPUTWIRE_EVENT_GAMEPAD_FOCUS, /**< \since 0.3 */
  INPUTWIRE_EVENT_SENSOR,        /**< \since 0.3 */
};

/** The kinds of event that a client gets only if it asks, by the `extras` in its options. See
 * inputwire::Extra. \since 0.2 */
enum inputwire_extra {
  INPUTWIRE_EXTRA_GESTURES = 1 << 0,
  INPUTWIRE_EXTRA_TEXT = 1 << 1,
  INPUTWIRE_EXTRA_KEYBOARD = 1 << 2, /**< The keyboard's state, and the keymap. */
  INPUTWIRE_EXTRA_DEVICES = 1 << 3,
  INPUTWIRE_EXTRA_GEOMETRY = 1 << 4,
  INPUTWIRE_EXTRA_WINDOWS = 1 << 5,       /**< See inputwire_host_share_channel(). */
  INPUTWIRE_EXTRA_GAMEPAD_FOCUS = 1 << 6, /**< \since 0.3 */
  INPUTWIRE_EXTRA_SENSORS = 1 << 7,       /**< \since 0.3 */
};

/** See inputwire::EventFlag. */
enum inputwire_event_flag {
  INPUTWIRE_FLAG_CANCELED = 1 << 0,
  INPUTWIRE_FLAG_INJECTED = 1 << 1,
  INPUTWIRE_FLAG_OBSCURED = 1 << 2,
  INPUTWIRE_FLAG_PARTIALLY_OBSCURED = 1 << 3,
  INPUTWIRE_FLAG_CAPTURED = 1 << 4,
  INPUTWIRE_FLAG_WARPED = 1 << 5,        /**< \since 0.2 */
  INPUTWIRE_FLAG_PRESS_FOLLOWS = 1 << 6, /**< \since 0.2 */
  INPUTWIRE_FLAG_SCROLL_STOP = 1 << 7,   /**< \since 0.2 */
  INPUTWIRE_FLAG_TIED = 1 << 8,          /**< \since 0.2 */
  INPUTWIRE_FLAG_POINTER_LEFT = 1 << 9,  /**< \since 0.2 */
  INPUTWIRE_FLAG_RESTATED = 1 << 10,     /**< \since 0.3 */
};

enum inputwire_modifier {
  INPUTWIRE_MODIFIER_SHIFT = 1 << 0,
  INPUTWIRE_MODIFIER_CONTROL = 1 << 1,
  INPUTWIRE_MODIFIER_ALT = 1 << 2,
  INPUTWIRE_MODIFIER_SUPER = 1 << 3,
  INPUTWIRE_MODIFIER_CAPS_LOCK = 1 << 4,
  INPUTWIRE_MODIFIER_NUM_LOCK = 1 << 5,
  INPUTWIRE_MODIFIER_SCROLL_LOCK = 1 << 6,
};

enum inputwire_event_type inputwire_event_get_type(const struct inputwire_event* event);
int64_t inputwire_event_get_time(const struct inputwire_event* event);
int32_t inputwire_event_get_device(const struct inputwire_event* event);
enum inputwire_source inputwire_event_get_source(const struct inputwire_event* event);
uint32_t inputwire_event_get_flags(const struct inputwire_event* event);
uint32_t inputwire_event_get_modifiers(const struct inputwire_event* event);
/** \since 0.2 */
int32_t inputwire_event_get_display(const struct inputwire_event* event);

/** The id that the host gave the event. When one event goes to several windows, the copies have the
 * same id. \since 0.2 */
uint64_t inputwire_event_get_id(const struct inputwire_event* event);

/** When the key went down, or the press began in this window. \since 0.2 */
int64_t inputwire_event_get_down_time(const struct inputwire_event* event);

/** Which window the event is for: the `window` that the host gave to
 * inputwire_host_share_channel(), or 0 for the channel's own window. \since 0.2 */
uint32_t inputwire_event_get_window(const struct inputwire_event* event);

/** The event's action. For a key it is DOWN or UP. For a drag it is MOVE, UP for the drop, or
 * CANCEL when the drag leaves the window. For a gesture, see inputwire_gesture. */
enum inputwire_action inputwire_event_get_action(const struct inputwire_event* event);

/** The key; the button of a press or release; or the pointer id of a pointer down or up. */
uint32_t inputwire_event_get_code(const struct inputwire_event* event);

/** For a key, its repeat count. For a motion, a gesture or a sensor's sample, how many earlier
 * events the host merged into it. For INPUTWIRE_EVENT_DROPPED, how many events were dropped. */
uint64_t inputwire_event_get_count(const struct inputwire_event* event);

/** For a FOCUS, GAMEPAD_FOCUS or CAPTURE event, whether the window now has that focus or the
 * capture. For TOUCH_MODE, whether the mode is on. For DEVICE, whether the device is present. */
bool inputwire_event_get_state(const struct inputwire_event* event);

/** For a gain of the focus: the code of each key that is already down, by `index` from 0. Returns 0
 * past the last key. */
uint32_t inputwire_event_get_held_key(const struct inputwire_event* event, size_t index);

/** The keyboard or gamepad of the key that inputwire_event_get_held_key() gives for `index`.
 * \since 0.3
 * @{ */
int32_t inputwire_event_get_held_key_device(const struct inputwire_event* event, size_t index);
enum inputwire_source inputwire_event_get_held_key_source(const struct inputwire_event* event,
                                                          size_t index);
/** @} */

/** For a motion: the code of each button that is down after it, by `index` from 0. Returns 0 past
 * the last button. \since 0.2 */
uint32_t inputwire_event_get_held_button(const struct inputwire_event* event, size_t index);

/** \since 0.2 */
enum inputwire_scroll_source inputwire_event_get_scroll_source(const struct inputwire_event* event);

/** In the window's pixels: where to draw a motion's first pointer, which is the resampled position
 * if there is one; or where a drag or gesture is. */
float inputwire_event_get_x(const struct inputwire_event* event);
float inputwire_event_get_y(const struct inputwire_event* event);

/** The sum of the first pointer's `axis` over all samples: the whole relative motion or scroll. */
double inputwire_event_get_sum(const struct inputwire_event* event, enum inputwire_axis axis);

/** In place of a sample's index: the estimate for the frame, or else the newest real sample. */
#define INPUTWIRE_SAMPLE_BEST SIZE_MAX

size_t inputwire_event_get_pointer_count(const struct inputwire_event* event);
size_t inputwire_event_get_sample_count(const struct inputwire_event* event);
int64_t inputwire_event_get_sample_time(const struct inputwire_event* event, size_t sample);

/** Fills in `out`, and returns whether there is such a pointer in such a sample. */
bool inputwire_event_get_pointer(const struct inputwire_event* event, size_t sample, size_t pointer,
                                 struct inputwire_pointer* out);

/** The UTF-8 of a text event, or the keymap in XKB's text format; or else NULL. The string lasts as
 * long as the event. \since 0.2 */
const char* inputwire_event_get_text(const struct inputwire_event* event);

/** The window's size, in its own pixels. For its scale, see inputwire_window. \since 0.2 */
struct inputwire_geometry {
  size_t size;
  float width, height, scale;
  uint32_t reserved; /**< Zero. */
};

/** Each fills in `out`, whose `size` you set, and returns whether the event is of that type. A
 * device's name lasts as long as the event.
 * \since 0.2
 * @{ */
bool inputwire_event_get_gesture(const struct inputwire_event* event,
                                 struct inputwire_gesture* out);
bool inputwire_event_get_keyboard_state(const struct inputwire_event* event,
                                        struct inputwire_keyboard_state* out);
bool inputwire_event_get_device_info(const struct inputwire_event* event,
                                     struct inputwire_device_info* out);
bool inputwire_event_get_geometry(const struct inputwire_event* event,
                                  struct inputwire_geometry* out);
/** @} */

/** Fills in `out`, whose `size` you set, and returns whether the event is a sensor's sample.
 * \since 0.3 */
bool inputwire_event_get_sensor(const struct inputwire_event* event, struct inputwire_sensor* out);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
