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

/** Runs a motor for up to a second, or stops it if that is 0. Strengths are 0 to 1. It must not
 * block, nor call the host. \since 0.2 */
typedef void (*inputwire_run_motor)(void* data, uint32_t milliseconds, float strong, float weak);

/** Any callback may be NULL. They come from within inputwire_host functions, and may call those,
 * except to dispatch or destroy; `allow_vibration`, `run_motor` and `update_keyboard` may call
 * none. Events and strings last for the call. See inputwire::DispatcherPolicy. */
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
  inputwire_run_motor run_motor; /**< The host's own motor. */
  /** For a host with a keymap: applies the key to its state, fills that in, and returns true. It
   * sees each press and release of the seat's keyboards, before `intercept_key` does. \since 0.2 */
  bool (*update_keyboard)(void* data, const struct inputwire_event* key,
                          struct inputwire_keyboard_state* state);
  /** A key whose press `intercept_key` took is still held. Returns whether to go on repeating.
   * \since 0.2 */
  bool (*repeat_taken_key)(void* data, const struct inputwire_event* key);
  /** Each connection's limits: see inputwire::DeliveryOptions.
   * \since 0.2
   * @{ */
  size_t max_bytes;
  size_t max_unfinished;
  int64_t stale_after;
  /** @} */
  bool polling; /**< Clients on the ring lane never wake the host: dispatch often. \since 0.2 */
  /** Each mouse has a cursor of its own, and leaves the seat's alone. \since 0.2 */
  bool separate_cursors;
  uint8_t reserved[6]; /**< Zero. \since 0.2 */
  /** Returns true to take a press of a button, finger or pen. `taken_motion` then gets that and all
   * that follows, until the device holds nothing. See inputwire::DispatcherPolicy::InterceptPress.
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

/** Call inputwire_host_dispatch() when this is readable. The host owns it. */
int inputwire_host_get_fd(const struct inputwire_host* host);

/** Does what is ready, after waiting up to `timeout_ms` for it (-1: for ever). */
void inputwire_host_dispatch(struct inputwire_host* host, int timeout_ms);

/** The interval that suits most hosts: 2 ms. \since 0.3 */
#define INPUTWIRE_PACE INT64_C(2000000)

/** Reads a fast mouse only once in `interval`, which is up to 4 ms. It holds for the devices of
 * inputwire_devices.h and inputwire_libinput_open(), open already or not. A host starts with 0,
 * which is no pacing. See inputwire::Pacer. \since 0.3 */
int inputwire_host_set_pace(struct inputwire_host* host, int64_t interval);

/** Sends the moves that pacing has left waiting, as before drawing a frame. Like dispatching, it is
 * not for a callback. \since 0.3 */
void inputwire_host_read_now(struct inputwire_host* host);

/** The caller owns `client_fd`, which is close-on-exec: pass it on, and close it. */
int inputwire_host_create_channel(struct inputwire_host* host, const char* name,
                                  enum inputwire_lane lane, inputwire_channel* channel,
                                  int* client_fd);

/** Takes over the host's end from inputwire_open_pair(), even if it fails. \since 0.2 */
int inputwire_host_add_channel(struct inputwire_host* host, int host_fd,
                               inputwire_channel* channel);

/** Gives `shared` a number for one more window on `channel`, such as a menu. Its events keep the
 * channel's order and carry `window`, which is not 0. The client has to ask for
 * INPUTWIRE_EXTRA_WINDOWS. The number lasts until it or its channel is removed. \since 0.2 */
int inputwire_host_share_channel(struct inputwire_host* host, inputwire_channel channel,
                                 uint32_t window, inputwire_channel* shared);

/** See inputwire::LocalChannel. \since 0.2 */
struct inputwire_local_channel_options {
  size_t size;
  void* data;
  /** Returns whether it handled the event, which lasts for the call. It is like the host's other
   * callbacks, and may remove its channel. */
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

/** A paused one gets no calls. Its events wait and merge, as for a client that is behind.
 * \since 0.2 */
int inputwire_host_pause_local_channel(struct inputwire_host* host, inputwire_channel channel,
                                       bool paused);

int inputwire_host_remove_channel(struct inputwire_host* host, inputwire_channel channel);
int inputwire_host_add_monitor(struct inputwire_host* host, inputwire_channel channel,
                               int32_t display);

/** Hands channels to callers of inputwire_client_connect(). `socket` is NULL for the default. */
int inputwire_host_listen(struct inputwire_host* host, const char* socket);

/** Whether the client has finished every event that was sent to it, or has gone. \since 0.2 */
bool inputwire_host_is_caught_up(const struct inputwire_host* host, inputwire_channel channel);

/** Times since the events' own. See inputwire::Latency. \since 0.2 */
struct inputwire_latency {
  uint64_t count;
  int64_t p50, p99, max;
};

/** See inputwire::ConnectionState. \since 0.2 */
struct inputwire_connection {
  size_t size;
  uint64_t queued, queued_bytes, unfinished, merged, dropped;
  struct inputwire_latency sent, read, finished, presented;
  uint32_t lane; /**< An inputwire_lane, unless it is local. */
  bool responding;
  bool local;
  uint8_t reserved[2]; /**< Zero. */
  char name[256];
};

/** Fills in `out`, whose `size` you set. \since 0.2 */
int inputwire_host_get_connection(const struct inputwire_host* host, inputwire_channel channel,
                                  struct inputwire_connection* out);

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
  /** Display pixels to draw for each unit of layout. 0 takes the transform's. \since 0.2 */
  float scale;
  uint32_t reserved; /**< Zero. \since 0.2 */
};

/** Replaces all windows, front to back. */
int inputwire_host_set_windows(struct inputwire_host* host, const struct inputwire_window* windows,
                               size_t count);

/** Gives the focus to the channel's window, and to its display. With 0, no window has it. */
void inputwire_host_set_focus(struct inputwire_host* host, inputwire_channel channel);

/** Gives the window one display's focus, and leaves the focused display as it is. \since 0.2 */
int inputwire_host_set_display_focus(struct inputwire_host* host, inputwire_channel channel,
                                     int32_t display);
/** \since 0.2 */
int inputwire_host_set_focused_display(struct inputwire_host* host, int32_t display);

/** The window that has a display's focus now, or 0. \since 0.2 */
inputwire_channel inputwire_host_get_focus(const struct inputwire_host* host, int32_t display);

/** The window that a touch there would go to, or 0. Spies do not count. \since 0.3 */
inputwire_channel inputwire_host_get_window_at(const struct inputwire_host* host, int32_t display,
                                               float x, float y);

/** The time of the user's latest input, for an idle timer, or 0 before any. \since 0.3 */
int64_t inputwire_host_get_last_activity(const struct inputwire_host* host);

/** Turns a touchscreen's or a tablet's positions clockwise by 0, 90, 180 or 270 `degrees`, within
 * the `area` of the display that they are stretched over. \since 0.3 */
int inputwire_host_rotate_device(struct inputwire_host* host, int32_t device, uint32_t degrees,
                                 const struct inputwire_rect* area);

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

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
