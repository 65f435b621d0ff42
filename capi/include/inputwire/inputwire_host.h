#ifndef INPUTWIRE_INPUTWIRE_HOST_H
#define INPUTWIRE_INPUTWIRE_HOST_H

/** \file
 * A host in C: its channels, windows and policy. See inputwire::Dispatcher.
 */

#include "inputwire_event.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

struct inputwire_host;

/** Names one of a host's channels. 0 names none. */
typedef uint32_t inputwire_channel;

/** Runs a motor for `milliseconds`, which is at most 1,000, or stops the motor if `milliseconds` is
 * 0. `strong` and `weak` are from 0 to 1. The callback must neither block nor call the host.
 * \since 0.2 */
typedef void (*inputwire_run_motor)(void* data, uint32_t milliseconds, float strong, float weak);

/** Any callback may be NULL. Callbacks come from within inputwire_host functions. They may call any
 * such function except inputwire_host_dispatch(), inputwire_host_read_now() and
 * inputwire_host_destroy(). `allow_vibration`, `run_motor` and `update_keyboard` may call none at
 * all. Events and strings are valid only during the callback. See inputwire::DispatcherPolicy. */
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
  /** Reports a problem that was dealt with. The message starts with whose fault it was, as in
   * "client: ". */
  void (*diagnostic)(void* data, const char* message);
  /** Decides whether a client may vibrate. For the default, which goes by the focus, see
   * inputwire::VibratorServiceOptions::permit. */
  bool (*allow_vibration)(void* data, inputwire_channel channel);
  inputwire_run_motor run_motor; /**< The host's own motor. */
  /** For a host with a keymap: apply `key` to your keyboard state, fill in `state`, and return
   * true. This sees each press and release of a keyboard before `intercept_key` does, except
   * injected keys and those of a device that is tied to a window. \since 0.2 */
  bool (*update_keyboard)(void* data, const struct inputwire_event* key,
                          struct inputwire_keyboard_state* state);
  /** Called for each repeat of a key whose press `intercept_key` took. Return true to get the next
   * repeat too. \since 0.2 */
  bool (*repeat_taken_key)(void* data, const struct inputwire_event* key);
  /** Each connection's limits: see inputwire::DeliveryOptions.
   * \since 0.2
   * @{ */
  size_t max_bytes;
  size_t max_unfinished;
  int64_t stale_after;
  /** @} */
  /** Clients on the ring lane do not wake the host when they reply: call inputwire_host_dispatch()
   * often. \since 0.2 */
  bool polling;
  /** Each mouse has a cursor of its own, and does not move the shared cursor of inputwire_seat.h.
   * \since 0.2 */
  bool separate_cursors;
  uint8_t reserved[6]; /**< Zero. \since 0.2 */
  /** `intercept_press` returns true to take a press of a button, finger or pen, so that no client
   * gets it. `taken_motion` then gets that press and the later events of that mouse, screen or pen,
   * until none of its buttons or fingers is down. See inputwire::DispatcherPolicy::InterceptPress.
   * \since 0.3
   * @{ */
  bool (*intercept_press)(void* data, const struct inputwire_event* press);
  void (*taken_motion)(void* data, const struct inputwire_event* motion);
  /** @} */
};

/** `options` may be NULL. Destroy the host with inputwire_host_destroy(). */
int inputwire_host_create(const struct inputwire_host_options* options,
                          struct inputwire_host** host);
void inputwire_host_destroy(struct inputwire_host* host);

/** Call inputwire_host_dispatch() when this descriptor is readable. The host owns the
 * descriptor. */
int inputwire_host_get_fd(const struct inputwire_host* host);

/** Does what is ready, after waiting up to `timeout_ms` for it (-1: for ever). */
void inputwire_host_dispatch(struct inputwire_host* host, int timeout_ms);

/** The interval that suits most hosts: 2 ms. \since 0.3 */
#define INPUTWIRE_PACE INT64_C(2000000)

/** Makes the host read a fast mouse only once in each `interval`, which is in nanoseconds, and at
 * most 4 ms. This applies to the devices of inputwire_devices.h and inputwire_libinput_open(),
 * whether they are opened before or after the call. A host starts with 0, which is no pacing. See
 * inputwire::Pacer. \since 0.3 */
int inputwire_host_set_pace(struct inputwire_host* host, int64_t interval);

/** Sends the moves that pacing has left waiting. Call it just before drawing a frame. Called from
 * one of the host's callbacks, it fails and does nothing. \since 0.3 */
void inputwire_host_read_now(struct inputwire_host* host);

/** Makes a channel, and gives its number and the client's end. The caller owns `client_fd`, which
 * is close-on-exec: pass it to the client, and then close it. */
int inputwire_host_create_channel(struct inputwire_host* host, const char* name,
                                  enum inputwire_lane lane, inputwire_channel* channel,
                                  int* client_fd);

/** Registers the host's end from inputwire_open_pair(). The call takes ownership of `host_fd`, even
 * if it fails. \since 0.2 */
int inputwire_host_add_channel(struct inputwire_host* host, int host_fd,
                               inputwire_channel* channel);

/** Adds one more window to `channel`, such as a menu. `shared` gets a new number, to use as that
 * window's `channel`. The window's events keep their order among the channel's, and carry `window`,
 * which must not be 0. The client gets them only if it asks for INPUTWIRE_EXTRA_WINDOWS. The new
 * number lasts until inputwire_host_remove_channel() is called on it, or `channel` ends.
 * \since 0.2 */
