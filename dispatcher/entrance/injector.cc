#include "inputwire/injector.h"

#include <utility>

#include "dispatcher/dispatcher_core.h"
#include "dispatcher/entrance/injected_pads.h"
#include "transport/os/os.h"

namespace inputwire {

class Injector::Impl final : private DispatcherObserver {
 public:
  Impl(internal::DispatcherCore& core, const InjectorOptions& options)
      : core_(core),
        device_(core.NextInjectedDevice()),
        record_(std::make_shared<internal::InjectedDevice>()),
        pads_(core, record_),
        timer_(core.context.looper().AddTimer([this] { Check(); })) {
    record_->owner = options.owner;
    core.connections.injected_devices()[device_] = record_;
  }

  ~Impl() override {
    std::erase(core_.context.observers(), static_cast<DispatcherObserver*>(this));
    const internal::Context::Turn turn(core_.context);
    Reset();
    pads_.UnplugAll();
    core_.connections.injected_devices().erase(device_);
  }

  DeviceId device() const { return device_; }
  internal::Context& context() const { return core_.context; }
  internal::InjectedPads& pads() { return pads_; }

  template <typename Event>
  SendResult Send(Event event) {
    const internal::Context::Turn turn(core_.context);
    event.device = device_;
    return core_.admission.Send(event);
  }

  bool Offer(MotionEvent press) {
    const internal::Context::Turn turn(core_.context);
    press.device = device_;
    core_.router.ReportClicks();
    return core_.admission.Offer(press);
  }

  SendResult SendOffered(MotionEvent press, bool taken) {
    const internal::Context::Turn turn(core_.context);
    press.device = device_;
    return core_.admission.SendOffered(press, taken);
  }

  void Reset() {
    const internal::Context::Turn turn(core_.context);
    core_.admission.Reset({.device = device_});
  }

  void WhenFinished(std::function<void(absl::Status)> done, Duration timeout) {
    if (!done_) core_.context.observers().push_back(this);
    done_ = done ? std::move(done) : [](const absl::Status& /*status*/) {};
    up_to_ = core_.context.last_id();
    deadline_ = internal::After(core_.context.looper().Now(), timeout);
    CheckSoon();
  }

 private:
  void OnFinished(Token /*token*/, const FinishedEvent& /*event*/) override { CheckSoon(); }
  void OnConnectionChanged(Token /*token*/) override { CheckSoon(); }

  void CheckSoon() {
    if (timer_->deadline() != Timestamp()) timer_->Set(Timestamp());
  }

  std::optional<absl::Status> Outcome() const {
    if (record_->lost_a_recipient)
      return absl::UnavailableError("a client left before it finished the events");
    for (const auto& [token, last_event, dropped_before] : record_->recipients) {
      const internal::Connection& connection = *core_.connections.Find(token);
      if (connection.dropped() != dropped_before)
        return absl::DataLossError("a client's input was dropped");
      if (connection.HasFinishedUpTo(std::min(last_event, up_to_))) continue;
      if (core_.context.looper().Now() < deadline_) return std::nullopt;
      return absl::DeadlineExceededError("a client has not finished the events");
    }
    return absl::OkStatus();
  }

  void Check() {
    const std::optional<absl::Status> outcome = Outcome();
    if (!outcome) {
      timer_->Set(deadline_);
      return;
    }
    std::erase(core_.context.observers(), static_cast<DispatcherObserver*>(this));
    record_->lost_a_recipient = false;
    for (auto& recipient : record_->recipients) {
      recipient.dropped_before = core_.connections.Find(recipient.token)->dropped();
    }
    std::exchange(done_, nullptr)(*outcome);
  }

  internal::DispatcherCore& core_;
  DeviceId device_;
  std::shared_ptr<internal::InjectedDevice> record_;
  internal::InjectedPads pads_;
  std::function<void(absl::Status)> done_;
  EventId up_to_{};
  Timestamp deadline_;
  std::unique_ptr<Looper::Timer> timer_;
};

Injector::Injector(Dispatcher& dispatcher, const InjectorOptions& options)
    : impl_(std::make_unique<Impl>(*dispatcher.core_, options)) {}

Injector::~Injector() = default;

void Injector::BeginBatch() { impl_->context().Enter(); }

void Injector::EndBatch() { impl_->context().Leave(); }

bool Injector::OfferPress(const MotionEvent& press) { return impl_->Offer(press); }

SendResult Injector::SendOffered(const MotionEvent& press, bool taken) {
  return impl_->SendOffered(press, taken);
}

DeviceId Injector::device() const { return impl_->device(); }

SendResult Injector::SendKey(const KeyEvent& event) { return impl_->Send(event); }

SendResult Injector::SendMotion(const MotionEvent& event) { return impl_->Send(event); }

SendResult Injector::SendGesture(const GestureEvent& event) { return impl_->Send(event); }

SendResult Injector::SendText(const TextEvent& event) { return impl_->Send(event); }

SendResult Injector::SendSensor(const SensorEvent& event) { return impl_->Send(event); }

void Injector::ResetDevice(DeviceId /*device*/) { impl_->Reset(); }

absl::StatusOr<DeviceId> Injector::PlugGamepad(int pad, DisplayId display) {
  const internal::Context::Turn turn(impl_->context());
  return impl_->pads().Plug(pad, display);
}

absl::Status Injector::UnplugGamepad(int pad) {
  const internal::Context::Turn turn(impl_->context());
  return impl_->pads().Unplug(pad);
}

absl::StatusOr<SendResult> Injector::SetGamepadButton(int pad, KeyCode button, bool pressed) {
  const internal::Context::Turn turn(impl_->context());
  return impl_->pads().SetButton(pad, button, pressed);
}

absl::StatusOr<SendResult> Injector::SetGamepadAxes(int pad, const Axes& changed) {
  const internal::Context::Turn turn(impl_->context());
  return impl_->pads().SetAxes(pad, changed);
}

void Injector::WhenFinished(std::function<void(absl::Status)> done, Duration timeout) {
  impl_->WhenFinished(std::move(done), timeout);
}

}  // namespace inputwire
