#ifndef INPUTWIRE_INPUTWIRE_BASE_H
#define INPUTWIRE_INPUTWIRE_BASE_H

/** \file
 * What hosts and clients in C share. Include inputwire.h, which has the conventions.
 */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

enum inputwire_error {
  INPUTWIRE_OK = 0,
  INPUTWIRE_ERROR_INVALID = -1,      /**< An argument, or a message from the peer, is wrong. */
  INPUTWIRE_ERROR_NOT_FOUND = -2,    /**< No such channel, window or socket. */
  INPUTWIRE_ERROR_STATE = -3,        /**< The call is not possible in the present state. */
  INPUTWIRE_ERROR_DENIED = -4,       /**< The host or the system said no. */
  INPUTWIRE_ERROR_DISCONNECTED = -5, /**< The host is gone, or closed the channel. */
  INPUTWIRE_ERROR_SYSTEM = -6,       /**< Anything else, such as a lack of memory. */
  INPUTWIRE_ERROR_TIMED_OUT = -7,    /**< Only for inputwire_host_when_finished(). \since 0.2 */
  /** Only for inputwire_host_when_finished(): a client's input was dropped. \since 0.2 */
  INPUTWIRE_ERROR_LOST = -8,
};

/** Why this thread's most recent failed call failed. The string is valid until another call fails
 * on this thread. */
const char* inputwire_error_message(void);

/** Such as "0.3.0". It is never freed. */
const char* inputwire_version(void);

int64_t inputwire_now(void);

/** How a channel's messages travel: as packets on a socket, or through ring buffers in shared
 * memory. See inputwire::Lane. */
enum inputwire_lane { INPUTWIRE_LANE_SOCKET, INPUTWIRE_LANE_RING };

enum inputwire_source {
  INPUTWIRE_SOURCE_KEYBOARD,
  INPUTWIRE_SOURCE_TOUCHSCREEN,
  INPUTWIRE_SOURCE_STYLUS,
  INPUTWIRE_SOURCE_MOUSE,
  INPUTWIRE_SOURCE_TOUCHPAD,
  INPUTWIRE_SOURCE_GAMEPAD,
};

enum inputwire_action {
  INPUTWIRE_ACTION_DOWN,
  INPUTWIRE_ACTION_MOVE,
  INPUTWIRE_ACTION_UP,
  INPUTWIRE_ACTION_CANCEL,
  INPUTWIRE_ACTION_POINTER_DOWN,
  INPUTWIRE_ACTION_POINTER_UP,
  INPUTWIRE_ACTION_HOVER_ENTER,
  INPUTWIRE_ACTION_HOVER_MOVE,
  INPUTWIRE_ACTION_HOVER_EXIT,
  INPUTWIRE_ACTION_SCROLL,
  INPUTWIRE_ACTION_BUTTON_PRESS,
  INPUTWIRE_ACTION_BUTTON_RELEASE,
  INPUTWIRE_ACTION_OUTSIDE,
};

/** Such as "hover_enter". It is never freed. */
const char* inputwire_action_name(enum inputwire_action action);

enum inputwire_tool {
  INPUTWIRE_TOOL_UNKNOWN,
  INPUTWIRE_TOOL_FINGER,
  INPUTWIRE_TOOL_STYLUS,
  INPUTWIRE_TOOL_ERASER,
  INPUTWIRE_TOOL_MOUSE,
  INPUTWIRE_TOOL_PALM,
};

/** For their units, see inputwire::Axis. */
enum inputwire_axis {
  INPUTWIRE_AXIS_PRESSURE,
  INPUTWIRE_AXIS_TOUCH_MAJOR,
  INPUTWIRE_AXIS_TOUCH_MINOR,
  INPUTWIRE_AXIS_ORIENTATION,
  INPUTWIRE_AXIS_TILT_X,
  INPUTWIRE_AXIS_TILT_Y,
  INPUTWIRE_AXIS_DISTANCE,
  INPUTWIRE_AXIS_RELATIVE_X,
  INPUTWIRE_AXIS_RELATIVE_Y,
  INPUTWIRE_AXIS_SCROLL_X,
  INPUTWIRE_AXIS_SCROLL_Y,
  INPUTWIRE_AXIS_LEFT_STICK_X,
  INPUTWIRE_AXIS_LEFT_STICK_Y,
  INPUTWIRE_AXIS_RIGHT_STICK_X,
  INPUTWIRE_AXIS_RIGHT_STICK_Y,
  INPUTWIRE_AXIS_LEFT_TRIGGER,
  INPUTWIRE_AXIS_RIGHT_TRIGGER,
  INPUTWIRE_AXIS_HAT_X,
  INPUTWIRE_AXIS_HAT_Y,
  INPUTWIRE_AXIS_ACCELERATED_X,   /**< \since 0.2 */
  INPUTWIRE_AXIS_ACCELERATED_Y,   /**< \since 0.2 */
  INPUTWIRE_AXIS_SCROLL_PIXELS_X, /**< \since 0.2 */
  INPUTWIRE_AXIS_SCROLL_PIXELS_Y, /**< \since 0.2 */
  INPUTWIRE_AXIS_SLIDER,          /**< \since 0.2 */
};

