#include "inputwire/consumer.h"

#include <sys/epoll.h>

#include <algorithm>
#include <array>
#include <ctime>

#include "consumer/batcher.h"
#include "consumer/return_path.h"
#include "transport/channel/message_port.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

using internal::InputMessage;
using internal::MessagePort;

// Bounds one step on the socket lane, however fast the host writes. It is more than a socket holds.
constexpr int kMaxReadsPerStep = 64;

// How often a client that never sleeps on the ring spends a system call to see if the host lives.
constexpr Duration kLivenessInterval = std::chrono::milliseconds(100);

// The ring's bell has 0.
constexpr std::uint32_t kSocketTag = 1;

Timestamp CoarseNow() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return Timestamp(std::chrono::seconds(now.tv_sec) + Duration(now.tv_nsec));
}

}  // namespace

class InputConsumer::Impl final : private MessagePort::Handler {
 public:
  Impl(std::unique_ptr<MessagePort> port, ConsumerOptions options)
      : port_(std::move(port)),
        on_ring_(port_->lane() == Lane::kRing),
        waiting_(options.waiting),
        clock_(options.clock),
        own_epoll_(on_ring_ ? -1 : epoll_create1(EPOLL_CLOEXEC)),
        return_path(*port_, [this](bool blocked) { WatchSocket(EPOLL_CTL_MOD, blocked); }),
        batcher(std::move(options.resampler), return_path) {}

  bool WatchSocket(int operation, bool for_room) const {
    epoll_event event{for_room && !on_ring_ ? EPOLLIN | EPOLLOUT : EPOLLIN, {.u32 = kSocketTag}};
    return epoll_ctl(fd(), operation, port_->socket(), &event) == 0;
  }

  int fd() const { return on_ring_ ? port_->wake_fd() : own_epoll_.get(); }
  const MessagePort& port() const { return *port_; }

  void Wait(Duration timeout) {
    if (on_ring_ && waiting_ == Waiting::kPoll) return;
    return_path.Send();
    Collect(batcher.ready_count() > 0 ? 0 : internal::ToPollTimeout(timeout));
  }

  void Read() {
    if (ended_) return;
    if (on_ring_ && waiting_ == Waiting::kSleep && !collected_) Collect(0);
    collected_ = false;
    read_time_ = kNever;
    for (int i = 0; i < kMaxReadsPerStep && port_->Receive(*this, waiting_).more; ++i) {
    }
    if (on_ring_ && (std::exchange(socket_ready_, false) || IsLivenessCheckDue()))
      port_->CheckPeer(*this);
    return_path.Send();
    if (port_->state() != IoResult::kOk) {
      ended_ = true;
      batcher.CancelAll(ReadTime());
    }
    return_path.Answer();
  }

  IoResult Next(InputEventFactory& factory, InputEventPtr& event) {
    event.reset();
    if (batcher.ready_count() == 0) {
      return_path.Send();
      return ended_ ? port_->state() : IoResult::kWouldBlock;
    }
    event = factory.Create();
    *event = batcher.TakeReady();
    return IoResult::kOk;
  }

 private:
  // A step that reads nothing does not read the clock, which would be most of its cost.
  Timestamp ReadTime() {
    if (read_time_ == kNever) read_time_ = clock_ != nullptr ? clock_->Now() : Now();
    return read_time_;
  }

  bool IsLivenessCheckDue() {
    if (waiting_ != Waiting::kPoll) return false;
    const Timestamp now = clock_ != nullptr ? clock_->Now() : CoarseNow();
    if (now < next_check_) return false;
    next_check_ = now + kLivenessInterval;
    return true;
  }

  // Also resets the ring's bell, which is edge-triggered.
  void Collect(int timeout) {
    std::array<epoll_event, 4> events;
    const int count = epoll_wait(fd(), events.data(), events.size(), timeout);
    socket_ready_ |=
        std::any_of(events.begin(), events.begin() + std::max(count, 0),
                    [](const epoll_event& event) { return event.data.u32 == kSocketTag; });
    collected_ = true;
  }

