#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "inputwire/extra_events.h"

namespace inputwire::test {

struct SessionOutcome {
  std::string fault;  // Empty if every promise was kept.
  std::size_t events = 0;
  std::size_t drop_notices = 0;
  std::size_t drags = 0;
  std::size_t estimates = 0;
  Extras extras;           // The kinds of which some came.
  std::string transcript;  // See Transcript.
};

// Lets `bytes` drive a dispatcher and its clients: windows and their transforms, focus, devices,
// batches, frames, the host's mistakes and wrong clocks, stalls, disconnects, and all of those
// again from inside the policy's callbacks. Every stream has to be well formed and in order of
// time, every event to have the present modifiers, every press to end, and nothing to be lost in
// silence.
SessionOutcome RunRandomSession(std::span<const std::uint8_t> bytes);

enum class ChannelKind : std::uint8_t { kSocket, kRing, kLocal };

// Likewise, but every client has this kind of channel and keeps up. So the outcome's transcript
// depends on the bytes alone.
SessionOutcome RunInLockstep(std::span<const std::uint8_t> bytes, ChannelKind kind);

std::vector<std::uint8_t> SeededBytes(unsigned seed);

}  // namespace inputwire::test
