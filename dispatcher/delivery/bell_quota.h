#pragma once

#include <linux/sockios.h>
#include <sys/ioctl.h>

#include <vector>

#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// Bounds the socket lane's bells. Each is a descriptor that is sent to a client, and one that is
// left in flight counts against the host's user for as long as the client likes.
class BellQuota {
 public:
  // Whether a socket's peer has read, or discarded, all that was sent to it.
  static bool IsDrained(int socket) {
    int unread = 0;
    return ioctl(socket, SIOCOUTQ, &unread) < 0 || unread == 0;
  }

  bool Take() {
    in_use_ -= std::erase_if(stranded_, [](const UniqueFd& fd) { return IsDrained(fd.get()); });
    if (in_use_ == kMaxBells) return false;
    ++in_use_;
    return true;
  }

  void Return() { --in_use_; }

  // For a channel that has ended, and whose bell may still be in it.
  void ReturnWhenDrained(UniqueFd socket) {
    IsDrained(socket.get()) ? Return() : stranded_.push_back(std::move(socket));
  }

 private:
  static constexpr std::size_t kMaxBells = 64;

  std::size_t in_use_ = 0;
  std::vector<UniqueFd> stranded_;
};

}  // namespace inputwire::internal
