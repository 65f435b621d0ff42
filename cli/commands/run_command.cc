#include <poll.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "cli/commands.h"
#include "cli/common_options.h"
#include "cli/game_watch.h"
#include "cli/preload.h"
#include "helpers/run_settings.h"
#include "transport/os/os.h"

namespace inputwire::cli {
namespace {

namespace fs = std::filesystem;

std::string Variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

// Without connecting, which would start a recording. It waits a little for a host that is starting.
absl::Status LookForHost() {
  const std::string named = Variable("INPUTWIRE_SOCKET");
  if (named.empty() && !Variable("WAYLAND_DISPLAY").empty()) return absl::OkStatus();
  const auto address = internal::RuntimeSocketAddress(internal::SocketNameOrDefault(named));
  if (!address.ok()) return address.status();
  for (int tries = 0; tries < 20; ++tries, poll(nullptr, 0, 50)) {
    if (access(address->sun_path, F_OK) == 0) return absl::OkStatus();
  }
  return absl::NotFoundError(std::string("there is no host at ") + address->sun_path +
                             ": start 'inputwire serve', or run this under inputwire-compositor");
}

// Has every SDL that the game or its children start load our module for that SDL.
absl::Status NameModules() {
  bool any = false;
  for (const auto& [name, loaded_by, users_sdl] : {internal::kRunSdl2, internal::kRunSdl3}) {
    const std::string file = FindLibrary(name);
    if (file.empty()) continue;
    if (file.find(',') != std::string::npos) {
      return absl::FailedPreconditionError("SDL cannot load from a path with a comma: " + file);
    }
    const std::string earlier = Variable(loaded_by);
    if (!earlier.empty() && fs::path(earlier).filename() != name) {
      setenv(users_sdl, earlier.c_str(), 1);
    }
    setenv(loaded_by, file.c_str(), 1);
    any = true;
  }
  if (any) return absl::OkStatus();
  return absl::NotFoundError(
      "inputwire-run.so is missing: install libinputwire-sdl0, or build with libsdl2-dev");
}

absl::Status RunRun(Arguments& arguments) {
  const std::vector<std::string>& words = arguments.operands();
  if (words.empty()) return arguments.Reject("give a program, after --");
  if (std::string socket = arguments.Text(kSocketOption.name); !socket.empty()) {
    // The program may change its folder.
    std::error_code error;
    if (socket.find('/') != std::string::npos) socket = fs::absolute(socket, error);
    setenv("INPUTWIRE_SOCKET", socket.c_str(), 1);
  }
  if (absl::Status status = NameModules(); !status.ok()) return status;
  if (absl::Status status = LookForHost(); !status.ok()) return status;

  // A real pad that SDL could open would be there twice, and go on in the background.
  setenv("SDL_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT", "0xffff/0xffff", 0);
  return BecomeWatchedGame(words);
}

}  // namespace

Command RunProgramCommand() {
  return {
      "run",
      "-- PROGRAM [ARG...]",
      "Run an unmodified SDL2 or SDL3 program with a host's gamepads in place of the real ones, "
      "and exit "
      "with its status. The host is the one that is named; else the Wayland compositor, if that "
      "offers gamepads; else the default one.",
      {kSocketOption},
      {"inputwire serve pad.evemu & inputwire run -- ./game",
       "inputwire-compositor -- inputwire run -- ./game"},
      RunRun};
}

}  // namespace inputwire::cli
