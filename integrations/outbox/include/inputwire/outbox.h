#ifndef INPUTWIRE_OUTBOX_H
#define INPUTWIRE_OUTBOX_H

/** \file
 * An outbox queues a Wayland compositor's events for clients that are not reading, so that those
 * clients stay connected. It can also spare clients most of a fast mouse's moves: see
 * docs/outbox.md. It needs no other part of inputwire.
 *
 * An outbox belongs to its display's thread. Times are in nanoseconds. Set a struct's `size` to its
 * `sizeof`, and leave at zero whatever is to have its default.
 */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct wl_client;
struct wl_display;
struct inputwire_outbox;

#pragma GCC visibility push(default)

/** Each callback may be NULL. They come from the display's event loop, never from within a call
 * that sends an event, and may send events and destroy clients. \since 0.3 */
struct inputwire_outbox_options {
  size_t size;
  void* data; /**< For the callbacks. */
  /** Called with `behind` true when the client has stopped reading, so that its events wait in the
   * outbox, and with false when it has caught up. */
  void (*behind)(void* data, struct wl_client* client, bool behind);
  /** The client has passed a limit, and is destroyed when this returns. `reason` is a few words in
   * English, which last for the call. */
  void (*disconnecting)(void* data, struct wl_client* client, const char* reason);
  /** If above 0, switches pacing on: a hovering pointer's moves merge, and reach a client with its
   * next other event, such as a frame callback, or after this long. Most compositors want
   * INPUTWIRE_OUTBOX_PACE. */
  int64_t pace;
  /** The memory that one client's waiting events may take. By default 8 MiB. */
  size_t client_bytes;
  /** The memory for all clients' waiting events. By default 64 MiB. Past this limit, the client
   * that uses the most is disconnected. */
  size_t total_bytes;
  /** How many descriptors may wait for one client. By default half of `total_fds`. */
  size_t client_fds;
  /** How many descriptors may wait for all clients together. By default half of the process's
   * present limit, and at most 4,096. */
  size_t total_fds;
};

/** 8 ms, which is the interval of a plain 125 Hz mouse. \since 0.3 */
#define INPUTWIRE_OUTBOX_PACE INT64_C(8000000)

/** Gives each of the display's clients an outbox, now and from now on. The display owns the result,
 * and frees it as it is destroyed. `options` may be NULL.
 *
 * Once a client has been sent an event, wl_client_get_fd() may name a socket of the outbox's. To
 * learn who the client is, use wl_client_get_credentials(), or query the socket when the client is
 * created.
 *
 * After a failure, the result is NULL, the display is as it was, and `errno` says why:
 * - `EALREADY`: the display has an outbox, perhaps the preloaded one.
 * - `ENOTSUP`: this libwayland does not behave as the outbox needs.
 * - `EINVAL`: `display` is NULL, the options have no size, or `pace` is negative.
 * - Any other value: there is no memory or descriptor to spare.
 *
 * \since 0.3 */
struct inputwire_outbox* inputwire_outbox_attach(struct wl_display* display,
                                                 const struct inputwire_outbox_options* options);

/** Exempts a client, such as a game, from pacing: it gets every move at once for as long as it
 * keeps up. The call does nothing if `outbox` is NULL. \since 0.3 */
void inputwire_outbox_set_exempt(struct inputwire_outbox* outbox, struct wl_client* client,
                                 bool exempt);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
