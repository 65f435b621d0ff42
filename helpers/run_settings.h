#pragma once

// What `inputwire run` and the modules that it has SDL load agree on.

namespace inputwire::internal {

struct RunModule {
  const char* file;
  const char* loaded_by;  // The variable in which SDL looks for a library to stand in for it.
  const char* users_sdl;  // The variable that keeps what the user had put there.
};

inline constexpr RunModule kRunSdl2{"inputwire-run.so", "SDL_DYNAMIC_API", "INPUTWIRE_RUN_SDL2"};
inline constexpr RunModule kRunSdl3{"inputwire-run3.so", "SDL3_DYNAMIC_API", "INPUTWIRE_RUN_SDL3"};

// Names an abstract datagram socket. Any datagram tells the command that the game is reached.
inline constexpr const char* kRunReportVariable = "INPUTWIRE_RUN_REPORT";

}  // namespace inputwire::internal
