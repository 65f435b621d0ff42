#pragma once

#include <span>

namespace inputwire::sdl {

// Stands in front of the calls with which a game starts SDL and asks it for input, and does there
// what a client of our own would. Every table must have been filled by the same library.
void InstallHooks(std::span<void*> table);

}  // namespace inputwire::sdl
