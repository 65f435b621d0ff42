#include "dispatcher/loop/timer_queue.h"

#include <algorithm>

#include "absl/cleanup/cleanup.h"

namespace inputwire::internal {

class TimerQueue::Timer final : public Looper::Timer {
 public:
  Timer(TimerQueue& queue, Looper::Callback callback)
      : queue_(queue),
        callback_(std::make_shared<Looper::Callback>(std::move(callback))),
        idle_node_(queue.entries_.extract(queue.entries_.emplace(kNever, this))) {}
  ~Timer() override { Leave(); }

  void Set(Timestamp deadline) override {
    const bool puts_off_the_earliest = deadline_ == queue_.wake_time_ && deadline > deadline_;
    Leave();
    if (deadline == kNever) return;
    // One that a callback sets in the past waits for the next turn, so that fds get theirs.
    idle_node_.key() = std::max(deadline, queue_.firing_up_to_);
    set_while_firing_ = queue_.firing_up_to_ != Timestamp::min();
    entry_ = queue_.entries_.insert(std::move(idle_node_));
    deadline_ = deadline;
    if (deadline < queue_.wake_time_) queue_.wake_at_(queue_.wake_time_ = deadline);
    if (puts_off_the_earliest) queue_.wake_at_(queue_.wake_time_ = queue_.next_deadline());
  }

  Timestamp deadline() const override { return deadline_; }

 private:
  friend class TimerQueue;

  void Leave() {
    if (deadline_ != kNever) idle_node_ = queue_.entries_.extract(entry_);
    deadline_ = kNever;
  }

  TimerQueue& queue_;
  std::shared_ptr<Looper::Callback> callback_;  // Shared, so that it survives destroying its timer.
  Entries::node_type idle_node_;                // Kept, so that setting never allocates.
  Entries::iterator entry_;
  Timestamp deadline_ = kNever;
  bool set_while_firing_ = false;
};

std::unique_ptr<Looper::Timer> TimerQueue::Add(Looper::Callback callback) {
  return std::make_unique<Timer>(*this, std::move(callback));
}

bool TimerQueue::Fire(Timestamp now) {
  for (auto due = entries_.begin(); due != entries_.end() && due->first <= now; ++due) {
    due->second->set_while_firing_ = false;
  }
  bool any = false;
  firing_up_to_ = now;
  const absl::Cleanup wake_for_the_rest = [this] {
    firing_up_to_ = Timestamp::min();
    wake_time_ = next_deadline();
    wake_at_(wake_time_);
  };
  while (!entries_.empty() && entries_.begin()->first <= now) {
    Timer& timer = *entries_.begin()->second;
    if (timer.set_while_firing_) break;
    timer.Leave();
    const std::shared_ptr<Looper::Callback> callback = timer.callback_;
    (*callback)();
    any = true;
  }
  return any;
}

}  // namespace inputwire::internal
