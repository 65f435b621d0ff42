#pragma once

#include <cstddef>
#include <span>

#include "inputwire/channel.h"
#include "transport/wire/ranges.h"

namespace inputwire::internal {

// A run of whole messages.
using Bytes = std::span<const std::byte>;

struct Arrival {
  IoResult result = IoResult::kWouldBlock;  // kOk if more may be waiting. It follows the packets.
  Problem problem = nullptr;                // With kBadMessage.
  std::span<const Bytes> packets{};         // In private memory, until the next Receive.
};

// Whether a packet wakes a client that is waiting for its next frame.
enum class Urgency : bool { kOnlyMoves, kUrgent };

// Moves packets between the two ends, knowing nothing of what is in them.
class PacketLane {
 public:
  virtual ~PacketLane() = default;

  // All or nothing. kBadMessage means that the peer has damaged the lane. A lane that is full
  // wakes its reader, whatever the urgency.
  virtual IoResult Send(Bytes packet, Urgency urgency) = 0;

  // Takes a bounded amount. With Waiting::kSleep, whatever it leaves will wake the caller.
  virtual Arrival Receive(Waiting waiting) = 0;
};

}  // namespace inputwire::internal
