#pragma once

// `inputwire replay` for a file that a client saved. No dispatcher stands between.

#include <string>

#include "cli/replay/settings.h"

namespace inputwire::cli {

// It takes nothing from a pipe, and so says no to one.
bool IsSavedInput(const std::string& path);

absl::Status PrintSavedEvents(const std::string& path, const ReplaySettings& settings);
absl::Status PrintSavedTicks(const std::string& path, const ReplaySettings& settings);

}  // namespace inputwire::cli
