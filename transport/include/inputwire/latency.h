#pragma once

#include <cstdint>

#include "inputwire/clock.h"

namespace inputwire {

/// Times since the events' own, over a connection's life. Percentiles are rounded up by at most an
/// eighth.
struct Latency {
  std::uint64_t count = 0;
  Duration p50{};
  Duration p99{};
  Duration max{};
};

}  // namespace inputwire
