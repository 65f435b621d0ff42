#pragma once

// The socket lane, and its bell.
//
// A socket wakes its reader for every packet or for none. So a client that draws asks for a second
// one, on which the host sends a byte after each packet that cannot wait for a frame. It is a
// socket and not an eventfd, since whoever holds an eventfd can make writes to it block.

#include <sys/socket.h>

#include <array>
#include <memory>

#include "inputwire/unique_fd.h"
#include "transport/channel/lane.h"

namespace inputwire::internal {

class SocketLane final : public PacketLane {
 public:
  static constexpr std::size_t kMaxSlots = 8;

  // Borrows `socket`. One Receive takes up to `slots` packets of up to `max_packet` bytes.
  SocketLane(int socket, std::size_t slots, std::size_t max_packet);

  IoResult Send(Bytes packet, Urgency urgency) override;
  Arrival Receive(Waiting waiting) override;

  // The next Receive sleeps until a packet or a signal comes, which spares a call to epoll. Returns
  // whether it can.
  bool SleepInNextReceive();

  // The host makes a bell, whose far end goes with the next packet. Returns whether it could.
  bool OfferBell();
  bool has_bell_to_send() const { return static_cast<bool>(to_attach_); }

  // The client takes the next descriptor that comes for its bell.
  void ExpectBell() { expects_bell_ = true; }

  // The client's end, or -1.
  int bell() const { return heard_.get(); }

 private:
  IoResult Transmit(Bytes packet);
  void TakeBell(std::span<mmsghdr> headers);

  int socket_;
  std::size_t slots_;
  std::size_t max_packet_;
  std::unique_ptr<std::byte[]> inbox_;  // Made on first use, to keep idle connections small.
  std::array<Bytes, kMaxSlots> packets_;
  UniqueFd rung_;
  UniqueFd to_attach_;
  UniqueFd heard_;
  bool expects_bell_ = false;
  bool can_sleep_ = false;
  bool sleeps_next_ = false;
};

}  // namespace inputwire::internal
