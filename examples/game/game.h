#pragma once

#include <SDL.h>
#include <inputwire/channel.h>

// The game's process. It draws on `canvas`, whose pixels it shares with the host.
int RunGame(inputwire::InputChannel channel, SDL_Surface* canvas);
