#include <algorithm>
#include <utility>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/common_options.h"
#include "cli/debug/debug_options.h"
#include "cli/debug/terminal_debug_access.h"
#include "cli/input/live_input.h"
#include "cli/interruption.h"
#include "cli/replay/player.h"
#include "inputwire/channel_server.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/motors.h"
#include "inputwire/vibrator_service.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

// Stands in for a built-in motor, so that vibration can be tried on any machine.
class PrintingMotor final : public Motor {
 public:
  void Run(std::chrono::milliseconds length, Amplitude amplitude) override {
    Say(absl::StrFormat("motor: on for %d ms, strong %g, weak %g", length.count(), amplitude.strong,
                        amplitude.weak));
    running_ = true;
  }
  void Stop() override {
    if (std::exchange(running_, false)) Say("motor: off");
  }

 private:
  bool running_ = false;
};

// A tiling host: each client gets a column, and the newest or the last touched has the focus.
class Host final : private DispatcherPolicy {
 public:
  Host(Looper& looper, const DeviceMapping& display)
      : display_(display), dispatcher_(looper, {.policy = this}) {}

  Dispatcher& dispatcher() { return dispatcher_; }

  void AddWindow(Token token, const ChannelRequest& request) {
    windows_.push_back({.token = token, .title = request.channel.name});
    Say(absl::StrFormat("%s connected: process %d", NameOf(token), request.peer.pid));
    Arrange();
    dispatcher_.SetFocus(token);
  }

 private:
  std::string NameOf(Token token) const {
    const auto window = std::find_if(windows_.begin(), windows_.end(),
                                     [&](const Window& each) { return each.token == token; });
    return window != windows_.end() ? "\"" + internal::SafeText(window->title) + "\"" : "a client";
  }

  void Arrange() {
    ArrangeInColumns(windows_, display_);
    dispatcher_.SetWindows(windows_).IgnoreError();
    if (!dispatcher_.focus() && !windows_.empty()) dispatcher_.SetFocus(windows_.back().token);
  }

  void OnUnfocusedDown(Token token) override { dispatcher_.SetFocus(token); }
  void OnDiagnostic(const Diagnostic& diagnostic) override { PrintDiagnostic(diagnostic); }
  void OnResponding(Token token) override { Say(NameOf(token) + " is responding again"); }

  void OnNotResponding(Token token, const OverdueEvent& event) override {
    Say(absl::StrFormat("%s is not responding: %s unfinished for %.1f s", NameOf(token),
                        event.description, std::chrono::duration<double>(event.age).count()));
  }

  void OnDisconnected(Token token, const absl::Status& reason) override {
    Say(absl::StrFormat("%s disconnected: %s", NameOf(token), reason.message()));
    std::erase_if(windows_, [&](const Window& window) { return window.token == token; });
    Arrange();
  }

  DeviceMapping display_;
  std::vector<Window> windows_;
  Dispatcher dispatcher_;
};

absl::Status RunServe(Arguments& arguments) {
  const RecordingOptions options = RecordingOptionsFrom(arguments);
  const Duration max_gap = MaxGapFrom(arguments);
  if (arguments.operands().size() > 1) return arguments.Reject("give at most one recording");
  if (arguments.Has("once") && arguments.operands().empty())
    return arguments.Reject("--once needs a recording");
  if (arguments.Has("debug") && arguments.operands() == std::vector<std::string>{"-"}) {
    return arguments.Reject("--debug takes its answers from standard input, so give a file");
  }
  if (arguments.Has("device") && arguments.Has("all-devices"))
    return arguments.Reject("give --device or --all-devices, not both");
  if (!arguments.status().ok()) return arguments.status();

  const int interruption = CatchInterruptions();
  absl::StatusOr<std::unique_ptr<Recording>> recording = nullptr;
  if (!arguments.operands().empty()) recording = Recording::Open(arguments.operands()[0], options);
  if (!recording.ok())
    return absl::IsCancelled(recording.status()) ? absl::OkStatus() : recording.status();
  const auto created = EpollLooper::Create();
  if (!created.ok()) return created.status();
  EpollLooper& looper = **created;
  const auto quit = looper.AddWatch(interruption, Interest::kReadable, [&] { looper.Quit(); });
  if (!quit.ok()) return quit.status();

  Host host(looper, options.mapping);
  absl::StatusOr<std::unique_ptr<Motor>> motor = std::make_unique<PrintingMotor>();
  if (arguments.Has("motor")) motor = OpenSysfsMotor(arguments.Text("motor"), PrintDiagnostic);
  if (!motor.ok()) return motor.status();
  VibratorService vibration(host.dispatcher(), {.built_in = std::move(*motor)});
  Pacer pacer(looper);
  Pacer* const pacer_if_asked = arguments.Has("pace") ? &pacer : nullptr;
  LiveInput live;
  if (absl::Status status =
          live.Open(arguments, options.mapping, host.dispatcher(), vibration, pacer_if_asked);
      !status.ok())
    return status;

  absl::Status played;
  std::optional<Player> player;
  const auto on_end = [&](absl::Status end) {
    played = std::move(end);
    if (played.ok()) Say("the recording has ended");
    if (!played.ok() || arguments.Has("once")) looper.Quit();
  };
  const auto on_connected = [&](Token token, const ChannelRequest& request) {
    host.AddWindow(token, request);
    if (!*recording || player) return;
    // At once, for a game that counts its pads as it starts.
    player.emplace(looper, **recording, host.dispatcher(),
                   PlaybackOptions{.max_gap = max_gap, .pacer = pacer_if_asked, .on_end = on_end});
  };
  const absl::StatusOr<ChannelServer> server =
      ChannelServer::Listen(host.dispatcher(), {.socket = arguments.Text(kSocketOption.name),
                                                .on_connected = on_connected,
                                                .on_diagnostic = PrintDiagnostic});
  if (!server.ok()) return server.status();

  TerminalDebugAccess debug(host.dispatcher(), {.socket = arguments.Text(kSocketOption.name),
                                                .key_file = arguments.Text(kKeyFileOption.name)});
  if (arguments.Has("debug")) {
    if (absl::Status status = debug.server().Start(); !status.ok()) return status;
  }

  Say("listening at " + server->path());
  looper.Run();
  return played;
}

}  // namespace

Command ServeCommand() {
  return {
      "serve",
      "[FILE]",
      "Be a small host for unrelated processes, until Ctrl-C. Each client gets a column of the "
      "display, and the newest gets the focus. A recording starts to play when the first one "
      "connects.",
      {kSocketOption,
       {"device", "PATH", "Take input from this device. Give it once for each."},
       {"all-devices", "", "Take input from every device, as they come and go."},
       {"libinput", "",
        "Read the devices through libinput, for touchpads and acceleration: each --device, or else "
        "all of seat0. It leaves gamepads out."},
       {"grab", "", "Keep the devices' input from other programs, and so their Ctrl-C too."},
       {"pace", "", "Read a fast mouse, live or recorded, every 2 ms. Presses do not wait."},
       {"motor", "PATH", "A sysfs node for the built-in motor (default: print its commands)."},
       {"once", "", "Exit when the recording ends."},
       {"debug", "", "Switch debug access on, and ask here about keys that are not approved."},
       kKeyFileOption,
       kSizeOption,
       kMaxGapOption,
       kAxisRangeOption,
       kGamepadsOption},
      {"inputwire serve touch.evemu & inputwire watch", "inputwire serve --all-devices --debug"},
      RunServe};
}

}  // namespace inputwire::cli
