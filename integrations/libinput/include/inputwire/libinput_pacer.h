#ifndef INPUTWIRE_LIBINPUT_PACER_H
#define INPUTWIRE_LIBINPUT_PACER_H

/** \file
 * Paced reading, which reads a fast mouse once in an interval and not at each report, for a
 * compositor in C that has its own libinput context. It needs no inputwire_host. See
 * docs/pacing.md. The rules at the top of inputwire/inputwire.h hold here too.
 */

#include "inputwire/inputwire.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

struct libinput;
struct libinput_event;

/** A pacer for one libinput context. Use it on that context's thread. \since 0.3 */
struct inputwire_libinput_pacer;

/** \since 0.3 */
struct inputwire_libinput_pacer_options {
  size_t size;
  void* data;
  /** Hears, once for each mouse, that the kernel has dropped its reports. It may be NULL, and must
   * not call the pacer. */
  void (*diagnostic)(void* data, const char* message);
};

/** Call it before `context` is given its seat or its first device. The interval starts as
 * INPUTWIRE_PACE. `options` may be NULL. \since 0.3 */
int inputwire_libinput_pacer_create(struct libinput* context,
                                    const struct inputwire_libinput_pacer_options* options,
                                    struct inputwire_libinput_pacer** pacer);

/** Call it before the context is destroyed. \since 0.3 */
void inputwire_libinput_pacer_destroy(struct inputwire_libinput_pacer* pacer);

/** Call inputwire_libinput_pacer_opened() from libinput's `open_restricted`. Call
 * inputwire_libinput_pacer_closing() from `close_restricted`, before the descriptor is closed. A
 * device that the pacer is not told of is never paced, and its input may wait until a paced mouse
 * is next read. Both calls do nothing if `pacer` is NULL, as it may be while the context is
 * destroyed.
 * \since 0.3
 * @{ */
void inputwire_libinput_pacer_opened(struct inputwire_libinput_pacer* pacer, int fd);
void inputwire_libinput_pacer_closing(struct inputwire_libinput_pacer* pacer, int fd);
/** @} */

/** In place of libinput_get_fd(). The pacer owns the descriptor. \since 0.3 */
int inputwire_libinput_pacer_get_fd(const struct inputwire_libinput_pacer* pacer);

/** In place of libinput_dispatch(). It always reads, even a mouse that is being paced, so also call
 * it just before drawing a frame. \since 0.3 */
int inputwire_libinput_pacer_dispatch(struct inputwire_libinput_pacer* pacer);

/** In place of libinput_get_event(), everywhere. The caller destroys the event. \since 0.3 */
struct libinput_event* inputwire_libinput_pacer_get_event(struct inputwire_libinput_pacer* pacer);

/** Sets the longest that a move may wait: in nanoseconds, and at most 4 ms. Zero switches pacing
 * off. \since 0.3 */
int inputwire_libinput_pacer_set_interval(struct inputwire_libinput_pacer* pacer, int64_t interval);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif /* INPUTWIRE_LIBINPUT_PACER_H */