int inputwire_host_share_channel(struct inputwire_host* host, inputwire_channel channel,
                                 uint32_t window, inputwire_channel* shared);

/** See inputwire::LocalChannel. \since 0.2 */
struct inputwire_local_channel_options {
  size_t size;
  void* data;
  /** Gets each event, and returns whether it handled the event, which is valid only during the
   * call. The rules for the host's other callbacks apply. The callback may remove its own
   * channel. */
  bool (*on_event)(void* data, const struct inputwire_event* event);
  const char* name;
  uint32_t extras;   /**< Bits of inputwire_extra. */
  uint32_t reserved; /**< Zero. */
};

/** A channel that ends inside the host, with no descriptor, as for the host's own panels.
 * \since 0.2 */
int inputwire_host_create_local_channel(struct inputwire_host* host,
                                        const struct inputwire_local_channel_options* options,
                                        inputwire_channel* channel);

/** While a local channel is paused, its `on_event` is not called. Its events wait and merge, as for
 * a client that is behind. \since 0.2 */
int inputwire_host_pause_local_channel(struct inputwire_host* host, inputwire_channel channel,
                                       bool paused);

int inputwire_host_remove_channel(struct inputwire_host* host, inputwire_channel channel);
/** Gives a channel that has no window a copy of a display's input, in the display's pixels. */
int inputwire_host_add_monitor(struct inputwire_host* host, inputwire_channel channel,
                               int32_t display);

/** Hands channels to callers of inputwire_client_connect(). `socket` is NULL for the default. */
int inputwire_host_listen(struct inputwire_host* host, const char* socket);

/** Whether the client has finished every event that was sent to it, or has gone. \since 0.2 */
bool inputwire_host_is_caught_up(const struct inputwire_host* host, inputwire_channel channel);

/** Statistics of the delay from each event's time to some later step, in nanoseconds. See
 * inputwire::Latency. \since 0.2 */
struct inputwire_latency {
  uint64_t count;
  int64_t p50, p99, max;
};

/** See inputwire::ConnectionState. \since 0.2 */
struct inputwire_connection {
  size_t size;
  uint64_t queued, queued_bytes, unfinished, merged, dropped;
  struct inputwire_latency sent, read, finished, presented;
  uint32_t lane; /**< An inputwire_lane. It means nothing if `local` is set. */
  bool responding;
  bool local;
  uint8_t reserved[2]; /**< Zero. */
  char name[256];
};

/** Fills in `out`, whose `size` you set. \since 0.2 */
int inputwire_host_get_connection(const struct inputwire_host* host, inputwire_channel channel,
                                  struct inputwire_connection* out);

/** For what each flag means, see the fields of inputwire::Window. */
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
  /** Display pixels to draw for each unit of layout. With 0, the scale is worked out from
   * `transform`. \since 0.2 */
  float scale;
  uint32_t reserved; /**< Zero. \since 0.2 */
};

/** Replaces all windows, front to back. */
int inputwire_host_set_windows(struct inputwire_host* host, const struct inputwire_window* windows,
                               size_t count);

/** Gives the focus to the channel's window, and makes that window's display the focused display. If
 * `channel` is 0, no window of the focused display has the focus. */
void inputwire_host_set_focus(struct inputwire_host* host, inputwire_channel channel);

/** Gives the window one display's focus, and leaves the focused display as it is. \since 0.2 */
int inputwire_host_set_display_focus(struct inputwire_host* host, inputwire_channel channel,
                                     int32_t display);
/** \since 0.2 */
int inputwire_host_set_focused_display(struct inputwire_host* host, int32_t display);

/** The window that has a display's focus now, or 0. \since 0.2 */
inputwire_channel inputwire_host_get_focus(const struct inputwire_host* host, int32_t display);

/** The window that a touch at `x`, `y` on the display would go to, or 0. Windows with
 * INPUTWIRE_WINDOW_SPY are passed over. \since 0.3 */
inputwire_channel inputwire_host_get_window_at(const struct inputwire_host* host, int32_t display,
                                               float x, float y);

/** The time of the user's latest input, for an idle timer, or 0 before any. \since 0.3 */
int64_t inputwire_host_get_last_activity(const struct inputwire_host* host);

/** Rotates a touchscreen's or a tablet's positions clockwise by 0, 90, 180 or 270 `degrees`. `area`
 * is the part of the display that the device covers. \since 0.3 */
int inputwire_host_rotate_device(struct inputwire_host* host, int32_t device, uint32_t degrees,
                                 const struct inputwire_rect* area);

/** An `interval` of 0 switches repeat off. */
void inputwire_host_set_key_repeat(struct inputwire_host* host, int64_t delay, int64_t interval);
void inputwire_host_set_enabled(struct inputwire_host* host, bool enabled);
void inputwire_host_set_touch_mode(struct inputwire_host* host, bool touch_mode, int32_t display);
void inputwire_host_suspend_vibration(struct inputwire_host* host, bool suspended);
int inputwire_host_set_capture(struct inputwire_host* host, inputwire_channel channel,
                               bool capture);
/** Hands the pointers that are down in the window `from` over to the window `to`. `from` gets a
 * cancel, and `to` gets a down for each pointer. */
int inputwire_host_transfer_gesture(struct inputwire_host* host, inputwire_channel from,
                                    inputwire_channel to);
/** The channel's window keeps the pointers that are down in it, and every other window that has
 * those pointers gets a cancel. */
int inputwire_host_pilfer_pointers(struct inputwire_host* host, inputwire_channel channel);
int inputwire_host_start_drag(struct inputwire_host* host, inputwire_channel source);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
