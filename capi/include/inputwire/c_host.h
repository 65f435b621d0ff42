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

/** The host's dispatcher. The host owns it, and supplies its `DispatcherPolicy`. After this call
 * the host's mice share the dispatcher's cursor, unless `separate_cursors` is set. \since 0.2 */
INPUTWIRE_API Dispatcher& DispatcherOf(inputwire_host& host);

/** The host's vibrator service. The host owns it. \since 0.2 */
INPUTWIRE_API VibratorService& VibrationOf(inputwire_host& host);

/** The host's pacer. The host owns it, and inputwire_host_set_pace() sets its interval.
 * \since 0.3 */
INPUTWIRE_API Pacer& PacerOf(inputwire_host& host);

/** Passes `diagnostic` to the host's `diagnostic` callback. \since 0.2 */
INPUTWIRE_API void Diagnose(inputwire_host& host, const Diagnostic& diagnostic);

/** The C++ token for a C channel number. It is empty if the number names no channel. \since 0.2 */
INPUTWIRE_API Token TokenOf(const inputwire_host& host, inputwire_channel channel);

/** The C channel number for a token, or 0 if the token has none. \since 0.2 */
INPUTWIRE_API inputwire_channel ChannelOf(const inputwire_host& host, Token token);

/** Gives a C channel number to a token that was made in C++, or returns the number that the token
 * has already. The number lasts until the channel disconnects or is passed to
 * inputwire_host_remove_channel(). \since 0.2 */
INPUTWIRE_API inputwire_channel AdoptToken(inputwire_host& host, Token token);

/** Frees a token's C channel number. Call it after removing the channel in C++. \since 0.2 */
INPUTWIRE_API void ForgetToken(inputwire_host& host, Token token);

/** The `inputwire_error` for `status`. A failure's message becomes inputwire_error_message().
 * \since 0.2 */
INPUTWIRE_API int ReportToC(const absl::Status& status);

/** Calls `body`, and returns its result. If `body` throws, as for a lack of memory, the result is
 * `INPUTWIRE_ERROR_SYSTEM`, and inputwire_error_message() says why. \since 0.2 */
INPUTWIRE_API int GuardForC(absl::FunctionRef<int()> body);

}  // namespace inputwire
