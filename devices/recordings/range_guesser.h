#pragma once

// The ranges of axes, where a file leaves them out.

#include <string>

#include "devices/recordings/tape.h"

namespace inputwire::internal {

// Whether an axis has moved whose range only the whole file can suggest.
bool NeedsEveryValue(const Track& track, const RecordingOptions& options);

// Gives a range to each axis that has none, and lists for a person those that are guesses.
std::string GuessRanges(Track& track, const RecordingOptions& options, bool more_to_come);

}  // namespace inputwire::internal
