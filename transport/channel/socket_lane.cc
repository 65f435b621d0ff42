#include "transport/channel/socket_lane.h"

#include <fcntl.h>
#include <sys/socket.h>

#include <cstring>

#include "transport/os/os.h"

namespace inputwire::internal {

SocketLane::SocketLane(int socket, std::size_t slots, std::size_t max_packet)
    : socket_(socket), slots_(slots), max_packet_(max_packet) {}

bool SocketLane::SleepInNextReceive() {
  // With any timeout, a signal ends the call even under SA_RESTART, as it ends epoll's.
  constexpr timeval kLong{24L * 60 * 60, 0};
  if (!can_sleep_) {
    can_sleep_ = setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &kLong, sizeof kLong) == 0 &&
                 fcntl(socket_, F_SETFL, 0) == 0;
  }
  return sleeps_next_ = can_sleep_;
}

bool SocketLane::OfferBell() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends.data()) < 0)
    return false;
  rope_.emplace(UniqueFd(ends[0]));
  to_attach_.Reset(ends[1]);
  return true;
}

IoResult SocketLane::Send(Bytes packet, Urgency urgency) {
  const IoResult result = Transmit(packet);
  if (rope_ && (urgency == Urgency::kUrgent || result == IoResult::kWouldBlock)) rope_->Ring();
  return result;
}

IoResult SocketLane::Transmit(Bytes packet) {
  if (to_attach_) [[unlikely]] {
    const bool sent = SendPacket(socket_, packet, std::array{to_attach_.get()}).ok();
    // Whatever the cause, the channel does as well without.
    to_attach_.Reset();
    if (sent) return IoResult::kOk;
    rope_.reset();
  }
  const auto transmit = [&] {
    return send(socket_, packet.data(), packet.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
  };
  if (RetryOnInterrupt(transmit) >= 0) return IoResult::kOk;
  const bool passing = errno == EAGAIN || errno == ENOBUFS || errno == ENOMEM;
  return passing ? IoResult::kWouldBlock : IoResult::kPeerClosed;
}

// A client with no descriptor to spare goes without. Any later descriptor is the host's fault.
void SocketLane::TakeBell(std::span<mmsghdr> headers) {
  for (mmsghdr& each : headers) {
    msghdr& header = each.msg_hdr;
    UniqueFd fd;
    if (const cmsghdr* part = CMSG_FIRSTHDR(&header);
        part != nullptr && part->cmsg_type == SCM_RIGHTS) {
      int number = -1;
      std::memcpy(&number, CMSG_DATA(part), sizeof number);
      fd.Reset(number);
    }
    if (!fd && (header.msg_flags & MSG_CTRUNC) == 0) continue;
    if (std::exchange(expects_bell_, false)) {
      if (fd) bell_.emplace(std::move(fd));
      header.msg_flags &= ~MSG_CTRUNC;
    } else {
      header.msg_flags |= MSG_CTRUNC;
    }
  }
}

Arrival SocketLane::Receive(Waiting /*waiting*/) {
  if (!inbox_) inbox_ = std::make_unique_for_overwrite<std::byte[]>(slots_ * max_packet_);
  std::array<iovec, kMaxSlots> buffers;
  std::array<mmsghdr, kMaxSlots> headers;
  struct alignas(cmsghdr) RoomForOneFd {
    char bytes[CMSG_SPACE(sizeof(int))];
  };
  std::array<RoomForOneFd, kMaxSlots> controls;
  for (std::size_t i = 0; i < slots_; ++i) {
    buffers[i] = {&inbox_[i * max_packet_], max_packet_};
    headers[i] = {};
    headers[i].msg_hdr.msg_iov = &buffers[i];
    headers[i].msg_hdr.msg_iovlen = 1;
    if (!expects_bell_) continue;
    headers[i].msg_hdr.msg_control = controls[i].bytes;
    headers[i].msg_hdr.msg_controllen = CMSG_LEN(sizeof(int));
  }
  // One call both reads a packet and shows that no other waits. Only the first try sleeps.
  const auto receive = [&] {
    return recvmmsg(
        socket_, headers.data(), static_cast<unsigned>(slots_),
        (std::exchange(sleeps_next_, false) ? MSG_WAITFORONE : MSG_DONTWAIT) | MSG_CMSG_CLOEXEC,
        nullptr);
  };
  const bool meant_to_sleep = sleeps_next_;
  int received = RetryOnInterrupt(receive);
  // Whoever has a duplicate can make the socket non-blocking again.
  if (received < 0 && meant_to_sleep) can_sleep_ = false;
  // A peer that closed with packets unread is reported once, ahead of the packets that it sent.
  if (received < 0 && errno == ECONNRESET) received = RetryOnInterrupt(receive);
  if (received < 0) return {errno == EAGAIN ? IoResult::kWouldBlock : IoResult::kPeerClosed};

  const auto count = static_cast<std::size_t>(received);
  if (expects_bell_) TakeBell({headers.data(), count});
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
