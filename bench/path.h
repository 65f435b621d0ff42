#pragma once

// One way of carrying pointer moves from this process to a client process on the other core, and
// acknowledgements back.

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "tests/support/child_process.h"
#include "tests/support/must.h"

namespace inputwire::bench {

using test::Must;

// When the client saw each move, or each key if it draws. It lies in memory that both processes
// share.
struct Arrivals {
  static constexpr std::size_t kCapacity = 1 << 16;

  void Note() {
    const std::size_t index = count.load(std::memory_order_relaxed);
    times[index % kCapacity] = Now();
    count.store(index + 1, std::memory_order_release);
  }

  std::atomic<std::size_t> count;
  std::atomic<std::size_t> wake_ups;  // Of a client that draws.
  Timestamp times[kCapacity];
};

class Path {
 public:
  virtual ~Path() = default;

  // Sends one-pointer moves that are ready together.
  virtual void Send(int count) = 0;

  // Returns when the client has acknowledged them all.
  virtual void AwaitAcknowledgements() = 0;

  // For a client that draws: a key, what to sleep on, and taking what has come back.
  virtual void SendKey(bool /*down*/) {}
  virtual int fd() const { return -1; }
  virtual void Read() {}

  pid_t client_pid() const { return client_->pid(); }

 protected:
  // Runs `body` on the client's core.
  void StartClient(const std::function<void()>& body, const std::vector<int>& keep);

 private:
  std::unique_ptr<test::ChildProcess> client_;
};

// `arrivals` may be null.
using PathMaker = std::function<std::unique_ptr<Path>(Arrivals* arrivals)>;

std::unique_ptr<Path> MakeBaseline(Arrivals* arrivals);
std::unique_ptr<Path> MakeRawSocket(Arrivals* arrivals);
std::unique_ptr<Path> MakeRawRing(Arrivals* arrivals);
std::unique_ptr<Path> MakeWayland(Arrivals* arrivals);
std::unique_ptr<Path> MakeDrawingBaseline(Arrivals* keys);
std::unique_ptr<Path> MakeDrawingWayland(Arrivals* keys);

// The loop of a client that draws.
[[noreturn]] void DrawForEver(int fd, Arrivals& arrivals, const std::function<void()>& read,
                              const std::function<void(Timestamp)>& frame);

struct InputwireSetup {
  Lane lane = Lane::kSocket;
  Waiting waiting = Waiting::kSleep;
  int pointers = 1;
  Duration frame{};  // If not zero, the client sleeps from frame to frame and never on its channel.
  bool draws = false;  // It sleeps on its channel between frames.
};

// Ours, the whole public way: a mouse's hover is hit-tested at each move.
class InputwirePath final : public Path {
 public:
  InputwirePath(const InputwireSetup& setup, Arrivals* arrivals);

  void Send(int count) override;
  void AwaitAcknowledgements() override;
  void SendKey(bool down) override;
  int fd() const override { return looper_->fd(); }
  void Read() override { looper_->Dispatch(); }

  EpollLooper& looper() { return *looper_; }
  Dispatcher& dispatcher() { return dispatcher_; }
  const Window& window() const { return window_; }

 private:
  Waiting waiting_;
  std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create());
  Dispatcher dispatcher_;
  Window window_;
  MotionEvent move_;
};

// Pins this process to the first or the second core that it may use.
void PinToCore(int which);

Duration CpuTimeOf(pid_t pid);

}  // namespace inputwire::bench
