// The channel's part of a fast mouse's cost: a host that is awake for each of 8,000 moves a second,
// a key every 10 ms, and a client that draws at 144 Hz and sleeps on its descriptor between frames.

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>

#include "bench/path.h"
#include "bench/row.h"
#include "bench/samples.h"
#include "transport/os/os.h"

namespace inputwire::bench {
namespace {

constexpr Duration kFrameInterval = Duration(std::chrono::seconds(1)) / 144;
constexpr int kMoves = 8000;

// Returns whether `fd` became readable first.
bool SleepUntil(int fd, Timestamp deadline) {
  pollfd readable{fd, POLLIN, 0};
  const timespec left = internal::ToTimespec(std::max(deadline - Now(), Duration::zero()));
  return ppoll(&readable, 1, &left, nullptr) > 0;
}

// Calls `tick` at 8 kHz, and `read` whenever `fd` is readable. Returns the CPU time that it took.
Duration Pace(int ticks, int fd, const std::function<void(int)>& tick,
              const std::function<void()>& read) {
  const Duration before = CpuTimeOf(getpid());
  Timestamp next = Now();
  for (int i = 0; i < ticks; ++i) {
    for (next += kMoveInterval; SleepUntil(fd, next);) read();
    tick(i);
  }
  return CpuTimeOf(getpid()) - before;
}

void Draw(benchmark::State& state, const PathMaker& make) {
  const SharedArrivals arrivals;
  prctl(PR_SET_TIMERSLACK, 1);
  const std::unique_ptr<Path> path = make(arrivals.get());
  std::vector<Timestamp> keys;
  const auto send = [&](int tick) {
    path->Send(1);
    if (tick % kMovesPerKey != 0) return;
    keys.push_back(Now());
    path->SendKey(keys.size() % 2 == 1);
  };
  const auto run = [&](int ticks) { return Pace(ticks, path->fd(), send, [&] { path->Read(); }); };
  run(kMoves / 10);

  for ([[maybe_unused]] auto iteration : state) {
    const std::size_t first_key = keys.size();
    const std::size_t wake_ups = arrivals->wake_ups;
    const Duration client_before = CpuTimeOf(path->client_pid());
    const Timestamp start = Now();
    const Duration host = run(kMoves);
    const double seconds = std::chrono::duration<double>(Now() - start).count();
    const Duration client = CpuTimeOf(path->client_pid()) - client_before;
    state.counters["wake_ups"] = static_cast<double>(arrivals->wake_ups - wake_ups) / seconds;

    const UniqueFd idle(eventfd(0, EFD_CLOEXEC));
    const Duration pacing = Pace(kMoves, idle.get(), [](int /*tick*/) {}, [] {});
    state.counters["cpu_ms"] =
        std::chrono::duration<double, std::milli>(host + client - pacing).count();

    std::vector<Duration> delays;
    for (std::size_t i = first_key; i < keys.size(); ++i)
      delays.push_back(arrivals->times[i] - keys[i]);
    if (arrivals->count != keys.size()) state.SkipWithError("a key did not arrive");
    state.counters["key_p50_ns"] = MedianOf(delays);
  }
}

}  // namespace

void DrawForEver(int fd, Arrivals& arrivals, const std::function<void()>& read,
                 const std::function<void(Timestamp)>& frame) {
  for (Timestamp next = Now();; ++arrivals.wake_ups) {
    if (SleepUntil(fd, next)) read();
    if (Now() < next) continue;
    frame(next);
    next += kFrameInterval;
  }
}

void RegisterDrawingRows() {
  const auto ours = [](Lane lane) {
    return [=](Arrivals* keys) {
      return std::make_unique<InputwirePath>(InputwireSetup{.lane = lane, .draws = true}, keys);
    };
  };
  const std::vector<std::pair<std::string, PathMaker>> paths{{"baseline", MakeDrawingBaseline},
                                                             {"wayland", MakeDrawingWayland},
                                                             {"socket", ours(Lane::kSocket)},
                                                             {"ring", ours(Lane::kRing)}};
  for (const auto& [name, make] : paths) Register("Drawing/" + name, Draw, make)->Iterations(1);
}

}  // namespace inputwire::bench
