#pragma once

#include <string>

#include "cli/replay/settings.h"

namespace inputwire::cli {

// Plays a device's recording through a dispatcher into a TickInput, and prints the ticks.
absl::Status PrintRecordedTicks(const std::string& path, const ReplaySettings& settings);

}  // namespace inputwire::cli
