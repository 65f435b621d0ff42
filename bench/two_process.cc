// The rows that measure a path between two processes.

#include <sys/prctl.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <thread>

#include "bench/path.h"
#include "bench/row.h"
#include "bench/samples.h"
#include "inputwire/consumer.h"

namespace inputwire::bench {
namespace {

using namespace std::chrono_literals;  // NOLINT(google-build-using-namespace)

constexpr int kBurst = 32;
constexpr int kWarmUp = 200;

PathMaker Ours(const InputwireSetup& setup) {
  return [=](Arrivals* arrivals) { return std::make_unique<InputwirePath>(setup, arrivals); };
}

void Exchange(Path& path, int count) {
  path.Send(count);
  path.AwaitAcknowledgements();
}

void WarmUp(Path& path, int count) {
  for (int i = 0; i < kWarmUp; ++i) Exchange(path, count);
}

// Adds the counters host_cpu_ns and client_cpu_ns: CPU time for each iteration, while it lives.
class CpuMeter {
 public:
  CpuMeter(benchmark::State& state, const Path& path) : state_(state), client_(path.client_pid()) {}
  ~CpuMeter() {
    Report("host_cpu_ns", CpuTimeOf(getpid()) - host_start_);
    Report("client_cpu_ns", CpuTimeOf(client_) - client_start_);
  }

 private:
  void Report(const char* name, Duration time) {
    state_.counters[name] = {static_cast<double>(time.count()), benchmark::Counter::kAvgIterations};
  }

