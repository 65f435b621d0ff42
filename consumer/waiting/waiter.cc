#include "consumer/waiting/waiter.h"

#include <sys/epoll.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <span>
#include <utility>

#include "inputwire/flags.h"
#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

using Wake = Waiter::Wake;

// Reads up to a bound, however fast the host writes. Returns whether that was all.
bool ReadWithinBound(MessagePort& port, MessagePort::Handler& handler, Waiting waiting) {
  constexpr int kMaxReads = 64;
  for (int i = 0; i < kMaxReads; ++i) {
    if (!port.Receive(handler, waiting).more) return true;
  }
  return false;
}

// An epoll instance that watches the channel's socket, and perhaps more.
class Watches {
 public:
  // The ring's eventfd and a FrameWatch's alarm have 0.
  enum class Tag : std::uint32_t { kSocket = 1 << 0, kBell = 1 << 1 };

  Watches(int epoll, int socket) : epoll_(epoll), socket_(socket) {}

  int fd() const { return epoll_; }

  bool Add(int fd, Tag tag) const { return Control(EPOLL_CTL_ADD, fd, EPOLLIN, tag); }
  void Remove(int fd) const { epoll_ctl(epoll_, EPOLL_CTL_DEL, fd, nullptr); }

  // A hang-up is reported whatever is asked for.
  void WatchSocketFor(std::uint32_t events) {
    if (std::exchange(socket_events_, events) != events) {
      Control(EPOLL_CTL_MOD, socket_, events, Tag::kSocket);
    }
  }

  // Those that are ready. It also resets the ring's eventfd, whose watch is edge-triggered.
  Flags<Tag> Collect(Duration timeout) const {
    std::array<epoll_event, 4> events;
    const int count = epoll_wait(epoll_, events.data(), events.size(), ToPollTimeout(timeout));
    Flags<Tag> ready;
    for (const epoll_event& event : std::span(events.data(), std::max(count, 0))) {
      ready.Set(Tag{event.data.u32});
    }
    return ready;
  }

 private:
  bool Control(int operation, int fd, std::uint32_t events, Tag tag) const {
    epoll_event event{events, {.u32 = static_cast<std::uint32_t>(tag)}};
    return epoll_ctl(epoll_, operation, fd, &event) == 0;
  }

  int epoll_;
  int socket_;
  std::uint32_t socket_events_ = EPOLLIN;
};

// To sleep through moves, it stops watching the socket, and leaves the waking to a bell.
class SocketWaiter final : public Waiter {
 public:
  explicit SocketWaiter(MessagePort& port) : port_(port), watches_(epoll_.get(), port.socket()) {}

  int fd() const override { return watches_.fd(); }

  void Sleep(Duration timeout) override {
    bell_may_have_rung_ = watches_.Collect(timeout).Has(Watches::Tag::kBell);
  }

  // A read that sleeps would see no room come.
  void SleepUntilHostWrites() override {
    if (blocked_ || !port_.SleepInNextReceive()) {
      Sleep(Duration::max());
    }
  }

  void Read(MessagePort::Handler& handler) override {
    // Before the socket is read, so that a chime for a later packet is not lost.
    if (std::exchange(bell_may_have_rung_, true) && bell_ == BellState::kWatched &&
        !port_.bell()->Silence()) {
      watches_.Remove(port_.bell()->fd());
      bell_ = BellState::kLost;
    }
    has_read_all_ = ReadWithinBound(port_, handler, Waiting::kSleep);
    if (bell_ != BellState::kAsked || port_.bell() == nullptr) return;
    const bool watched = watches_.Add(port_.bell()->fd(), Watches::Tag::kBell);
    bell_ = watched ? BellState::kWatched : BellState::kLost;
    Read(handler);  // It may have been rung already, for what was just read.
  }

  // What is left unread has had its chime, and will get no other.
  Wake Rest(Wake wanted) override {
    wake_ = bell_ == BellState::kWatched && has_read_all_ ? wanted : Wake::kForAnything;
    Watch();
    return wake_;
  }

  void WakeForMoves() override { Rest(Wake::kForAnything); }

  void PrepareToDoze() override {
    if (bell_ != BellState::kUnasked) return;
    port_.ExpectBell();
    if (port_.Write(UnknownMessage{wire::Type::kBellRequest}) == IoResult::kOk) {
      bell_ = BellState::kAsked;
    }
  }

  void SetBlocked(bool blocked) override {
    blocked_ = blocked;
    Watch();
  }

 private:
  // A host may never answer, and a client that has asked then wakes for each move.
  enum class BellState : std::uint8_t { kUnasked, kAsked, kWatched, kLost };

