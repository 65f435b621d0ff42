#pragma once

#include <SDL.h>
#include <inputwire/channel.h>

#include <string>

inline constexpr int kWidth = 640;
inline constexpr int kHeight = 480;

// The pixels that the host and the game share, in the memory file `fd`. Null on failure.
SDL_Surface* MapCanvas(int fd);

// The host's process. It starts the game, which saves its input in `save_to` unless that is empty.
int RunHost(const std::string& save_to);

// The game's process.
int RunGame(inputwire::InputChannel channel, SDL_Surface* canvas, const std::string& save_to);

// Plays saved input as fast as it can, with no host and no window.
int ReplayGame(const std::string& path);
