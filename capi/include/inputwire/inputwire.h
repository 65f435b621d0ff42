#ifndef INPUTWIRE_INPUTWIRE_H
#define INPUTWIRE_INPUTWIRE_H

/** \file
 * inputwire for C11. The C++ headers describe the behaviour in full, and docs/c.md lists the few
 * features that only C++ has.
 *
 * - A host, or a client with its events, is used from one thread at a time.
 * - A function that returns `int` gives a negative `inputwire_error` on failure, and
 *   inputwire_error_message() then says why. A `void` function that fails also sets the message,
 *   and changes nothing. No handle or result pointer may be NULL, except that destroying NULL does
 *   nothing.
 * - A struct starts with its `size`, so that later releases can add fields. Set `size` to the
 *   struct's `sizeof`, even if the library fills in the rest. Zero is every other field's default.
 *   The library keeps no pointer to the struct after the call.
 * - Times are nanoseconds on CLOCK_MONOTONIC, and 0 in an event that you send means now.
 * - Input is "held" if it has begun and not ended, as with a key or a finger that is down. To
 *   cancel it is to end it with an event that has INPUTWIRE_FLAG_CANCELED.
 * - Key and button codes are Linux's. Enums may gain values.
 * - No C++ exception comes out. A callback that throws one counts as having returned false.
 */

#include "inputwire_base.h"
#include "inputwire_client.h"
#include "inputwire_event.h"
#include "inputwire_host.h"
#include "inputwire_input.h"
#include "inputwire_seat.h"
#include "inputwire_ticks.h"
#include "inputwire_velocity.h"

#endif
