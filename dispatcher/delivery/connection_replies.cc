// The way back: acknowledgements, requests, and the lack of them.

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "dispatcher/delivery/connection.h"
#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

// With eight packets a read, this is more than a socket holds.
constexpr int kMaxReadsPerTurn = 64;

}  // namespace

void Connection::OnWake(Waking::Cause cause) {
  const Context::Turn turn(context_);
  if (!Receive(context_.options().waiting)) waking_.Spend();
  if (cause == Waking::Cause::kSocket) port_->CheckPeer(*this);
  AfterReceiving();
  MarkUnsettled();
}

void Connection::Read() {
  Receive(Waiting::kSleep);
  AfterReceiving();
  MarkUnsettled();
}

void Connection::Poll() {
  if (waking_.paused()) return;
  const bool any = Receive(Waiting::kPoll);
  if (any || waking_.channel_full() || port_->state() != IoResult::kOk) MarkUnsettled();
  AfterReceiving();
}

// The announcement may be waiting to be read. The host is in the middle of something, such as
// setting this client up, so whatever else the client has said waits for the looper.
[[gnu::noinline]] bool Connection::Inquire(Extras extras) {
  inquiring_ = true;
  const bool any = port_->Receive(*this, Waiting::kPoll).any;
  inquiring_ = false;
  if (!any && port_->state() == IoResult::kOk) return false;
  handshake_.OnHeard();
  waking_.WakeSoon();
  MarkUnsettled();
  SendWhatWasAskedFor();
  return handshake_.extras().Has(extras);
}

[[gnu::noinline]] void Connection::IntroduceSeat() {
  Inquire({});
  if (!handshake_.may_presume()) return;
  handshake_.Presume();
  SendWhatWasAskedFor();
}

// Returns whether there was anything.
bool Connection::Receive(Waiting waiting) {
  bool any = !put_off_.empty();
  if (any) {
    for (const VibrationRequest& request : std::exchange(put_off_, {})) OnVibrationRequest(request);
  }
  for (int reads = 0; !waking_.is_in_debt() || reads == 0; ++reads) {
    if (reads == kMaxReadsPerTurn) {
      // An edge-triggered loop would not hear of the rest.
      waking_.WakeSoon();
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
  } else if (waking_.is_in_debt()) {
    // The rest of a dead client's flood is not worth waiting for.
    if (HasHungUp(port_->socket())) {
      failure_.Update(absl::UnavailableError("the client closed the channel"));
    }
    waking_.Pause();
  }
  if (handshake_.has_new_extras()) SendWhatWasAskedFor();
}

// State that it would have had by now, had it asked sooner.
[[gnu::noinline]] void Connection::SendWhatWasAskedFor() {
  const Extras more = handshake_.TakeNewExtras();
  if (more.empty()) return;
  owner_.OnAnnounced(*this);
  for (const std::unique_ptr<Recipient>& window : windows_) QueueState(*window, more);
}

void Connection::OnMessage(const wire::Header& header, InputMessage& message) {
  handshake_.OnHeard();
  if (const auto* finished = std::get_if<Finished>(&message)) return OnFinished(*finished);
  waking_.Spend();
  if (const auto* timeline = std::get_if<Timeline>(&message)) {
    presented_.Add(timeline->present_time - timeline->event_time);
  } else if (const auto* capture = std::get_if<CaptureRequest>(&message)) {
    // Only the last of a turn counts, so that a flood is one call to the policy.
    wants_capture_ = capture->capture;
  } else if (const auto* vibration = std::get_if<VibrationRequest>(&message)) {
    OnVibrationRequest(*vibration);
  } else if (const auto* announcement = std::get_if<Announcement>(&message)) {
    handshake_.OnAnnouncement(*announcement);
  } else if (header.type == wire::Type::kBellRequest) {
    bell_.OnRequest();
  }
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
  bell_.OnClientHasRead();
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
    if (const Recipient* window = FindWindow(key.event.window)) {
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

// The timer is left to run out and not moved for each event, which would take a system call.
void Connection::StartTimeout() {
  if (timeout_timer_->deadline() == kNever) timeout_timer_->Set(After(context_.now(), timeout_));
}

Timestamp Connection::waiting_since() const {
  return std::min(backlog_stuck_since_,
                  unfinished_.empty() ? kNever : unfinished_.oldest().sent_time);
}

[[gnu::noinline]] void Connection::CheckTimeout() {
  if (!failure_.ok()) return;
  const Timestamp deadline = waiting_since() == kNever ? kNever : After(waiting_since(), timeout_);
  const bool in_time = context_.now() < deadline;
  if (in_time) timeout_timer_->Set(deadline);
  if (in_time != responding()) SetResponding(in_time);
}

OverdueEvent Connection::Overdue() const {
  const Duration age = context_.now() - waiting_since();
  if (!unfinished_.empty()) {
    return {unfinished_.oldest().id, age, unfinished_.oldest().label.Describe().str()};
  }
  if (queue_.empty()) return {{}, age, "vibration reply"};
  return {queue_.oldest_id(), age, queue_.oldest_label().Describe().str()};
}

void Connection::SetResponding(bool responding) {
  state_.responding = responding;
  for (DispatcherObserver* observer : context_.observers()) observer->OnConnectionChanged(token());
  if (responding) {
    context_.Notify([token = token()](DispatcherPolicy& policy) { policy.OnResponding(token); });
    return owner_.OnRespondingAgain(token());
  }
  context_.Notify([token = token(), overdue = Overdue()](DispatcherPolicy& policy) {
    policy.OnNotResponding(token, overdue);
  });
  owner_.OnStoppedResponding(token());
}

}  // namespace inputwire::internal
