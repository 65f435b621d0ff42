#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/export.h"
#include "inputwire/looper.h"

namespace inputwire {

/// A looper on bare epoll. Run it by itself, or put its one descriptor into any other loop.
class INPUTWIRE_API EpollLooper : public Looper {
 public:
  /// A `clock` replaces the system's, and must outlive the looper. Moving that clock never wakes
  /// the loop: each `Dispatch` fires the timers that are due by the clock's present time.
  static absl::StatusOr<std::unique_ptr<EpollLooper>> Create(const Clock* clock = nullptr);

  /// Readable when `Dispatch` has something to do. The looper owns the descriptor. It suits an
  /// edge-triggered loop too, since it fires again if a `Dispatch` leaves work over. Once `fd()`
  /// has been called, checking for such work costs one more system call in each `Dispatch` that
  /// runs a watch without `Interest::kEdge`.
  virtual int fd() const = 0;

  /// Runs one turn of the loop: waits up to `timeout` for work, and then runs, once each, every
  /// watch that is ready, every timer that is due and every task that is posted. A signal ends the
  /// wait. Returns whether there was any work.
  virtual bool Dispatch(Duration timeout = Duration::zero()) = 0;

  /// When the earliest timer is due, or `kNever`: how far a manual clock can go with nothing
  /// missed.
  virtual Timestamp next_deadline() const = 0;

  /// Calls `Dispatch` again and again, until a callback calls `Quit`.
  virtual void Run() = 0;
  virtual void Quit() = 0;
};

}  // namespace inputwire
