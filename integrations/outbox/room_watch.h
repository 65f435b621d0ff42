#pragma once

#include <sys/epoll.h>

#include <array>

#include "integrations/outbox/handles.h"

namespace inputwire::outbox {

// Waits for room in any number of sockets, behind a single descriptor of the display's loop.
// A socket must not be diverted while it is added or removed.
template <typename Owner>
class RoomWatch {
 public:
  // Each sets errno if it returns false.
  bool Open() { return static_cast<bool>(epoll_ = Fd(epoll_create1(EPOLL_CLOEXEC))); }
  bool Add(int socket, Owner& owner) {
    epoll_event event{.events = EPOLLOUT, .data = {.ptr = &owner}};
    return epoll_ctl(fd(), EPOLL_CTL_ADD, socket, &event) == 0;
  }

  void Remove(int socket) { epoll_ctl(fd(), EPOLL_CTL_DEL, socket, nullptr); }

  // Readable while any of the sockets has room.
  int fd() const { return epoll_.get(); }

  void ForSomeWithRoom(auto visit) {
    std::array<epoll_event, 32> events;
    const int count = epoll_wait(fd(), events.data(), events.size(), 0);
    for (int i = 0; i < count; ++i) visit(*static_cast<Owner*>(events[i].data.ptr));
  }

 private:
  Fd epoll_;
};

}  // namespace inputwire::outbox
