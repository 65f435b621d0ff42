#include "inputwire/epoll_looper.h"

#include <sys/epoll.h>
#include <sys/timerfd.h>

#include <algorithm>
#include <atomic>
#include <span>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "dispatcher/loop/task_queue.h"
#include "dispatcher/loop/timer_queue.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

using internal::SystemError;

// An outer edge-triggered loop hears of each new event, but not of work that a turn leaves behind.
// For that, the turn ends by writing to the task queue's waker.
class EpollLoop final : public EpollLooper {
 public:
  explicit EpollLoop(const Clock* clock) : clock_(clock) {}

  bool Start() {
    return epoll_ && alarm_ && tasks_.fd() >= 0 && alarm_watch_.Apply(Interest::kReadable) &&
           tasks_watch_.Apply(Interest::kReadable);
  }

  absl::StatusOr<std::unique_ptr<Watch>> AddWatch(int fd, Flags<Interest> interest,
                                                  Callback callback) override {
    auto watch = std::make_unique<FdWatch>(*this, fd, std::move(callback));
    if (!watch->Apply(interest)) return SystemError("cannot watch a descriptor");
    return watch;
  }

  std::unique_ptr<Timer> AddTimer(Callback callback) override {
    return timers_.Add(std::move(callback));
  }

  void Post(Callback task) override { tasks_.Post(std::move(task)); }
  Timestamp Now() const override { return clock_ != nullptr ? clock_->Now() : inputwire::Now(); }
  Timestamp next_deadline() const override { return timers_.next_deadline(); }

  int fd() const override {
    in_outer_loop_.store(true, std::memory_order_relaxed);
    return epoll_.get();
  }

  bool Dispatch(Duration timeout) override {
    const bool worked = Turn(timeout);
    AnnounceLeftovers();
    return worked;
  }

  void Run() override {
    const absl::Cleanup rearm = [this] { quit_ = false; };
    while (!quit_) Turn(Duration::max());
    AnnounceLeftovers();
  }

  void Quit() override { quit_ = true; }

 private:
  class FdWatch final : public Watch {
   public:
    enum class State : std::uint8_t {
      kIdle,
      kReady,
      kWasReady,  // It keeps its place in the queue, but runs only if it is reported again.
    };

    FdWatch(EpollLoop& loop, int fd, Callback callback)
        : loop_(loop), fd_(fd), callback_(std::make_unique<Callback>(std::move(callback))) {
      if (++loop_.watches_ <= loop_.events_.size()) return;
      loop_.events_.resize(2 * loop_.watches_);
      loop_.queue_.reserve(2 * loop_.watches_);
    }

    ~FdWatch() override {
      Apply({});
      --loop_.watches_;
      if (loop_.running_ != this) return;
      loop_.running_ = nullptr;
      loop_.orphan_ = std::move(callback_);
    }

    void SetInterest(Flags<Interest> interest) override { Apply(interest); }
    bool level_triggered() const { return events_ != 0 && (events_ & EPOLLET) == 0; }
    void Call() const { (*callback_)(); }

    void Enqueue() {
      if (std::exchange(state, State::kReady) == State::kIdle) loop_.queue_.push_back(this);
    }

    bool Apply(Flags<Interest> interest) {
      std::uint32_t events = 0;
      if (interest.Has(Interest::kReadable)) events |= EPOLLIN;
      if (interest.Has(Interest::kWritable)) events |= EPOLLOUT;
      if (events != 0 && interest.Has(Interest::kEdge)) events |= EPOLLET;
      if (events == events_) return true;
      int operation = events_ == 0 ? EPOLL_CTL_ADD : EPOLL_CTL_MOD;
      if (events == 0) {
        operation = EPOLL_CTL_DEL;
        if (std::exchange(state, State::kIdle) != State::kIdle) {
          std::ranges::replace(loop_.queue_, this, nullptr);
        }
      }
      epoll_event event{events, {.ptr = this}};
      if (epoll_ctl(loop_.epoll_.get(), operation, fd_, &event) < 0) return false;
      events_ = events;
      return true;
    }

    State state = State::kIdle;

