#ifndef INPUTWIRE_INPUTWIRE_H
#define INPUTWIRE_INPUTWIRE_H

/** \file
 * inputwire for C11. The C++ headers describe the behaviour in full, and docs/c.md lists the little
 * that is theirs alone.
 *
 * - A host, or a client with its events, is used from one thread at a time.
 * - A function that returns `int` gives a negative `inputwire_error` on failure, and
 *   inputwire_error_message() then says why. One that returns nothing leaves that message too, and
 *   changes nothing. No handle or result pointer may be NULL, except that destroying NULL does
 *   nothing.
 * - A struct starts with its `size`, so that it can grow: set that to its `sizeof`, whoever fills
 *   in the rest. Zero is every other field's default. It is not used after the call.
 * - Times are nanoseconds on CLOCK_MONOTONIC, and 0 in an event that you send means now.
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
