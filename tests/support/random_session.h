#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace inputwire::test {

struct SessionOutcome {
  std::string fault;  // Empty if every stream was well formed and every press ended.
  std::size_t events = 0;
  std::size_t drop_notices = 0;
};

// Lets `bytes` drive a dispatcher and its clients: windows, focus, devices, the host's mistakes,
// stalls, disconnects, and all of those again from inside the policy's callbacks.
SessionOutcome RunRandomSession(std::span<const std::uint8_t> bytes);

}  // namespace inputwire::test
