#ifndef INPUTWIRE_INPUTWIRE_VELOCITY_H
#define INPUTWIRE_INPUTWIRE_VELOCITY_H

/** \file
 * Velocities in C, for flings and kinetic scrolling. A velocity is zero if, by `now`, the motion
 * has been at rest for over 40 ms. For `now`, pass the time at which the finger lifted, or 0 for
 * the present. See inputwire::VelocityTracker.
 */

#include "inputwire_event.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

struct inputwire_velocity_tracker;

/** Makes a tracker, or returns NULL if there is no memory. The caller owns the tracker, and uses it
 * from one thread at a time. \since 0.2 */
struct inputwire_velocity_tracker* inputwire_velocity_tracker_create(void);
/** \since 0.2 */
void inputwire_velocity_tracker_destroy(struct inputwire_velocity_tracker* tracker);

/** Pass every event in order, before finishing it. Only motions count. \since 0.2 */
void inputwire_velocity_tracker_add(struct inputwire_velocity_tracker* tracker,
                                    const struct inputwire_event* event);

/** In the window's pixels a second. \since 0.2 */
void inputwire_velocity_tracker_get_pointer(const struct inputwire_velocity_tracker* tracker,
                                            int32_t device, enum inputwire_source source,
                                            uint32_t pointer_id, int64_t now, float* x, float* y);

/** The velocity of a scroll axis or a relative axis, in that axis's units a second. \since 0.2 */
float inputwire_velocity_tracker_get_axis(const struct inputwire_velocity_tracker* tracker,
                                          int32_t device, enum inputwire_source source,
                                          enum inputwire_axis axis, int64_t now);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
