// The yardsticks that use no library.

#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/socket.h>

#include <array>
#include <cstring>

#include "bench/path.h"

namespace inputwire::bench {
namespace {

constexpr std::size_t kRawEvent = 128;
constexpr std::size_t kMaxBurst = 32;

// The sizes of Android's messages.
constexpr std::size_t kMotion = 168 + 144;
constexpr std::size_t kKey = 104;
constexpr std::size_t kFinished = 24;

class Poller {
 public:
  explicit Poller(int fd) {
    epoll_event readable{EPOLLIN, {}};
    epoll_ctl(epoll_.get(), EPOLL_CTL_ADD, fd, &readable);
  }

  void Wait() const {
    epoll_event event{};
    epoll_wait(epoll_.get(), &event, 1, -1);
  }

 private:
  UniqueFd epoll_{epoll_create1(EPOLL_CLOEXEC)};
};

class SocketPath : public Path {
 protected:
  static std::array<UniqueFd, 2> OpenPair() {
    std::array<int, 2> fds{};
    socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, fds.data());
    return {UniqueFd(fds[0]), UniqueFd(fds[1])};
  }

  int host() const { return ends_[0].get(); }
  int client() const { return ends_[1].get(); }

  std::array<UniqueFd, 2> ends_ = OpenPair();
  Poller poller_{host()};
  std::array<char, kMaxBurst * kRawEvent> buffer_{};
  int unacknowledged_ = 0;
};

// Android's method: a packet for each event and each acknowledgement, epoll, and read until empty.
class Baseline final : public SocketPath {
 public:
  explicit Baseline(Arrivals* arrivals) {
    StartClient(
        [&] {
          for (const Poller poller(client());;) {
            poller.Wait();
            int moves = 0;
            for (; recv(client(), buffer_.data(), buffer_.size(), 0) > 0; ++moves) {
            }
            for (int i = 0; i < moves && arrivals != nullptr; ++i) arrivals->Note();
            for (int i = 0; i < moves; ++i) send(client(), buffer_.data(), kFinished, MSG_NOSIGNAL);
          }
        },
        {client()});
  }

  void Send(int count) override {
    for (int i = 0; i < count; ++i) send(host(), buffer_.data(), kMotion, MSG_NOSIGNAL);
    unacknowledged_ += count;
  }

  void AwaitAcknowledgements() override {
    while (unacknowledged_ > 0) {
      poller_.Wait();
      while (recv(host(), buffer_.data(), buffer_.size(), 0) > 0) --unacknowledged_;
    }
  }
};

// The same with a client that draws, which finishes moves in its frame or with the next key.
class DrawingBaseline final : public SocketPath {
 public:
  explicit DrawingBaseline(Arrivals* keys) {
    const auto finish = [&] {
      for (; unacknowledged_ > 0; --unacknowledged_)
        send(client(), buffer_.data(), kFinished, MSG_NOSIGNAL);
    };
    const auto read = [&] {
      for (ssize_t size = 0; (size = recv(client(), buffer_.data(), buffer_.size(), 0)) > 0;) {
        ++unacknowledged_;
        if (size != kKey) continue;
        keys->Note();
        finish();
      }
    };
    StartClient([&] { DrawForEver(client(), *keys, read, [&](Timestamp /*time*/) { finish(); }); },
                {client()});
  }

  void Send(int /*count*/) override { send(host(), buffer_.data(), kMotion, MSG_NOSIGNAL); }
  void SendKey(bool /*down*/) override { send(host(), buffer_.data(), kKey, MSG_NOSIGNAL); }
  void AwaitAcknowledgements() override {}
  int fd() const override { return host(); }
  void Read() override {
    while (recv(host(), buffer_.data(), buffer_.size(), 0) > 0) {
    }
  }
};

// One packet each way, one read for each wake-up.
class RawSocket final : public SocketPath {
 public:
  explicit RawSocket(Arrivals* arrivals) {
    StartClient(
        [&] {
          for (const Poller poller(client());;) {
            poller.Wait();
            if (recv(client(), buffer_.data(), buffer_.size(), 0) <= 0) continue;
            if (arrivals != nullptr) arrivals->Note();
            send(client(), buffer_.data(), 8, MSG_NOSIGNAL);
          }
        },
        {client()});
  }

  void Send(int count) override {
    send(host(), buffer_.data(), static_cast<std::size_t>(count) * kRawEvent, MSG_NOSIGNAL);
    ++unacknowledged_;
  }

  void AwaitAcknowledgements() override {
    while (unacknowledged_ > 0) {
      poller_.Wait();
      if (recv(host(), buffer_.data(), buffer_.size(), 0) > 0) --unacknowledged_;
    }
  }
};

// Shared memory, with both sides polling.
class RawRing final : public Path {
 public:
  explicit RawRing(Arrivals* arrivals) {
    StartClient(
        [&] {
          for (std::size_t read = 0;;) {
            const std::size_t written = shared_->written.load(std::memory_order_acquire);
            if (written == read) continue;
            for (; read != written; ++read) {
              event_ = shared_->slots[read % shared_->slots.size()];
              asm volatile("" : : "r"(&event_) : "memory");
              if (arrivals != nullptr) arrivals->Note();
            }
            shared_->acknowledged.store(read, std::memory_order_release);
          }
        },
        {});
  }
  ~RawRing() override { munmap(shared_, sizeof(Shared)); }

  void Send(int count) override {
    for (int i = 0; i < count; ++i) shared_->slots[written_++ % shared_->slots.size()] = event_;
    shared_->written.store(written_, std::memory_order_release);
  }

  void AwaitAcknowledgements() override {
    while (shared_->acknowledged.load(std::memory_order_acquire) != written_) {
    }
  }

 private:
  using Event = std::array<char, kRawEvent>;

  struct Shared {
    alignas(128) std::atomic<std::size_t> written;
    alignas(128) std::atomic<std::size_t> acknowledged;
    alignas(128) std::array<Event, 512> slots;
  };

  Shared* shared_ = static_cast<Shared*>(
      mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
  std::size_t written_ = 0;
  Event event_{};
};

}  // namespace

std::unique_ptr<Path> MakeBaseline(Arrivals* arrivals) {
  return std::make_unique<Baseline>(arrivals);
}
std::unique_ptr<Path> MakeDrawingBaseline(Arrivals* keys) {
  return std::make_unique<DrawingBaseline>(keys);
}
std::unique_ptr<Path> MakeRawSocket(Arrivals* arrivals) {
  return std::make_unique<RawSocket>(arrivals);
}
std::unique_ptr<Path> MakeRawRing(Arrivals* arrivals) {
  return std::make_unique<RawRing>(arrivals);
}

}  // namespace inputwire::bench
