#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/consumer.h"
#include "transport/channel/message_port.h"

namespace inputwire::internal {

// How a client on one lane learns that the host has written. It is used in rounds:
//
//   [Sleep] -> Read -> Rest -> the client's own loop, which may poll fd() -> [Sleep] -> Read ...
class Waiter {
 public:
  enum class Wake : bool { kForAnything, kForAllButMoves };

  // `port` must outlive it.
  static absl::StatusOr<std::unique_ptr<Waiter>> Open(MessagePort& port,
                                                      const ConsumerOptions& options);

  // For a port with no descriptor, whose reads give one packet and never wait.
  static std::unique_ptr<Waiter> ForFile(MessagePort& port);

  virtual ~Waiter() = default;

  // An epoll instance, or -1 for a file.
  virtual int fd() const = 0;

  // If not, nothing wakes fd(), and Sleep must not be called.
  virtual bool can_sleep() const { return true; }

  // Waits for fd(), which it may leave unreadable.
  virtual void Sleep(Duration timeout) = 0;

  // For when nothing but the host can end the wait. It may be the Read that sleeps.
  virtual void SleepUntilHostWrites() { Sleep(Duration::max()); }

  // Passes on a bounded amount.
  virtual void Read(MessagePort::Handler& handler) = 0;

  // Chooses what makes fd() readable from now on. Returns what it could do.
  virtual Wake Rest(Wake wanted) = 0;

  // Between rounds, for a client that will no longer wait for its frame.
  virtual void WakeForMoves() = 0;

  // The client draws, and will want Wake::kForAllButMoves.
  virtual void PrepareToDoze() {}

  // Whether something of the client's waits for room in the channel.
  virtual void SetBlocked(bool /*blocked*/) {}
};

}  // namespace inputwire::internal
