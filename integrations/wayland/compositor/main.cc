// The command line: the program to run, a recording to play, and debug access.

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "inputwire/debug_server.h"
#include "inputwire/playback.h"
#include "integrations/wayland/compositor/gamepads.h"

#ifdef INPUTWIRE_LIBINPUT
#include "integrations/wayland/compositor/paced_console.h"
#endif

namespace inputwire::compositor {
namespace {

constexpr const char* kUsage =
    R"(Usage: inputwire-compositor [OPTION]... [-- PROGRAM ARG...]

A small Wayland compositor whose input goes through inputwire. It starts PROGRAM, and ends with it.
Super+Tab brings the hindmost window forward, and Super+Escape quits.

Options:
  --headless     Use no screen and no real devices.
  --size WxH     The output's size (default: the screen's own, or 1280x720).
  --replay FILE  Play a recording from when the first window is mapped.
  --pace         Read a fast mouse every 2 ms and before each frame. Send a hover with an
                 application's next frame, and otherwise every 8 ms.
  --debug        Let this user's programs list windows, monitor, inject and take screenshots.
)";

struct Arguments {
  Options options;
  std::string replay;
  bool debug = false;
  bool help = false;
  char** program = nullptr;
};

absl::StatusOr<Arguments> Parse(char** next) {
  Arguments parsed;
  while (*++next != nullptr) {
    const std::string option = *next;
    if ((option == "--size" || option == "--replay" || option == "--") && *++next == nullptr) {
      return absl::InvalidArgumentError("something has to follow " + option);
    }
    if (option == "--") {
      parsed.program = next;
      break;
    }
    if (option == "--size") {
      auto& [width, height] = parsed.options.size.emplace();
      char rest = 0;
      if (std::sscanf(*next, "%5dx%5d%c", &width, &height, &rest) != 2 ||
          std::min(width, height) < 1 || std::max(width, height) > 16384) {
        return absl::InvalidArgumentError("--size takes WxH, each from 1 to 16384");
      }
    } else if (option == "--replay") {
      parsed.replay = *next;
    } else if (option == "--headless") {
      parsed.options.headless = true;
    } else if (option == "--pace") {
      parsed.options.pace = true;
    } else if (option == "--debug") {
      parsed.debug = parsed.options.allow_screenshots = true;
    } else if (option == "--help") {
      parsed.help = true;
    } else {
      return absl::InvalidArgumentError("no such option: " + option);
    }
  }
  return parsed;
}

