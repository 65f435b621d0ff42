#include "integrations/outbox/diversion.h"

#include <fcntl.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>

namespace inputwire::outbox {
namespace {

// The nudge is wl_display.delete_id of an id that no object has.
constexpr std::uint32_t kDisplayId = 1;
constexpr std::uint32_t kDeleteId = 1;
constexpr std::array<std::uint32_t, 3> kNudge{kDisplayId, 12 << 16 | kDeleteId, 0};

bool IsNudge(std::string_view bytes) {
  return bytes == std::string_view(reinterpret_cast<const char*>(kNudge.data()), sizeof kNudge);
}

}  // namespace

bool Diversion::Open() {
  // So that Read needs no memory while all is well, nor within End.
  unsplit_.reserve(2 * kMaxBytesAtOnce);
  fds_.reserve(2 * kMaxFdsAtOnce);
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) < 0) return false;
  inlet_ = Fd(ends[0]);
  outlet_ = Fd(ends[1]);
  // Its number is taken now, so that a compositor with none to spare can still divert.
  parked_ = Fd(fcntl(inlet_.get(), F_DUPFD_CLOEXEC, 0));
  return static_cast<bool>(parked_);
}

bool Diversion::Begin(wl_client* client) {
  const int fd = wl_client_get_fd(client);
  if (client != client_ && dup3(fd, parked_.get(), O_CLOEXEC) < 0) return false;
  client_ = client;
  return dup3(inlet_.get(), fd, O_CLOEXEC) >= 0;
}

void Diversion::Expect(const wl_protocol_logger_message& event, const Meaning& meaning) {
  expected_.push_back({wl_resource_get_id(event.resource),
                       static_cast<std::uint32_t>(event.message_opcode), meaning});
  // Descriptors in our socket count against the limit on those that the user has in flight.
  uncollected_ += std::strchr(event.message->signature, 'h') != nullptr ? kMaxUncollected : 1;
}

bool Diversion::CollectLeftovers(Taker& taker) {
  Arrival arrival = Read();
  for (; arrival == Arrival::kSome; arrival = Read()) {
    taker.Take(WithFds(unsplit_));
    unsplit_.clear();
  }
  return arrival == Arrival::kNone;
}

bool Diversion::Collect(Taker& taker) {
  uncollected_ = 0;
  while (!expected_.empty()) {
    const Arrival arrival = Read();
    if (arrival == Arrival::kNone) break;
    if (arrival == Arrival::kLoss || !Split(taker)) return false;
  }
  return true;
}

bool Diversion::Nudge() {
  wl_resource* display = expected_.empty() ? nullptr : wl_client_get_object(client_, kDisplayId);
  if (display != nullptr) wl_resource_post_event(display, kDeleteId, kNudge.back());
  return display != nullptr;
}

Diversion::Arrival Diversion::Read() {
  wl_client_flush(client_);
  std::array<char, kMaxBytesAtOnce> bytes;
  alignas(cmsghdr) std::array<char, CMSG_SPACE(kMaxFdsAtOnce * sizeof(int))> control;
  iovec io{bytes.data(), bytes.size()};
  msghdr header{};
  header.msg_iov = &io;
  header.msg_iovlen = 1;
  header.msg_control = control.data();
  header.msg_controllen = control.size();
  const ssize_t size = recvmsg(outlet_.get(), &header, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
  if (size <= 0) return Arrival::kNone;
  if (const cmsghdr* rights = CMSG_FIRSTHDR(&header)) {
    const auto* numbers = reinterpret_cast<const int*>(CMSG_DATA(rights));
    for (std::size_t i = 0; i < (rights->cmsg_len - CMSG_LEN(0)) / sizeof(int); ++i)
      fds_.emplace_back(numbers[i]);
  }
  unsplit_.append(bytes.data(), static_cast<std::size_t>(size));
  const bool whole = (header.msg_flags & MSG_CTRUNC) == 0 && fds_.size() <= kMaxFdsAtOnce;
  return whole ? Arrival::kSome : Arrival::kLoss;
}

Message Diversion::WithFds(std::string_view bytes) {
  Message message{.bytes = std::string(bytes)};
  std::ranges::move(fds_, std::back_inserter(message.fds));
  fds_.clear();
  return message;
}

// One that is not expected was queued before Begin.
bool Diversion::Split(Taker& taker) {
  std::string_view rest = unsplit_;
  auto next = expected_.begin();
  while (rest.size() >= sizeof(Header)) {
    const auto [object, size_and_opcode] = Header::Of(rest);
    const std::size_t size = size_and_opcode >> 16;
    if (size < sizeof(Header)) return false;
    if (size > rest.size()) break;
    Message message = WithFds(rest.substr(0, size));
    if (next != expected_.end() && next->object == object &&
        next->opcode == (size_and_opcode & 0xffff)) {
      message.meaning = next++->meaning;
    }
    if (!IsNudge(message.bytes)) taker.Take(std::move(message));
    rest.remove_prefix(size);
  }
  expected_.erase(expected_.begin(), next);
  unsplit_.erase(0, unsplit_.size() - rest.size());
  return true;
}

bool Diversion::End(bool has_lost_any) {
  while (has_lost_any) {
    unsplit_.clear();
    fds_.clear();
    has_lost_any = Read() != Arrival::kNone;
  }
  expected_.clear();
  return dup3(parked_.get(), wl_client_get_fd(client_), O_CLOEXEC) >= 0;
}

void Diversion::Forget(const wl_client* client) {
  if (client != client_) return;
  dup3(inlet_.get(), parked_.get(), O_CLOEXEC);
  client_ = nullptr;
}

}  // namespace inputwire::outbox
