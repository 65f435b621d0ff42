#include "inputwire/receiver.h"

#include <sys/epoll.h>
#include <sys/timerfd.h>

#include <algorithm>
#include <utility>

#include "transport/os/os.h"

namespace inputwire {
namespace {

template <typename Event>
bool Call(const std::function<void(const Event&)>& callback, const Event* event) {
  if (event == nullptr || !callback) return false;
  callback(*event);
  return true;
}

}  // namespace

class InputReceiver::Impl {
 public:
  Impl(InputConsumer consumer, ReceiverOptions options)
      : consumer_(std::move(consumer)), options_(std::move(options)) {}

  // The consumer's descriptor is an epoll instance, so the alarm can join it.
  bool Start() const {
    epoll_event event{EPOLLIN, {}};
    return alarm_ && epoll_ctl(consumer_.fd(), EPOLL_CTL_ADD, alarm_.get(), &event) == 0;
  }

  InputConsumer& consumer() { return consumer_; }

  bool Dispatch(Duration timeout) {
    if (timeout > Duration::zero()) {
      SetAlarm();
      // A polling client has no alarm.
      consumer_.Wait(wake_time() == kNever ? timeout : std::min(timeout, wake_time() - Time()));
    }
    if (drawing_until_ != Timestamp::min() && Time() >= drawing_until_)
      drawing_until_ = Timestamp::min();
    if (drawing_until_ == Timestamp::min()) {
      consumer_.Flush();
    } else {
      consumer_.Poll();
    }
    const bool open = Deliver();
    SetAlarm();
    return open;
  }

  bool Frame(Timestamp frame_time) {
    drawing_until_ = internal::After(Time(), options_.frame_timeout);
    consumer_.Frame(frame_time);
    const bool open = Deliver();
    SetAlarm();
    return open;
  }

  Timestamp wake_time() const { return consumer_.has_batched_moves() ? drawing_until_ : kNever; }

 private:
  Timestamp Time() const {
    return options_.consumer.clock != nullptr ? options_.consumer.clock->Now() : Now();
  }

  // An alarm that is early is left to ring, so that a steady stream sets it rarely.
  void SetAlarm() {
    if (options_.consumer.clock != nullptr || options_.consumer.waiting == Waiting::kPoll) return;
    const Timestamp wanted = wake_time();
    if (wanted < alarm_time_ || (alarm_time_ != kNever && Time() >= alarm_time_)) {
      internal::SetTimerFd(alarm_.get(), alarm_time_ = wanted);
    }
  }

  bool Deliver() {
    InputEventPtr event;
    IoResult result = IoResult::kOk;
    while ((result = consumer_.Next(factory_, event)) == IoResult::kOk) {
      consumer_.Finish(event->receipt(), Handle(*event));
    }
    if (result == IoResult::kWouldBlock) return true;
    if (const auto callback = std::exchange(options_.on_disconnect, nullptr))
      callback(consumer_.status());
    return false;
  }

  bool Handle(const InputEvent& event) const {
    if (const KeyEvent* key = event.key()) return options_.on_key && options_.on_key(*key);
    return Call(options_.on_motion, event.motion()) || Call(options_.on_focus, event.focus()) ||
           Call(options_.on_capture, event.capture()) || Call(options_.on_drag, event.drag()) ||
           Call(options_.on_touch_mode, event.touch_mode()) ||
           Call(options_.on_dropped, event.dropped());
  }

  InputConsumer consumer_;
  ReceiverOptions options_;
  PreallocatedEventFactory factory_;
  Timestamp drawing_until_ = Timestamp::min();
  UniqueFd alarm_{timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)};
  Timestamp alarm_time_ = kNever;
};

absl::StatusOr<InputReceiver> InputReceiver::Create(InputChannel client_end,
                                                    ReceiverOptions options) {
  absl::StatusOr<InputConsumer> consumer =
      InputConsumer::Create(std::move(client_end), options.consumer);
  if (!consumer.ok()) return consumer.status();
  auto impl = std::make_unique<Impl>(std::move(*consumer), std::move(options));
  if (!impl->Start()) return internal::SystemError("cannot make the receiver's timer");
  return InputReceiver(std::move(impl));
}

InputReceiver::InputReceiver(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
InputReceiver::InputReceiver(InputReceiver&&) noexcept = default;
InputReceiver& InputReceiver::operator=(InputReceiver&&) noexcept = default;
InputReceiver::~InputReceiver() = default;

int InputReceiver::fd() const { return impl_->consumer().fd(); }

bool InputReceiver::Dispatch(Duration timeout) { return impl_->Dispatch(timeout); }

bool InputReceiver::Frame(Timestamp frame_time) { return impl_->Frame(frame_time); }

Timestamp InputReceiver::wake_time() const { return impl_->wake_time(); }

InputConsumer& InputReceiver::consumer() { return impl_->consumer(); }

}  // namespace inputwire
