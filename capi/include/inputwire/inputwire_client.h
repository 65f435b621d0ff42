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
  uint32_t resampler;  /**< An inputwire_resampler. */
  uint32_t lane;       /**< An inputwire_lane, for inputwire_client_connect(). */
  const char* name;    /**< For inputwire_client_connect(). */
  bool polling;        /**< It looks for events by itself, and the ring lane need never wake it. */
  uint8_t reserved[7]; /**< Zero. */
  /** If above 0, the client counts as drawing for this long after each frame. While it is, moves
   * wait for the next frame, and only the first of them wakes it. When frames stop, its descriptor
   * becomes readable, and a poll or a dispatch makes them ready. \since 0.2 */
  int64_t frame_timeout;
  uint32_t extras; /**< Bits of inputwire_extra: the further kinds of event to get. \since 0.2 */
  uint32_t reserved_later; /**< Zero. \since 0.2 */
  /** A new file in which to save all that the client reads, for inputwire_client_replay(). Only its
   * owner may read it. \since 0.3 */
  const char* save_to;
  void* data; /**< For the two callbacks, which must not read or destroy the client. \since 0.3 */
  /** Hears if saving has had to stop, or if a replay's file was cut short. \since 0.3 */
  void (*diagnostic)(void* data, const char* message);
  /** With ticks, it gets each event as it is read. The event lasts for the call. \since 0.3 */
  void (*on_event)(void* data, const struct inputwire_event* event);
  bool ticks; /**< The client takes ticks and not events: see inputwire_ticks.h. \since 0.3 */
  uint8_t reserved_last[7]; /**< Zero. \since 0.3 */
};

/** Takes over `fd`, even if it fails. `options` may be NULL. */
int inputwire_client_create(int fd, const struct inputwire_client_options* options,
                            struct inputwire_client** client);

/** Asks a listening host for a channel. `socket` is NULL for the default. */
int inputwire_client_connect(const char* socket, const struct inputwire_client_options* options,
                             struct inputwire_client** client);

/** Calls each inputwire_vibration_done that is still owed, and frees the events that were not
 * finished. */
void inputwire_client_destroy(struct inputwire_client* client);

/** Readable when there is something to read. The client owns it. */
int inputwire_client_get_fd(const struct inputwire_client* client);

/** Waits up to `timeout_ms` (-1: for ever), reads, and makes every event ready, but for
 * moves that `frame_timeout` holds. */
void inputwire_client_dispatch(struct inputwire_client* client, int timeout_ms);

/** Reads, and leaves moves batched for the next frame. */
void inputwire_client_poll(struct inputwire_client* client);

/** Reads, and makes ready what is due for a frame at `time`, resampled. */
void inputwire_client_frame(struct inputwire_client* client, int64_t time);

/** When `frame_timeout` will let go of the moves that it holds, or INT64_MAX if there are none. A
 * polling client needs this, since its descriptor does not tell it. \since 0.2 */
int64_t inputwire_client_get_wake_time(const struct inputwire_client* client);

/** Returns 1 and the next ready event, or 0 if there is none. When the channel ends, the last
 * events cancel all that is held, and then it returns an error for good. */
int inputwire_client_next(struct inputwire_client* client, struct inputwire_event** event);

/** Tells the host that the event is done with, and frees it. Finish each once, in any order. */
void inputwire_client_finish(struct inputwire_client* client, struct inputwire_event* event,
                             bool handled);

void inputwire_client_set_batching(struct inputwire_client* client, bool batching);

/** Turns batching off for the device's presses and hovers that are under way, until they end.
 * \since 0.2 */
void inputwire_client_unbatch_gesture(struct inputwire_client* client, int32_t device);
void inputwire_client_request_capture(struct inputwire_client* client, bool capture);

/** When the frame that showed an event was drawn and presented. \since 0.2 */
struct inputwire_timeline {
  size_t size;
  uint64_t event; /**< Its id. */
  int64_t event_time;
  int64_t gpu_time;
  int64_t present_time; /**< Later than `gpu_time`. */
};

/** For the host's statistics. If the way back is full, it is INPUTWIRE_ERROR_STATE. \since 0.2 */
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

/** Comes once: from a later read, at once if the request is plainly wrong, or at the latest from
 * inputwire_client_destroy(). It may be NULL, and it may destroy the client. */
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
  bool keep_others;    /**< Replaces only the vibration of the same device. \since 0.2 */
  uint8_t reserved[4]; /**< Zero. */
};

/** Takes the place of the client's earlier vibration. Doing so in each frame allocates nothing. */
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
