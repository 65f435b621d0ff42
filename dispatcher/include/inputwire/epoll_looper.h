#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/export.h"
#include "inputwire/looper.h"

namespace inputwire {

/// A looper on bare epoll. Run it by itself, or put its one descriptor into any other loop.
class INPUTWIRE_API EpollLooper : public Looper {
 public:
  /// With a `clock`, which must outlive it, timers never wake the loop: each turn fires those that
  /// are due by that clock.
  static absl::StatusOr<std::unique_ptr<EpollLooper>> Create(const Clock* clock = nullptr);

  /// Readable when `Dispatch` has something to do. Owned here.
  virtual int fd() const = 0;

  /// One turn: waits up to `timeout` for work, and does what is ready. A signal ends the wait.
  /// Returns whether there was any work.
  virtual bool Dispatch(Duration timeout = Duration::zero()) = 0;

  /// When the earliest timer is due, or `kNever`: how far a manual clock can go with nothing
  /// missed.
  virtual Timestamp next_deadline() const = 0;

  /// Takes turns until a callback calls `Quit`.
  virtual void Run() = 0;
  virtual void Quit() = 0;
};

}  // namespace inputwire
