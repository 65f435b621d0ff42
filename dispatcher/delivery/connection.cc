// The way out: from Send to the channel.

#include "dispatcher/delivery/connection.h"

#include "dispatcher/delivery/signing.h"
#include "transport/os/os.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

constexpr std::string_view kStale = "it waited too long for the client";

// One timeline message and one empty wake-up may come for each event.
constexpr std::int64_t kAllowancePerEvent = 2;
constexpr std::int64_t kMaxAllowance = 4096;

}  // namespace

absl::StatusOr<std::unique_ptr<Connection>> Connection::Open(Context& context, Owner& owner,
                                                             InputChannel host_end,
                                                             std::uint32_t number) {
  ConnectionState identity{host_end.token(), number, host_end.name(), host_end.lane()};
  absl::StatusOr<InputPublisher> publisher = InputPublisher::Create(std::move(host_end));
  if (!publisher.ok()) return publisher.status();
  auto connection =
      std::make_unique<Connection>(context, owner, std::move(*publisher), std::move(identity));

  const auto wake = [self = connection.get()] { self->OnWake(); };
  auto watch = context.looper().AddWatch(connection->publisher_.fd(), Interest::kReadable, wake);
  if (!watch.ok()) return watch.status();
  connection->socket_watch_ = std::move(*watch);
  const int bell = connection->publisher_.wake_fd();
  if (bell >= 0 && context.options().waiting == Waiting::kSleep) {
    auto bell_watch = context.looper().AddWatch(bell, {Interest::kReadable, Interest::kEdge}, wake);
    if (!bell_watch.ok()) return bell_watch.status();
    connection->bell_watch_ = std::move(*bell_watch);
  }
  return connection;
}

Connection::Connection(Context& context, Owner& owner, InputPublisher publisher,
                       ConnectionState identity)
    : context_(context),
      owner_(owner),
      publisher_(std::move(publisher)),
      state_(std::move(identity)),
      timeout_timer_(context.looper().AddTimer([this] {
        const Context::Turn turn(context_);
        // If it was the host that stalled, the answers are waiting.
        while (Poll() && !unfinished_.empty()) {
        }
        CheckTimeout();
      })),
      pause_timer_(context.looper().AddTimer([this] { Resume(); })) {}

void Connection::Send(KeyEvent& event) {
  if (event.repeat > 0 && (!unfinished_keys_.empty() || !queue_.empty())) {
    context_.ObserveDrop(token(), event.id, "the client has not finished the key before");
    return;
  }
  WriteOrQueue(event);
}

void Connection::Send(MotionEvent& event) {
  if (queue_.empty() && Write(event)) return;
  if (const std::optional<EventId> replaced = queue_.PushMotion(event)) {
    ++state_.merged;
    context_.ObserveDrop(token(), *replaced, "it was merged into a later move");
  }
  EnforceLimit();
}

void Connection::Cancel(const CancelScope& scope) {
  Cancellation cancellation{context_.NextId(), context_.now(), scope};
  WriteOrQueue(cancellation);
}

void Connection::Ping() {
  const Sequence sequence = publisher_.next_sequence();
  if (!unfinished_.empty() || publisher_.PublishPing() != IoResult::kOk) return;
  MarkUnsettled();
  Await({sequence, EventKind(), context_.NextId(), context_.now(), context_.now()});
}

void Connection::EnforceLimit() {
  const DeliveryOptions& limits = context_.options().delivery;
  if (queue_.bytes() + limits.max_unfinished * WaitQueue::kBytesPerEvent <= limits.max_bytes)
    return;
  if (unreported_drops_ == 0) {
    context_.Diagnose(Culprit::kClient,
                      "\"" + SafeText(name()) + "\" is too far behind: its input is dropped");
  }
  for (const EventId id : queue_.Clear()) Drop(id, "the client's queue overflowed");
  queue_.Push(Cancellation{context_.NextId(), context_.now()});
  // States outlast the input around them. The releases of a focus event's keys may not have.
  if (auto& focus = std::get<std::optional<FocusEvent>>(latest_states_)) focus->held_keys.clear();
  std::apply([this](const auto&... state) { ((state ? queue_.Push(*state) : void()), ...); },
             latest_states_);
}

void Connection::Drop(EventId id, std::string_view reason) {
  ++state_.dropped;
  ++unreported_drops_;
  context_.ObserveDrop(token(), id, reason);
  MarkUnsettled();
}

void Connection::Drain() {
  while (!unsent_replies_.empty()) {
    if (publisher_.Publish(unsent_replies_.front()) == IoResult::kWouldBlock) return;
    unsent_replies_.erase(unsent_replies_.begin());
  }
  while (!queue_.empty()) {
    InputMessage message;
    const Cancellation* cancellation = queue_.Front(message);
    const auto write = [this](auto& event) {
      if constexpr (requires { this->Write(event); }) return this->Write(event);
      return true;
    };
    if (!(cancellation != nullptr ? Write(*cancellation) : std::visit(write, message))) return;
    queue_.Pop();
  }
  ReportDrops();
}

