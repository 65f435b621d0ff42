#pragma once

namespace inputwire::cli {

// From now on SIGINT, SIGTERM and SIGHUP ask the command to wind up, and interrupt its system
// calls. A second SIGINT or SIGTERM ends it at once. Returns a descriptor that the first makes
// readable.
int CatchInterruptions();

bool Interrupted();

}  // namespace inputwire::cli
