#include "inputwire/publisher.h"

#include <type_traits>

#include "transport/channel/message_port.h"
#include "transport/events/motion.h"

namespace inputwire {
namespace {

using internal::InputMessage;
using internal::MessagePort;

class Forwarder final : public MessagePort::Handler {
 public:
  explicit Forwarder(ReplyListener& listener) : listener_(listener) {}

  void OnMessage(const internal::wire::Header& header, InputMessage& message) override {
    if (const auto* finished = std::get_if<Finished>(&message)) {
      listener_.OnFinished(*finished);
    } else if (const auto* timeline = std::get_if<Timeline>(&message)) {
      listener_.OnTimeline(*timeline);
    } else if (const auto* capture = std::get_if<CaptureRequest>(&message)) {
      listener_.OnCaptureRequest(*capture);
    } else if (const auto* vibration = std::get_if<VibrationRequest>(&message)) {
      listener_.OnVibrationRequest(*vibration);
    } else if (!std::holds_alternative<internal::Announcement>(message) &&
               header.type != internal::wire::Type::kBellRequest) {
      listener_.OnUnknownMessage();
    }
  }

 private:
  ReplyListener& listener_;
};

}  // namespace

struct InputPublisher::Impl {
  template <typename Message>
  IoResult Publish(const Message& message) {
    if (const internal::Problem problem = internal::Validate(message)) [[unlikely]] {
      refusal = absl::InvalidArgumentError(problem);
      return IoResult::kBadMessage;
    }
    if constexpr (std::is_same_v<Message, VibrationReply>) {
      return port->Write(message);
    } else {
      return WriteNumbered(message);
    }
  }

  template <typename Message>
  IoResult WriteNumbered(const Message& message) {
    const IoResult result = port->Write(message, next);
    if (result == IoResult::kOk) next = internal::Advance(next);
    return result;
  }

  std::unique_ptr<MessagePort> port;
  Sequence next = internal::kFirstSequence;
  absl::Status refusal;
};

absl::StatusOr<InputPublisher> InputPublisher::Create(InputChannel host_end) {
  auto port = MessagePort::Open(std::move(host_end), internal::Side::kHost);
  if (!port.ok()) return port.status();
  auto impl = std::make_unique<Impl>();
  impl->port = std::move(*port);
  return InputPublisher(std::move(impl));
}

InputPublisher::InputPublisher(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
InputPublisher::InputPublisher(InputPublisher&&) noexcept = default;
InputPublisher& InputPublisher::operator=(InputPublisher&&) noexcept = default;
InputPublisher::~InputPublisher() = default;

IoResult InputPublisher::Publish(const KeyEvent& event) { return impl_->Publish(event); }
IoResult InputPublisher::Publish(const MotionEvent& event) { return impl_->Publish(event); }
IoResult InputPublisher::Publish(const FocusEvent& event) { return impl_->Publish(event); }
IoResult InputPublisher::Publish(const CaptureEvent& event) { return impl_->Publish(event); }
IoResult InputPublisher::Publish(const DragEvent& event) { return impl_->Publish(event); }
IoResult InputPublisher::Publish(const TouchModeEvent& event) { return impl_->Publish(event); }
IoResult InputPublisher::Publish(const DroppedEvent& event) { return impl_->Publish(event); }
IoResult InputPublisher::Publish(const VibrationReply& reply) { return impl_->Publish(reply); }

IoResult InputPublisher::PublishPing() {
  return impl_->WriteNumbered(internal::UnknownMessage{internal::wire::Type::kPing});
}

Sequence InputPublisher::next_sequence() const { return impl_->next; }

IoResult InputPublisher::Flush() { return impl_->port->Flush(); }

IoResult InputPublisher::Receive(ReplyListener& listener, Waiting waiting) {
  MessagePort& port = *impl_->port;
  Forwarder forwarder(listener);
  const bool any = port.Receive(forwarder, waiting).any;
  if (!any && waiting == Waiting::kSleep) port.CheckPeer(forwarder);
  if (port.state() != IoResult::kOk) return port.state();
  return any ? IoResult::kOk : IoResult::kWouldBlock;
}

void InputPublisher::Close(std::string_view reason) {
  impl_->port->Close(IoResult::kPeerClosed, absl::AbortedError(std::string(reason)));
}

const absl::Status& InputPublisher::status() const {
  return impl_->port->status().ok() ? impl_->refusal : impl_->port->status();
}

int InputPublisher::fd() const { return impl_->port->socket(); }

int InputPublisher::wake_fd() const { return impl_->port->wake_fd(); }

}  // namespace inputwire
