#pragma once

#include <cstdint>

#include "inputwire/clock.h"

namespace inputwire {

/// Statistics of the delay from each event's `time` to some later step, over a connection's whole
/// life. Percentiles are rounded up by at most an eighth.
struct Latency {
  std::uint64_t count = 0;
  Duration p50{};
  Duration p99{};
  Duration max{};
};

}  // namespace inputwire