/** One pointer at one time. The struct has room for the axes of later releases, and so has no
 * `size`. */
struct inputwire_pointer {
  uint32_t id;   /**< 0 to 31. */
  uint32_t tool; /**< An inputwire_tool. */
  float x, y;
  uint32_t axis_mask; /**< Bit n is set if axes[n] is present. */
  float axes[28];     /**< Indexed by inputwire_axis. */
};

struct inputwire_rect {
  float x, y, width, height;
};

/** In place of a display's number: whichever has the focus. \since 0.2 */
#define INPUTWIRE_FOCUSED_DISPLAY (-1)

/** What makes a scroll. Unless it comes from a wheel, a scroll's last event has
 * INPUTWIRE_FLAG_SCROLL_STOP. \since 0.2 */
enum inputwire_scroll_source {
  INPUTWIRE_SCROLL_WHEEL,
  INPUTWIRE_SCROLL_FINGER,
  INPUTWIRE_SCROLL_CONTINUOUS,
};

/** \since 0.2 */
enum inputwire_gesture_kind {
  INPUTWIRE_GESTURE_SWIPE,
  INPUTWIRE_GESTURE_PINCH,
  INPUTWIRE_GESTURE_HOLD,
};

/** Fingers on a touchpad. See inputwire::GestureEvent. \since 0.2 */
struct inputwire_gesture {
  size_t size;
  int64_t time;
  int32_t device;
  uint32_t kind;    /**< An inputwire_gesture_kind. */
  uint32_t action;  /**< An inputwire_action: DOWN, any number of MOVE, and then UP or CANCEL. */
  uint32_t fingers; /**< 1 to 16. The DOWN's count holds for the whole gesture. */
  float dx, dy;     /**< Display pixels since the event before. */
  /** A pinch's spread, as a multiple of its spread at the DOWN. A host may leave it 0, which is
   * sent as 1. */
  float scale;
  float angle; /**< Radians clockwise since the event before. */
};

/** For a gamepad that lies flat: x is to the right, y is up, and z is towards the player.
 * \since 0.3 */
struct inputwire_vector {
  float x, y, z;
};

/** A sample of a gamepad's gyroscope and accelerometer. See inputwire::SensorEvent. \since 0.3 */
struct inputwire_sensor {
  size_t size;
  int64_t time;
  int64_t span; /**< The length of time that the sample covers, by the gamepad's own clock. */
  struct inputwire_vector angular_velocity; /**< In radians a second. */
  struct inputwire_vector acceleration;     /**< In metres a second squared. */
  int32_t device;
  uint32_t reserved; /**< Zero. */
};

/** The keyboard's state. `depressed`, `latched`, `locked` and `group` are xkbcommon's, and go
 * straight to `xkb_state_update_mask`. \since 0.2 */
struct inputwire_keyboard_state {
  size_t size;
  uint32_t depressed, latched, locked, group;
  uint32_t modifiers; /**< What the masks mean, as bits of inputwire_modifier. */
  uint32_t reserved;  /**< Zero. */
};

/** \since 0.2 */
struct inputwire_device_info {
  size_t size;
  const char* name;
  uint32_t sources; /**< Bit n is set if it can send inputwire_source n. */
  uint16_t vendor, product;
  bool has_rumble;
  bool swaps_north_and_west; /**< Its left face button sends BTN_NORTH, and its top BTN_WEST. */
  uint8_t reserved[6];       /**< Zero. */
  uint64_t identity;         /**< See inputwire::DeviceInfo::identity. \since 0.3 */
  bool has_sensors;          /**< \since 0.3 */
  uint8_t reserved_later[7]; /**< Zero. \since 0.3 */
};

/** Makes both ends of a channel, for inputwire_host_add_channel() and inputwire_client_create().
 * For a client that is forked and does not `exec`, call this before the host exists, and have each
 * side close the other's end: otherwise the client never notices the host's death. The caller owns
 * both descriptors, which are close-on-exec. Any thread. \since 0.2 */
int inputwire_open_pair(const char* name, enum inputwire_lane lane, int* host_fd, int* client_fd);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

/* In release 0.2, this header had inputwire_extra. */
#include "inputwire_event.h"

#endif
