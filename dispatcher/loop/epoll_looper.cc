#include "inputwire/epoll_looper.h"

#include <sys/epoll.h>
#include <sys/timerfd.h>

#include <array>
#include <span>

#include "dispatcher/loop/task_queue.h"
#include "dispatcher/loop/timer_queue.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

using internal::SystemError;

class EpollLoop final : public EpollLooper {
 public:
  explicit EpollLoop(const Clock* clock) : clock_(clock) {}

  absl::Status Start() {
    if (!epoll_ || !alarm_ || tasks_.fd() < 0) return SystemError("cannot make a looper");
    auto alarm = AddWatch(alarm_.get(), Interest::kReadable, [this] { timers_.Fire(Now()); });
    if (!alarm.ok()) return alarm.status();
    alarm_watch_ = std::move(*alarm);
    auto tasks = AddWatch(tasks_.fd(), Interest::kReadable, [this] { tasks_.RunAll(); });
    if (!tasks.ok()) return tasks.status();
    tasks_watch_ = std::move(*tasks);
    return absl::OkStatus();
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
  int fd() const override { return epoll_.get(); }

  bool Dispatch(Duration timeout) override {
    std::array<epoll_event, 64> events;
    const int count =
        epoll_wait(fd(), events.data(), events.size(), internal::ToPollTimeout(timeout));
    ready_ = {events.data(), static_cast<std::size_t>(std::max(count, 0))};
    for (const epoll_event& event : ready_) {
      if (event.data.ptr == nullptr) continue;
      running_ = static_cast<FdWatch*>(event.data.ptr);
      running_->Call();
      running_ = nullptr;
      orphan_.reset();
    }
    ready_ = {};
    const bool fired = clock_ != nullptr && timers_.Fire(Now());
    return fired || count > 0;
  }

  void Run() override {
    while (!quit_) Dispatch(Duration::max());
    quit_ = false;
  }

  void Quit() override { quit_ = true; }

 private:
  class FdWatch final : public Watch {
   public:
    FdWatch(EpollLoop& loop, int fd, Callback callback)
        : loop_(loop), fd_(fd), callback_(std::make_unique<Callback>(std::move(callback))) {}

    ~FdWatch() override {
      Apply({});
      if (loop_.running_ != this) return;
      loop_.running_ = nullptr;
      loop_.orphan_ = std::move(callback_);
    }

    void SetInterest(Flags<Interest> interest) override { Apply(interest); }
    void Call() const { (*callback_)(); }

    bool Apply(Flags<Interest> interest) {
      std::uint32_t events = 0;
      if (interest.Has(Interest::kReadable)) events |= EPOLLIN;
      if (interest.Has(Interest::kWritable)) events |= EPOLLOUT;
      if (events != 0 && interest.Has(Interest::kEdge)) events |= EPOLLET;
      if (events == events_) return true;
      int operation = events_ == 0 ? EPOLL_CTL_ADD : EPOLL_CTL_MOD;
      if (events == 0) {
        operation = EPOLL_CTL_DEL;
        for (epoll_event& event : loop_.ready_) {
          if (event.data.ptr == this) event.data.ptr = nullptr;
        }
      }
      epoll_event event{events, {.ptr = this}};
      if (epoll_ctl(loop_.fd(), operation, fd_, &event) < 0) return false;
      events_ = events;
      return true;
    }

   private:
    EpollLoop& loop_;
    int fd_;
    std::uint32_t events_ = 0;
    std::unique_ptr<Callback> callback_;
  };

  const Clock* clock_;
  UniqueFd epoll_{epoll_create1(EPOLL_CLOEXEC)};
  UniqueFd alarm_{timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)};
  std::span<epoll_event> ready_;
  FdWatch* running_ = nullptr;
  std::unique_ptr<Callback> orphan_;  // A running callback that has destroyed its watch.
  bool quit_ = false;
  internal::TimerQueue timers_{[this](Timestamp deadline) {
    if (clock_ == nullptr) internal::SetTimerFd(alarm_.get(), deadline);
  }};
  internal::TaskQueue tasks_;
  std::unique_ptr<Watch> alarm_watch_;
  std::unique_ptr<Watch> tasks_watch_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<EpollLooper>> EpollLooper::Create(const Clock* clock) {
  auto looper = std::make_unique<EpollLoop>(clock);
  if (absl::Status status = looper->Start(); !status.ok()) return status;
  return looper;
}

}  // namespace inputwire
