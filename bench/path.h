#pragma once

// One way of carrying pointer moves from this process to a client process on the other core, and
// acknowledgements back.

#include <sys/mman.h>

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/resampler.h"
#include "tests/support/child_process.h"
#include "tests/support/must.h"

namespace inputwire::bench {

using test::Must;

inline constexpr Duration kMoveInterval = std::chrono::microseconds(125);
inline constexpr int kMovesPerKey = 80;

// When the client saw each move; or, if it draws, each key or button.
struct Arrivals {
  static constexpr std::size_t kCapacity = 1 << 16;

  void Note() {
    const std::size_t index = count.load(std::memory_order_relaxed);
    times[index % kCapacity] = Now();
    count.store(index + 1, std::memory_order_release);
  }

  void NoteFrame(Duration age_of_newest_move) {
    ages[frames % kCapacity] = age_of_newest_move;
    ++frames;
  }

  std::atomic<std::size_t> count;
  Timestamp times[kCapacity];

  // Of a client that draws.
  std::atomic<std::size_t> wake_ups;
  std::atomic<std::size_t> frames;
  Duration ages[kCapacity];
};

// In memory that the processes share.
class SharedArrivals {
 public:
  SharedArrivals() = default;
  SharedArrivals(const SharedArrivals&) = delete;
  SharedArrivals& operator=(const SharedArrivals&) = delete;
  ~SharedArrivals() { munmap(memory_, sizeof(Arrivals)); }

  Arrivals* get() const { return static_cast<Arrivals*>(memory_); }
  Arrivals* operator->() const { return get(); }

 private:
  void* memory_ = mmap(nullptr, sizeof(Arrivals), PROT_READ | PROT_WRITE,
                       MAP_SHARED | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
};

// A move of one count, or else a change of the button.
struct MouseReport {
  Timestamp time;
  std::optional<bool> pressed{};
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

  // Sends such a client what one read of a mouse has found.
  virtual void Pass(std::span<const MouseReport> /*reports*/) {}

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
  bool draws = false;                                // It sleeps on its channel between frames.
  ResamplerFactory resampler = MakeLinearResampler;  // If it draws.
};

// Ours, the whole public way: a mouse's hover is hit-tested at each move.
class InputwirePath final : public Path {
 public:
  InputwirePath(const InputwireSetup& setup, Arrivals* arrivals);

  void Send(int count) override;
  void AwaitAcknowledgements() override;
  void SendKey(bool down) override;
  void Pass(std::span<const MouseReport> reports) override;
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
  int moves_passed_ = 0;
};

// Pins this process to the first or the second core that it may use.
void PinToCore(int which);

Duration CpuTimeOf(pid_t pid);

}  // namespace inputwire::bench
