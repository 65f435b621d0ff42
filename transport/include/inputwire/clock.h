#pragma once

#include <chrono>

#include "inputwire/export.h"

namespace inputwire {

using Duration = std::chrono::nanoseconds;

/// A time on `CLOCK_MONOTONIC`, which every process on the machine shares.
using Timestamp = std::chrono::time_point<std::chrono::steady_clock, Duration>;

/// A time that never comes.
inline constexpr Timestamp kNever = Timestamp::max();

/// The time now. Any thread.
INPUTWIRE_API Timestamp Now();

/// A source of time to use in place of the system's.
class Clock {
 public:
  virtual ~Clock() = default;
  virtual Timestamp Now() const = 0;
};

/// A clock that moves only when told to, for tests and replays. Use it from one thread.
class ManualClock final : public Clock {
 public:
  explicit ManualClock(Timestamp start = Timestamp(std::chrono::seconds(1))) : now_(start) {}

  Timestamp Now() const override { return now_; }
  void Set(Timestamp now) { now_ = now; }
  void Advance(Duration step) { now_ += step; }

 private:
  Timestamp now_;
};

}  // namespace inputwire
