#include "inputwire/live_device.h"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <optional>
#include <utility>

#include "devices/live/open_device.h"
#include "devices/translation/translator.h"
#include "dispatcher/pacing/paced_device.h"
#include "dispatcher/pacing/press_watch.h"
#include "helpers/forced_release.h"
#include "inputwire/motors.h"

namespace inputwire {
namespace internal {
namespace {

// So that a device that never pauses cannot keep the looper to itself.
constexpr std::size_t kEventsPerTurn = 1024;

class Reader final : public LiveDevice, private PacedDevice {
 public:
  Reader(Looper& looper, EventSink& sink, Evdev device, const LiveDeviceOptions& options,
         const std::shared_ptr<Translator::Family>& family)
      : PacedDevice(options.pacer),
        sink_(sink),
        options_(options),
        device_(std::move(device)),
        info_(device_.Info()),
        translator_(device_.Describe(), options.device, options.mapping, family, Warner()),
        presses_(std::in_place, looper, device_.fd(), [this] { Wake(); }) {
    info_.sources = translator_.Sources();
    // What is held already was pressed for someone else, such as the Enter that started us.
    device_.Snapshot(frame_);
    for (const RawEvent& event : frame_) {
      if (event.type == EV_KEY) held_at_opening_[event.code] = event.value != 0;
    }
    translator_.Seed(frame_);
    frame_.clear();
    frame_.reserve(kEventsPerTurn);
  }

  ~Reader() override {
    if (!watch_) return;
    Remove();
    // The grab belongs to the open file, which logind or the motor may share.
    if (options_.grab) libevdev_grab(device_.get(), LIBEVDEV_UNGRAB);
  }

  absl::Status Start(Looper& looper) {
    auto watch = looper.AddWatch(device_.fd(), Interest::kReadable, [this] { Wake(); });
    if (!watch.ok()) return watch.status();
    if (const int result = options_.grab ? libevdev_grab(device_.get(), LIBEVDEV_GRAB) : 0;
        result < 0) {
      return ErrorFrom(-result, device_.label() + ": cannot grab it");
    }
    watch_ = std::move(*watch);
    if (info_.has_rumble) {
      auto motor = OpenRumbleMotor(UniqueFd(fcntl(device_.fd(), F_DUPFD_CLOEXEC, 0)), Warner());
      if (motor.ok()) {
        motor_ = std::move(*motor);
      } else {
        Warn(std::string(motor.status().message()));
      }
    }
    translator_.Announce(sink_, motor_ != nullptr);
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

  void SetPaused(bool paused) override {
    if (!watch_) return;
    watch_->SetInterest(paused ? Flags<Interest>() : Interest::kReadable);
    presses_->SetOn(paused);
  }

  bool CanWakeForPresses() override { return presses_ && presses_->Works(); }

  Timestamp OldestReport() override {
    Fetch();
    return taken_ < fetched_ ? Next().time : kNever;
  }

  void Read(Timestamp until) override {
    if (!watch_) return;
    const int error = SendUpTo(until);
    if (error == 0) return;
    Remove();
    if (error != ENODEV) Warn(std::string(ErrorFrom(error, "cannot read").message()));
    // A copy, since the call may destroy this.
    if (const std::function<void()> on_removed = options_.on_removed) on_removed();
  }

  // The sink hears last, since its callbacks may ask the pacer to read.
  void Remove() {
    watch_.reset();
    presses_.reset();
    translator_.Remove(sink_);
  }

  void Fetch() {
    if (taken_ != fetched_) return;
    fetched_ = device_.Read(events_);
    taken_ = 0;
  }

  RawEvent Next() const { return ToRawEvent(events_[static_cast<std::size_t>(taken_)]); }

  // Returns the error number if the device has failed.
  int SendUpTo(Timestamp until) {
    const EventSink::Batch batch(sink_);
    Fetch();
    while (taken_ < fetched_ && Next().time <= until) {
      const RawEvent event = Next();
      ++taken_;
      event.Is(EV_SYN, SYN_DROPPED) ? Resynchronise(event.time) : Take(event);
    }
    return std::max(-fetched_, 0);
  }

  void Take(const RawEvent& event) {
    if (event.type == EV_KEY && event.code < KEY_CNT && event.value != 2)
      held_at_opening_.reset(event.code);
    if (frame_.size() < kMaxFrameEvents) frame_.push_back(event);
    if (forced_releases_.Take(event.type, event.code, event.value)) {
      frame_.clear();
      return translator_.Reset(sink_);
    }
    if (!event.Is(EV_SYN, SYN_REPORT)) return;
    if (IsPlainMove(frame_)) NoteMove(event.time);
    Send(event.time);
  }

  // The translator gets the whole state, and finds the changes itself.
  void Resynchronise(Timestamp time) {
    // What is still queued is older than the state. No kernel buffer takes this many reads.
    constexpr int kMaxReads = 64;
    int result = 1;
    for (int reads = 0; result > 0 && reads < kMaxReads; ++reads) result = device_.Read(events_);
    taken_ = 0;
    fetched_ = std::min(result, 0);
    if (result < 0) return;
    ReportOverflow();
    device_.Snapshot(frame_);
    for (const RawEvent& event : frame_) {
      if (event.type == EV_KEY && event.value == 0) held_at_opening_.reset(event.code);
    }
    std::erase_if(frame_, [&](const RawEvent& event) {
      return event.type == EV_KEY && held_at_opening_[event.code];
    });
    Send(time);
  }

  void ReportOverflow() {
    const std::string dropped =
        "the kernel dropped events that were not read in time; its state has been read again";
    if (!is_paced()) return Warn(dropped);
    if (NoteOverflow()) Warn(dropped + ", and it is paced less");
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
  DeviceInfo info_;
  Translator translator_;
  std::optional<PressWatch> presses_;
  ForcedReleaseFinder forced_releases_;
  std::bitset<KEY_CNT> held_at_opening_;
  std::array<input_event, kEventsPerTurn> events_{};
  int fetched_ = 0;  // How many of those are new, or minus the error number.
  int taken_ = 0;
  std::vector<RawEvent> frame_;
  Timestamp time_;
  std::unique_ptr<Looper::Watch> watch_;  // Null once the device is gone.
};

absl::StatusOr<std::unique_ptr<LiveDevice>> Start(Looper& looper, EventSink& sink,
                                                  absl::StatusOr<Evdev> device,
                                                  const LiveDeviceOptions& options) {
  if (absl::Status status = CheckMapping(options.mapping); !status.ok()) return status;
  if (options.device < DeviceId{0}) return absl::InvalidArgumentError("a device's id is negative");
  auto gamepads = SdlMappings::Load(options.gamepad_mappings, options.on_diagnostic);
  if (!gamepads.ok()) return gamepads.status();
  return OpenDevice(looper, sink, std::move(device), options,
                    std::make_shared<Translator::Family>(Translator::Family{*gamepads}));
}

}  // namespace

absl::StatusOr<std::unique_ptr<LiveDevice>> OpenDevice(
    Looper& looper, EventSink& sink, absl::StatusOr<Evdev> device, const LiveDeviceOptions& options,
    const std::shared_ptr<Translator::Family>& family) {
  if (!device.ok()) return device.status();
  auto reader = std::make_unique<Reader>(looper, sink, std::move(*device), options, family);
  if (absl::Status status = reader->Start(looper); !status.ok()) return status;
  return reader;
}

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