   private:
    EpollLoop& loop_;
    int fd_;
    std::uint32_t events_ = 0;
    std::unique_ptr<Callback> callback_;
  };

  // There is room for an event from every watch, so one system call finds all that is ready.
  bool Turn(Duration timeout) {
    const bool interrupted = !queue_.empty();
    const int wait = timeout > Duration::zero() && (interrupted || ManualTimerIsDue())
                         ? 0
                         : internal::ToPollTimeout(timeout);
    const int count =
        epoll_wait(epoll_.get(), events_.data(), static_cast<int>(events_.size()), wait);
    for (const epoll_event& event : std::span(events_.data(), std::max(count, 0))) {
      static_cast<FdWatch*>(event.data.ptr)->Enqueue();
    }
    if (clock_ != nullptr) alarm_watch_.Enqueue();
    timers_fired_ = false;
    may_still_be_ready_ = false;
    RunQueue();
    return count > 0 || interrupted || timers_fired_;
  }

  void RunQueue() {
    std::size_t next = 0;
    bool completed = false;
    const absl::Cleanup tidy = [&] {
      running_ = nullptr;
      orphan_.reset();
      queue_.erase(queue_.begin(), queue_.begin() + static_cast<std::ptrdiff_t>(next));
      if (!completed) PostponeQueue();
    };
    while (next < queue_.size()) {
      running_ = std::exchange(queue_[next++], nullptr);
      if (running_ == nullptr) continue;
      if (std::exchange(running_->state, FdWatch::State::kIdle) != FdWatch::State::kReady) continue;
      const bool ours = running_ == &alarm_watch_ || running_ == &tasks_watch_;
      running_->Call();
      if (!ours && running_ != nullptr && running_->level_triggered()) may_still_be_ready_ = true;
      running_ = nullptr;
      orphan_.reset();
    }
    completed = true;
  }

  // After an exception, those that have not run go first next time: the kernel would not report an
  // edge again, and a watch that always throws must not starve the rest.
  void PostponeQueue() {
    for (FdWatch* watch : queue_) {
      if (watch != nullptr && watch->level_triggered()) watch->state = FdWatch::State::kWasReady;
    }
    tasks_.Ring();
  }

  bool ManualTimerIsDue() const { return clock_ != nullptr && next_deadline() <= Now(); }

  // New tasks and real timers make events of their own. Only the kernel knows whether a
  // level-triggered watch is still ready, so it is asked only after one has run.
  void AnnounceLeftovers() {
    if (!in_outer_loop_.load(std::memory_order_relaxed)) return;
    if (ManualTimerIsDue() || (may_still_be_ready_ && internal::IsReadable(epoll_.get())))
      tasks_.Ring();
  }

  const Clock* clock_;
  UniqueFd epoll_{epoll_create1(EPOLL_CLOEXEC)};
  UniqueFd alarm_{timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)};
  mutable std::atomic<bool> in_outer_loop_ = false;  // Perhaps: someone has asked for the fd.
  std::size_t watches_ = 0;
  std::vector<epoll_event> events_;
  std::vector<FdWatch*> queue_;  // Null for one that has run, or left.
  FdWatch* running_ = nullptr;
  std::unique_ptr<Callback> orphan_;  // A running callback that has destroyed its watch.
  bool timers_fired_ = false;
  bool may_still_be_ready_ = false;
  bool quit_ = false;
  internal::TimerQueue timers_{[this](Timestamp deadline) {
    if (clock_ == nullptr) internal::SetTimerFd(alarm_.get(), deadline);
  }};
  internal::TaskQueue tasks_;
  FdWatch alarm_watch_{*this, alarm_.get(), [this] { timers_fired_ = timers_.Fire(Now()); }};
  FdWatch tasks_watch_{*this, tasks_.fd(), [this] { tasks_.RunAll(); }};
};

}  // namespace

absl::StatusOr<std::unique_ptr<EpollLooper>> EpollLooper::Create(const Clock* clock) {
  auto looper = std::make_unique<EpollLoop>(clock);
  if (!looper->Start()) return SystemError("cannot make a looper");
  return looper;
}

}  // namespace inputwire
