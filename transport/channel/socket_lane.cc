#include "transport/channel/socket_lane.h"

#include <sys/socket.h>

#include "transport/os/os.h"

namespace inputwire::internal {

SocketLane::SocketLane(int socket, std::size_t slots, std::size_t max_packet)
    : socket_(socket), slots_(slots), max_packet_(max_packet) {}

IoResult SocketLane::Send(Bytes packet) {
  const auto transmit = [&] {
    return send(socket_, packet.data(), packet.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
  };
  if (RetryOnInterrupt(transmit) >= 0) return IoResult::kOk;
  const bool passing = errno == EAGAIN || errno == ENOBUFS || errno == ENOMEM;
  return passing ? IoResult::kWouldBlock : IoResult::kPeerClosed;
}

Arrival SocketLane::Receive(Waiting /*waiting*/) {
  if (!inbox_) inbox_ = std::make_unique_for_overwrite<std::byte[]>(slots_ * max_packet_);
  std::array<iovec, kMaxSlots> buffers;
  std::array<mmsghdr, kMaxSlots> headers;
  for (std::size_t i = 0; i < slots_; ++i) {
    buffers[i] = {&inbox_[i * max_packet_], max_packet_};
    headers[i] = {};
    headers[i].msg_hdr.msg_iov = &buffers[i];
    headers[i].msg_hdr.msg_iovlen = 1;
  }
  // One call both reads a packet and shows that no other waits.
  const auto receive = [&] {
    return recvmmsg(socket_, headers.data(), static_cast<unsigned>(slots_), MSG_DONTWAIT, nullptr);
  };
  int received = RetryOnInterrupt(receive);
  // A peer that closed with packets unread is reported once, ahead of the packets that it sent.
  if (received < 0 && errno == ECONNRESET) received = RetryOnInterrupt(receive);
  if (received < 0) return {errno == EAGAIN ? IoResult::kWouldBlock : IoResult::kPeerClosed};

  const auto count = static_cast<std::size_t>(received);
  for (std::size_t i = 0; i < count; ++i) {
    const std::span<const Bytes> earlier(packets_.data(), i);
    const int flags = headers[i].msg_hdr.msg_flags;
    if ((flags & MSG_TRUNC) != 0) return {IoResult::kBadMessage, "packet is too long", earlier};
    if ((flags & MSG_CTRUNC) != 0) {
      return {IoResult::kBadMessage, "packet carries descriptors", earlier};
    }
    if (headers[i].msg_len == 0) {
      if (HasHungUp(socket_)) return {IoResult::kPeerClosed, nullptr, earlier};
      return {IoResult::kBadMessage, "packet is empty", earlier};
    }
    packets_[i] = {&inbox_[i * max_packet_], headers[i].msg_len};
  }
  return {
      count == slots_ ? IoResult::kOk : IoResult::kWouldBlock, nullptr, {packets_.data(), count}};
}

}  // namespace inputwire::internal
