#include "devices/motors/threaded_motor.h"

#include <pthread.h>

#include <algorithm>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <optional>
#include <string>
#include <system_error>
#include <thread>
#include <utility>

namespace inputwire::internal {
namespace {

using std::chrono::milliseconds;

// Shared with the thread, which may outlive its motor. No driver is called under the mutex.
struct Mailbox {
  std::mutex mutex;
  std::condition_variable changed;
  std::optional<MotorCommand> next;
  absl::Status failure;
  bool busy = false;
  bool closing = false;
  bool done = false;
};

void Work(Mailbox& box, std::unique_ptr<MotorDriver> driver) {
  bool failing = false;
  std::unique_lock lock(box.mutex);
  while (true) {
    box.changed.wait(lock, [&] { return box.next || box.closing; });
    if (!box.next) break;
    const MotorCommand command = *std::exchange(box.next, std::nullopt);
    box.busy = true;
    lock.unlock();
    const absl::Status status = driver->Execute(command);
    lock.lock();
    box.busy = false;
    // One report for each run of failures.
    if (!std::exchange(failing, !status.ok())) box.failure.Update(status);
  }
  lock.unlock();
  driver.reset();
  lock.lock();
  box.done = true;
  box.changed.notify_all();
}

class ThreadedMotor final : public Motor {
 public:
  ThreadedMotor(std::shared_ptr<Mailbox> box, std::thread thread, DiagnosticCallback on_diagnostic)
      : box_(std::move(box)),
        thread_(std::move(thread)),
        on_diagnostic_(std::move(on_diagnostic)) {}

  ~ThreadedMotor() override {
    std::unique_lock lock(box_->mutex);
    if (may_be_running_) box_->next = MotorCommand();
    box_->closing = true;
    box_->changed.notify_all();
    // The wait lets a process that is about to exit get its stop out.
    const bool done =
        !box_->busy && box_->changed.wait_for(lock, milliseconds(20), [&] { return box_->done; });
    lock.unlock();
    done ? thread_.join() : thread_.detach();
  }

  void Run(milliseconds length, Amplitude amplitude) override {
    // To force feedback, a length of 0 would mean for ever.
    Post({std::clamp(length, milliseconds(1), milliseconds(1000)), amplitude});
  }

  void Stop() override { Post({}); }

 private:
  void Post(const MotorCommand& command) {
    may_be_running_ = command.length.count() != 0;
    std::unique_lock lock(box_->mutex);
    box_->next = command;
    const absl::Status failure = std::exchange(box_->failure, absl::OkStatus());
    lock.unlock();
    box_->changed.notify_all();
    if (!failure.ok() && on_diagnostic_) {
      on_diagnostic_({Culprit::kDevice, std::string(failure.message())});
    }
  }

  const std::shared_ptr<Mailbox> box_;
  std::thread thread_;
  const DiagnosticCallback on_diagnostic_;
  bool may_be_running_ = false;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Motor>> StartMotor(std::unique_ptr<MotorDriver> driver,
                                                  DiagnosticCallback on_diagnostic) {
  // The thread inherits this mask, so the host's signals never land on it.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  auto box = std::make_shared<Mailbox>();
  std::thread thread;
  std::string problem;
  try {
    thread =
        std::thread([box, owned = std::move(driver)]() mutable { Work(*box, std::move(owned)); });
  } catch (const std::system_error& error) {
    problem = error.what();
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (!thread.joinable()) {
    return absl::ResourceExhaustedError("cannot start a motor's thread: " + problem);
  }
  pthread_setname_np(thread.native_handle(), "inputwire-motor");
  return std::make_unique<ThreadedMotor>(std::move(box), std::move(thread),
                                         std::move(on_diagnostic));
}

}  // namespace inputwire::internal
