// What a user pays for an 8 kHz mouse: its reports come from another process, so the host's CPU
// includes its waking. A button changes every 10 ms, and the client draws at 144 Hz.

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <thread>

#include "bench/path.h"
#include "bench/row.h"
#include "bench/samples.h"
#include "dispatcher/pacing/paced_device.h"

namespace inputwire::bench {
namespace {

struct Pipe {
  Pipe() {
    std::array<int, 2> fds{};
    if (pipe2(fds.data(), O_NONBLOCK | O_CLOEXEC) != 0) std::abort();
    out.Reset(fds[0]);
    in.Reset(fds[1]);
  }

  UniqueFd in;
  UniqueFd out;
};

// Two pipes stand for an evdev device's two descriptors, since few machines let a benchmark make a
// device. One has every report, and the other only those with a button.
class SyntheticMouse final : private internal::PacedDevice {
 public:
  SyntheticMouse(Looper& looper, Pacer* pacer, Path& path)
      : PacedDevice(pacer),
        path_(path),
        reports_watch_(
            Must(looper.AddWatch(reports_.out.get(), Interest::kReadable, [this] { Wake(); }))),
        presses_watch_(Must(looper.AddWatch(presses_.out.get(), {},
                                            [this] {
                                              ReadFrom(presses_);
                                              Wake();
                                            }))),
        process_([this] { return Report(); }, {reports_.in.get(), presses_.in.get()}) {}

  std::vector<Timestamp> presses;

 private:
  // On the client's core, so that the host's own sleeps as it would with a real mouse.
  int Report() const {
    PinToCore(1);
    Timestamp next = Now();
    for (int count = 1;; ++count) {
      std::this_thread::sleep_until(next += kMoveInterval);
      MouseReport report{Now()};
      if (count % kMovesPerKey == 0) report.pressed = count / kMovesPerKey % 2 == 1;
      if (write(reports_.in.get(), &report, sizeof report) < 0) return 1;
      if (report.pressed && write(presses_.in.get(), &report, sizeof report) < 0) return 1;
    }
  }

  std::span<const MouseReport> ReadFrom(const Pipe& pipe) {
    const ssize_t size = read(pipe.out.get(), buffer_.data(), sizeof buffer_);
    return {buffer_.data(),
            static_cast<std::size_t>(std::max<ssize_t>(size, 0)) / sizeof(MouseReport)};
  }

  void Read(Timestamp /*until*/) override {
    const std::span<const MouseReport> reports = ReadFrom(reports_);
    path_.Pass(reports);
    for (const MouseReport& report : reports) {
      report.pressed ? presses.push_back(report.time) : NoteMove(report.time);
    }
  }

  void SetPaused(bool paused) override {
    (paused ? reports_watch_ : presses_watch_)->SetInterest({});
    (paused ? presses_watch_ : reports_watch_)->SetInterest(Interest::kReadable);
  }

  bool CanWakeForPresses() override { return true; }

  Path& path_;
  Pipe reports_;
  Pipe presses_;
  std::array<MouseReport, 256> buffer_{};
  std::unique_ptr<Looper::Watch> reports_watch_;
  std::unique_ptr<Looper::Watch> presses_watch_;
  test::ChildProcess process_;
};

// The counts that only grow.
struct Usage {
  static Usage Of(const Path& path, const SyntheticMouse& mouse, const Arrivals& arrivals) {
    rusage host{};
    getrusage(RUSAGE_THREAD, &host);
    return {Now(),         CpuTimeOf(getpid()),  CpuTimeOf(path.client_pid()),
            host.ru_nvcsw, mouse.presses.size(), arrivals.frames};
  }

  Timestamp time;
  Duration host_cpu;
  Duration client_cpu;
  long host_sleeps;
  std::size_t presses;
  std::size_t frames;
};

void Measure(benchmark::State& state, Path& path, EpollLooper& looper, Pacer* pacer,
             const Arrivals& arrivals) {
  prctl(PR_SET_TIMERSLACK, 1);
  const SyntheticMouse mouse(looper, pacer, path);
  const auto stop = looper.AddTimer([&] { looper.Quit(); });
  const auto run_for = [&](Duration time) {
    stop->Set(Now() + time);
    looper.Run();
    return Usage::Of(path, mouse, arrivals);
  };
  const Usage from = run_for(std::chrono::milliseconds(100));
  Usage to = from;
  for ([[maybe_unused]] auto iteration : state) to = run_for(std::chrono::seconds(1));
  run_for(std::chrono::milliseconds(50));
  if (arrivals.count < to.presses) return state.SkipWithError("a press did not arrive");

  const double seconds = std::chrono::duration<double>(to.time - from.time).count();
  const auto ms_a_second = [&](Duration cpu) {
    return std::chrono::duration<double, std::milli>(cpu).count() / seconds;
  };
  const Duration host = to.host_cpu - from.host_cpu;
  state.counters["cpu_ms"] = ms_a_second(host + to.client_cpu - from.client_cpu);
  state.counters["host_cpu_ms"] = ms_a_second(host);
  state.counters["host_wake_ups"] =
      static_cast<double>(to.host_sleeps - from.host_sleeps) / seconds;

  std::vector<Duration> delays;
  for (std::size_t i = from.presses; i < to.presses; ++i) {
    delays.push_back(arrivals.times[i] - mouse.presses[i]);
  }
  state.counters["press_p50_ns"] = MedianOf(delays);
  state.counters["age_p50_ns"] = MedianOf({arrivals.ages + from.frames, arrivals.ages + to.frames});
}

void ThroughWayland(benchmark::State& state) {
  const SharedArrivals arrivals;
  const std::unique_ptr<Path> path = MakeDrawingWayland(arrivals.get());
  Measure(state, *path, *Must(EpollLooper::Create()), nullptr, *arrivals.get());
}

// With no resampler, since the linear one would keep back the newest 5 ms of samples.
void ThroughInputwire(benchmark::State& state, Lane lane, bool paced) {
  const SharedArrivals arrivals;
  InputwirePath path({.lane = lane, .draws = true, .resampler = MakeNullResampler}, arrivals.get());
  Must(path.dispatcher().cursor().SetLayout({{DisplayId{0}, path.window().bounds}}));
  Pacer pacer(path.looper());
  Measure(state, path, path.looper(), paced ? &pacer : nullptr, *arrivals.get());
}

}  // namespace

void RegisterFastMouseRows() {
  Register("FastMouse/wayland", ThroughWayland)->Iterations(1);
  for (const auto& [name, lane] :
       {std::pair("socket", Lane::kSocket), std::pair("ring", Lane::kRing)}) {
    Register(std::string("FastMouse/unpaced/") + name, ThroughInputwire, lane, false)
        ->Iterations(1);
    Register(std::string("FastMouse/paced/") + name, ThroughInputwire, lane, true)->Iterations(1);
  }
}

}  // namespace inputwire::bench
