#pragma once

#include <sys/socket.h>

#include <array>
#include <memory>
#include <optional>

#include "inputwire/unique_fd.h"
#include "transport/channel/bell.h"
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

  // The client's end, or null.
  const Bell* bell() const { return bell_ ? &*bell_ : nullptr; }

 private:
  IoResult Transmit(Bytes packet);
  void TakeBell(std::span<mmsghdr> headers);

  int socket_;
  std::size_t slots_;
  std::size_t max_packet_;
  std::unique_ptr<std::byte[]> inbox_;  // Made on first use, to keep idle connections small.
  std::array<Bytes, kMaxSlots> packets_;
  std::optional<BellRope> rope_;
  UniqueFd to_attach_;
  std::optional<Bell> bell_;
  bool expects_bell_ = false;
  bool can_sleep_ = false;
  bool sleeps_next_ = false;
};

}  // namespace inputwire::internal
