#ifndef INPUTWIRE_INPUTWIRE_DEBUG_H
#define INPUTWIRE_INPUTWIRE_DEBUG_H

/** \file
 * Debug access, for a host in C. Link inputwire::capi-debug. The conventions are those of
 * inputwire.h, and the behaviour that of inputwire::DebugServer.
 */

#include "inputwire/inputwire.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** A debug server. Use it on its host's thread. It runs a thread of its own for everything that is
 * slow. */
struct inputwire_debug;

/** What a debug client may do. No right implies another. \since 0.2 */
enum inputwire_debug_right {
  INPUTWIRE_DEBUG_INSPECT = 1 << 0, /**< See windows, their titles, the focus and the queues. */
  INPUTWIRE_DEBUG_MONITOR = 1 << 1, /**< See every event, and so everything that is typed. */
  INPUTWIRE_DEBUG_INJECT = 1 << 2,  /**< Make input. */
};

/** A request for access, from a client that has proved that it holds a key which is not approved
 * for all the rights that it asks for. \since 0.2 */
struct inputwire_debug_request {
  size_t size;
  uint64_t id;
  const char* fingerprint; /**< For the user to compare with what the client prints. */
  const char* label;       /**< Safe to print. The client chose it, so it may lie. */
  int32_t pid;
  uint32_t uid, gid;
  uint32_t rights; /**< Bits of inputwire_debug_right. */
};

/** \since 0.2 */
enum inputwire_debug_verdict {
  INPUTWIRE_DEBUG_DENY,
  INPUTWIRE_DEBUG_ALLOW_ONCE,   /**< For this connection. */
  INPUTWIRE_DEBUG_ALLOW_ALWAYS, /**< Also adds the key to the file, with these rights. */
};

/** The callbacks come from inputwire_host_dispatch(). They may call inputwire_debug_answer(), but
 * not inputwire_debug_stop(). \since 0.2 */
struct inputwire_debug_options {
  size_t size;
  void* data; /**< Each callback's first argument. */
  /** Ask the user, without blocking, and later call inputwire_debug_answer(). `request` is valid
   * only during the call. If this callback is NULL, every request is denied. */
  void (*confirm)(void* data, const struct inputwire_debug_request* request);
  /** A request needs no answer any more: it timed out, or its client left. This callback may be
   * NULL. */
  void (*withdrawn)(void* data, uint64_t request);
  /** The host's socket, as for inputwire_host_listen(). The debug socket has the same name with
   * "-debug" added. */
  const char* socket;
  /** The file of approved keys, or NULL for the file that `inputwire keys` uses. */
  const char* key_file;
  uint32_t inject_owner;
  bool has_inject_owner; /**< Whether only the windows of `inject_owner` get injected input. */
  bool admit_own_user;   /**< For development: the host's user gets every right, unasked. */
  uint8_t reserved[2];   /**< Zero. */
};

/** Switches debug access on. `options` may be NULL. Problems go to the host's `diagnostic`.
 * \since 0.2 */
int inputwire_debug_start(struct inputwire_host* host,
                          const struct inputwire_debug_options* options,
                          struct inputwire_debug** debug);

/** Ends every debug connection, cancels what those clients had left pressed, and frees `debug`.
 * `withdrawn` is not called. Call this before destroying the host. \since 0.2 */
void inputwire_debug_stop(struct inputwire_debug* debug);

/** The path of the debug socket. The string lasts as long as `debug`. \since 0.2 */
const char* inputwire_debug_get_path(const struct inputwire_debug* debug);

/** Does nothing if the request was answered or withdrawn already. \since 0.2 */
int inputwire_debug_answer(struct inputwire_debug* debug, uint64_t request,
                           enum inputwire_debug_verdict verdict);

/** Ends every connection, however it was admitted, and goes on listening. \since 0.2 */
void inputwire_debug_disconnect(struct inputwire_debug* debug);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
