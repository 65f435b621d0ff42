#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"

namespace inputwire::cli {

// Becomes the game, so that its process id, signals and status are the command's. A second process
// stays for a few seconds, and prints one line if no module of `inputwire run` reports from the
// game. Returns only if it cannot start that process.
absl::Status BecomeWatchedGame(const std::vector<std::string>& words);

}  // namespace inputwire::cli
