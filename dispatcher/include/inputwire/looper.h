#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/clock.h"
#include "inputwire/flags.h"

namespace inputwire {

enum class Interest : std::uint8_t {
  kReadable = 1 << 0,
  kWritable = 1 << 1,
  kEdge = 1 << 2,  ///< Call back on each change, and not for as long as the state lasts.
};

/// The event loop that a host's side runs on. A turn is one pass of the loop. A looper must outlive
/// its watches and timers. Call everything but `Post` on the thread that runs the loop. A callback
/// may destroy any watch or timer, its own too, but must not run the loop.
///
/// An exception from a watch, a timer or a task passes through `EpollLooper::Dispatch` and `Run`,
/// and through `LibeventLooper::Loop`. Nothing is lost: the other watches that were ready, timers
/// that were due and tasks that were posted run in the next turn. If you run libevent's loop
/// yourself, callbacks must not throw.
class Looper : public Clock {
 public:
  using Callback = std::function<void()>;

  /// Watches a descriptor until the `Watch` is destroyed. Destroy the `Watch` before closing the
  /// descriptor.
  class Watch {
   public:
    virtual ~Watch() = default;

    /// With neither reading nor writing there are no calls, even on a hang-up.
    virtual void SetInterest(Flags<Interest> interest) = 0;
  };

  /// Calls back once for each `Set`, unless it is set anew or destroyed first.
  class Timer {
   public:
    virtual ~Timer() = default;

    /// A time in the past means the loop's next turn; `kNever` cancels.
    virtual void Set(Timestamp deadline) = 0;

    /// `kNever` unless it is waiting to fire.
    virtual Timestamp deadline() const = 0;
  };

  /// Calls back when `fd` is ready for something in `interest`, has hung up, or has failed. A
  /// descriptor can have only one watch at a time.
  virtual absl::StatusOr<std::unique_ptr<Watch>> AddWatch(int fd, Flags<Interest> interest,
                                                          Callback callback) = 0;

  virtual std::unique_ptr<Timer> AddTimer(Callback callback) = 0;

  /// Runs `task` on the looper's thread, in the order posted. Any thread.
  virtual void Post(Callback task) = 0;
};

}  // namespace inputwire