  void Watch() {
    const std::uint32_t reading = wake_ == Wake::kForAnything ? EPOLLIN : EPOLLRDHUP;
    watches_.WatchSocketFor(blocked_ ? reading | EPOLLOUT : reading);
  }

  MessagePort& port_;
  UniqueFd epoll_{epoll_create1(EPOLL_CLOEXEC)};
  Watches watches_;
  Wake wake_ = Wake::kForAnything;
  BellState bell_ = BellState::kUnasked;
  bool bell_may_have_rung_ = true;
  bool has_read_all_ = true;
  bool blocked_ = false;
};

// To sleep through moves, it tells the host so in the ring. Only the socket shows the host's end.
class RingWaiter final : public Waiter {
 public:
  explicit RingWaiter(MessagePort& port) : port_(port), watches_(port.wake_fd(), port.socket()) {}

  int fd() const override { return watches_.fd(); }

  void Sleep(Duration timeout) override { ready_ = watches_.Collect(timeout); }

  void Read(MessagePort::Handler& handler) override {
    if (!ready_) Sleep(Duration::zero());
    ReadWithinBound(port_, handler, Waiting::kSleep);
    if (std::exchange(ready_, std::nullopt)->Has(Watches::Tag::kSocket)) port_.CheckPeer(handler);
  }

  Wake Rest(Wake wanted) override {
    if (wanted == Wake::kForAllButMoves) port_.SleepThroughMoves();
    watches_.WatchSocketFor(EPOLLIN);
    return wake_ = wanted;
  }

  // Moves may have come already, with no wake-up. The socket is nearly always writable, so watching
  // for that makes fd() readable.
  void WakeForMoves() override {
    if (std::exchange(wake_, Wake::kForAnything) == Wake::kForAllButMoves) {
      watches_.WatchSocketFor(EPOLLIN | EPOLLOUT);
    }
  }

 private:
  MessagePort& port_;
  Watches watches_;
  Wake wake_ = Wake::kForAnything;
  std::optional<Flags<Watches::Tag>> ready_;  // From this round's Sleep.
};

// It never sleeps, so it spends a system call now and then to see whether the host lives.
class RingPoller final : public Waiter {
 public:
  RingPoller(MessagePort& port, const Clock* clock) : port_(port), clock_(clock) {}

  int fd() const override { return port_.wake_fd(); }
  bool can_sleep() const override { return false; }
  void Sleep(Duration /*timeout*/) override {}

  void Read(MessagePort::Handler& handler) override {
    ReadWithinBound(port_, handler, Waiting::kPoll);
    if (const Timestamp now = CoarseNow(); now >= next_check_) {
      next_check_ = now + kCheckInterval;
      port_.CheckPeer(handler);
    }
  }

  Wake Rest(Wake /*wanted*/) override { return Wake::kForAnything; }
  void WakeForMoves() override {}

 private:
  static constexpr Duration kCheckInterval = std::chrono::milliseconds(100);

  Timestamp CoarseNow() const {
    if (clock_ != nullptr) return clock_->Now();
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return Timestamp(std::chrono::seconds(now.tv_sec) + Duration(now.tv_nsec));
  }

  MessagePort& port_;
  const Clock* clock_;
  Timestamp next_check_;
};

class FileWaiter final : public Waiter {
 public:
  explicit FileWaiter(MessagePort& port) : port_(port) {}

  int fd() const override { return -1; }
  bool can_sleep() const override { return false; }
  void Sleep(Duration /*timeout*/) override {}
  void Read(MessagePort::Handler& handler) override { port_.Receive(handler, Waiting::kPoll); }
  Wake Rest(Wake /*wanted*/) override { return Wake::kForAnything; }
  void WakeForMoves() override {}

 private:
  MessagePort& port_;
};

std::unique_ptr<Waiter> MakeWaiter(MessagePort& port, const ConsumerOptions& options) {
  if (port.lane() == Lane::kSocket) return std::make_unique<SocketWaiter>(port);
  if (options.waiting == Waiting::kSleep) return std::make_unique<RingWaiter>(port);
  return std::make_unique<RingPoller>(port, options.clock);
}

}  // namespace

absl::StatusOr<std::unique_ptr<Waiter>> Waiter::Open(MessagePort& port,
                                                     const ConsumerOptions& options) {
  std::unique_ptr<Waiter> waiter = MakeWaiter(port, options);
  if (waiter->fd() < 0 ||
      !Watches(waiter->fd(), port.socket()).Add(port.socket(), Watches::Tag::kSocket)) {
    return SystemError("cannot watch the channel");
  }
  return waiter;
}

std::unique_ptr<Waiter> Waiter::ForFile(MessagePort& port) {
  return std::make_unique<FileWaiter>(port);
}

}  // namespace inputwire::internal
