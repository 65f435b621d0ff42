#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/interruption.h"
#include "cli/replay/client_process.h"
#include "cli/replay/fast_replay.h"
#include "cli/replay/plot.h"
#include "cli/replay/recorded_ticks.h"
#include "cli/replay/saved_input.h"
#include "cli/replay/settings.h"
#include "inputwire/dispatcher.h"
#include "inputwire/trace_writer.h"
#include "transport/os/os.h"

namespace inputwire::cli {
namespace {

std::string Percentiles(const Latency& latency) {
  const auto ms = [](Duration time) {
    return std::chrono::duration<double, std::milli>(time).count();
  };
  return absl::StrFormat("p50 %.3f ms, p99 %.3f ms, max %.3f ms", ms(latency.p50), ms(latency.p99),
                         ms(latency.max));
}

// A real host, with a real client process for each window.
class Replay final : private DispatcherPolicy, private LockstepClients {
 public:
  Replay(const ReplaySettings& settings, EpollLooper& looper, ManualClock& clock)
      : settings_(settings),
        looper_(looper),
        clock_(clock),
        frames_{looper.Now(), settings.fps},
        // A replay shows every sample, however many a frame has.
        dispatcher_(looper, {.policy = this,
                             .delivery = {.max_bytes = 1 << 30, .max_unfinished = 1 << 20}}) {
    if (!settings.plot.empty()) dispatcher_.AddObserver(log_);
  }

  Dispatcher& dispatcher() { return dispatcher_; }

  absl::Status StartClients() {
    const auto* resampler =
        std::find_if(kResamplers.begin(), kResamplers.end(),
                     [&](const NamedResampler& each) { return each.name == settings_.resampler; });
    for (int i = 0; i < settings_.windows; ++i) {
      windows_.push_back({.title = absl::StrFormat("w%d", i)});
      auto client =
          ClientProcess::Start({windows_.back().title, frames_, resampler->make, settings_.json,
                                settings_.fast, output_lock_.get(), settings_.extras});
      if (!client.ok()) return client.status();
      clients_.push_back(std::move(*client));
    }
    for (std::size_t i = 0; i < clients_.size(); ++i) {
      const absl::StatusOr<InputChannel> channel =
          dispatcher_.CreateChannel({windows_[i].title, settings_.lane});
      if (!channel.ok()) return channel.status();
      windows_[i].token = channel->token();
      if (absl::Status status = clients_[i]->Give(*channel); !status.ok()) return status;
    }
    ArrangeInColumns(windows_, settings_.recording.mapping);
    dispatcher_.SetFocus(windows_[0].token);
    return dispatcher_.SetWindows(windows_);
  }

  absl::Status Play(Recording& recording) {
    absl::Status played;
    Player player(looper_, recording, dispatcher_,
                  {.max_gap = settings_.max_gap,
                   .on_end = [&](absl::Status end) { played = std::move(end); }});
    // Lines of JSON on the same terminal are progress enough.
    if (!settings_.json || isatty(STDOUT_FILENO) == 0) player.ShowProgress();
    if (settings_.fast) {
      const absl::Status stepped = RunInLockstep(looper_, clock_, player, frames_, *this);
      return played.ok() ? stepped : played;
    }
    std::unique_ptr<Looper::Watch> interruption;
    auto watch = looper_.AddWatch(CatchInterruptions(), Interest::kReadable, [&] {
      player.Stop();
      interruption.reset();
    });
    if (!watch.ok()) return watch.status();
    interruption = std::move(*watch);
    while (!lost_a_client_ && (player.next_time() != kNever || busy()))
      looper_.Dispatch(Duration::max());
    return played;
  }

  absl::Status Report() {
    for (std::size_t i = 0; i < clients_.size(); ++i) {
      const absl::StatusOr<ClientSummary> summary = clients_[i]->Finish();
      if (!summary.ok()) return summary.status();
      if (!settings_.json) PrintSummary(windows_[i], clients_[i]->pid(), *summary);
    }
    if (settings_.plot.empty()) return absl::OkStatus();
    const absl::StatusOr<std::string> svg = Plot(log_, frames_, settings_.resampler);
    if (!svg.ok()) return svg.status();
    if (!(std::ofstream(settings_.plot) << *svg << std::flush))
      return internal::SystemError(settings_.plot);
    return absl::OkStatus();
  }

 private:
  void PrintSummary(const Window& window, pid_t pid, const ClientSummary& summary) const {
    absl::PrintF(
        "%s (process %d): %d events, %d of them keys; %d batches of moves, %d resampled "
        "positions\n",
        window.title, pid, summary.keys + summary.motions, summary.keys, summary.batches,
        summary.resampled);
    if (summary.delivered.count == 0) return;
    const std::optional<ConnectionState> state = dispatcher_.State(window.token);
    if (state && !settings_.fast)
      absl::PrintF("  latency until read:       %s\n", Percentiles(state->read));
    absl::PrintF("  latency with frame waits: %s\n", Percentiles(summary.delivered));
  }

  void OnDiagnostic(const Diagnostic& diagnostic) override { PrintDiagnostic(diagnostic); }
  void OnDisconnected(Token /*token*/, const absl::Status& /*reason*/) override {
    lost_a_client_ = true;
  }

