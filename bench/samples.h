#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <string>
#include <vector>

#include "inputwire/clock.h"

namespace inputwire::bench {

// In nanoseconds.
inline double MedianOf(std::vector<Duration> times) {
  std::sort(times.begin(), times.end());
  return static_cast<double>(times.at(times.size() / 2).count());
}

// Latencies, reported as the counters p50_ns, p99_ns and so on.
class Samples {
 public:
  explicit Samples(benchmark::State& state) : state_(state) {
    samples_.reserve(static_cast<std::size_t>(state.max_iterations));
  }
  Samples(const Samples&) = delete;
  Samples& operator=(const Samples&) = delete;

  ~Samples() {
    std::sort(samples_.begin(), samples_.end());
    for (const std::string percent : {"1", "10", "25", "50", "75", "90", "99", "99.9"}) {
      const auto index =
          static_cast<std::size_t>(std::stod(percent) / 100 * static_cast<double>(samples_.size()));
      state_.counters["p" + percent + "_ns"] = static_cast<double>(samples_[index].count());
    }
  }

  void Add(Duration latency) { samples_.push_back(latency); }

 private:
  benchmark::State& state_;
  std::vector<Duration> samples_;
};

}  // namespace inputwire::bench
