#pragma once

namespace inputwire::cli {

// From now on SIGINT and SIGTERM ask the command to wind up, and interrupt its system calls. A
// second one ends it at once. Returns a descriptor that becomes readable with the first.
int CatchInterruptions();

bool Interrupted();

}  // namespace inputwire::cli
