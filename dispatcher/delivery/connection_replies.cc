// The way back: acknowledgements, requests, and the lack of them.

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "dispatcher/delivery/connection.h"
#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr Duration kShortestPause = std::chrono::milliseconds(50);

// With eight packets a read, this is more than a socket holds.
constexpr int kMaxReadsPerTurn = 64;

}  // namespace

// Edge-triggered, since each wake-up reads all that there is or sets the timer for the rest.
absl::Status Connection::Watch() {
  Looper& looper = context_.looper();
  auto watch = looper.AddWatch(port_->socket(), {Interest::kReadable, Interest::kEdge},
                               [this] { OnWake(true); });
  if (!watch.ok()) return watch.status();
  socket_watch_ = std::move(*watch);
  if (port_->wake_fd() < 0 || context_.options().waiting == Waiting::kPoll) return absl::OkStatus();
  watch = looper.AddWatch(port_->wake_fd(), {Interest::kReadable, Interest::kEdge},
                          [this] { OnWake(false); });
  if (watch.ok()) bell_watch_ = std::move(*watch);
  return watch.status();
}

[[gnu::noinline]] void Connection::UpdateWatches() {
  Flags<Interest> interest = Interest::kEdge;
  interest.Set(Interest::kReadable, !paused_);
  if (bell_watch_) bell_watch_->SetInterest(interest);
  interest.Set(Interest::kWritable, !paused_ && channel_full_ && state_.lane == Lane::kSocket);
  if (socket_watch_) socket_watch_->SetInterest(interest);
}

void Connection::OnWake(bool socket_is_ready) {
  const Context::Turn turn(context_);
  if (!Receive(context_.options().waiting)) allowance_.Spend(context_.now());
  if (socket_is_ready) port_->CheckPeer(*this);
  AfterReceiving();
  MarkUnsettled();
}

void Connection::Read() {
  Receive(Waiting::kSleep);
  AfterReceiving();
  MarkUnsettled();
}

void Connection::Poll() {
  if (paused_) return;
  const bool any = Receive(Waiting::kPoll);
  if (any || channel_full_ || port_->state() != IoResult::kOk) MarkUnsettled();
  AfterReceiving();
}

// The announcement may be waiting to be read. The host is in the middle of something, such as
// setting this client up, so whatever else the client has said waits for the looper.
[[gnu::noinline]] bool Connection::Inquire(Extras extras) {
  inquiring_ = true;
  const bool any = port_->Receive(*this, Waiting::kPoll).any;
  inquiring_ = false;
  if (!any && port_->state() == IoResult::kOk) return false;
  heard_from_ = true;
  resume_timer_->Set(Timestamp());
  MarkUnsettled();
  SendWhatWasAskedFor();
  return extras_.Has(extras);
}

// Returns whether there was anything.
bool Connection::Receive(Waiting waiting) {
  bool any = !put_off_.empty();
  if (any) {
    for (const VibrationRequest& request : std::exchange(put_off_, {})) OnVibrationRequest(request);
  }
  for (int reads = 0; allowance_.debt() == Duration::zero() || reads == 0; ++reads) {
    if (reads == kMaxReadsPerTurn) {
      // An edge-triggered loop would not hear of the rest.
      resume_timer_->Set(Timestamp());
      break;
    }
    const MessagePort::Received received = port_->Receive(*this, waiting);
    any |= received.any;
    if (!received.more) break;
  }
  return any;
}

void Connection::AfterReceiving() {
  if (wants_capture_)
    owner_.OnCaptureRequest(token(), *std::exchange(wants_capture_, std::nullopt));
  if (port_->state() != IoResult::kOk) {
    failure_.Update(port_->status());
  } else if (allowance_.debt() > Duration::zero()) {
    // The rest of a dead client's flood is not worth waiting for.
    if (HasHungUp(port_->socket())) {
      failure_.Update(absl::UnavailableError("the client closed the channel"));
    }
    // A flood backs up in the client's own channel, and costs other clients nothing.
    paused_ = true;
    UpdateWatches();
    resume_timer_->Set(context_.now() + std::max(allowance_.debt(), kShortestPause));
  }
  SendWhatWasAskedFor();
}

// State that it would have had by now, had it asked sooner.
void Connection::SendWhatWasAskedFor() {
  if (!std::exchange(asked_for_more_, false)) return;
  owner_.OnAnnounced(*this);
  for (const std::unique_ptr<Recipient>& window : windows_) QueueState(*window);
}

void Connection::OnMessage(const wire::Header& header, InputMessage& message) {
  heard_from_ = true;
  if (const auto* finished = std::get_if<Finished>(&message)) return OnFinished(*finished);
  allowance_.Spend(context_.now());
  if (const auto* timeline = std::get_if<Timeline>(&message)) {
    presented_.Add(timeline->present_time - timeline->event_time);
  } else if (const auto* capture = std::get_if<CaptureRequest>(&message)) {
    // Only the last of a turn counts, so that a flood is one call to the policy.
    wants_capture_ = capture->capture;
  } else if (const auto* vibration = std::get_if<VibrationRequest>(&message)) {
    OnVibrationRequest(*vibration);
  } else if (const auto* announcement = std::get_if<Announcement>(&message)) {
    OnAnnouncement(*announcement);
  } else if (header.type == wire::Type::kBellRequest) {
    OnBellRequest();
  }
}

