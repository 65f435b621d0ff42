#pragma once

#include "absl/status/status.h"
#include "inputwire/tick.h"

namespace inputwire::cli {

// Prints a line for the tick, if anything happened in it.
absl::Status PrintTick(const Tick& tick, bool json);

}  // namespace inputwire::cli