  benchmark::State& state_;
  pid_t client_;
  Duration host_start_ = CpuTimeOf(getpid());
  Duration client_start_ = CpuTimeOf(client_);
};

void TimeRoundTrips(benchmark::State& state, Path& path,
                    const std::function<void()>& between = {}) {
  WarmUp(path, 1);
  Samples samples(state);
  for ([[maybe_unused]] auto iteration : state) {
    if (between) between();
    const Timestamp start = Now();
    Exchange(path, 1);
    samples.Add(Now() - start);
  }
}

void RoundTrip(benchmark::State& state, const PathMaker& make) {
  TimeRoundTrips(state, *make(nullptr));
}

// The rate is by the wall clock. Google Benchmark's own would be by the host's CPU time.
void Burst(benchmark::State& state, const PathMaker& make) {
  const std::unique_ptr<Path> path = make(nullptr);
  WarmUp(*path, kBurst);
  const Timestamp start = Now();
  for ([[maybe_unused]] auto iteration : state) Exchange(*path, kBurst);
  state.counters["items_per_second"] = static_cast<double>(state.iterations() * kBurst) /
                                       std::chrono::duration<double>(Now() - start).count();
}

// From just before the send until the client's code has the move.
void OneWay(benchmark::State& state, const PathMaker& make, Duration interval) {
  const SharedArrivals arrivals;
  const std::unique_ptr<Path> path = make(arrivals.get());
  WarmUp(*path, 1);
  prctl(PR_SET_TIMERSLACK, 1);
  Samples samples(state);
  const CpuMeter meter(state, *path);
  Timestamp next = Now();
  for ([[maybe_unused]] auto iteration : state) {
    std::this_thread::sleep_until(next = std::max(next + interval, Now()));
    const Timestamp start = Now();
    Exchange(*path, 1);
    samples.Add(arrivals->times[(arrivals->count.load() - 1) % Arrivals::kCapacity] - start);
  }
}

// Reads and writes of every kind, which is what the ring's bell would be.
double IoCallsOf(pid_t pid) {
  std::ifstream file("/proc/" + std::to_string(pid) + "/io");
  double calls = 0;
  double value = 0;
  for (std::string name; file >> name >> value;)
    calls += name == "syscr:" || name == "syscw:" ? value : 0;
  return calls;
}

// An 8 kHz mouse into a client that polls the ring at 144 frames a second. The host spins between
// events, so that any system call that `strace -c` shows in it is the library's.
void PolledFrames(benchmark::State& state) {
  InputwirePath path({.lane = Lane::kRing, .waiting = Waiting::kPoll, .frame = Duration(1s) / 144},
                     nullptr);
  Exchange(path, 1);
  const CpuMeter meter(state, path);
  const double calls_before = IoCallsOf(getpid()) + IoCallsOf(path.client_pid());
  Timestamp next = Now();
  for ([[maybe_unused]] auto iteration : state) {
    for (next += 125us; Now() < next;) {
    }
    const Timestamp start = Now();
    path.dispatcher().Poll();
    path.Send(1);
    state.SetIterationTime(std::chrono::duration<double>(Now() - start).count());
  }
  state.counters["io_calls"] = IoCallsOf(getpid()) + IoCallsOf(path.client_pid()) - calls_before;
  state.counters["merged"] =
      static_cast<double>(path.dispatcher().State(path.window().token)->merged);
}

// A healthy client's round trip, beside a stopped one that is sent as much and one that floods.
void Neighbours(benchmark::State& state, Lane lane, bool troubled) {
  InputwirePath path({.lane = lane}, nullptr);
  if (!troubled) return TimeRoundTrips(state, path);

  Dispatcher& dispatcher = path.dispatcher();
  const auto spawn = [&](Window& window, bool flood) {
    InputChannel channel = Must(dispatcher.CreateChannel({.lane = lane}));
    window.token = channel.token();
    const auto body = [&] {
      PinToCore(1);
      InputConsumer consumer = Must(InputConsumer::Create(std::move(channel)));
      while (true) {
        while (flood && consumer.ReportTimeline({{}, {}, Timestamp(1s), Timestamp(2s)})) {
        }
        consumer.Wait();
        consumer.Poll();
      }
      return 0;
    };
    return std::make_unique<test::ChildProcess>(body, std::vector{channel.fd()});
  };
  std::vector<Window> windows{path.window(), {.bounds = {2000, 0, 10, 10}}, {}};
  const auto stopped = spawn(windows[1], false);
  const auto flooding = spawn(windows[2], true);
  stopped->Stop();
  Must(dispatcher.SetWindows(windows));
  const MotionEvent move{.device = DeviceId{1},
                         .source = Source::kMouse,
                         .action = MotionAction::kHoverMove,
                         .pointers = {{.x = 2001}}};
  TimeRoundTrips(state, path, [&] { dispatcher.SendMotion(move); });
}

}  // namespace

void RegisterTwoProcessRows() {
  const std::vector<std::pair<std::string, PathMaker>> paths{
      {"baseline", MakeBaseline},
      {"wayland", MakeWayland},
      {"raw_socket", MakeRawSocket},
      {"raw_ring", MakeRawRing},
      {"socket", Ours({})},
      {"ring", Ours({.lane = Lane::kRing})},
      {"ring_polling", Ours({.lane = Lane::kRing, .waiting = Waiting::kPoll})}};
  for (const auto& [name, make] : paths) Register("RoundTrip/" + name, RoundTrip, make);
  for (const auto& [name, make] : paths) Register("Burst/" + name, Burst, make);
  for (const auto& [name, make] : paths) {
    if (name.starts_with("raw")) continue;
    Register("OneWay/1kHz/" + name, OneWay, make, 1ms)->Iterations(1000);
    Register("OneWay/8kHz/" + name, OneWay, make, 125us)->Iterations(4000);
  }
  Register("PolledFrames", PolledFrames)->Iterations(8000)->UseManualTime();
  for (const auto& [name, lane] :
       {std::pair("socket", Lane::kSocket), std::pair("ring", Lane::kRing)}) {
    Register(std::string("TenPointers/") + name, RoundTrip, Ours({.lane = lane, .pointers = 10}));
    Register(std::string("Neighbours/alone/") + name, Neighbours, lane, false);
    Register(std::string("Neighbours/troubled/") + name, Neighbours, lane, true);
  }
}

}  // namespace inputwire::bench
