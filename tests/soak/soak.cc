// inputwire_soak --seconds N --seed S: 64 client processes under an 8 kHz mouse, ten fingers and
// keys. Half of them are stopped, killed and restarted at random. The other half must miss nothing.

#include <linux/input-event-codes.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <charconv>
#include <cstdio>
#include <random>

#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/receiver.h"
#include "inputwire/virtual_devices.h"
#include "tests/support/child_process.h"
#include "tests/support/must.h"
#include "tests/support/stream_checker.h"

namespace inputwire::test {
namespace {

using namespace std::chrono_literals;  // NOLINT(google-build-using-namespace)

constexpr std::size_t kClients = 64;
constexpr std::size_t kHealthy = kClients / 2;
constexpr std::size_t kFingers = 10;
constexpr float kWindowWidth = 100;
constexpr Duration kTick = 125us;

// Queues that have been long keep their room, which is bounded. This covers it, for any length of
// run.
constexpr std::size_t kHeapSlack = 2 << 20;

struct Counts {
  std::int64_t key_presses = 0;
  std::int64_t contacts = 0;
  std::int64_t mouse_travel = 0;

  friend bool operator==(const Counts&, const Counts&) = default;
};

// In shared memory. The host reads `counts` only once the client has finished everything.
struct Report {
  Counts counts;
  std::atomic<bool> malformed;
  std::atomic<bool> holding;
};

int RunClient(InputChannel channel, Report& report) {
  StreamChecker checker;
  const auto check = [&](const auto& event) {
    checker.Check(event);
    if (!checker.fault().empty() && !report.malformed.exchange(true))
      std::fprintf(stderr, "%s\n", checker.fault().c_str());
    report.holding = !checker.held().empty();
  };
  ReceiverOptions options;
  options.on_key = [&](const KeyEvent& key) {
    report.counts.key_presses += key.action == KeyAction::kDown && key.repeat == 0 ? 1 : 0;
    check(key);
    return true;
  };
  options.on_motion = [&](const MotionBatch& motion) {
    report.counts.contacts +=
        motion.action == MotionAction::kDown || motion.action == MotionAction::kPointerDown ? 1 : 0;
    report.counts.mouse_travel += static_cast<std::int64_t>(motion.Sum(Axis::kRelativeX));
    check(motion);
  };
  options.on_focus = [&](const FocusEvent& focus) {
    InputEvent event;
    event.Assign(focus);
    check(event);
  };
  InputReceiver receiver = Must(InputReceiver::Create(std::move(channel), std::move(options)));
  while (receiver.Dispatch(Duration::max())) {
  }
  return 0;
}

class Soak final : private DispatcherPolicy {
 public:
  explicit Soak(unsigned seed) : random_(seed) {
    for (std::size_t i = 0; i < kClients; ++i) Start(i);
  }

  bool Run(Duration length) {
    Play(length / 4);
    const std::size_t early_heap = Settle();
    const std::size_t early_fds = CountOpenFds();
    Play(length - length / 4);
    const std::size_t heap = Settle();
    const std::size_t fds = CountOpenFds();
    if (heap > early_heap + kHeapSlack) Fail("the host's memory grew");
    if (fds != early_fds) Fail("the host's descriptors grew");
    std::printf(
        "%zu events, %zu stops, %zu kills; heap %zu KiB then %zu KiB; descriptors %zu then %zu: "
        "%s\n",
        events_, stops_, kills_, early_heap >> 10, heap >> 10, early_fds, fds,
        failed_ ? "FAILED" : "ok");
    return !failed_;
  }

 private:
  struct Client {
    std::unique_ptr<ChildProcess> process;
    bool stopped = false;
    Counts expected;
  };

  std::size_t Below(std::size_t count) { return random_() % count; }
  Point PointIn(std::size_t window) {
    return {static_cast<float>(window) * kWindowWidth + static_cast<float>(Below(100)),
            static_cast<float>(Below(100))};
  }

  void Fail(const std::string& what) {
    std::fprintf(stderr, "%s\n", what.c_str());
    failed_ = true;
  }

  void Start(std::size_t index) {
    clients_[index] = {};
    InputChannel channel =
        Must(dispatcher_.CreateChannel({"soak", index % 2 == 0 ? Lane::kSocket : Lane::kRing}));
    reports_[index].holding = false;
    windows_[index] = {.token = channel.token(),
                       .bounds = {static_cast<float>(index) * kWindowWidth, 0, kWindowWidth, 100}};
    Must(dispatcher_.SetWindows(windows_));
    clients_[index].process = std::make_unique<ChildProcess>(
        [&] { return RunClient(std::move(channel), reports_[index]); }, std::vector{channel.fd()});
  }

  void Play(Duration length) {
    const Timestamp end = Now() + length;
    std::unique_ptr<Looper::Timer> timer = looper_->AddTimer([&] {
      const Timestamp time = next_tick_;
      Tick();
      next_tick_ += kTick;
      time < end ? timer->Set(next_tick_) : looper_->Quit();
    });
    timer->Set(next_tick_ = Now());
    looper_->Run();
  }

