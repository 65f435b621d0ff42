#ifndef INPUTWIRE_INPUTWIRE_CLIENT_H
#define INPUTWIRE_INPUTWIRE_CLIENT_H

/** \file
 * A client in C. See inputwire::InputConsumer.
 */

#include "inputwire_event.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

struct inputwire_client;

enum inputwire_resampler {
  INPUTWIRE_RESAMPLER_LINEAR,
  INPUTWIRE_RESAMPLER_NONE,
  INPUTWIRE_RESAMPLER_PREDICTIVE,
};

struct inputwire_client_options {
  size_t size;
  uint32_t resampler; /**< An inputwire_resampler. */
  uint32_t lane;      /**< An inputwire_lane, for inputwire_client_connect(). */
  const char* name;   /**< For inputwire_client_connect(). */
  /** The client looks for events by itself, so on the ring lane the host does not wake it. */
  bool polling;
  uint8_t reserved[7]; /**< Zero. */
  /** If above 0, the client counts as drawing for this many nanoseconds after each
   * inputwire_client_frame(). While it is drawing, moves wait for the next frame, and only the
   * first of them wakes the client. If no frame comes in time, the client's descriptor becomes
   * readable, and inputwire_client_poll() or inputwire_client_dispatch() makes the moves ready.
   * \since 0.2 */
  int64_t frame_timeout;
  uint32_t extras; /**< Bits of inputwire_extra: the optional kinds of event to get. \since 0.2 */
  uint32_t reserved_later; /**< Zero. \since 0.2 */
  /** A new file in which to save all that the client reads, for inputwire_client_replay(). Only its
   * owner may read it. \since 0.3 */
  const char* save_to;
  /** The first argument of `diagnostic` and `on_event`. Neither callback may make the client read,
   * or destroy it. \since 0.3 */
  void* data;
  /** Called if saving has had to stop, or if a replay's file was cut short. \since 0.3 */
  void (*diagnostic)(void* data, const char* message);
  /** With `ticks`, this gets each event as it is read. The event is valid only during the call.
   * \since 0.3 */
  void (*on_event)(void* data, const struct inputwire_event* event);
  bool ticks; /**< The client takes ticks and not events: see inputwire_ticks.h. \since 0.3 */
  uint8_t reserved_last[7]; /**< Zero. \since 0.3 */
};

/** Makes a client from the client's end of a channel. The call takes ownership of `fd`, even if it
 * fails. `options` may be NULL. */
int inputwire_client_create(int fd, const struct inputwire_client_options* options,
                            struct inputwire_client** client);

/** Asks a listening host for a channel. `socket` is NULL for the default. */
int inputwire_client_connect(const char* socket, const struct inputwire_client_options* options,
                             struct inputwire_client** client);

/** Calls the inputwire_vibration_done of each unanswered request. Then frees the client, and any
 * events that were not finished. */
void inputwire_client_destroy(struct inputwire_client* client);

/** A descriptor that is readable when there is something to read. The client owns it. */
int inputwire_client_get_fd(const struct inputwire_client* client);

/** Waits up to `timeout_ms` (-1: for ever), reads, and makes events ready for
 * inputwire_client_next(). Only the moves that `frame_timeout` keeps for the next frame are left
 * waiting. */
void inputwire_client_dispatch(struct inputwire_client* client, int timeout_ms);

/** Reads without waiting, and leaves moves batched for the next frame. With `frame_timeout` set, it
 * leaves them only while the client counts as drawing. */
void inputwire_client_poll(struct inputwire_client* client);

/** Reads, and makes ready what is due for a frame at `time`, resampled. */
void inputwire_client_frame(struct inputwire_client* client, int64_t time);

/** When `frame_timeout` runs out for the moves that wait for a frame, or INT64_MAX if none can be
 * waiting. Poll or dispatch at that time. A client with `polling` needs this, since its descriptor
 * does not become readable then. \since 0.2 */
int64_t inputwire_client_get_wake_time(const struct inputwire_client* client);

/** Returns 1 and the next ready event, or 0 if there is none. The event is valid until you pass it
 * to inputwire_client_finish(). When the channel ends, the last events cancel all that is held, and
 * every call after those returns an error. */
int inputwire_client_next(struct inputwire_client* client, struct inputwire_event** event);

/** Tells the host that the event is done with, and frees it. Finish each once, in any order. */
void inputwire_client_finish(struct inputwire_client* client, struct inputwire_event* event,
                             bool handled);

/** With batching off, each move is ready by itself as soon as it is read, and is not resampled. */
void inputwire_client_set_batching(struct inputwire_client* client, bool batching);

/** Turns batching off for the device's presses and hovers that are under way, until they end.
 * \since 0.2 */
void inputwire_client_unbatch_gesture(struct inputwire_client* client, int32_t device);
/** Asks for pointer capture, or gives it up. See
 * inputwire::InputConsumer::RequestPointerCapture. */
void inputwire_client_request_capture(struct inputwire_client* client, bool capture);

/** When the frame that showed an event was drawn and presented. \since 0.2 */
struct inputwire_timeline {
  size_t size;
  uint64_t event; /**< The event's id, from inputwire_event_get_id(). */
  int64_t event_time;
  int64_t gpu_time;
  int64_t present_time; /**< Later than `gpu_time`. */
};

/** Reports when an event reached the screen, for the host's statistics. Returns
 * INPUTWIRE_ERROR_STATE if the channel to the host is full. \since 0.2 */
int inputwire_client_report_timeline(struct inputwire_client* client,
                                     const struct inputwire_timeline* timeline);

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

/** Gets the answer to a vibration request, once. The call comes from a later function that reads;
 * or at once, if the request is out of range or cannot be sent; or at the latest from
 * inputwire_client_destroy(). The callback may be NULL, and may destroy the client. */
typedef void (*inputwire_vibration_done)(void* data, enum inputwire_vibration_result result);

struct inputwire_vibration {
  size_t size;
  const int32_t* pattern; /**< Alternating off and on times in milliseconds, starting with off. */
  size_t pattern_count;
  float strong, weak; /**< 0 to 1. */
  int32_t repeat_from;
  int32_t device;
  bool repeats;        /**< Whether to go back to index `repeat_from` after the pattern's end. */
  bool has_device;     /**< Whether to shake `device`. If not, the host chooses the motor. */
  bool has_amplitude;  /**< Whether `strong` and `weak` are used. If not, both are 1. */
  bool keep_others;    /**< Replaces only the vibration of the same device. \since 0.2 */
  uint8_t reserved[4]; /**< Zero. */
};

/** Asks for a vibration. If the host accepts it, it replaces the client's earlier vibrations: see
 * `keep_others`. Calling this in every frame causes no allocation. */
int inputwire_client_vibrate(struct inputwire_client* client,
                             const struct inputwire_vibration* vibration,
                             inputwire_vibration_done done, void* data);
void inputwire_client_query_vibrator(struct inputwire_client* client, inputwire_vibration_done done,
                                     void* data);
/** \since 0.2 */
void inputwire_client_query_device_vibrator(struct inputwire_client* client, int32_t device,
                                            inputwire_vibration_done done, void* data);
void inputwire_client_cancel_vibration(struct inputwire_client* client);

/** Stops the vibration that names `device`, and leaves the others. A host of release 0.2 or earlier
 * stops them all. \since 0.3 */
void inputwire_client_cancel_device_vibration(struct inputwire_client* client, int32_t device);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
