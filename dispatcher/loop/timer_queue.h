#pragma once

#include <functional>
#include <map>
#include <memory>

#include "inputwire/looper.h"

namespace inputwire::internal {

// A looper's timers, in order. The looper has only to wake for the earliest.
class TimerQueue {
 public:
  // `wake_at` is told when to call Fire next. Cancelling a timer costs no system call, at the price
  // of at most one empty wake-up. Putting the earliest one off costs a call, which is far cheaper.
  explicit TimerQueue(std::function<void(Timestamp)> wake_at) : wake_at_(std::move(wake_at)) {}

  std::unique_ptr<Looper::Timer> Add(Looper::Callback callback);

  Timestamp next_deadline() const { return entries_.empty() ? kNever : entries_.begin()->first; }

  // Runs the timers that are due, and returns whether there were any. If one throws, the rest
  // stay due.
  bool Fire(Timestamp now);

 private:
  class Timer;
  using Entries = std::multimap<Timestamp, Timer*>;

  std::function<void(Timestamp)> wake_at_;
  Entries entries_;
  Timestamp wake_time_ = kNever;
  Timestamp firing_up_to_ = Timestamp::min();
};

}  // namespace inputwire::internal
