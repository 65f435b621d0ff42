#include "tests/support/session_ledger.h"

#include <algorithm>

namespace inputwire::test {

void SessionLedger::Require(bool condition, const char* rule) {
  if (!condition && fault_.empty()) fault_ = rule;
}

void SessionLedger::SetShiftAfterLastTaken(bool held) {
  shift_[EventId{static_cast<std::uint64_t>(last_taken_) + 1}] = held;
}

void SessionLedger::OnKey(const KeyEvent& event) {
  last_taken_ = event.id;
  if (with_next_key_) shift_[event.id] = *std::exchange(with_next_key_, std::nullopt);
}

void SessionLedger::OnSent(Token token, EventId id, std::string_view what, Timestamp /*now*/) {
  if (what != "ping") accounts_[token].unread.insert(id);
}

// Only these two are counted in a DroppedEvent, which Close looks for.
void SessionLedger::OnDropped(Token /*token*/, EventId id, std::string_view reason) {
  if (reason.ends_with("overflowed") || reason.starts_with("it waited")) accounted_for_.insert(id);
}

void SessionLedger::Forgive(Token channel, bool caught_up) {
  accounts_.erase(channel);
  went_after_[channel] = last_taken_;
  if (!caught_up) promised_.clear();
}

void SessionLedger::NoteDisconnected(Token channel) {
  const auto went = went_after_.extract(channel);
  if (went) promised_.erase(promised_.upper_bound(went.mapped()), promised_.end());
}

void SessionLedger::Note(Token channel, EventId id) {
  accounts_[channel].unread.erase(id);
  accounted_for_.insert(id);
}

void SessionLedger::CheckShift(EventId id, EventFlags flags, Modifiers modifiers) {
  if (id == EventId{} || flags.Has(EventFlag::kInjected) || flags.Has(EventFlag::kTied)) return;
  Require(modifiers.Has(Modifier::kShift) == ShiftAt(id), "an event lacks the present modifiers");
}

void SessionLedger::Receive(Token channel, const InputEvent& event) {
  if (const MotionBatch* motion = event.motion()) {
    for (const Sample& sample : motion->samples()) {
      Note(channel, sample.id);
      CheckShift(sample.id, motion->flags, motion->modifiers);
    }
  } else if (const KeyEvent* key = event.key()) {
    // A cancel also ends the modifiers whose keys it ends.
    if (!key->flags.Has(EventFlag::kCanceled) || key->modifiers.Has(Modifier::kShift)) {
      CheckShift(key->id, key->flags, key->modifiers);
    }
  } else if (const FocusEvent* focus = event.focus(); focus != nullptr && focus->focused) {
    CheckShift(focus->id, {}, focus->modifiers);
  } else if (const GestureEvent* gesture = event.gesture()) {
    CheckShift(gesture->id, gesture->flags, gesture->modifiers);
  } else if (const DroppedEvent* dropped = event.dropped()) {
    accounts_[channel].reported_drops += dropped->count;
    accounts_[channel].unread.erase(dropped->id);
    return;
  }
  const auto note = [&](const auto*... kinds) {
    ((kinds != nullptr ? Note(channel, kinds->id) : void()), ...);
  };
  note(event.key(), event.focus(), event.capture(), event.drag(), event.touch_mode(),
       event.gesture(), event.text(), event.keyboard(), event.keymap(), event.device(),
       event.geometry(), event.gamepad_focus());
}

void SessionLedger::Close(const DispatcherState& state) {
  for (const ConnectionState& connection : state.connections) {
    const Account& account = accounts_[connection.token];
    Require(connection.queued == 0 && connection.unfinished == 0, "a client cannot catch up");
    Require(account.unread.empty(), "an event was sent and never arrived");
    Require(account.reported_drops == connection.dropped, "a client was not told of a drop");
  }
  Require(std::includes(accounted_for_.begin(), accounted_for_.end(), promised_.begin(),
                        promised_.end()),
          "a press or a text was routed, and then lost in silence");
}

}  // namespace inputwire::test
