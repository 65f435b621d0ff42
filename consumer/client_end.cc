#include "consumer/client_end.h"

#include <poll.h>
#include <sys/epoll.h>

#include <algorithm>
#include <array>
#include <ctime>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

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

absl::StatusOr<std::unique_ptr<ClientEnd>> ClientEnd::Open(InputChannel channel,
                                                           ConsumerOptions options) {
  auto port = MessagePort::Open(std::move(channel), Side::kClient);
  if (!port.ok()) return port.status();
  const Announcement announcement{.extras = options.extras};
  auto end = std::make_unique<ClientEnd>(std::move(*port), std::move(options));
  if (end->fd() < 0 || !end->WatchSocket(EPOLL_CTL_ADD, false)) {
    return SystemError("cannot watch the channel");
  }
  end->port_->Write(announcement);
  end->return_path_.Send();
  return end;
}

ClientEnd::ClientEnd(std::unique_ptr<MessagePort> port, ConsumerOptions options)
    : port_(std::move(port)),
      on_ring_(port_->lane() == Lane::kRing),
      waiting_(options.waiting),
      clock_(options.clock),
      own_epoll_(on_ring_ ? -1 : epoll_create1(EPOLL_CLOEXEC)),
      reader_(options.extras),
      return_path_(*port_, [this](bool blocked) { WatchSocket(EPOLL_CTL_MOD, blocked); }),
      batcher_(std::move(options.resampler), return_path_) {}

bool ClientEnd::WatchSocket(int operation, bool for_room) const {
  epoll_event event{for_room && !on_ring_ ? EPOLLIN | EPOLLOUT : EPOLLIN, {.u32 = kSocketTag}};
  return epoll_ctl(fd(), operation, port_->socket(), &event) == 0;
}

bool ClientEnd::MayWait() {
  if (on_ring_ && waiting_ == Waiting::kPoll) return false;
  return_path_.Send();
  return batcher_.ready().empty() && !return_path_.has_answers();
}

void ClientEnd::Wait(Duration timeout) {
  pollfd readable{fd(), POLLIN, 0};
  if (MayWait()) poll(&readable, 1, ToPollTimeout(timeout));
}

void ClientEnd::WaitAndThenRead(Duration timeout) {
  if (MayWait()) Collect(ToPollTimeout(timeout));
}

void ClientEnd::Poll() {
  if (ended_) return;
  if (on_ring_ && waiting_ == Waiting::kSleep && !collected_) Collect(0);
  collected_ = false;
  read_time_ = kNever;
  for (int i = 0; i < kMaxReadsPerStep && port_->Receive(*this, waiting_).more; ++i) {
  }
  if (on_ring_ && (std::exchange(socket_ready_, false) || IsLivenessCheckDue())) {
    port_->CheckPeer(*this);
  }
  return_path_.Send();
  if (port_->state() != IoResult::kOk) {
    ended_ = true;
    batcher_.CancelAll(ReadTime());
    return_path_.OnEnded();
  }
}

void ClientEnd::Frame(Timestamp frame_time) {
  Poll();
  batcher_.ReleaseForFrame(std::clamp(frame_time, Timestamp(), kMaxTime));
}

void ClientEnd::Flush(Batcher::Guesses to_take_back) {
  Poll();
  batcher_.ReleaseAll();
  batcher_.TakeBack(to_take_back);
}

const InputEvent* ClientEnd::Next() {
  if (!batcher_.ready().empty()) return &batcher_.ready().Take();
  return_path_.Send();
  return nullptr;
}

bool ClientEnd::Finish(Receipt receipt, bool handled) {
  const bool known = !receipt.sequence || return_path_.Finish(*receipt.sequence, handled);
  if (batcher_.ready().empty()) return_path_.Send();
  return known;
}

// A step that reads nothing does not read the clock, which would be most of its cost.
Timestamp ClientEnd::ReadTime() {
  if (read_time_ == kNever) read_time_ = clock_ != nullptr ? clock_->Now() : Now();
  return read_time_;
}

bool ClientEnd::IsLivenessCheckDue() {
  if (waiting_ != Waiting::kPoll) return false;
  const Timestamp now = clock_ != nullptr ? clock_->Now() : CoarseNow();
  if (now < next_check_) return false;
  next_check_ = now + kLivenessInterval;
  return true;
}

// Also resets the ring's bell, which is edge-triggered.
void ClientEnd::Collect(int timeout) {
  std::array<epoll_event, 4> events;
  const int count = epoll_wait(fd(), events.data(), events.size(), timeout);
  socket_ready_ |=
      std::any_of(events.begin(), events.begin() + std::max(count, 0),
                  [](const epoll_event& event) { return event.data.u32 == kSocketTag; });
  collected_ = true;
}

void ClientEnd::OnMessage(const wire::Header& header, InputMessage& message) {
  if (const auto* reply = std::get_if<VibrationReply>(&message)) {
    if (!return_path_.OnReply(*reply)) Reject("vibration_reply.id answers no request");
    return;
  }
  const auto take = [&]<typename Event>(const Event& event) {
    if constexpr (std::is_same_v<Event, UnknownMessage>) {
      // A host counts on any event but a move to bring the moves before it along.
      if (header.type != wire::Type::kPing) batcher_.ReleaseAll();
      return_path_.Acknowledge({.first = header.sequence, .read_time = ReadTime()});
    } else {
      batcher_.Add(event, {header.sequence, ReadTime()});
    }
  };
  if (const Problem problem = reader_.Read(header, message, take)) Reject(problem);
}

void ClientEnd::Reject(const std::string& problem) {
  port_->Close(IoResult::kBadMessage,
               absl::InvalidArgumentError("bad message from the host: " + problem));
}

}  // namespace inputwire::internal
