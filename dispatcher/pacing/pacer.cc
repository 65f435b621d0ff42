#include "inputwire/pacer.h"

#include <algorithm>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "dispatcher/pacing/paced_device.h"

namespace inputwire {
namespace internal {
namespace {

constexpr Duration kWaitOfAPress = std::chrono::milliseconds(1);

// A shorter wait would add little room. It does not last, since any host stalls now and then.
constexpr Duration kLeastWaitAfterOverflow = std::chrono::microseconds(500);
constexpr Duration kRecovery = std::chrono::minutes(1);

// With a margin, so that jitter does not make a 1 kHz mouse too fast for a wait of 1 ms.
bool IsWorthWaiting(Duration gap, Duration wait) { return gap < wait * 3 / 4; }

}  // namespace

// Only one device is paused at a time, and another's input is put in its place among that device's.
// So the reports of two mice stay in order, and neither has its times changed.
class PacerCore {
 public:
  explicit PacerCore(Looper& looper)
      : looper_(looper), timer_(looper.AddTimer([this] { Read(nullptr); })) {}

  Looper& looper() const { return looper_; }
  Duration interval() const { return interval_; }
  const PacedDevice* paused() const { return paused_; }

  void SetInterval(Duration interval) {
    interval_ = interval;
    const Timestamp soonest = looper_.Now() + interval;
    if (timer_->deadline() != kNever && soonest < timer_->deadline()) timer_->Set(soonest);
  }

  // `woken` may be null. A read may destroy any device.
  void Read(PacedDevice* woken) {
    if (std::exchange(reading_, true)) {
      if (woken != nullptr) woken->Read(kNever);  // A callback has asked for this one by name.
      return;
    }
    const absl::Cleanup done = [this] {
      reading_ = false;
      // Only after an exception. A paused device would never be read again.
      if (paused_ != nullptr && timer_->deadline() == kNever) timer_->Set(looper_.Now());
    };
    woken_ = woken != paused_ ? woken : nullptr;
    if (paused_ != nullptr && woken_ != nullptr) paused_->Read(woken_->OldestReport());
    if (woken_ != nullptr) woken_->Read(kNever);
    if (paused_ != nullptr) paused_->Read(kNever);
    ChooseWhatToPause();
  }

  void OnMove(PacedDevice& device) {
    if (IsWorthWaiting(device.gap_, interval_)) {
      if (hurrying_ == nullptr || &device == paused_) hurrying_ = &device;
    } else if (hurrying_ == &device) {
      hurrying_ = nullptr;
    }
  }

  void OnOverflow(PacedDevice& device) const {
    device.wait_after_overflow_ = std::max(WaitOf(device) / 2, kLeastWaitAfterOverflow);
    device.last_overflow_ = looper_.Now();
  }

  void Forget(const PacedDevice& device) {
    if (paused_ == &device) timer_->Set(kNever);
    for (PacedDevice** each : {&paused_, &woken_, &hurrying_}) {
      if (*each == &device) *each = nullptr;
    }
  }

 private:
  void ChooseWhatToPause() {
    PacedDevice* const device = std::exchange(hurrying_, nullptr);
    const bool is_early = timer_->deadline() != kNever;
    if (is_early && device != paused_) return;
    const Duration wait = device != nullptr ? WaitOf(*device) : Duration::zero();
    if (device != nullptr && IsWorthWaiting(device->gap_, wait)) {
      Pause(device);
      timer_->Set(looper_.Now() + wait);
    } else if (!is_early) {
      Pause(nullptr);
    }
  }

  void Pause(PacedDevice* device) {
    if (device == paused_) return;
    if (PacedDevice* resumed = std::exchange(paused_, device)) resumed->SetPaused(false);
    if (device != nullptr) device->SetPaused(true);
  }

  Duration WaitOf(PacedDevice& device) const {
    Duration wait = interval_;
    if (device.last_overflow_ > looper_.Now() - kRecovery) {
      wait = std::min(wait, device.wait_after_overflow_);
    }
    return wait <= kWaitOfAPress || device.CanWakeForPresses() ? wait : kWaitOfAPress;
  }

  Looper& looper_;
  Duration interval_ = Pacer::kDefaultInterval;
  std::unique_ptr<Looper::Timer> timer_;  // Runs while a device is paused.
  PacedDevice* paused_ = nullptr;
  PacedDevice* woken_ = nullptr;
  PacedDevice* hurrying_ = nullptr;  // Its newest move in this read closely followed another.
  bool reading_ = false;
};

PacedDevice::PacedDevice(Pacer* pacer) : pacer_(pacer != nullptr ? pacer->core_.get() : nullptr) {}

PacedDevice::~PacedDevice() {
  if (pacer_ != nullptr) pacer_->Forget(*this);
}

void PacedDevice::Wake() { pacer_ != nullptr ? pacer_->Read(this) : Read(kNever); }

void PacedDevice::NoteMove(Timestamp time) {
  if (pacer_ == nullptr) return;
  gap_ = time >= last_move_ ? time - last_move_ : Duration::max();
  last_move_ = time;
  pacer_->OnMove(*this);
}

bool PacedDevice::NoteOverflow() {
  const bool is_first = last_overflow_ == kNever;
  pacer_->OnOverflow(*this);
  return is_first;
}

bool PacedDevice::is_paused() const { return pacer_ != nullptr && pacer_->paused() == this; }

bool PacedDevice::is_paced() const {
  return last_move_ != kNever && pacer_->interval() != Duration::zero();
}

}  // namespace internal

Pacer::Pacer(Looper& looper) : core_(std::make_unique<internal::PacerCore>(looper)) {}

Pacer::~Pacer() = default;

Looper& Pacer::looper() const { return core_->looper(); }

Duration Pacer::interval() const { return core_->interval(); }

absl::Status Pacer::SetInterval(Duration interval) {
  if (interval < Duration::zero() || interval > kMaxInterval) {
    return absl::InvalidArgumentError("a pacer's interval is not from 0 to 4 ms");
  }
  core_->SetInterval(interval);
  return absl::OkStatus();
}

void Pacer::ReadNow() {
  if (core_->paused() != nullptr) core_->Read(nullptr);
}

}  // namespace inputwire
