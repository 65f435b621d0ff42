#pragma once

/** \file
 * The C++ objects behind a C host, for a library that has a C interface of its own, or a program
 * in both languages. Link inputwire::dispatcher as well. Use these on the host's thread.
 */

#include "absl/functional/function_ref.h"
#include "inputwire/dispatcher.h"
#include "inputwire/export.h"
#include "inputwire/inputwire.h"
#include "inputwire/pacer.h"
#include "inputwire/vibrator_service.h"

namespace inputwire {

/** The host owns it, and is its policy. From now on the host's mice share its cursor. \since 0.2 */
INPUTWIRE_API Dispatcher& DispatcherOf(inputwire_host& host);

/** The host owns it. \since 0.2 */
INPUTWIRE_API VibratorService& VibrationOf(inputwire_host& host);

/** The host owns it. inputwire_host_set_pace() sets its interval. \since 0.3 */
INPUTWIRE_API Pacer& PacerOf(inputwire_host& host);

/** Passes it to the host's `diagnostic` callback. \since 0.2 */
INPUTWIRE_API void Diagnose(inputwire_host& host, const Diagnostic& diagnostic);

/** Empty if the number names no channel. \since 0.2 */
INPUTWIRE_API Token TokenOf(const inputwire_host& host, inputwire_channel channel);

/** The token's number, or 0 if it has none. \since 0.2 */
INPUTWIRE_API inputwire_channel ChannelOf(const inputwire_host& host, Token token);

/** Gives a number to a token that was made in C++, unless it has one. The number lasts until the
 * channel disconnects or is passed to inputwire_host_remove_channel(). \since 0.2 */
INPUTWIRE_API inputwire_channel AdoptToken(inputwire_host& host, Token token);

/** Takes the number away, for a channel that was removed in C++. \since 0.2 */
INPUTWIRE_API void ForgetToken(inputwire_host& host, Token token);

/** The `inputwire_error` for `status`. A failure's message becomes inputwire_error_message().
 * \since 0.2 */
INPUTWIRE_API int ReportToC(const absl::Status& status);

/** Returns what `body` does. An exception from it, such as for a lack of memory, becomes
 * `INPUTWIRE_ERROR_SYSTEM` and inputwire_error_message(). \since 0.2 */
INPUTWIRE_API int GuardForC(absl::FunctionRef<int()> body);

}  // namespace inputwire
