#include "inputwire/receiver.h"

#include <utility>

#include "consumer/client_end.h"
#include "transport/wire/message.h"

namespace inputwire {
namespace {

// Returns whether the event was handled.
template <typename Event>
bool Call(const ReceiverOptions& options, const Event& event) {
  using Member = std::function<void(const Event&)> ReceiverOptions::*;
  const auto& callback = options.*std::get<Member>(internal::kCallbacks);
  if (callback) callback(event);
  return callback != nullptr;
}

bool Call(const ReceiverOptions& options, const KeyEvent& key) {
  return options.on_key && options.on_key(key);
}

template <typename Result, typename Event>
Extras AskedForBy(const std::function<Result(const Event&)>& callback) {
  return callback ? internal::Kind<Event>::kExtra : Extras();
}

Extras ExtrasOf(const ReceiverOptions& options) {
  return std::apply(
      [&](auto... each) { return (options.consumer.extras | ... | AskedForBy(options.*each)); },
      internal::kCallbacks);
}

}  // namespace

class InputReceiver::Impl {
 public:
  Impl(InputConsumer consumer, ReceiverOptions options)
      : consumer_(std::move(consumer)),
        end_(internal::ClientEnd::Of(consumer_)),
        options_(std::move(options)) {}

  absl::Status Start() { return end_.WatchFrames(options_.frame_timeout); }

  InputConsumer& consumer() { return consumer_; }
  Timestamp wake_time() const { return end_.wake_time(); }

  bool Dispatch(Duration timeout) {
    end_.Dispatch(timeout);
    return Deliver();
  }

  bool Frame(Timestamp frame_time) {
    end_.Frame(frame_time);
    return Deliver();
  }

 private:
  // Keeps an exception from losing anything. It is not a catch, so that builds with none work too.
  struct Delivery {
    ~Delivery() {
      if (completed || (alive && !*alive)) return;
      receiver.end_.Finish(in_hand, false);
      receiver.end_.return_path().Send();
      receiver.end_.RingAlarm();
    }

    Impl& receiver;
    std::shared_ptr<const bool> alive{};
    Receipt in_hand{};
    bool completed = false;
  };

  bool Deliver() {
    Delivery delivery{*this};
    if (end_.return_path().has_answers()) delivery.alive = end_.return_path().alive();
    if (!end_.Answer()) return false;
    for (internal::ReadyEvents& ready = end_.batcher().ready(); !ready.empty();) {
      ready.TakeInto(event_);
      delivery.in_hand = event_->receipt();
      bool handled = false;
      internal::Visit(*event_, [&](const auto& event) { handled = Call(options_, event); });
      end_.Finish(std::exchange(delivery.in_hand, {}), handled);
    }
    end_.return_path().Send();
    delivery.completed = true;
    end_.SetAlarm();
    if (end_.state() == IoResult::kWouldBlock) return true;
    if (const auto callback = std::exchange(options_.on_disconnect, nullptr)) {
      callback(consumer_.status());
    }
    return false;
  }

  InputConsumer consumer_;
  internal::ClientEnd& end_;
  ReceiverOptions options_;
  std::unique_ptr<InputEvent> event_ = std::make_unique<InputEvent>();
};

absl::StatusOr<InputReceiver> InputReceiver::Create(InputChannel client_end,
                                                    ReceiverOptions options) {
  options.consumer.extras = ExtrasOf(options);
  absl::StatusOr<InputConsumer> consumer =
      InputConsumer::Create(std::move(client_end), options.consumer);
  if (!consumer.ok()) return consumer.status();
  auto impl = std::make_unique<Impl>(std::move(*consumer), std::move(options));
  if (absl::Status status = impl->Start(); !status.ok()) return status;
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
