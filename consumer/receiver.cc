#include "inputwire/receiver.h"

#include <sys/epoll.h>
#include <sys/timerfd.h>

#include <algorithm>
#include <utility>

#include "consumer/client_end.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

template <typename Event>
bool Call(const std::function<void(const Event&)>& callback, const Event* event) {
  if (event == nullptr || !callback) return false;
  callback(*event);
  return true;
}

Extras ExtrasOf(const ReceiverOptions& options) {
  Extras extras;
  extras.Set(Extra::kGestures, options.on_gesture != nullptr);
  extras.Set(Extra::kText, options.on_text != nullptr);
  extras.Set(Extra::kKeyboard, options.on_keymap || options.on_keyboard);
  extras.Set(Extra::kDevices, options.on_device != nullptr);
  extras.Set(Extra::kGeometry, options.on_geometry != nullptr);
  return extras | options.consumer.extras;
}

// The value of `drawing_until_` for a client that is not drawing.
constexpr Timestamp kNotDrawing = Timestamp::min();

}  // namespace

class InputReceiver::Impl {
 public:
  Impl(InputConsumer consumer, ReceiverOptions options)
      : consumer_(std::move(consumer)), end_(*consumer_.end_), options_(std::move(options)) {}

  // The consumer's descriptor is an epoll instance, so the alarm can join it.
  bool Start() const {
    epoll_event event{EPOLLIN, {}};
    return alarm_ && epoll_ctl(consumer_.fd(), EPOLL_CTL_ADD, alarm_.get(), &event) == 0;
  }

  InputConsumer& consumer() { return consumer_; }

  bool Dispatch(Duration timeout) {
    if (timeout == Duration::max() && drawing_until_ == kNotDrawing && alarm_time_ == kNever &&
        wake_time() == kNever) {
      end_.WaitForHostAndThenRead();
    } else if (timeout > Duration::zero()) {
      SetAlarm();
      // A polling client has no alarm.
      end_.WaitAndThenRead(wake_time() == kNever ? timeout
                                                 : std::min(timeout, wake_time() - Time()));
    }
    if (drawing_until_ != kNotDrawing && Time() >= drawing_until_) drawing_until_ = kNotDrawing;
    if (drawing_until_ == kNotDrawing) {
      end_.Flush();
      quiet_ = false;
    } else {
      if (end_.TakeChime() && !Deliver()) return false;
      // Once a move has come since the frame, the alarm stands in for a wake-up by the others.
      end_.Read();
      quiet_ |= end_.batcher().TakeHeldAMove();
      quiet_ = end_.SleepThroughMoves(quiet_);
    }
    return Deliver();
  }

  bool Frame(Timestamp frame_time) {
    drawing_until_ = internal::After(Time(), options_.frame_timeout);
    end_.Frame(frame_time);
    end_.batcher().TakeHeldAMove();
    quiet_ = false;
    return Deliver();
  }

  Timestamp wake_time() const {
    return quiet_ || end_.batcher().needs_a_flush() ? std::max(drawing_until_, Timestamp())
                                                    : kNever;
  }

 private:
  Timestamp Time() const {
    return options_.consumer.clock != nullptr ? options_.consumer.clock->Now() : Now();
  }

  // An alarm that is early is left to ring, so that a steady stream sets it rarely.
  void SetAlarm() {
    const bool timed =
        options_.consumer.clock == nullptr && options_.consumer.waiting == Waiting::kSleep;
    const Timestamp wanted = timed ? wake_time() : kNever;
    if (wanted < alarm_time_ || (alarm_time_ != kNever && Now() >= alarm_time_)) {
      internal::SetTimerFd(alarm_.get(), alarm_time_ = wanted);
    }
  }

  // Keeps an exception from losing anything. It is not a catch, so that builds with none work too.
  struct Delivery {
    ~Delivery() {
      if (completed || (alive && !*alive)) return;
      receiver.end_.Finish(in_hand, false);
      receiver.end_.return_path().Send();
      internal::SetTimerFd(receiver.alarm_.get(), receiver.alarm_time_ = Timestamp());
    }

    Impl& receiver;
    std::shared_ptr<const bool> alive{};
    Receipt in_hand{};
    bool completed = false;
  };

  bool Deliver() {
    Delivery delivery{*this};
    if (end_.return_path().has_answers()) delivery.alive = end_.return_path().alive();
    if (!end_.return_path().Answer()) return false;
    for (internal::ReadyEvents& ready = end_.batcher().ready(); !ready.empty();) {
      ready.TakeInto(event_);
      delivery.in_hand = event_->receipt();
      const bool handled = Handle(*event_);
      end_.Finish(std::exchange(delivery.in_hand, {}), handled);
    }
    end_.return_path().Send();
    delivery.completed = true;
    SetAlarm();
    if (end_.state() == IoResult::kWouldBlock) return true;
    if (const auto callback = std::exchange(options_.on_disconnect, nullptr)) {
      callback(consumer_.status());
    }
    return false;
  }

  bool Handle(const InputEvent& event) const {
    if (const KeyEvent* key = event.key()) return options_.on_key && options_.on_key(*key);
    return Call(options_.on_motion, event.motion()) || Call(options_.on_focus, event.focus()) ||
           Call(options_.on_capture, event.capture()) || Call(options_.on_drag, event.drag()) ||
           Call(options_.on_touch_mode, event.touch_mode()) ||
           Call(options_.on_dropped, event.dropped()) ||
           Call(options_.on_gesture, event.gesture()) || Call(options_.on_text, event.text()) ||
           Call(options_.on_keymap, event.keymap()) ||
           Call(options_.on_keyboard, event.keyboard()) ||
           Call(options_.on_device, event.device()) || Call(options_.on_geometry, event.geometry());
  }

  InputConsumer consumer_;
  internal::ClientEnd& end_;
  ReceiverOptions options_;
  std::unique_ptr<InputEvent> event_ = std::make_unique<InputEvent>();
  bool quiet_ = false;
  Timestamp drawing_until_ = kNotDrawing;
  UniqueFd alarm_{timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)};
  Timestamp alarm_time_ = kNever;
};

absl::StatusOr<InputReceiver> InputReceiver::Create(InputChannel client_end,
                                                    ReceiverOptions options) {
  options.consumer.extras = ExtrasOf(options);
  options.consumer.sleep_through_moves = true;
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
