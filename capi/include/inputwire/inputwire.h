#ifndef INPUTWIRE_INPUTWIRE_H
#define INPUTWIRE_INPUTWIRE_H

/** \file
 * inputwire for C11. The C++ headers describe the behaviour in full; this is the same, by handles.
 *
 * - A host, or a client with its events, is used from one thread at a time.
 * - A function that returns `int` gives a negative `inputwire_error` on failure, and
 *   inputwire_error_message() then says why. No handle or result pointer may be NULL, except that
 *   destroying NULL does nothing.
 * - A struct that you fill in starts with its `size`, so that it can grow: set that to its
 *   `sizeof`. Zero is every other field's default. It is not used after the call.
 * - Times are nanoseconds on CLOCK_MONOTONIC, and 0 in an event that you send means now.
 * - Key and button codes are Linux's. Enums may gain values.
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
  INPUTWIRE_ERROR_STATE = -3,        /**< It cannot be done as things stand. */
  INPUTWIRE_ERROR_DENIED = -4,       /**< The host or the system said no. */
  INPUTWIRE_ERROR_DISCONNECTED = -5, /**< The host is gone, or closed the channel. */
  INPUTWIRE_ERROR_SYSTEM = -6,       /**< Anything else, such as a lack of descriptors. */
};

/** Why this thread's last call failed. It is valid until the next one does. */
const char* inputwire_error_message(void);

/** Such as "0.2.0". It is never freed. */
const char* inputwire_version(void);

int64_t inputwire_now(void);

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
};

/** One pointer at one time. It has room for later axes, and so needs no size. */
struct inputwire_pointer {
  uint32_t id;   /**< 0 to 31. */
  uint32_t tool; /**< An inputwire_tool. */
  float x, y;
  uint32_t axis_mask; /**< Bit n is set if axes[n] is present. */
  float axes[28];     /**< By inputwire_axis. */
};

/** \name Events
 * A getter that does not apply to the event's type, or whose index is out of range, gives 0.
 * @{ */

struct inputwire_event;

enum inputwire_event_type {
  INPUTWIRE_EVENT_KEY = 1,
  INPUTWIRE_EVENT_MOTION,
  INPUTWIRE_EVENT_FOCUS,
  INPUTWIRE_EVENT_CAPTURE,
  INPUTWIRE_EVENT_DRAG,
  INPUTWIRE_EVENT_TOUCH_MODE,
  INPUTWIRE_EVENT_DROPPED,
};

