#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"

namespace inputwire::cli {

// Runs a game as a child, passes signals on to it, and ends as it ends. Prints one line if no
// module of `inputwire run` reports from the game in time. Returns only if it cannot start a
// process.
absl::Status RunAndWatch(const std::vector<std::string>& words);

}  // namespace inputwire::cli
