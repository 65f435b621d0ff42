#include "consumer/client_end.h"

#include <poll.h>

#include <algorithm>

#include "transport/os/os.h"

namespace inputwire::internal {

absl::StatusOr<std::unique_ptr<ClientEnd>> ClientEnd::Open(InputChannel channel,
                                                           ConsumerOptions options,
                                                           HasTicks has_ticks) {
  auto port = MessagePort::Open(std::move(channel), Side::kClient);
  if (!port.ok()) return port.status();
  auto waiter = Waiter::Open(**port, options);
  if (!waiter.ok()) return waiter.status();
  auto end = std::make_unique<ClientEnd>(std::move(*port), std::move(*waiter), options);
  if (!options.save_to.empty()) {
    auto saver = SavedWriter::Create(options.save_to, {end->Time(), options.extras, has_ticks},
                                     std::move(options.on_diagnostic));
    if (!saver.ok()) return saver.status();
    end->saver_ = std::move(*saver);
    end->port_->CopyInto(end->saver_->block());
  }
  end->port_->Write(Announcement{.extras = options.extras});
  end->return_path_.Send();
  return end;
}

std::unique_ptr<ClientEnd> ClientEnd::Open(SavedChannel& file, Extras extras) {
  auto port = std::make_unique<MessagePort>(Side::kClient, file);
  std::unique_ptr<Waiter> waiter = Waiter::ForFile(*port);
  auto end = std::make_unique<ClientEnd>(
      std::move(port), std::move(waiter),
      ConsumerOptions{
          .resampler = MakeNullResampler, .clock = &file, .extras = extras & file.start().extras});
  end->replays_ = true;
  end->return_path_.OnEnded();
  return end;
}

ClientEnd::ClientEnd(std::unique_ptr<MessagePort> port, std::unique_ptr<Waiter> waiter,
                     ConsumerOptions options)
    : port_(std::move(port)),
      waiter_(std::move(waiter)),
      waiting_(options.waiting),
      clock_(options.clock),
      may_doze_(options.sleep_through_moves && waiting_ == Waiting::kSleep),
      reader_(options.extras),
      return_path_(*port_, [this](bool blocked) { waiter_->SetBlocked(blocked); }),
      batcher_(std::move(options.resampler), return_path_) {}

// Here, since its parts are not exported.
ClientEnd::~ClientEnd() = default;

absl::Status ClientEnd::WatchFrames(Duration timeout) {
  may_doze_ = waiting_ == Waiting::kSleep;
  const bool joined = frames_.emplace(timeout, may_doze_ && clock_ == nullptr).Join(fd());
  return joined ? absl::OkStatus() : SystemError("cannot make the client's timer");
}

bool ClientEnd::MayWait() {
  if (!waiter_->can_sleep()) return false;
  return_path_.Send();
  return batcher_.ready().empty() && !return_path_.has_answers();
}

void ClientEnd::Wait(Duration timeout) {
  pollfd readable{fd(), POLLIN, 0};
  if (MayWait()) poll(&readable, 1, ToPollTimeout(timeout));
}

// A Read has to follow.
void ClientEnd::Sleep(Duration timeout) {
  if (!MayWait()) return;
  SetAlarm();
  if (const Timestamp wake = wake_time(); wake != kNever) {
    waiter_->Sleep(std::min(timeout, wake - Time()));
  } else if (timeout == Duration::max() && Is(FrameWatch::State::kIdle) &&
             !(frames_ && frames_->has_alarm_set())) {
    waiter_->SleepUntilHostWrites();
  } else {
    waiter_->Sleep(timeout);
  }
}

// A Rest has to follow.
void ClientEnd::Read() {
  if (ended_) return;
  read_time_ = kNever;
  waiter_->Read(*this);
  return_path_.Send();
  if (port_->state() != IoResult::kOk) {
    ended_ = true;
    batcher_.CancelAll(ReadTime());
    return_path_.OnEnded();
  }
  if (saver_ && (saver_->has_messages() || ended_)) saver_->EndRead(ReadTime(), ended_);
}

// Returns whether moves will not wake the client.
bool ClientEnd::Rest(bool wants_to_doze) {
  using enum Waiter::Wake;
  const bool dozes = wants_to_doze && may_doze_ && !ended_ && batcher_.batches_all();
  return waiter_->Rest(dozes ? kForAllButMoves : kForAnything) == kForAllButMoves;
}

void ClientEnd::Poll() {
  Read();
  Rest(batcher_.TakeReadASensor() || batcher_.has_batched_moves());
}

void ClientEnd::Frame(Timestamp frame_time) {
  if (frames_) frames_->OnFrame(Time());
  if (may_doze_) waiter_->PrepareToDoze();
  Read();
  Rest(false);
  batcher_.ReleaseForFrame(std::clamp(frame_time, Timestamp(), kMaxTime));
  batcher_.TakeBatchedAMove();
}

// Not inline, since the C interface calls it and ReturnPath is not exported.
bool ClientEnd::Answer() { return return_path_.Answer(); }

void ClientEnd::AnswerAll() {
  return_path_.OnEnded();
  return_path_.Answer();
}

void ClientEnd::Flush() {
  Read();
  Rest(false);
  batcher_.ReleaseAll();
  batcher_.TakeBackGuesses();
  batcher_.TakeReadASensor();
}

void ClientEnd::Dispatch(Duration timeout) {
  if (timeout > Duration::zero()) Sleep(timeout);
  if (!Is(FrameWatch::State::kIdle)) frames_->OnTime(Time());
  if (Is(FrameWatch::State::kIdle)) return Flush();
  Read();
  frames_->OnRest(Rest(batcher_.TakeBatchedAMove() || Is(FrameWatch::State::kDozing)));
}

Timestamp ClientEnd::wake_time() const {
  if (!frames_) return batcher_.has_batched_moves() ? Timestamp() : kNever;
  return Is(FrameWatch::State::kDozing) || batcher_.needs_a_flush() ? frames_->deadline() : kNever;
}

void ClientEnd::SetAlarm() {
  if (frames_) frames_->SetAlarm(wake_time());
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
    read_time_ = Time();
  return read_time_;
}

void ClientEnd::OnMessage(const wire::Header& header, InputMessage& message) {
  if (const auto* reply = std::get_if<VibrationReply>(&message)) {
    if (!replays_ && !return_path_.OnReply(*reply)) Reject("vibration_reply.id answers no request");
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
  const Timestamp read_time = ReadTime();
  while (const MotionEvent* motion = repeats.Decode(packet, reader_.expected())) {
    batcher_.AddRepeat(*motion, {reader_.Pass(), read_time});
    packet = packet.subspan(repeats.length());
  }
  return packet;
}

void ClientEnd::Reject(Problem problem) {
  port_->Close(IoResult::kBadMessage,
               absl::InvalidArgumentError(std::string("bad message from the host: ") + problem));
}

}  // namespace inputwire::internal
