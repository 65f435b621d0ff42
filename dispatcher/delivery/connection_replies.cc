// The way back: acknowledgements, requests, and the lack of them.

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "dispatcher/delivery/connection.h"
#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr Duration kShortestPause = std::chrono::milliseconds(50);

}  // namespace

void Connection::OnWake() {
  const Context::Turn turn(context_);
  if (Receive(Waiting::kSleep) == IoResult::kWouldBlock) allowance_.Spend(context_.now());
  MarkUnsettled();
}

void Connection::Resume() {
  const Context::Turn turn(context_);
  allowance_.Refill(context_.now());
  paused_ = false;
  UpdateWatches();
  OnWake();
}

bool Connection::Poll() {
  const IoResult result = paused_ ? IoResult::kWouldBlock : Receive(Waiting::kPoll);
  if (result != IoResult::kWouldBlock || channel_full_) MarkUnsettled();
  return result == IoResult::kOk;
}

IoResult Connection::Receive(Waiting waiting) {
  const IoResult result = publisher_.Receive(*this, waiting);
  if (wants_capture_)
    owner_.OnCaptureRequest(token(), *std::exchange(wants_capture_, std::nullopt));
  if (result == IoResult::kPeerClosed || result == IoResult::kBadMessage) {
    failure_.Update(publisher_.status());
  } else if (allowance_.debt() > Duration::zero()) {
    // The rest of a dead client's flood is not worth waiting for.
    if (HasHungUp(publisher_.fd()))
      failure_.Update(absl::UnavailableError("the client closed the channel"));
    // A flood backs up in the client's own channel, and costs other clients nothing.
    paused_ = true;
    UpdateWatches();
    pause_timer_->Set(context_.now() + std::max(allowance_.debt(), kShortestPause));
  }
  return result;
}

void Connection::OnFinished(const Finished& finished) {
  const std::span<const WaitQueue::Entry> run = unfinished_.Find(finished.first, finished.count);
  if (run.empty()) {
    Expel(absl::StrCat("finished.first: ", finished.count, " from ",
                       static_cast<std::uint32_t>(finished.first),
                       " are not all waiting to be finished"));
    return;
  }
  const Timestamp now = context_.now();
  for (const WaitQueue::Entry& entry : run) {
    const Timestamp read_time = std::min(std::max(finished.read_time, entry.sent_time), now);
    read_.Add(read_time - entry.event_time);
    finished_.Add(now - entry.event_time);
    for (DispatcherObserver* observer : context_.observers()) {
      observer->OnFinished(
          token(), {entry.id, entry.event_time, entry.sent_time, read_time, now, finished.handled});
    }
  }
  unfinished_.Remove(run);

  const auto in_run = [&](const SentKey& key) {
    return Steps(finished.first, key.sequence) < finished.count;
  };
  for (const SentKey& key : unfinished_keys_) {
    if (!finished.handled && in_run(key) && !key.event.flags.Has(EventFlag::kCanceled))
      owner_.OnUnhandledKey(token(), key.event);
  }
  std::erase_if(unfinished_keys_, in_run);
  if (!responding()) CheckTimeout();
}

void Connection::OnTimeline(const Timeline& timeline) {
  allowance_.Spend(context_.now());
  presented_.Add(timeline.present_time - timeline.event_time);
}

void Connection::OnCaptureRequest(const CaptureRequest& request) {
  allowance_.Spend(context_.now());
  // Only the last of a turn counts, so that a flood is one call to the policy.
  wants_capture_ = request.capture;
}

void Connection::OnVibrationRequest(const VibrationRequest& request) {
  allowance_.Spend(context_.now());
  const VibrationReply reply{request.id, owner_.OnVibrationRequest(token(), request)};
  if (request.command == VibrationCommand::kCancel) return;
  if (unsent_replies_.empty() && publisher_.Publish(reply) != IoResult::kWouldBlock) return;
  unsent_replies_.push_back(reply);
  if (unsent_replies_.size() > wire::kMaxOpenRequests) {
    Expel("vibration_request: more than 64 are waiting for the client to read their replies");
  }
}

void Connection::OnUnknownMessage() { allowance_.Spend(context_.now()); }

void Connection::Expel(const std::string& offence) {
  failure_ = absl::InvalidArgumentError("bad message from the client: " + offence);
  publisher_.Close(std::string(failure_.message()));
}

void Connection::SetTimeout(Duration timeout) {
  if (std::exchange(timeout_, timeout) == timeout) return;
  timeout_timer_->Set(kNever);
  CheckTimeout();
}

void Connection::CheckTimeout() {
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
  OverdueEvent overdue{oldest.id, context_.now() - oldest.sent_time, oldest.kind.Describe()};
  context_.Notify([token = token(), overdue = std::move(overdue)](DispatcherPolicy& policy) {
    policy.OnNotResponding(token, overdue);
  });
  owner_.OnStoppedResponding(token());
}

}  // namespace inputwire::internal
