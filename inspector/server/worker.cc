#include "inspector/server/worker.h"

#include <pthread.h>

#include <csignal>
#include <system_error>
#include <utility>

namespace inputwire::internal {
namespace {

constexpr Duration kCallInterval = std::chrono::milliseconds(1);
constexpr Duration kTickInterval = std::chrono::milliseconds(250);
constexpr std::size_t kMaxWaitingCalls = 128;

}  // namespace

absl::StatusOr<std::unique_ptr<Worker>> Worker::Create(Looper& host) {
  absl::StatusOr<std::unique_ptr<EpollLooper>> loop = EpollLooper::Create();
  if (!loop.ok()) return loop.status();
  return std::make_unique<Worker>(host, std::move(*loop));
}

Worker::Worker(Looper& host, std::unique_ptr<EpollLooper> loop)
    : host_(host),
      loop_(std::move(loop)),
      host_ticker_(host.AddTimer([this] {
        loop_->Post([this, now = host_.Now()] { std::exchange(on_tick_, nullptr)(now); });
      })),
      pacer_(loop_->AddTimer([this] { SendNextCall(); })) {}

Worker::~Worker() { Stop(); }

absl::Status Worker::Start() {
  // The thread inherits a mask of every signal. So it takes none of the host's.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  absl::Status status;
  try {
    thread_ = std::thread([this] {
      pthread_setname_np(pthread_self(), "inputwire-debug");
      loop_->Run();
    });
  } catch (const std::system_error& error) {
    status = absl::ResourceExhaustedError(std::string("cannot start a thread: ") + error.what());
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return status;
}

void Worker::Stop() {
  *stopped_ = true;
  host_ticker_->Set(kNever);
  if (!thread_.joinable()) return;
  loop_->Post([this] { loop_->Quit(); });
  thread_.join();
}

void Worker::CallHost(Callback work, Callback then) {
  calls_.push_back({std::move(work), std::move(then)});
  if (calls_.size() == 1) pacer_->Set(next_call_);
}

bool Worker::busy() const { return calls_.size() >= kMaxWaitingCalls; }

void Worker::SendNextCall() {
  next_call_ = loop_->Now() + kCallInterval;
  host_.Post([this, stopped = stopped_, work = std::move(calls_.front().work)] {
    if (!*stopped) work();
    if (!*stopped) loop_->Post([this] { FinishCall(); });
  });
}

void Worker::FinishCall() {
  const Callback then = std::move(calls_.front().then);
  calls_.pop_front();
  if (!calls_.empty()) pacer_->Set(next_call_);
  if (then) then();
}

void Worker::AwaitTick(std::function<void(Timestamp)> on_tick) {
  if (on_tick_) return;
  on_tick_ = std::move(on_tick);
  CallHost([this] { host_ticker_->Set(host_.Now() + kTickInterval); });
}

}  // namespace inputwire::internal
