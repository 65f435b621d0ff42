#pragma once

// Linux counts the descriptors that a user has sent and that are still unread, and refuses more
// than RLIMIT_NOFILE. So a client that left many unread would get other clients disconnected.

#include <linux/sockios.h>
#include <sys/ioctl.h>

namespace inputwire::wayland {

// Whether the peer has read all that was sent on this socket, or has closed its end.
inline bool IsAllRead(int socket) {
  // A packet counts as hundreds of bytes, but as 1 at the moment that it is being freed.
  constexpr int kSmallestPacket = 64;
  int unread = 0;
  return ioctl(socket, SIOCOUTQ, &unread) != 0 || unread < kSmallestPacket;
}

// The descriptors that one client has been sent since its socket was last seen empty. libwayland
// may have had 28 more in hand then.
class FdsInFlight {
 public:
  // Returns whether one more may be sent, and if so counts it.
  bool Admit(int socket) {
    if (IsAllRead(socket)) count_ = 0;
    if (count_ == kMost) return false;
    ++count_;
    return true;
  }

 private:
  static constexpr int kMost = 32;

  int count_ = 0;
};

}  // namespace inputwire::wayland