bool Connection::Write(KeyEvent& event) {
  if (held_.Misfit(event) != nullptr) {
    context_.ObserveDrop(token(), event.id, "the client did not get the press");
    return true;
  }
  if (event.action == KeyAction::kDown && context_.IsStale(event.time)) {
    Drop(event.id, kStale);
    return true;
  }
  if (const EventSigner* signer = context_.options().signer) Sign(*signer, event);
  return ReportDrops() && Publish(event);
}

bool Connection::Write(MotionEvent& event) {
  const HeldInput::Stream* stream = held_.Find(StreamOf(event));
  FitHover(event, stream);
  if (held_.Misfit(event, stream) != nullptr) {
    context_.ObserveDrop(token(), event.id, "the client did not get the gesture's start");
    return true;
  }
  if (StartsSomething(event.action) && context_.IsStale(event.time)) {
    Drop(event.id, kStale);
    return true;
  }
  event.buttons = ButtonsAfter(event, stream != nullptr ? stream->buttons : Buttons());
  if (const EventSigner* signer = context_.options().signer) Sign(*signer, event);
  return ReportDrops() && Publish(event);
}

bool Connection::Write(const FocusEvent& event) {
  return event.focused == held_.focused_on().has_value() || Publish(event);
}

bool Connection::Write(const CaptureEvent& event) {
  return event.captured == held_.captured() || Publish(event);
}

bool Connection::Write(const DragEvent& event) {
  return (event.action != DragAction::kMove && !held_.dragging()) || Publish(event);
}

bool Connection::Write(const TouchModeEvent& event) {
  return event.touch_mode == held_.touch_mode() || Publish(event);
}

bool Connection::Write(const Cancellation& cancellation) {
  while (auto key = held_.NextKeyCancel(cancellation.scope, cancellation.id, cancellation.time)) {
    if (const EventSigner* signer = context_.options().signer) Sign(*signer, *key);
    if (!Publish(*key)) return false;
  }
  while (const auto motion =
             held_.NextMotionCancel(cancellation.scope, cancellation.id, cancellation.time)) {
    if (!Publish(*motion)) return false;
  }
  return true;
}

bool Connection::ReportDrops() {
  if (unreported_drops_ == 0) return true;
  // It borrows the id of what follows it, so that ids never fall in the wait queue.
  const EventId id = queue_.empty() ? context_.last_id() : queue_.oldest_id();
  if (!Publish(DroppedEvent{id, context_.now(), unreported_drops_})) return false;
  unreported_drops_ = 0;
  return true;
}

template <typename Event>
bool Connection::Publish(const Event& event) {
  if (unfinished_.size() >= context_.options().delivery.max_unfinished) return false;
  MarkUnsettled();
  const Sequence sequence = publisher_.next_sequence();
  const IoResult result = publisher_.Publish(event);
  if (result == IoResult::kWouldBlock) return false;
  held_.Track(event);
  if (result != IoResult::kOk) return true;
  if constexpr (std::is_same_v<Event, KeyEvent>) unfinished_keys_.push_back({sequence, event});
  Await({sequence, KindOf(event), event.id, event.time, context_.now()});
  return true;
}

void Connection::Await(const WaitQueue::Entry& entry) {
  // The timer is left to run out and not moved for each event, which would take a system call.
  if (unfinished_.empty() && timeout_timer_->deadline() == kNever) {
    timeout_timer_->Set(After(entry.sent_time, timeout_));
  }
  unfinished_.Push(entry);
  allowance_.Earn(kAllowancePerEvent, kMaxAllowance);
  sent_.Add(entry.sent_time - entry.event_time);
  for (DispatcherObserver* observer : context_.observers()) {
    observer->OnSent(token(), entry.id, entry.kind.Describe(), entry.sent_time);
  }
}

void Connection::MarkUnsettled() {
  if (!std::exchange(unsettled_, true)) owner_.OnUnsettled(*this);
}

absl::Status Connection::Settle() {
  bool full = false;
  do {
    Drain();
    full = publisher_.Flush() == IoResult::kWouldBlock;
    // The client may have made room between the two, in which case nothing would wake us.
  } while (!full && (!unsent_replies_.empty() ||
                     ((!queue_.empty() || unreported_drops_ != 0) &&
                      unfinished_.size() < context_.options().delivery.max_unfinished)));
  unsettled_ = false;
  if (std::exchange(channel_full_, full) != full) UpdateWatches();
  return failure_;
}

void Connection::UpdateWatches() {
  Flags<Interest> interest;
  interest.Set(Interest::kReadable, !paused_);
  if (bell_watch_) bell_watch_->SetInterest(interest | Interest::kEdge);
  interest.Set(Interest::kWritable, !paused_ && channel_full_ && state_.lane == Lane::kSocket);
  socket_watch_->SetInterest(interest);
}

bool Connection::HasFinishedUpTo(EventId id) const {
  return (unfinished_.empty() || unfinished_.oldest().id > id) &&
         (queue_.empty() || queue_.oldest_id() > id);
}

ConnectionState Connection::State() const {
  ConnectionState state = state_;
  state.queued = queue_.size();
  state.queued_bytes = queue_.bytes() + unfinished_.size() * WaitQueue::kBytesPerEvent;
  state.unfinished = unfinished_.size();
  state.sent = sent_.Summary();
  state.read = read_.Summary();
  state.finished = finished_.Summary();
  state.presented = presented_.Summary();
  return state;
}

}  // namespace inputwire::internal
