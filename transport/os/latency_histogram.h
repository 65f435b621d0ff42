#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <numeric>

#include "inputwire/latency.h"

namespace inputwire::internal {

// Durations from 64 ns to half a minute, in eight buckets to each doubling.
class LatencyHistogram {
 public:
  void Add(Duration latency) {
    // Read as unsigned, one comparison finds both a new maximum and a negative time.
    auto nanoseconds = static_cast<std::uint64_t>(latency.count());
    if (nanoseconds > largest_counted_) [[unlikely]]
      nanoseconds = TakeOutlier(latency);
    // The top bit chooses the doubling, and the next three a bucket in it.
    const std::uint64_t top =
        63 ^ static_cast<unsigned>(std::countl_zero(nanoseconds | 8 << kUnitBits));
    const auto bucket =
        static_cast<std::size_t>((top - 3 - kUnitBits) * 8 + (nanoseconds >> (top - 3)));
    if (++buckets_[bucket] == 0) [[unlikely]]
      Halve(bucket);
  }

  Latency Summary() const { return {Total() + halved_away_, Percentile(50), Percentile(99), max_}; }

 private:
  static constexpr unsigned kUnitBits = 6;
  static constexpr std::size_t kBuckets = 216;
  static constexpr std::uint64_t kLongest =
      (std::uint64_t{1} << (kBuckets / 8 + 2 + kUnitBits)) - 1;

  // Returns what to count it as.
  std::uint64_t TakeOutlier(Duration latency) {
    if (latency < Duration::zero()) return 0;
    max_ = std::max(max_, latency);
    return largest_counted_ = std::min(static_cast<std::uint64_t>(latency.count()), kLongest);
  }

  [[gnu::noinline]] void Halve(std::size_t overflowed) {
    buckets_[overflowed] = UINT32_MAX;
    const std::uint64_t before = Total() + 1;
    for (std::uint32_t& each : buckets_) each /= 2;
    halved_away_ += before - Total();
  }

  std::uint64_t Total() const {
    return std::accumulate(buckets_.begin(), buckets_.end(), std::uint64_t{0});
  }

  Duration Percentile(std::uint64_t percent) const {
    const std::uint64_t total = Total();
    std::uint64_t seen = 0;
    for (std::size_t i = 0; i + 1 < kBuckets; ++i) {
      seen += buckets_[i];
      if (seen * 100 < total * percent) continue;
      const std::size_t shift = i < 16 ? 0 : i / 8 - 1;
      return std::min(max_, Duration((i - shift * 8 + 1) << (shift + kUnitBits)));
    }
    return max_;
  }

  std::array<std::uint32_t, kBuckets> buckets_{};
  std::uint64_t halved_away_ = 0;  // Durations that the buckets no longer count.
  std::uint64_t largest_counted_ = 0;
  Duration max_{};
};

}  // namespace inputwire::internal