  bool busy() const override {
    return std::any_of(windows_.begin(), windows_.end(),
                       [&](const Window& window) { return !dispatcher_.IsCaughtUp(window.token); });
  }

  absl::Status ReadBefore(Timestamp frame) override {
    return Order(&ClientProcess::ReadBefore, frame);
  }
  absl::Status Draw(Timestamp frame) override { return Order(&ClientProcess::Draw, frame); }

  // One at a time, so that their lines always come in the same order.
  absl::Status Order(absl::Status (ClientProcess::*order)(Timestamp), Timestamp frame) {
    for (std::size_t i = 0; i < clients_.size(); ++i) {
      // Only a predictive resampler has anything to say with no new input.
      if (dispatcher_.IsCaughtUp(windows_[i].token) && settings_.resampler != "predictive")
        continue;
      if (absl::Status status = (*clients_[i].*order)(frame); !status.ok()) return status;
    }
    return absl::OkStatus();
  }

  const ReplaySettings& settings_;
  EpollLooper& looper_;
  ManualClock& clock_;
  FrameGrid frames_;
  MotionLog log_;
  Dispatcher dispatcher_;
  UniqueFd output_lock_{memfd_create("output-lock", MFD_CLOEXEC)};
  std::vector<Window> windows_;
  std::vector<std::unique_ptr<ClientProcess>> clients_;
  bool lost_a_client_ = false;
};

absl::Status PlayFile(const std::string& path, const ReplaySettings& settings) {
  const auto recording = Recording::Open(path, settings.recording);
  if (!recording.ok()) return recording.status();
  ManualClock clock(kFastOrigin);
  const auto looper = EpollLooper::Create(settings.fast ? &clock : nullptr);
  if (!looper.ok()) return looper.status();
  Replay replay(settings, **looper, clock);
  std::optional<TraceWriter> trace;
  if (!settings.trace.empty()) {
    absl::StatusOr<TraceWriter> writer = TraceWriter::Open(settings.trace, &replay.dispatcher());
    if (!writer.ok()) return writer.status();
    trace = std::move(*writer);
  }
  absl::Status status = replay.StartClients();
  if (status.ok()) status = replay.Play(**recording);
  if (trace) status.Update(trace->Close());
  return status.ok() ? replay.Report() : status;
}

// Notes a mistake if any of `options` is given.
void Refuse(Arguments& arguments, std::initializer_list<const char*> options, const char* with) {
  for (const char* option : options) {
    if (arguments.Has(option))
      arguments.Reject(absl::StrFormat("--%s is of no use %s", option, with));
  }
}

absl::Status RunReplay(Arguments& arguments) {
  const ReplaySettings settings(arguments);
  if (arguments.operands().size() != 1)
    return arguments.Reject("give one recording, or - for standard input");
  const std::string& path = arguments.operands()[0];
  const bool is_saved = IsSavedInput(path);
  if (is_saved) {
    Refuse(
        arguments,
        {"lane", "fps", "size", "windows", "resampler", "axis-range", "gamepads", "trace", "plot"},
        "for input that a client saved");
  }
  if (arguments.Has("ticks")) {
    Refuse(arguments, {"also", "fps", "resampler", "trace", "plot"}, "with --ticks");
    if (settings.windows != 1) arguments.Reject("--ticks plays into one window");
  }
  if (!arguments.status().ok()) return arguments.status();
  CatchInterruptions();
  absl::Status status;
  if (arguments.Has("ticks")) {
    status = is_saved ? PrintSavedTicks(path, settings) : PrintRecordedTicks(path, settings);
  } else {
    status = is_saved ? PrintSavedEvents(path, settings) : PlayFile(path, settings);
  }
  return absl::IsCancelled(status) ? absl::OkStatus() : status;
}

}  // namespace

Command ReplayCommand() {
  return {
      "replay",
      "FILE",
      "Play a recording through a real dispatcher into client processes. FILE comes from evemu, "
      "evtest, libinput record or getevent; - is standard input. Or print what a client saved, as "
      "with watch --save.",
      {{"json", "", "Print each event as its client received it, and nothing else."},
       AlsoOption(),
       {"fast", "",
        "Run on the recording's clock without sleeping. The events are the same every time."},
       {"ticks", "N", "Print the input as a game with N ticks a second gets it."},
       kLaneOption,
       kFpsOption,
       kSizeOption,
       {"windows", "N", "Equal columns, a process for each, the first focused (default: 1)."},
       {"resampler", "NAME", "none, linear or predictive (default: linear)."},
       kMaxGapOption,
       kAxisRangeOption,
       kGamepadsOption,
       {"trace", "OUT.json", "Write each event's way, for Chrome's trace viewer."},
       {"plot", "OUT.svg", "Draw the real and resampled paths, and the error over time."}},
      {"inputwire replay touch.evemu",
       "inputwire replay touch.evemu --fast --json --windows 3 --lane ring",
       "inputwire replay pen.evemu --fast --resampler predictive --plot pen.svg",
       "inputwire replay run.input --ticks 60 --fast"},
      RunReplay};
}

}  // namespace inputwire::cli
