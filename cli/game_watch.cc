#include "cli/game_watch.h"

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <optional>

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

// Job control is left alone, so that the shell sees this process stop with the game.
sigset_t SignalsToTake() {
  sigset_t signals;
  sigfillset(&signals);
  for (const int stop : {SIGTSTP, SIGTTIN, SIGTTOU}) sigdelset(&signals, stop);
  return signals;
}

// A terminal sends these to the game too.
bool CameFromTerminal(const siginfo_t& info) {
  return info.si_code == SI_KERNEL &&
         (info.si_signo == SIGINT || info.si_signo == SIGQUIT || info.si_signo == SIGWINCH);
}

// Returns the game's status, or none at the deadline.
std::optional<int> AwaitEnd(pid_t game, Timestamp deadline) {
  const sigset_t signals = SignalsToTake();
  for (Timestamp now = Now(); now < deadline; now = Now()) {
    const timespec left = internal::ToTimespec(deadline - now);
    siginfo_t info{};
    if (sigtimedwait(&signals, &info, deadline == kNever ? nullptr : &left) < 0) continue;
    if (info.si_signo != SIGCHLD) {
      if (!CameFromTerminal(info) && info.si_pid != game) kill(game, info.si_signo);
    } else if (int status = 0; waitpid(game, &status, WNOHANG) == game) {
      return status;
    }
  }
  return std::nullopt;
}

// By the statuses that shells use, which come with a line of their own.
bool CouldNotRun(int status) {
  return WIFEXITED(status) && (WEXITSTATUS(status) == 126 || WEXITSTATUS(status) == 127);
}

[[noreturn]] void EndAs(int status) {
  if (WIFSIGNALED(status)) {
    prctl(PR_SET_DUMPABLE, 0);  // The game's core is the one to keep.
    signal(WTERMSIG(status), SIG_DFL);
    sigset_t fatal;
    sigemptyset(&fatal);
    sigaddset(&fatal, WTERMSIG(status));
    sigprocmask(SIG_UNBLOCK, &fatal, nullptr);
    raise(WTERMSIG(status));
  }
  _exit(WEXITSTATUS(status));
}

}  // namespace

absl::Status RunAndWatch(const std::vector<std::string>& words) {
  const absl::StatusOr<UniqueFd> reports = OpenReportSocket();
  if (!reports.ok()) return reports.status();
  const sigset_t signals = SignalsToTake();
  sigset_t inherited;
  sigprocmask(SIG_BLOCK, &signals, &inherited);
  const auto on_child = signal(SIGCHLD, SIG_DFL);
  const pid_t watcher = getpid();
  const pid_t game = fork();
  if (game < 0) return internal::SystemError("fork");
  if (game == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != watcher) _exit(1);
    signal(SIGCHLD, on_child);
    sigprocmask(SIG_SETMASK, &inherited, nullptr);
    BecomeProgram(words);
  }

  // What was inherited is the game's, and must close when the game closes it.
  constexpr int kReports = STDIN_FILENO;
  dup2(reports->get(), kReports);
  close(STDOUT_FILENO);
  close_range(STDERR_FILENO + 1, ~0U, 0);

  std::optional<int> status = AwaitEnd(game, Now() + kTimeToStart);
  if (!internal::IsReadable(kReports) && !(status && CouldNotRun(*status))) {
    std::fprintf(stderr,
                 "inputwire run: no gamepads%s: %s has not started the joysticks of SDL2 or SDL3, "
                 "and no other library can be served\n",
                 status ? "" : " so far", words[0].c_str());
  }
  while (!status) status = AwaitEnd(game, kNever);
  EndAs(*status);
}

}  // namespace inputwire::cli
