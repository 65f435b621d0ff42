#pragma once

#include <array>
#include <memory>

#include "transport/channel/lane.h"

namespace inputwire::internal {

class SocketLane final : public PacketLane {
 public:
  static constexpr std::size_t kMaxSlots = 8;

  // Borrows `socket`. One Receive takes up to `slots` packets of up to `max_packet` bytes.
  SocketLane(int socket, std::size_t slots, std::size_t max_packet);

  IoResult Send(Bytes packet) override;
  Arrival Receive(Waiting waiting) override;

 private:
  int socket_;
  std::size_t slots_;
  std::size_t max_packet_;
  std::unique_ptr<std::byte[]> inbox_;  // Made on first use, to keep idle connections small.
  std::array<Bytes, kMaxSlots> packets_;
};

}  // namespace inputwire::internal