  void Tick() {
    ++ticks_;
    if (Below(2000) == 0) mouse_window_ = Below(kClients);
    mouse_.Move(PointIn(mouse_window_), {1, 0});
    ++clients_[mouse_window_].expected.mouse_travel;
    ++events_;
    if (ticks_ % 32 == 0) Touch();
    if (ticks_ % 80 == 0) Type();
    if (Below(800) == 0) Disturb(kHealthy + Below(kClients - kHealthy));
  }

  void Touch() {
    const EventSink::Batch batch(dispatcher_);
    for (std::size_t finger = 0; finger < kFingers; ++finger) {
      std::optional<std::size_t>& window = fingers_[finger];
      const auto contact = static_cast<std::int64_t>(finger);
      if (!window) {
        window = Below(kClients);
        touch_.Down(contact, PointIn(*window));
        ++clients_[*window].expected.contacts;
      } else if (Below(100) == 0) {
        touch_.Up(contact);
        window.reset();
      } else {
        touch_.Move(contact, PointIn(*window));
      }
    }
    events_ += kFingers;
  }

  void Type() {
    if (Below(10) == 0) focused_ = Below(kClients);
    dispatcher_.SetFocus(windows_[focused_].token);
    key_down_ = !key_down_;
    dispatcher_.SendKey(
        {.action = key_down_ ? KeyAction::kDown : KeyAction::kUp, .code = KeyCode{KEY_A}});
    clients_[focused_].expected.key_presses += key_down_ ? 1 : 0;
    ++events_;
  }

  void Disturb(std::size_t index) {
    Client& client = clients_[index];
    if (Below(4) == 0) {
      ++kills_;
      Start(index);
    } else if (std::exchange(client.stopped, !client.stopped)) {
      client.process->Continue();
    } else {
      ++stops_;
      client.process->Stop();
    }
  }

  // Ends all input, lets every client catch up, and checks them. Returns the heap in use.
  std::size_t Settle() {
    touch_.Reset();
    mouse_.Reset();
    dispatcher_.ResetDevice({});
    fingers_ = {};
    key_down_ = false;
    const Timestamp deadline = Now() + 30s;
    for (std::size_t i = 0; i < kClients; ++i) {
      if (std::exchange(clients_[i].stopped, false)) clients_[i].process->Continue();
      while (!dispatcher_.IsCaughtUp(windows_[i].token) && Now() < deadline)
        looper_->Dispatch(100ms);
      const std::string name = "client " + std::to_string(i);
      if (!dispatcher_.State(windows_[i].token) || !dispatcher_.IsCaughtUp(windows_[i].token))
        Fail(name + " is gone or stuck");
      if (reports_[i].malformed) Fail(name + " had a malformed stream");
      if (reports_[i].holding) Fail(name + " still holds something");
      if (i < kHealthy && reports_[i].counts != clients_[i].expected)
        Fail(name + " is healthy, and missed an event");
    }
    while (looper_->Dispatch()) {
    }
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
  }

  void OnDisconnected(Token /*token*/, const absl::Status& reason) override {
    if (!absl::IsUnavailable(reason)) Fail(reason.ToString());
  }

  std::mt19937 random_;
  bool failed_ = false;
  std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create());
  Dispatcher dispatcher_{*looper_, {.policy = this}};
  VirtualMouse mouse_{dispatcher_, {DeviceId{1}}};
  VirtualTouchscreen touch_{dispatcher_, {DeviceId{2}}};
  Report* reports_ =
      static_cast<Report*>(mmap(nullptr, kClients * sizeof(Report), PROT_READ | PROT_WRITE,
                                MAP_SHARED | MAP_ANONYMOUS, -1, 0));
  std::vector<Window> windows_{kClients};
  std::array<Client, kClients> clients_;
  std::array<std::optional<std::size_t>, kFingers> fingers_;
  std::size_t mouse_window_ = 0;
  std::size_t focused_ = 0;
  bool key_down_ = false;
  Timestamp next_tick_;
  std::size_t ticks_ = 0;
  std::size_t events_ = 0;
  std::size_t stops_ = 0;
  std::size_t kills_ = 0;
};

}  // namespace
}  // namespace inputwire::test

int main(int argc, char** argv) {
  unsigned seconds = 20;
  unsigned seed = 1;
  for (int i = 1; i < argc; i += 2) {
    const std::string_view flag = argv[i];
    const std::string_view value = i + 1 < argc ? argv[i + 1] : "";
    const auto [end, error] =
        std::from_chars(value.begin(), value.end(), flag == "--seed" ? seed : seconds);
    if ((flag != "--seconds" && flag != "--seed") || error != std::errc() || end != value.end()) {
      std::fputs("Usage: inputwire_soak [--seconds N] [--seed S]\n", stderr);
      return 2;
    }
  }
  return inputwire::test::Soak(seed).Run(std::chrono::seconds(seconds)) ? 0 : 1;
}