enum inputwire_event_flag {
  INPUTWIRE_FLAG_CANCELED = 1 << 0,
  INPUTWIRE_FLAG_INJECTED = 1 << 1,
  INPUTWIRE_FLAG_OBSCURED = 1 << 2,
  INPUTWIRE_FLAG_PARTIALLY_OBSCURED = 1 << 3,
  INPUTWIRE_FLAG_CAPTURED = 1 << 4,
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

/** A key's is DOWN or UP. A drag's is MOVE, UP for the drop, or CANCEL as it leaves. */
enum inputwire_action inputwire_event_get_action(const struct inputwire_event* event);

/** The key; the button of a press or release; or the pointer id of a pointer down or up. */
uint32_t inputwire_event_get_code(const struct inputwire_event* event);

/** A key's repeat count; the moves merged into a motion's samples; or the events dropped. */
uint64_t inputwire_event_get_count(const struct inputwire_event* event);

/** Whether the window now has the focus or the capture, or is in touch mode. */
bool inputwire_event_get_state(const struct inputwire_event* event);

/** The keys that are down as the focus is gained: 0 after the last. */
uint32_t inputwire_event_get_held_key(const struct inputwire_event* event, size_t index);

/** Where to draw a motion's first pointer (resampled, if it is), or where a drag is. */
float inputwire_event_get_x(const struct inputwire_event* event);
float inputwire_event_get_y(const struct inputwire_event* event);

/** The first pointer's axis over all samples: the whole relative motion or scroll. */
double inputwire_event_get_sum(const struct inputwire_event* event, enum inputwire_axis axis);

/** In place of a sample's index: the estimate for the frame, or else the newest real sample. */
#define INPUTWIRE_SAMPLE_BEST SIZE_MAX

size_t inputwire_event_get_pointer_count(const struct inputwire_event* event);
size_t inputwire_event_get_sample_count(const struct inputwire_event* event);
int64_t inputwire_event_get_sample_time(const struct inputwire_event* event, size_t sample);

/** Fills in `out`, and returns whether there is such a pointer in such a sample. */
bool inputwire_event_get_pointer(const struct inputwire_event* event, size_t sample, size_t pointer,
                                 struct inputwire_pointer* out);

/** @}
 * \name Host
 * @{ */

struct inputwire_host;

/** Names one of a host's channels. 0 names none. */
typedef uint32_t inputwire_channel;

/** Any callback may be NULL. They come from within inputwire_host functions, and may call those,
 * except to dispatch or destroy; `allow_vibration` and `run_motor` may call none. Events and
 * strings last for the call. See inputwire::DispatcherPolicy. */
struct inputwire_host_options {
  size_t size;
  void* data; /**< Each callback's first argument. */
  bool (*intercept_key)(void* data, const struct inputwire_event* key);
  void (*unhandled_key)(void* data, inputwire_channel channel, const struct inputwire_event* key);
  void (*unfocused_down)(void* data, inputwire_channel channel);
  bool (*allow_capture)(void* data, inputwire_channel channel);
  void (*capture_changed)(void* data, inputwire_channel holder);
  void (*drag_ended)(void* data, inputwire_channel target, float x, float y);
  void (*responding_changed)(void* data, inputwire_channel channel, bool responding);
  /** For inputwire_host_listen(). By default only the host's own user is admitted. */
  bool (*admit)(void* data, int32_t pid, uint32_t uid, uint32_t gid);
  void (*connected)(void* data, inputwire_channel channel, const char* name, int32_t pid);
  void (*disconnected)(void* data, inputwire_channel channel, const char* reason);
  /** The message starts with whose fault it was. */
  void (*diagnostic)(void* data, const char* message);
  /** By default only the focused client may vibrate. */
  bool (*allow_vibration)(void* data, inputwire_channel channel);
  /** Runs the host's motor for up to a second, or stops it if that is 0. It must not block. */
  void (*run_motor)(void* data, uint32_t milliseconds, float strong, float weak);
};

/** `options` may be NULL. Destroy the host with inputwire_host_destroy(). */
int inputwire_host_create(const struct inputwire_host_options* options,
                          struct inputwire_host** host);
void inputwire_host_destroy(struct inputwire_host* host);

/** Call inputwire_host_dispatch() when this is readable. The host owns it. */
int inputwire_host_get_fd(const struct inputwire_host* host);

/** Does what is ready, after waiting up to `timeout_ms` for it (-1: for ever). */
void inputwire_host_dispatch(struct inputwire_host* host, int timeout_ms);

/** The caller owns `client_fd`, which is close-on-exec: pass it on, and close it. */
int inputwire_host_create_channel(struct inputwire_host* host, const char* name,
                                  enum inputwire_lane lane, inputwire_channel* channel,
                                  int* client_fd);
int inputwire_host_remove_channel(struct inputwire_host* host, inputwire_channel channel);
int inputwire_host_add_monitor(struct inputwire_host* host, inputwire_channel channel,
                               int32_t display);

/** Hands channels to callers of inputwire_client_connect(). `socket` is NULL for the default. */
int inputwire_host_listen(struct inputwire_host* host, const char* socket);

enum inputwire_window_flag {
  INPUTWIRE_WINDOW_HIDDEN = 1 << 0,
  INPUTWIRE_WINDOW_NOT_FOCUSABLE = 1 << 1,
  INPUTWIRE_WINDOW_NOT_TOUCHABLE = 1 << 2,
  INPUTWIRE_WINDOW_NO_SPLIT_TOUCH = 1 << 3,
  INPUTWIRE_WINDOW_SLIPPERY = 1 << 4,
  INPUTWIRE_WINDOW_WATCH_OUTSIDE = 1 << 5,
  INPUTWIRE_WINDOW_SPY = 1 << 6,
  INPUTWIRE_WINDOW_TRUSTED = 1 << 7,
};

struct inputwire_rect {
  float x, y, width, height;
};

/** See inputwire::Window. */
struct inputwire_window {
  size_t size;
  inputwire_channel channel;
  int32_t display;
  uint32_t owner;
  uint32_t flags;
  struct inputwire_rect bounds;
  const char* title;
  const float* transform;                        /**< xx, xy, dx, yx, yy, dy; or NULL. */
  const struct inputwire_rect* touchable_region; /**< Or NULL, for all of the bounds. */
  size_t touchable_region_count;
  int64_t timeout;
};

/** Replaces all windows, front to back. */
int inputwire_host_set_windows(struct inputwire_host* host, const struct inputwire_window* windows,
                               size_t count);

/** Gives the focus to the channel's window, and to its display. */
void inputwire_host_set_focus(struct inputwire_host* host, inputwire_channel channel);

/** An `interval` of 0 switches repeat off. */
void inputwire_host_set_key_repeat(struct inputwire_host* host, int64_t delay, int64_t interval);
void inputwire_host_set_enabled(struct inputwire_host* host, bool enabled);
void inputwire_host_set_touch_mode(struct inputwire_host* host, bool touch_mode, int32_t display);
void inputwire_host_suspend_vibration(struct inputwire_host* host, bool suspended);
int inputwire_host_set_capture(struct inputwire_host* host, inputwire_channel channel,
                               bool capture);
int inputwire_host_transfer_gesture(struct inputwire_host* host, inputwire_channel from,
                                    inputwire_channel to);
int inputwire_host_pilfer_pointers(struct inputwire_host* host, inputwire_channel channel);
int inputwire_host_start_drag(struct inputwire_host* host, inputwire_channel source);

/** @}
 * \name Sending input
 * A `device` is any number from 0 up that the host gives it. Positions are the display's pixels.
 * Each function returns an inputwire_sent, or INPUTWIRE_ERROR_INVALID if the event is refused.
 * @{ */

enum inputwire_sent {
  INPUTWIRE_SENT_ROUTED,
  INPUTWIRE_SENT_NO_TARGET,
  INPUTWIRE_SENT_TAKEN,
  INPUTWIRE_SENT_STALE,
};

/** A key, or a gamepad's button. */
int inputwire_host_key(struct inputwire_host* host, int32_t device, uint32_t code, bool pressed,
                       int64_t time);
int inputwire_host_mouse_move(struct inputwire_host* host, int32_t device, float x, float y,
                              float relative_x, float relative_y, int64_t time);
int inputwire_host_mouse_button(struct inputwire_host* host, int32_t device, uint32_t button,
                                bool pressed, int64_t time);

/** In 1/120 of a detent. Positive is to the right, and away from the user. */
int inputwire_host_mouse_scroll(struct inputwire_host* host, int32_t device, float x, float y,
                                int64_t time);
int inputwire_host_touch_down(struct inputwire_host* host, int32_t device, int32_t contact, float x,
                              float y, int64_t time);
int inputwire_host_touch_move(struct inputwire_host* host, int32_t device, int32_t contact, float x,
                              float y, int64_t time);
int inputwire_host_touch_up(struct inputwire_host* host, int32_t device, int32_t contact,
                            int64_t time);

/** Any motion, for pens, gamepads and touchpads. See inputwire::MotionEvent. */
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

/** Ties a device's events to a display. At first they follow the focused one, which is -1. It
 * resets the device. */
void inputwire_host_set_device_display(struct inputwire_host* host, int32_t device,
                                       int32_t display);

/** Cancels what the device holds, as when it is unplugged. */
void inputwire_host_reset_device(struct inputwire_host* host, int32_t device);

/** Cancels all that clients hold, as the host takes over. Go on sending the releases. */
void inputwire_host_cancel_input(struct inputwire_host* host);

/** Events between these two share packets and wake-ups. Do not wait between them. They nest. */
void inputwire_host_begin_batch(struct inputwire_host* host);
void inputwire_host_end_batch(struct inputwire_host* host);

/** @}
 * \name Client
 * @{ */

struct inputwire_client;

enum inputwire_resampler {
  INPUTWIRE_RESAMPLER_LINEAR,
  INPUTWIRE_RESAMPLER_NONE,
  INPUTWIRE_RESAMPLER_PREDICTIVE,
};

struct inputwire_client_options {
  size_t size;
  uint32_t resampler;  /**< An inputwire_resampler. */
  uint32_t lane;       /**< An inputwire_lane, for inputwire_client_connect(). */
  const char* name;    /**< For inputwire_client_connect(). */
  bool polling;        /**< It looks for events by itself, and the ring lane need never wake it. */
  uint8_t reserved[7]; /**< Zero. */
};

/** Takes over `fd`, even if it fails. `options` may be NULL. */
int inputwire_client_create(int fd, const struct inputwire_client_options* options,
                            struct inputwire_client** client);

/** Asks a listening host for a channel. `socket` is NULL for the default. */
int inputwire_client_connect(const char* socket, const struct inputwire_client_options* options,
                             struct inputwire_client** client);

/** Also frees the events that were not finished. */
void inputwire_client_destroy(struct inputwire_client* client);

/** Readable when there is something to read. The client owns it. */
int inputwire_client_get_fd(const struct inputwire_client* client);

/** Waits up to `timeout_ms` (-1: for ever), reads, and makes every event ready. */
void inputwire_client_dispatch(struct inputwire_client* client, int timeout_ms);

/** Reads, and leaves moves batched for the next frame. */
void inputwire_client_poll(struct inputwire_client* client);

/** Reads, and makes ready what is due for a frame at `time`, resampled. */
void inputwire_client_frame(struct inputwire_client* client, int64_t time);

/** Returns 1 and the next ready event, or 0 if there is none. When the channel ends, the last
 * events cancel all that is held, and then it returns an error for good. */
int inputwire_client_next(struct inputwire_client* client, struct inputwire_event** event);

/** Tells the host that the event is done with, and frees it. Finish each once, in any order. */
void inputwire_client_finish(struct inputwire_client* client, struct inputwire_event* event,
                             bool handled);

void inputwire_client_set_batching(struct inputwire_client* client, bool batching);
void inputwire_client_request_capture(struct inputwire_client* client, bool capture);

/** See inputwire::VibrationResult. */
enum inputwire_vibration_result {
  INPUTWIRE_VIBRATION_ACCEPTED,
  INPUTWIRE_VIBRATION_NO_VIBRATOR,
  INPUTWIRE_VIBRATION_NOT_PERMITTED,
  INPUTWIRE_VIBRATION_SUSPENDED,
  INPUTWIRE_VIBRATION_OUTLASTED,
  INPUTWIRE_VIBRATION_BAD_TIME,
  INPUTWIRE_VIBRATION_BAD_REPEAT,
  INPUTWIRE_VIBRATION_BAD_AMPLITUDE,
  INPUTWIRE_VIBRATION_PATTERN_TOO_LONG,
  INPUTWIRE_VIBRATION_TOO_MANY_REQUESTS,
  INPUTWIRE_VIBRATION_DISCONNECTED,
};

/** Comes once, from a later read, or at once if the request is plainly wrong. It may be NULL. */
typedef void (*inputwire_vibration_done)(void* data, enum inputwire_vibration_result result);

struct inputwire_vibration {
  size_t size;
  const int32_t* pattern; /**< Milliseconds off and on by turns, starting with off. */
  size_t pattern_count;
  float strong, weak; /**< 0 to 1. */
  int32_t repeat_from;
  int32_t device;
  bool repeats;        /**< Whether `repeat_from` counts. */
  bool has_device;     /**< Whether `device` counts. */
  bool has_amplitude;  /**< Whether `strong` and `weak` count. If not, both are 1. */
  uint8_t reserved[5]; /**< Zero. */
};

int inputwire_client_vibrate(struct inputwire_client* client,
                             const struct inputwire_vibration* vibration,
                             inputwire_vibration_done done, void* data);
void inputwire_client_query_vibrator(struct inputwire_client* client, inputwire_vibration_done done,
                                     void* data);
void inputwire_client_cancel_vibration(struct inputwire_client* client);

/** @}
 * \name Velocities
 * For flings and kinetic scrolling. Each is zero after a rest of 40 ms before `now`: pass the time
 * of a lift, or 0 for the present. See inputwire::VelocityTracker.
 * @{ */

struct inputwire_velocity_tracker;

/** The caller owns it, and uses it from one thread at a time. */
struct inputwire_velocity_tracker* inputwire_velocity_tracker_create(void);
void inputwire_velocity_tracker_destroy(struct inputwire_velocity_tracker* tracker);

/** Pass every event in order, before finishing it. Only motions count. */
void inputwire_velocity_tracker_add(struct inputwire_velocity_tracker* tracker,
                                    const struct inputwire_event* event);

/** In the window's pixels a second. */
void inputwire_velocity_tracker_get_pointer(const struct inputwire_velocity_tracker* tracker,
                                            int32_t device, enum inputwire_source source,
                                            uint32_t pointer_id, int64_t now, float* x, float* y);

/** Of a scroll or relative axis, in its units a second. */
float inputwire_velocity_tracker_get_axis(const struct inputwire_velocity_tracker* tracker,
                                          int32_t device, enum inputwire_source source,
                                          enum inputwire_axis axis, int64_t now);

/** @} */

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