// A client that gets none is woken by every move, and that is all.
void Connection::OnBellRequest() {
  if (bell_ != BellState::kNone) return;
  bell_ = BellState::kRefused;
  if (!bells_.Take()) return;
  bell_ = port_->OfferBell() ? BellState::kSent : BellState::kRefused;
  if (bell_ == BellState::kRefused) bells_.Return();
}

// The client has just shown that it reads.
[[gnu::noinline]] void Connection::TendBell() {
  if (!port_->has_bell_to_send() && BellQuota::IsDrained(port_->socket())) {
    bell_ = BellState::kArrived;
  }
}

// Only the first counts, since a kind of event that was given up could be left without its end.
void Connection::OnAnnouncement(const Announcement& announcement) {
  if (std::exchange(announced_, true)) return;
  owes_announcement_ = true;
  extras_ = announcement.extras & kAllExtras;
  asked_for_more_ = !extras_.empty();
}

void Connection::OnFinished(const Finished& finished) {
  const std::span<const WaitQueue::Entry> run = unfinished_.Find(finished.first, finished.count);
  if (run.empty()) return ExpelForFinishing(finished);
  const Timestamp now = context_.now();
  const auto read_time_of = [claimed =
                                 std::min(finished.read_time, now)](const WaitQueue::Entry& entry) {
    return claimed > entry.sent_time ? claimed : entry.sent_time;
  };
  for (const WaitQueue::Entry& entry : run) {
    read_.Add(read_time_of(entry) - entry.event_time);
    finished_.Add(now - entry.event_time);
  }
  for (DispatcherObserver* observer : context_.observers()) {
    for (const WaitQueue::Entry& entry : run) {
      observer->OnFinished(token(), {entry.id, entry.event_time, entry.sent_time,
                                     read_time_of(entry), now, finished.handled});
    }
  }
  unfinished_.Remove(run);
  port_->NoteClientHasRead();
  if (bell_ == BellState::kSent) TendBell();
  if (!unfinished_keys_.empty()) OnKeysFinished(finished);
  if (!responding()) CheckTimeout();
}

[[gnu::noinline]] void Connection::ExpelForFinishing(const Finished& finished) {
  Expel(absl::StrCat("finished.first: ", finished.count, " from ",
                     static_cast<std::uint32_t>(finished.first),
                     " are not all waiting to be finished"));
}

[[gnu::noinline]] void Connection::OnKeysFinished(const Finished& finished) {
  const auto in_run = [&](const SentKey& key) {
    return Steps(finished.first, key.sequence) < finished.count;
  };
  for (const SentKey& key : unfinished_keys_) {
    if (finished.handled || !in_run(key) || key.event.flags.Has(EventFlag::kCanceled)) continue;
    if (const Recipient* window = FindWindow(key.event.window);
        window != nullptr && window->token) {
      owner_.OnUnhandledKey(window->token, key.event);
    }
  }
  std::erase_if(unfinished_keys_, in_run);
}

[[gnu::noinline]] void Connection::OnVibrationRequest(const VibrationRequest& request) {
  if (inquiring_) return put_off_.push_back(request);
  const VibrationReply reply{request.id, owner_.OnVibrationRequest(token(), request)};
  if (request.command == VibrationCommand::kCancel) return;
  unsent_replies_.push_back(reply);
  if (!WriteReplies() && unsent_replies_.size() > wire::kMaxOpenRequests) {
    Expel("vibration_request: more than 64 are waiting for the client to read their replies");
  }
}

void Connection::Expel(const std::string& offence) {
  failure_ = absl::InvalidArgumentError("bad message from the client: " + offence);
  Close(std::string(failure_.message()));
}

void Connection::SetTimeout(Duration timeout) {
  if (std::exchange(timeout_, timeout) == timeout) return;
  timeout_timer_->Set(kNever);
  CheckTimeout();
}

[[gnu::noinline]] void Connection::CheckTimeout() {
  if (!failure_.ok()) return;
  const Timestamp deadline =
      unfinished_.empty() ? kNever : After(unfinished_.oldest().sent_time, timeout_);
  const bool in_time = context_.now() < deadline;
  if (in_time) timeout_timer_->Set(deadline);
  if (in_time != responding()) SetResponding(in_time);
}

void Connection::SetResponding(bool responding) {
  state_.responding = responding;
  for (DispatcherObserver* observer : context_.observers()) observer->OnConnectionChanged(token());
  if (responding) {
    context_.Notify([token = token()](DispatcherPolicy& policy) { policy.OnResponding(token); });
    return;
  }
  const WaitQueue::Entry& oldest = unfinished_.oldest();
  OverdueEvent overdue{oldest.id, context_.now() - oldest.sent_time, oldest.kind.Describe().str()};
  context_.Notify([token = token(), overdue = std::move(overdue)](DispatcherPolicy& policy) {
    policy.OnNotResponding(token, overdue);
  });
  owner_.OnStoppedResponding(token());
}

}  // namespace inputwire::internal
