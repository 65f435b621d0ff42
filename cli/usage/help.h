#pragma once

// The command's documentation, all from the one table of subcommands.

#include <string>
#include <vector>

#include "cli/usage/command.h"

namespace inputwire::cli {

// Without its full stop.
std::string FirstSentence(std::string_view text);

std::string Overview(const std::vector<Command>& commands);
std::string Help(const Command& command);
std::string ManualPage(const std::vector<Command>& commands);

}  // namespace inputwire::cli
