#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "inputwire/latency.h"

namespace inputwire::internal {

// Durations from 64 ns to half a minute, in eight buckets to each doubling.
class LatencyHistogram {
 public:
  void Add(Duration latency) {
    ++count_;
    // Read as unsigned, one comparison finds both a new maximum and a negative time.
    auto nanoseconds = static_cast<std::uint64_t>(latency.count());
    if (nanoseconds > largest_counted_) [[unlikely]]
      nanoseconds = TakeOutlier(latency);
    const std::uint64_t units = nanoseconds >> kUnitBits;
    const auto shift = static_cast<unsigned>((std::countl_zero(units | 8) ^ 63) - 3);
    std::uint32_t& bucket = buckets_[shift * 8UL + (units >> shift)];
    if (++bucket == 0) [[unlikely]] {
      bucket = UINT32_MAX;
      for (std::uint32_t& each : buckets_) each /= 2;
    }
  }

  Latency Summary() const { return {count_, Percentile(50), Percentile(99), max_}; }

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

  Duration Percentile(std::uint64_t percent) const {
    std::uint64_t total = 0;
    for (const std::uint32_t bucket : buckets_) total += bucket;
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
  std::uint64_t count_ = 0;
  std::uint64_t largest_counted_ = 0;
  Duration max_{};
};

}  // namespace inputwire::internal
