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
    latency = std::max(latency, Duration::zero());
    const std::uint64_t units = static_cast<std::uint64_t>(latency.count()) >> kUnitBits;
    const auto shift = static_cast<unsigned>(std::bit_width(units >> 4));
    std::uint32_t& bucket =
        buckets_[std::min<std::size_t>(shift * 8UL + (units >> shift), kBuckets - 1)];
    if (++bucket == UINT32_MAX) [[unlikely]] {
      for (std::uint32_t& each : buckets_) each /= 2;
    }
    ++count_;
    max_ = std::max(max_, latency);
  }

  Latency Summary() const { return {count_, Percentile(50), Percentile(99), max_}; }

 private:
  static constexpr unsigned kUnitBits = 6;
  static constexpr std::size_t kBuckets = 216;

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
  Duration max_{};
};

}  // namespace inputwire::internal
