// The last step: only what is well formed for this client, and news to it, enters its channel.

#include "dispatcher/delivery/connection.h"
#include "dispatcher/delivery/signing.h"
#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr std::string_view kStale = "it waited too long for the client";
constexpr std::string_view kNoStart = "the client did not get the gesture's start";

StreamId ClockOf(const KeyEvent& event) { return {event.device, event.source}; }
StreamId ClockOf(const MotionEvent& event) { return StreamOf(event); }
StreamId ClockOf(const GestureEvent& event) { return {event.device, Source::kTouchpad}; }

}  // namespace

template <typename Message>
bool Connection::Put(const Message& message, Sequence sequence) {
  MarkUnsettled();
  // What a closed channel cannot take counts as written, since no one is left to miss it.
  if (handshake_.Answer(*port_) && port_->Write(message, sequence) != IoResult::kWouldBlock)
    return true;
  write_blocked_ = true;
  return false;
}

// Returns the new entry of the wait queue, for the caller to describe its event in.
WaitQueue::Entry& Connection::Await() {
  if (unfinished_.empty()) StartTimeout();
  WaitQueue::Entry& entry = unfinished_.Push();
  entry.sequence = std::exchange(next_sequence_, Advance(next_sequence_));
  entry.sent_time = context_.now();
  return entry;
}

void Connection::NoteSent(const WaitQueue::Entry& entry) {
  sent_.Add(entry.sent_time - entry.event_time);
  if (!context_.observers().empty()) ObserveSent(entry);
}

template <typename Message, typename Event>
bool Connection::PublishAs(const Message& message, const Event& event) {
  if (!HasRoomFor(message) || !Put(message, next_sequence_)) return false;
  if constexpr (std::is_same_v<Event, KeyEvent>)
    unfinished_keys_.push_back({next_sequence_, event});
  if constexpr (Kind<Event>::kRole != Role::kInput) {
    for (DispatcherObserver* observer : context_.observers()) {
      InputEvent state;
      state.Assign(event);
      observer->OnSentState(token(), state);
    }
  }
  moves_in_a_row_ = MayBeBatched(message) ? moves_in_a_row_ + 1 : 0;
  WaitQueue::Entry& entry = Await();
  entry.label = LabelOf(event);
  entry.id = event.id;
  entry.event_time = event.time;
  NoteSent(entry);
  return true;
}

template <typename Event>
bool Connection::Publish(Recipient& to, const Event& event) {
  if (to.id != window_on_the_wire_ && !(HasRoomFor(event) && SwitchTo(to))) return false;
  if (!Publish(event)) return false;
  if constexpr (requires { to.held.Track(event); }) to.held.Track(event);
  if constexpr (std::is_same_v<Event, MotionEvent>) to.NoteScroll(event);
  return true;
}

[[gnu::noinline]] bool Connection::SwitchTo(const Recipient& to) {
  if (!Put(WindowSwitch{to.id})) return false;
  window_on_the_wire_ = to.id;
  return true;
}

template <typename Event>
bool Connection::PublishInput(Recipient& to, Event& event) {
  event.time = to.clock.Advance(ClockOf(event), event.time);
  if constexpr (requires { event.signature; }) {
    if (const EventSigner* signer = context_.options().signer) Sign(*signer, event);
  }
  return Publish(to, event);
}

// The moves at the end of what was sent may be waiting for a frame, and any other event releases
// them. So they do not count against such an event, nor against the moves that are in its way.
[[gnu::noinline]] bool Connection::HasRoomBehindMoves(bool may_be_batched) const {
  if (may_be_batched && !queue_.has_urgent()) return false;
  return unfinished_.size() - unfinished_.CountAmongLast(moves_in_a_row_, next_sequence_) <
         max_unfinished_;
}

bool Connection::Write(Recipient& to, KeyEvent& event) {
  if (to.held.Misfit(event) != nullptr) return Skip(event.id, "the client did not get the press");
  if (event.action == KeyAction::kDown && context_.IsStale(event.time))
    return Drop(event.id, kStale);
  if (const KeyEvent* press = to.held.FindKey(event.device, event.code)) {
    // One that a focus event listed has no id, and no true time.
    if (press->id != EventId{}) event.down_time = press->down_time;
  } else {
    event.down_time = to.clock.Advance(ClockOf(event), event.time);
  }
  return ReportDrops() && PublishInput(to, event);
}

bool Connection::Write(Recipient& to, MotionEvent& event) {
  HeldInput::Stream* stream = to.held.Find(StreamOf(event));
  if (!HeldInput::Continues(event, stream) || unreported_drops_ != 0 ||
      to.id != window_on_the_wire_)
    return WriteChange(to, event, stream);
  // It changes nothing that the client holds, and no move is signed.
  event.buttons = stream->buttons;
  if (stream->phase == HeldInput::Phase::kContact) event.down_time = stream->last.down_time;
  event.time = to.clock.Advance(ClockOf(event), event.time);
  if (!Publish(event)) return false;
  stream->GoOn(event);
  return true;
}

