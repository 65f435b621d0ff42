#pragma once

#include "cli/command.h"

namespace inputwire::cli {

Command ReplayCommand();
Command ScoreCommand();
Command ServeCommand();
Command WatchCommand();
Command VibrateCommand();

}  // namespace inputwire::cli
