#pragma once

#include <linux/sockios.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace inputwire::outbox {

// The descriptors that all clients have been sent, and may not have read.
struct AllInFlight {
  std::size_t plenty;  // From so many on, each client gets one at a time.
  std::size_t fds = 0;
};

// Whether a client's socket may be written to. It must not be diverted while this looks.
class Room {
 public:
  enum class State : std::uint8_t {
    kSome,
    kFull,        // Until it polls as writable.
    kTooManyFds,  // Until the client has read everything, which no poll tells.
  };

  // A Unix socket stops polling as writable when it is a quarter full. So it is enough to look once
  // in as many of the largest events as fit in the rest.
  Room(int socket, AllInFlight& all) : socket_(socket), all_(all) {
    int size = 0;
    socklen_t length = sizeof size;
    getsockopt(socket, SOL_SOCKET, SO_SNDBUF, &size, &length);
    events_between_looks_ = std::clamp(size / 4 * 3 / kLargestWrite, 1, 32);
  }
  Room(const Room&) = delete;
  Room& operator=(const Room&) = delete;
  ~Room() { all_.fds -= fds_in_flight_; }

  int socket() const { return socket_; }

  // Call it before each event that is to go straight to the socket.
  bool Admits(bool has_fd) {
    if ((++unchecked_events_ >= events_between_looks_ || has_fd) && Look() != State::kSome)
      return false;
    if (has_fd) OnFdsSent(1);
    return true;
  }

  State Look() {
    unchecked_events_ = 0;
    pollfd writable{socket_, POLLOUT, 0};
    if (poll(&writable, 1, 0) == 0) return State::kFull;
    int unread = 0;
    if (fds_in_flight_ != 0 && (ioctl(socket_, SIOCOUTQ, &unread) < 0 || unread == 0))
      all_.fds -= std::exchange(fds_in_flight_, 0);
    return takes_fds() ? State::kSome : State::kTooManyFds;
  }

  bool takes_fds() const { return fds_in_flight_ < (all_.fds < all_.plenty ? kMaxFdsInFlight : 1); }

  void OnFdsSent(std::size_t count) {
    fds_in_flight_ += count;
    all_.fds += count;
  }

 private:
  // With the kernel's own overhead.
  static constexpr int kLargestWrite = 6 << 10;

  // Linux limits those of the compositor's user in all, so a client that left many unread would get
  // other clients disconnected. libwayland may have had 28 more in hand as the socket was seen
  // empty.
  static constexpr std::size_t kMaxFdsInFlight = 32;

  int socket_;
  AllInFlight& all_;
  std::size_t fds_in_flight_ = 0;  // Sent since the socket was last seen empty.
  int events_between_looks_;
  int unchecked_events_ = 0;
};

}  // namespace inputwire::outbox
