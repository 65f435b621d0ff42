#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/export.h"
#include "inputwire/looper.h"

namespace inputwire {

/// A looper on bare epoll. Run it by itself, or put its one descriptor into any other loop.
class INPUTWIRE_API EpollLooper : public Looper {
 public:
  /// With a `clock`, which must outlive it, that clock's moving never wakes the loop: each turn
  /// fires the timers that are due by it.
  static absl::StatusOr<std::unique_ptr<EpollLooper>> Create(const Clock* clock = nullptr);

  /// Readable when `Dispatch` has something to do. Owned here. It suits an edge-triggered loop too,
  /// since work that a turn leaves over makes it fire again. Once you have asked for it, a turn
  /// that runs a watch without `Interest::kEdge` takes one more system call to find that out.
  virtual int fd() const = 0;

  /// One turn: waits up to `timeout` for work, and then runs, once each, every watch that is ready,
  /// every timer that is due and every task that is posted. A signal ends the wait. Returns whether
  /// there was any work.
  virtual bool Dispatch(Duration timeout = Duration::zero()) = 0;

  /// When the earliest timer is due, or `kNever`: how far a manual clock can go with nothing
  /// missed.
  virtual Timestamp next_deadline() const = 0;

  /// Takes turns until a callback calls `Quit`.
  virtual void Run() = 0;
  virtual void Quit() = 0;
};

}  // namespace inputwire
