#include "cli/game_watch.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>

#include "cli/preload.h"
#include "helpers/run_settings.h"
#include "transport/os/os.h"

namespace inputwire::cli {
namespace {

constexpr Duration kTimeToStart = std::chrono::seconds(5);

// Its name is the kernel's choice, and goes into the environment.
absl::StatusOr<UniqueFd> OpenReportSocket() {
  UniqueFd fd(socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
  auto* name = reinterpret_cast<sockaddr*>(&address);
  socklen_t length = sizeof address;
  if (!fd || bind(fd.get(), name, sizeof address.sun_family) != 0 ||
      getsockname(fd.get(), name, &length) != 0) {
    return internal::SystemError("a socket for the game's report");
  }
  setenv(internal::kRunReportVariable, &address.sun_path[1], 1);
  return fd;
}

void Watch(int reports, int game, const std::string& name) {
  // What was inherited is the game's, and must close when the game closes it.
  dup2(reports, STDIN_FILENO);
  dup2(game, STDOUT_FILENO);
  close_range(STDERR_FILENO + 1, ~0U, 0);
  std::array<pollfd, 2> ready{
      {{STDIN_FILENO, POLLIN, 0}, {game < 0 ? -1 : STDOUT_FILENO, POLLIN, 0}}};
  const auto& [report, end] = ready;
  poll(ready.data(), ready.size(), internal::ToPollTimeout(kTimeToStart));
  if (report.revents != 0) return;
  std::fprintf(stderr,
               "inputwire run: no gamepads%s: %s has not started the joysticks of SDL2 or SDL3, "
               "and no other library can be served\n",
               end.revents != 0 ? "" : " so far", name.c_str());
}

}  // namespace

absl::Status BecomeWatchedGame(const std::vector<std::string>& words) {
  const absl::StatusOr<UniqueFd> reports = OpenReportSocket();
  if (!reports.ok()) return reports.status();
  // Readable once the game has ended. Before Linux 5.3 there is none, and the line comes late.
  const UniqueFd game(static_cast<int>(syscall(SYS_pidfd_open, getpid(), 0)));
  const pid_t child = fork();
  if (child < 0) return internal::SystemError("fork");
  if (child == 0) {
    // A grandchild, so that the game has no child that it does not know of.
    if (fork() == 0) Watch(reports->get(), game.get(), words[0]);
    _exit(0);
  }
  waitpid(child, nullptr, 0);
  // A program that cannot be run has a line of its own.
  BecomeProgram(words, /*on_failure=*/[&] { shutdown(reports->get(), SHUT_RD); });
}

}  // namespace inputwire::cli
