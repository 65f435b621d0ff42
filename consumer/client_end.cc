#include "consumer/client_end.h"

#include <poll.h>
#include <sys/epoll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <span>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

// Bounds one step, however fast the host writes. It is more than a socket holds.
constexpr int kMaxReadsPerStep = 64;

// How often a client that never sleeps on the ring spends a system call to see if the host lives.
constexpr Duration kLivenessInterval = std::chrono::milliseconds(100);

// The ring's bell has 0.
constexpr std::uint32_t kSocketTag = 1;
constexpr std::uint32_t kBellTag = 2;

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
  epoll_event event{end->watched_ = EPOLLIN, {.u32 = kSocketTag}};
  if (end->fd() < 0 || epoll_ctl(end->fd(), EPOLL_CTL_ADD, end->port_->socket(), &event) < 0) {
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
      may_sleep_through_moves_(options.sleep_through_moves && waiting_ == Waiting::kSleep),
      clock_(options.clock),
      own_epoll_(on_ring_ ? -1 : epoll_create1(EPOLL_CLOEXEC)),
      reader_(options.extras),
      return_path_(*port_,
                   [this](bool blocked) {
                     blocked_ = blocked;
                     WatchSocket();
                   }),
      batcher_(std::move(options.resampler), return_path_) {}

bool ClientEnd::NeedsAFlush(const InputConsumer& consumer) {
  return consumer.end_->batcher_.needs_a_flush();
}

// A hang-up is reported whatever is asked for. The socket is nearly always writable, so watching
// for that is also a way to make fd() readable.
void ClientEnd::WatchSocket() {
  std::uint32_t wanted = on_ring_ || !quiet_ ? EPOLLIN : EPOLLRDHUP;
  if (must_wake_ || (blocked_ && !on_ring_)) wanted |= EPOLLOUT;
  if (std::exchange(watched_, wanted) == wanted) return;
  epoll_event event{wanted, {.u32 = kSocketTag}};
  epoll_ctl(fd(), EPOLL_CTL_MOD, port_->socket(), &event);
}

bool ClientEnd::SleepThroughMoves(bool wanted) {
  quiet_ = wanted && !ended_ && may_sleep_through_moves_ && (on_ring_ || watches_bell_) &&
           batcher_.batches_all();
  if (quiet_ && on_ring_) port_->SleepThroughMoves();
  WatchSocket();
  return quiet_;
}

void ClientEnd::WakeForMoves() {
  // Moves may have come already, and the ring's bell did not ring for them.
  must_wake_ |= std::exchange(quiet_, false) && on_ring_;
  WatchSocket();
}

bool ClientEnd::TakeChime() {
  if (!watches_bell_ || !may_have_rung_ || ended_) return false;
  read_time_ = kNever;
  const Bell::Sound sound = port_->Listen(*this);
  if (sound == Bell::Sound::kHangUp) {
    epoll_ctl(fd(), EPOLL_CTL_DEL, port_->bell(), nullptr);
    watches_bell_ = false;
  }
  owes_a_read_ = true;
  return may_have_rung_ = sound == Bell::Sound::kChime;
}

bool ClientEnd::MayWait() {
  if (on_ring_ && waiting_ == Waiting::kPoll) return false;
  return_path_.Send();
  return batcher_.ready().empty() && !return_path_.has_answers() && !owes_a_read_;
}

void ClientEnd::Wait(Duration timeout) {
  pollfd readable{fd(), POLLIN, 0};
  if (MayWait()) poll(&readable, 1, ToPollTimeout(timeout));
}

void ClientEnd::WaitAndThenRead(Duration timeout) {
  if (MayWait()) Collect(ToPollTimeout(timeout));
}

void ClientEnd::WaitForHostAndThenRead() {
  if (!MayWait()) return;
  if (blocked_ || must_wake_ || asked_for_bell_ || !port_->SleepInNextReceive()) Collect(-1);
}

void ClientEnd::Poll() {
  Read();
  SleepThroughMoves(batcher_.has_batched_moves());
}

void ClientEnd::Read() {
  quiet_ = must_wake_ = false;
  if (ended_) return;
  // Before the socket is read, so that a chime for a later packet is not lost.
  for (int i = 0; i < kMaxReadsPerStep && TakeChime(); ++i) {
  }
  const bool had_bell = port_->bell() >= 0;
  if (on_ring_ && waiting_ == Waiting::kSleep && !collected_) Collect(0);
  collected_ = owes_a_read_ = false;
  may_have_rung_ = true;
  read_time_ = kNever;
  for (int i = 0; i < kMaxReadsPerStep && port_->Receive(*this, waiting_).more; ++i) {
  }
  if (!had_bell && port_->bell() >= 0) {
    epoll_event event{EPOLLIN, {.u32 = kBellTag}};
    watches_bell_ = epoll_ctl(fd(), EPOLL_CTL_ADD, port_->bell(), &event) == 0;
    // It may have been rung already, for what was just read.
    return Read();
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
  if (!on_ring_ && may_sleep_through_moves_ && !asked_for_bell_) {
    port_->ExpectBell();
    asked_for_bell_ = port_->Write(UnknownMessage{wire::Type::kBellRequest}) == IoResult::kOk;
  }
  Read();
  WatchSocket();
  batcher_.ReleaseForFrame(std::clamp(frame_time, Timestamp(), kMaxTime));
}

void ClientEnd::Flush() {
  Read();
  WatchSocket();
  batcher_.ReleaseAll();
  batcher_.TakeBackGuesses();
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
  if (read_time_ == kNever) [[unlikely]]
    read_time_ = clock_ != nullptr ? clock_->Now() : Now();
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
  may_have_rung_ = false;
  for (const epoll_event& event : std::span(events.data(), std::max(count, 0))) {
    socket_ready_ |= event.data.u32 == kSocketTag;
    may_have_rung_ |= event.data.u32 == kBellTag;
  }
  collected_ = true;
}

void ClientEnd::OnMessage(const wire::Header& header, InputMessage& message) {
  if (const auto* reply = std::get_if<VibrationReply>(&message)) {
    if (!return_path_.OnReply(*reply)) Reject("vibration_reply.id answers no request");
    return;
  }
  if (const auto* announcement = std::get_if<Announcement>(&message)) {
    return return_path_.OnAnnouncement(*announcement);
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

[[gnu::flatten]] Bytes ClientEnd::TakeRepeats(RepeatDecoder& repeats, Bytes packet) {
  if (reader_.SkipsWindow()) return packet;
  while (const MotionEvent* motion = repeats.Decode(packet, reader_.expected())) {
    batcher_.AddRepeat(*motion, {reader_.Pass(), ReadTime()});
    packet = packet.subspan(repeats.length());
  }
  return packet;
}

void ClientEnd::Reject(Problem problem) {
  port_->Close(IoResult::kBadMessage,
               absl::InvalidArgumentError(std::string("bad message from the host: ") + problem));
}

}  // namespace inputwire::internal
