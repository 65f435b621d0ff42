#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cstdlib>

#include "absl/strings/str_split.h"
#include "cli/commands.h"
#include "cli/preload.h"

namespace inputwire::cli {
namespace {

// The loader preloads nothing into a program that gains privileges as it starts.
bool GainsPrivileges(const std::string& program) {
  const char* path = std::getenv("PATH");
  std::vector<std::string> files{program};
  if (program.find('/') == std::string::npos && path != nullptr) {
    files = absl::StrSplit(path, ':');
    for (std::string& file : files) file += "/" + program;
  }
  for (const std::string& file : files) {
    struct stat status{};
    if (access(file.c_str(), X_OK) != 0 || stat(file.c_str(), &status) != 0) continue;
    return ((status.st_mode & S_ISUID) != 0 && status.st_uid != getuid()) ||
           ((status.st_mode & S_ISGID) != 0 && status.st_gid != getgid()) ||
           (getuid() != 0 && getxattr(file.c_str(), "security.capability", nullptr, 0) > 0);
  }
  return false;
}

absl::Status RunWithOutbox(Arguments& arguments) {
  const std::vector<std::string>& words = arguments.operands();
  if (words.empty()) return arguments.Reject("give a compositor, after --");
  if (GainsPrivileges(words[0])) {
    return absl::FailedPreconditionError(words[0] +
                                         " is set-user-id or has capabilities, so nothing can be "
                                         "preloaded into it: run a plain copy");
  }
  absl::Status found = AddToPreload("inputwire-outbox.so",
                                    "install libinputwire-outbox0, or build with libwayland-dev");
  if (!found.ok()) return found;
  setenv("INPUTWIRE_OUTBOX_PACE", arguments.Has("no-pace") ? "0" : "1", 1);
  BecomeProgram(words);
}

}  // namespace

Command OutboxCommand() {
  return {"outbox",
          "-- COMPOSITOR [ARG...]",
          "Run an unmodified Wayland compositor with the outbox, and exit with its status. "
          "Applications that stall stay connected, and a hovering mouse wakes them at most every 8 "
          "ms between their frames.",
          {{"no-pace", "", "Give applications every move at once, for as long as they keep up."}},
          {"inputwire outbox -- sway"},
          RunWithOutbox};
}

}  // namespace inputwire::cli