[[gnu::noinline]] bool Connection::WriteChange(Recipient& to, MotionEvent& event,
                                               const HeldInput::Stream* stream) {
  FitHover(event, stream);
  if (!handshake_.is_open() && !handshake_.extras().Has(Extra::kGamepadFocus)) {
    event.flags.Set(EventFlag::kRestated, false);
  }
  if (to.held.Misfit(event, stream) != nullptr) return Skip(event.id, kNoStart);
  if (event.flags.Has(EventFlag::kScrollStop) && to.cancelled_scroll == StreamOf(event)) {
    to.cancelled_scroll.reset();
    return Skip(event.id, "the scroll was cancelled before the fingers lifted");
  }
  if (StartsSomething(event, stream) && context_.IsStale(event.time)) return Drop(event.id, kStale);
  event.buttons = ButtonsAfter(event, stream != nullptr ? stream->buttons : Buttons());
  if (event.action == MotionAction::kDown) {
    if (event.source == Source::kTouchscreen) {
      to.clock.BeginTouch(ClockOf(event), event.time, context_.now());
    }
    event.down_time = to.clock.Advance(ClockOf(event), event.time);
  } else if (stream != nullptr && stream->phase == HeldInput::Phase::kContact) {
    event.down_time = stream->last.down_time;
  }
  return ReportDrops() && PublishInput(to, event);
}

bool Connection::Write(Recipient& to, GestureEvent& event) {
  if (to.held.Misfit(event) != nullptr) return Skip(event.id, kNoStart);
  if (event.action == GestureAction::kBegin && context_.IsStale(event.time)) {
    return Drop(event.id, kStale);
  }
  return ReportDrops() && PublishInput(to, event);
}

bool Connection::Write(Recipient& to, const TextEvent& event) {
  if (context_.IsStale(event.time)) return Drop(event.id, kStale);
  TextEvent timed = event;
  timed.time = to.clock.Advance({event.device, Source::kKeyboard}, event.time);
  return ReportDrops() && Publish(to, timed);
}

// It is no part of its gamepad's stream, whose buttons the kernel reports apart.
bool Connection::Write(Recipient& to, const SensorEvent& event) {
  return ReportDrops() && Publish(to, event);
}

bool Connection::Write(Recipient& to, const WindowState& state) {
  const auto write = [&]<typename Event>(const Event& event) {
    auto& told = std::get<std::optional<Event>>(to.told);
    if (!Kind<Event>::IsNews(told, event)) return true;
    if (!Publish(to, event)) return false;
    told = event;
    return true;
  };
  return std::visit(write, state);
}

bool Connection::Write(Recipient& to, Cancellation& order) {
  return to.held.Cancel(order, [&](auto& event) { return PublishInput(to, event); });
}

bool Connection::Write(const KeymapEvent& event) {
  while (const std::optional<KeymapPiece> piece = seat_.NextPiece(event)) {
    if (!HasRoomFor(*piece) || !Put(*piece)) return false;
    seat_.OnWritten(*piece);
    backlog_stuck_since_ = kNever;  // It has moved, though its entry stays.
  }
  const KeymapEnd end{event.id, event.time, static_cast<std::uint32_t>(event.keymap->size())};
  if (!PublishAs(end, event)) return false;
  seat_.OnWritten(event);
  return true;
}

bool Connection::Write(const DeviceEvent& event) {
  if (!Publish(event)) return false;
  seat_.OnWritten(event);
  return true;
}

[[gnu::noinline]] bool Connection::WriteReplies() {
  for (; !unsent_replies_.empty(); unsent_replies_.erase(unsent_replies_.begin())) {
    if (!Put(unsent_replies_.front())) return false;
  }
  return true;
}

void Connection::Ping() {
  if (!unfinished_.empty() || !Put(UnknownMessage{wire::Type::kPing}, next_sequence_)) return;
  moves_in_a_row_ = 0;
  WaitQueue::Entry& entry = Await();
  entry = {entry.sequence, EventLabel(), context_.NextId(), entry.sent_time, entry.sent_time};
  NoteSent(entry);
}

// For input that the client will miss.
[[gnu::noinline]] bool Connection::Drop(EventId id, std::string_view reason) {
  ++state_.dropped;
  ++unreported_drops_;
  MarkUnsettled();
  return Skip(id, reason);
}

[[gnu::noinline]] bool Connection::Skip(EventId id, std::string_view reason) {
  context_.ObserveDrop(token(), id, reason);
  return true;
}

[[gnu::noinline]] bool Connection::PublishDrops() {
  // It borrows the id of what follows it, so that ids never fall in the wait queue.
  const EventId id = queue_.empty() ? context_.last_id() : queue_.oldest_id();
  if (!Write(DroppedEvent{id, context_.now(), unreported_drops_})) return false;
  unreported_drops_ = 0;
  return true;
}

[[gnu::noinline]] void Connection::ObserveSent(const WaitQueue::Entry& entry) {
  for (DispatcherObserver* observer : context_.observers()) {
    observer->OnSent(token(), entry.id, entry.label.Describe().view(), entry.sent_time);
  }
}

}  // namespace inputwire::internal
