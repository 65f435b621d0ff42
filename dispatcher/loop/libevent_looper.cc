#include "inputwire/libevent_looper.h"

#include <event2/event.h>
#include <sys/timerfd.h>

#include <array>
#include <exception>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "dispatcher/loop/task_queue.h"
#include "dispatcher/loop/timer_queue.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

using EventBase = std::unique_ptr<event_base, decltype(&event_base_free)>;

// Carries an exception round libevent's frames, which would leave the base marked as running.
struct ExceptionRelay {
  bool on = false;
  std::exception_ptr caught{};
};

class FdWatch final : public Looper::Watch {
 public:
  FdWatch(event_base* base, ExceptionRelay& relay, int fd, Looper::Callback callback)
      : base_(base),
        relay_(relay),
        fd_(fd),
        callback_(std::make_shared<Looper::Callback>(std::move(callback))) {}

  void SetInterest(Flags<Interest> interest) override { Apply(interest); }

  bool Apply(Flags<Interest> interest) {
    if (interest == interest_) return true;
    interest_ = interest;
    event_.reset();
    int what = 0;
    if (interest.Has(Interest::kReadable)) what |= EV_READ;
    if (interest.Has(Interest::kWritable)) what |= EV_WRITE;
    if (what == 0) return true;
    if (interest.Has(Interest::kEdge)) what |= EV_ET;
    event_.reset(event_new(base_, fd_, static_cast<short>(what | EV_PERSIST), &Call, this));
    return event_ && event_add(event_.get(), nullptr) == 0;
  }

 private:
  static void Call(evutil_socket_t /*fd*/, short /*what*/, void* self) {
    const FdWatch& watch = *static_cast<FdWatch*>(self);
    // Copies, since the callback may destroy its watch.
    const std::shared_ptr<Looper::Callback> callback = watch.callback_;
    event_base* base = watch.base_;
    ExceptionRelay& relay = watch.relay_;
    if (!relay.on) return (*callback)();
    try {
      (*callback)();
    } catch (...) {
      relay.caught = std::current_exception();
      if (!relay.caught) throw;  // The thread is being cancelled.
      event_base_loopbreak(base);
    }
  }

  event_base* base_;
  ExceptionRelay& relay_;
  int fd_;
  Flags<Interest> interest_;
  std::shared_ptr<Looper::Callback> callback_;
  std::unique_ptr<event, decltype(&event_free)> event_{nullptr, &event_free};
};

// Timers use a timerfd of ours: by default libevent's run on a coarse clock, and fire early.
class LibeventLoop final : public LibeventLooper {
 public:
  LibeventLoop(event_base* base, EventBase owned) : owned_(std::move(owned)), base_(base) {}

  bool Start() {
    return alarm_ && tasks_.fd() >= 0 && alarm_watch_.Apply(Interest::kReadable) &&
           tasks_watch_.Apply(Interest::kReadable);
  }

  absl::StatusOr<std::unique_ptr<Watch>> AddWatch(int fd, Flags<Interest> interest,
                                                  Callback callback) override {
    auto watch = std::make_unique<FdWatch>(base_, relay_, fd, std::move(callback));
    if (fd < 0 || !watch->Apply(interest)) return absl::InternalError("cannot watch a descriptor");
    return watch;
  }

  std::unique_ptr<Timer> AddTimer(Callback callback) override {
    return timers_.Add(std::move(callback));
  }

  void Post(Callback task) override { tasks_.Post(std::move(task)); }
  Timestamp Now() const override { return inputwire::Now(); }
  event_base* base() const override { return base_; }

  int Loop(int flags) override {
    if (relay_.on) return -1;  // As libevent answers a callback that runs the loop.
    relay_.on = true;
    const absl::Cleanup done = [this] { relay_.on = false; };
    const int result = event_base_loop(base_, flags);
    if (relay_.caught) std::rethrow_exception(std::exchange(relay_.caught, nullptr));
    return result;
  }

 private:
  EventBase owned_;
  event_base* base_;
  ExceptionRelay relay_;
  UniqueFd alarm_{timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)};
  internal::TimerQueue timers_{[this](Timestamp at) { internal::SetTimerFd(alarm_.get(), at); }};
  internal::TaskQueue tasks_;
  FdWatch alarm_watch_{base_, relay_, alarm_.get(), [this] { timers_.Fire(Now()); }};
  FdWatch tasks_watch_{base_, relay_, tasks_.fd(), [this] { tasks_.RunAll(); }};
};

// libevent exits the process if a new base cannot have its signal pipe. It takes an epoll instance,
// that pipe, and an eventfd if threads are on.
bool HasDescriptorsForABase() {
  std::array<UniqueFd, 4> spares;
  for (UniqueFd& spare : spares) {
    spare.Reset(eventfd(0, EFD_CLOEXEC));
    if (!spare) return false;
  }
  return true;
}

}  // namespace

int LibeventLooper::Loop(int flags) { return event_base_loop(base(), flags); }

absl::StatusOr<std::unique_ptr<LibeventLooper>> LibeventLooper::Create(event_base* base) {
  EventBase owned(nullptr, &event_base_free);
  if (base == nullptr) {
    if (!HasDescriptorsForABase()) return internal::SystemError("cannot make an event_base");
    const std::unique_ptr<event_config, decltype(&event_config_free)> config(event_config_new(),
                                                                             &event_config_free);
    if (!config) return absl::ResourceExhaustedError("cannot make an event_base");
    event_config_require_features(config.get(), EV_FEATURE_ET);
    event_config_set_flag(config.get(), EVENT_BASE_FLAG_IGNORE_ENV);
    owned.reset(event_base_new_with_config(config.get()));
    if (!owned) return internal::SystemError("cannot make an event_base");
    base = owned.get();
  }
  if ((event_base_get_features(base) & EV_FEATURE_ET) == 0) {
    return absl::InvalidArgumentError(
        "the event_base has no edge triggering: use its epoll method");
  }
  auto looper = std::make_unique<LibeventLoop>(base, std::move(owned));
  if (!looper->Start()) return internal::SystemError("cannot make a looper");
  return looper;
}

}  // namespace inputwire