  void OnMessage(const internal::wire::Header& header, const InputMessage& message) override {
    if (internal::wire::GroupOf(header.type) != internal::wire::Group::kEvent) {
      const auto* reply = std::get_if<VibrationReply>(&message);
      if (reply != nullptr && !return_path.OnReply(*reply))
        Reject("vibration_reply.id answers no request");
      return;
    }
    if (expected_sequence_.value_or(header.sequence) != header.sequence) {
      Reject("sequence does not follow the one before");
      return;
    }
    expected_sequence_ = internal::Advance(header.sequence);
    std::visit(
        [&](const auto& event) {
          if constexpr (requires { event.time; }) {
            batcher.Add(event, {header.sequence, ReadTime()});
          } else {
            return_path.Acknowledge({.first = header.sequence, .read_time = ReadTime()});
          }
        },
        message);
  }

  void Reject(const std::string& problem) {
    port_->Close(IoResult::kBadMessage,
                 absl::InvalidArgumentError("bad message from the host: " + problem));
  }

  std::unique_ptr<MessagePort> port_;
  bool on_ring_;
  Waiting waiting_;
  const Clock* clock_;
  UniqueFd own_epoll_;
  bool collected_ = false;
  bool socket_ready_ = false;
  bool ended_ = false;
  Timestamp read_time_;
  Timestamp next_check_;
  std::optional<Sequence> expected_sequence_;

 public:
  internal::ReturnPath return_path;
  internal::Batcher batcher;
};

absl::StatusOr<InputConsumer> InputConsumer::Create(InputChannel client_end,
                                                    ConsumerOptions options) {
  auto port = MessagePort::Open(std::move(client_end), internal::Side::kClient);
  if (!port.ok()) return port.status();
  auto impl = std::make_unique<Impl>(std::move(*port), std::move(options));
  if (impl->fd() < 0 || !impl->WatchSocket(EPOLL_CTL_ADD, false)) {
    return internal::SystemError("cannot watch the channel");
  }
  return InputConsumer(std::move(impl));
}

InputConsumer::InputConsumer(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
InputConsumer::InputConsumer(InputConsumer&&) noexcept = default;
InputConsumer& InputConsumer::operator=(InputConsumer&&) noexcept = default;
InputConsumer::~InputConsumer() = default;

int InputConsumer::fd() const { return impl_->fd(); }

void InputConsumer::Wait(Duration timeout) { impl_->Wait(timeout); }

void InputConsumer::Poll() { impl_->Read(); }

void InputConsumer::Frame(Timestamp frame_time) {
  impl_->Read();
  impl_->batcher.ReleaseForFrame(std::clamp(frame_time, Timestamp(), internal::kMaxTime));
}

void InputConsumer::Flush() {
  impl_->Read();
  impl_->batcher.ReleaseAll();
}

IoResult InputConsumer::Next(InputEventFactory& factory, InputEventPtr& event) {
  return impl_->Next(factory, event);
}

bool InputConsumer::Finish(Receipt receipt, bool handled) {
  const bool known = !receipt.sequence || impl_->return_path.Finish(*receipt.sequence, handled);
  if (impl_->batcher.ready_count() == 0) impl_->return_path.Send();
  return known;
}

bool InputConsumer::has_batched_moves() const { return impl_->batcher.has_batched_moves(); }

void InputConsumer::SetBatching(bool batching) { impl_->batcher.SetBatching(batching); }

void InputConsumer::UnbatchGesture(DeviceId device) { impl_->batcher.UnbatchGesture(device); }

bool InputConsumer::ReportTimeline(const Timeline& timeline) {
  return impl_->return_path.ReportTimeline(timeline);
}

void InputConsumer::RequestPointerCapture(bool capture) {
  impl_->return_path.RequestCapture(capture);
}

Vibrator& InputConsumer::vibrator() { return impl_->return_path; }

const absl::Status& InputConsumer::status() const { return impl_->port().status(); }

}  // namespace inputwire
