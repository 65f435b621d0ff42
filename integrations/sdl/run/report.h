#pragma once

#include <string_view>

namespace inputwire::sdl {

// Tells `inputwire run` that this module speaks for the game from now on.
void ReportReached();

// Prints the one line that a process gets.
void SayNoGamepads(std::string_view reason);

}  // namespace inputwire::sdl
