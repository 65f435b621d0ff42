#pragma once

// The socket lane's bell.
//
// A socket wakes its reader for every packet or for none. So a client that draws asks for a second
// one, on which the host sends a chime after each packet that cannot wait for a frame. It is a
// socket and not an eventfd, since whoever holds an eventfd can make writes to it block.

#include <utility>

#include "inputwire/export.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// The host's end.
class BellRope {
 public:
  // Takes one end of a SOCK_SEQPACKET pair.
  explicit BellRope(UniqueFd socket);

  void Ring() const;

 private:
  UniqueFd socket_;
};

// The client's end.
class INPUTWIRE_API Bell {
 public:
  explicit Bell(UniqueFd socket) : socket_(std::move(socket)) {}

  int fd() const { return socket_.get(); }

  // Discards the chimes that have come, within a bound. Returns false if the host has let go.
  bool Silence() const;

 private:
  UniqueFd socket_;
};

}  // namespace inputwire::internal
