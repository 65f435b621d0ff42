#pragma once

// Shells' completion scripts, from the same table as the help.

#include <string>
#include <vector>

#include "cli/usage/command.h"

namespace inputwire::cli {

std::string BashCompletion(const std::vector<Command>& commands);
std::string ZshCompletion(const std::vector<Command>& commands);
std::string FishCompletion(const std::vector<Command>& commands);

}  // namespace inputwire::cli