// The program, and the signals that end the compositor. Make it before any thread.
class Session {
 public:
  explicit Session(wl_display* display) : display_(display) {
    const auto on_signal = [](int number, void* self) {
      static_cast<Session*>(self)->OnSignal(number);
      return 0;
    };
    for (const int number : {SIGCHLD, SIGINT, SIGTERM}) {
      sources_.push_back(
          wl_event_loop_add_signal(wl_display_get_event_loop(display), number, on_signal, this));
    }
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() {
    if (child_ != 0) kill(child_, SIGTERM);
    for (wl_event_source* source : sources_) wl_event_source_remove(source);
  }

  absl::Status Spawn(char** program) {
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    const int error = posix_spawnp(&child_, program[0], nullptr, &attributes, program, environ);
    posix_spawnattr_destroy(&attributes);
    if (error == 0) return absl::OkStatus();
    child_ = 0;
    return absl::NotFoundError(std::string(program[0]) + ": " + std::strerror(error));
  }

  int exit_status() const { return exit_status_; }

 private:
  void OnSignal(int number) {
    if (number == SIGCHLD) {
      int status = 0;
      if (child_ == 0 || waitpid(child_, &status, WNOHANG) != child_) return;
      child_ = 0;
      exit_status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    wl_display_terminate(display_);
  }

  wl_display* display_;
  std::vector<wl_event_source*> sources_;
  pid_t child_ = 0;
  int exit_status_ = 0;
};

// Plays a recording from the middle of the screen. A fault in the file ends the compositor.
class Replay {
 public:
  Replay(Compositor& compositor, std::unique_ptr<Recording> recording)
      : compositor_(compositor),
        recording_(std::move(recording)),
        soon_(compositor.dispatcher().looper().AddTimer([this] { Begin(); })) {}

  const absl::Status& status() const { return status_; }

  // Only the first call counts.
  void Start() {
    if (!playback_) soon_->Set({});
  }

 private:
  void Begin() {
    Dispatcher& dispatcher = compositor_.dispatcher();
    compositor_.shell().Publish();
    const Size size = compositor_.screen().size();
    dispatcher.cursor().Warp(
        {static_cast<float>(size.width) / 2, static_cast<float>(size.height) / 2});
    const auto on_end = [this](const absl::Status& status) {
      status_ = status;
      if (!status.ok()) wl_display_terminate(compositor_.display());
    };
    playback_ = Playback::Start(
        dispatcher.looper(), *recording_, dispatcher,
        {.max_gap = std::chrono::hours(24), .pacer = &compositor_.pacer(), .on_end = on_end});
  }

  Compositor& compositor_;
  std::unique_ptr<Recording> recording_;
  std::unique_ptr<Looper::Timer> soon_;
  std::unique_ptr<Playback> playback_;
  absl::Status status_;
};

absl::StatusOr<int> Run(Arguments arguments) {
  std::function<void()> on_mapped = [] {};
  arguments.options.on_window_mapped = [&] { on_mapped(); };
  const auto created = Compositor::Create(arguments.options);
  if (!created.ok()) return created.status();
  Compositor& compositor = **created;
  Session session(compositor.display());
  Gamepads gamepads(compositor);
  absl::Status status;
#ifdef INPUTWIRE_LIBINPUT
  PacedConsole console(compositor);
  if (arguments.options.pace) status = console.Open();
#endif
  if (status.ok()) status = compositor.Start();
  if (!arguments.options.headless) status.Update(gamepads.Open());
  if (!status.ok()) return status;

  std::optional<Replay> replay;
  if (!arguments.replay.empty()) {
    const auto [width, height] = compositor.screen().size();
    auto recording = Recording::Open(
        arguments.replay, {.mapping = {width, height},
                           .on_diagnostic = [](const Diagnostic& note) { Say(note.message); }});
    if (!recording.ok()) return recording.status();
    replay.emplace(compositor, std::move(*recording));
    on_mapped = [&] { replay->Start(); };
  }

  const char* socket = wl_display_add_socket_auto(compositor.display());
  if (socket == nullptr) return absl::UnavailableError("cannot listen: check XDG_RUNTIME_DIR");
  setenv("WAYLAND_DISPLAY", socket, 1);
  unsetenv("DISPLAY");
  DebugServer debug(compositor.dispatcher(), {.admit_own_user = true});
  if (arguments.debug) status = debug.Start();
  if (status.ok() && arguments.program != nullptr) status = session.Spawn(arguments.program);
  if (!status.ok()) return status;
  if (arguments.program == nullptr) Say(std::string("listening at WAYLAND_DISPLAY=") + socket);

  wl_display_run(compositor.display());
  if (replay && !replay->status().ok()) return replay->status();
  return session.exit_status();
}

}  // namespace
}  // namespace inputwire::compositor

int main(int /*argc*/, char** argv) {
  namespace compositor = inputwire::compositor;
  const auto arguments = compositor::Parse(argv);
  if (!arguments.ok()) {
    compositor::Say(std::string(arguments.status().message()) + " (see --help)");
    return 2;
  }
  if (arguments->help) return std::fputs(compositor::kUsage, stdout) < 0 ? 1 : 0;
  const absl::StatusOr<int> status = compositor::Run(*arguments);
  if (!status.ok()) compositor::Say(std::string(status.status().message()));
  return status.value_or(1);
}
