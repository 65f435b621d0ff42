#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace inputwire::test {

struct OutboxOutcome {
  std::string fault;  // Empty if every promise was kept.
  std::size_t sent = 0;
  std::size_t received = 0;
  std::size_t disconnections = 0;
};

// Lets `bytes` drive a compositor with an outbox, and clients that read, stall and go. Each client
// has to get every event that does not merge, in order and with its file; and between two of those,
// the newest of each sample and the exact sums.
OutboxOutcome RunOutboxSession(std::span<const std::uint8_t> bytes);

}  // namespace inputwire::test
