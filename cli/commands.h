#pragma once

#include "cli/usage/command.h"

namespace inputwire::cli {

Command ReplayCommand();
Command ScoreCommand();
Command ServeCommand();
Command WatchCommand();
Command VibrateCommand();
Command RunProgramCommand();
Command OutboxCommand();
Command WindowsCommand();
Command MonitorCommand();
Command InjectCommand();
Command ForwardCommand();
Command KeysCommand();
Command DevicesCommand();
Command RecordCommand();

}  // namespace inputwire::cli
