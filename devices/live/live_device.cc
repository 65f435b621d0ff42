#include "inputwire/live_device.h"

#include <fcntl.h>

#include <algorithm>
#include <utility>

#include "devices/live/evdev.h"
#include "devices/translation/translator.h"
#include "inputwire/motors.h"

namespace inputwire {
namespace internal {
namespace {

// So that a device that never pauses cannot keep the looper to itself.
constexpr int kEventsPerTurn = 1024;

class Reader final : public LiveDevice {
 public:
  Reader(EventSink& sink, Evdev device, const LiveDeviceOptions& options)
      : sink_(sink),
        options_(options),
        device_(std::move(device)),
        info_(device_.Info()),
        translator_(device_.Describe(), options.device, options.mapping, Warner()) {
    // What is held already was pressed for someone else, such as the Enter that started us.
    device_.Snapshot(frame_);
    translator_.Seed(frame_);
    frame_.clear();
    frame_.reserve(kEventsPerTurn);
  }

  ~Reader() override {
    if (!watch_) return;
    translator_.Reset(sink_);
    // The grab belongs to the open file, which logind or the motor may share.
    if (options_.grab) libevdev_grab(device_.get(), LIBEVDEV_UNGRAB);
  }

  absl::Status Start(Looper& looper) {
    auto watch = looper.AddWatch(device_.fd(), Interest::kReadable, [this] { Read(); });
    if (!watch.ok()) return watch.status();
    if (const int result = options_.grab ? libevdev_grab(device_.get(), LIBEVDEV_GRAB) : 0;
        result < 0) {
      return ErrorFrom(-result, device_.label() + ": cannot grab it");
    }
    watch_ = std::move(*watch);
    resume_ = looper.AddTimer([this] { Read(); });
    if (info_.has_rumble) {
      auto motor = OpenRumbleMotor(UniqueFd(fcntl(device_.fd(), F_DUPFD_CLOEXEC, 0)), Warner());
      if (motor.ok()) {
        motor_ = std::move(*motor);
      } else {
        Warn(std::string(motor.status().message()));
      }
    }
    return absl::OkStatus();
  }

  DeviceId id() const override { return options_.device; }
  const DeviceInfo& info() const override { return info_; }
  std::shared_ptr<Motor> motor() const override { return motor_; }

 private:
  // It holds copies, since the motor may outlive this.
  DiagnosticCallback Warner() const {
    return [callback = options_.on_diagnostic, label = device_.label()](const Diagnostic& note) {
      if (callback) callback({note.culprit, label + ": " + note.message});
    };
  }

  void Warn(const std::string& message) const { Warner()({Culprit::kDevice, message}); }

  void Read() {
    const int result = ReadSome();
    if (result == -EAGAIN || result == -EINTR) return;
    // What libevdev has read ahead would not wake the watch.
    if (result >= 0) return resume_->Set(Timestamp());
    watch_.reset();
    resume_->Set(kNever);
    translator_.Reset(sink_);
    if (result != -ENODEV) Warn(std::string(ErrorFrom(-result, "cannot read").message()));
    // A copy, since the call may destroy this.
    if (const std::function<void()> on_removed = options_.on_removed) on_removed();
  }

  // Returns libevdev's last answer.
  int ReadSome() {
    const EventSink::Batch batch(sink_);
    int result = 0;
    for (int count = 0; count < kEventsPerTurn && result >= 0; ++count) {
      input_event event{};
      result = libevdev_next_event(device_.get(), LIBEVDEV_READ_FLAG_NORMAL, &event);
      if (result == LIBEVDEV_READ_STATUS_SUCCESS) Take(ToRawEvent(event));
      if (result == LIBEVDEV_READ_STATUS_SYNC) result = Resynchronise(ToRawEvent(event).time);
    }
    return result;
  }

  void Take(const RawEvent& event) {
    if (frame_.size() < kMaxFrameEvents) frame_.push_back(event);
    if (event.Is(EV_SYN, SYN_REPORT)) Send(event.time);
  }

  // libevdev's own list of changes leaves out the partial frame, which it has seen and the
  // translator has not. So the translator gets the whole state, and finds the changes itself.
  int Resynchronise(Timestamp time) {
    input_event event{};
    int result = LIBEVDEV_READ_STATUS_SYNC;
    while (result == LIBEVDEV_READ_STATUS_SYNC) {
      result = libevdev_next_event(device_.get(), LIBEVDEV_READ_FLAG_SYNC, &event);
    }
    if (result < 0 && result != -EAGAIN) return result;
    Warn("the kernel dropped events that were not read in time; its state has been read again");
    device_.Snapshot(frame_);
    Send(time);
    return 0;
  }

  void Send(Timestamp time) {
    time_ = std::max(time_, time);
    translator_.Apply(frame_, sink_, time_);
    frame_.clear();
  }

  EventSink& sink_;
  const LiveDeviceOptions options_;
  // Before the device, so that the last close of their file, which can block, is on its thread.
  std::shared_ptr<Motor> motor_;
  Evdev device_;
  const DeviceInfo info_;
  Translator translator_;
  std::vector<RawEvent> frame_;
  Timestamp time_;
  std::unique_ptr<Looper::Watch> watch_;  // Null once the device is gone.
  std::unique_ptr<Looper::Timer> resume_;
};

absl::StatusOr<std::unique_ptr<LiveDevice>> Start(Looper& looper, EventSink& sink,
                                                  absl::StatusOr<Evdev> device,
                                                  const LiveDeviceOptions& options) {
  if (absl::Status status = CheckMapping(options.mapping); !status.ok()) return status;
  if (options.device < DeviceId{0}) return absl::InvalidArgumentError("a device's id is negative");
  if (!device.ok()) return device.status();
  auto reader = std::make_unique<Reader>(sink, std::move(*device), options);
  if (absl::Status status = reader->Start(looper); !status.ok()) return status;
  return reader;
}

}  // namespace
}  // namespace internal

absl::StatusOr<std::unique_ptr<LiveDevice>> LiveDevice::Open(Looper& looper, EventSink& sink,
                                                             const std::string& path,
                                                             const LiveDeviceOptions& options) {
  return internal::Start(looper, sink, internal::Evdev::Open(path), options);
}

absl::StatusOr<std::unique_ptr<LiveDevice>> LiveDevice::Open(Looper& looper, EventSink& sink,
                                                             UniqueFd fd,
                                                             const LiveDeviceOptions& options) {
  const std::string label = "descriptor " + std::to_string(fd.get());
  return internal::Start(looper, sink, internal::Evdev::Adopt(std::move(fd), label), options);
}

}  // namespace inputwire
