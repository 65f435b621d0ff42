#pragma once

#include <map>
#include <set>
#include <string>

#include "inputwire/dispatcher.h"
#include "inputwire/input_event.h"

namespace inputwire::test {

// Holds what a session's clients receive against what its host did: the modifiers of each event,
// and that nothing is lost unless its client is told.
class SessionLedger final : public DispatcherObserver {
 public:
  // The newest event that the dispatcher has taken from the host.
  EventId last_taken() const { return last_taken_; }

  // Whether Shift is held, for the events that follow: those after `last_taken`, or the next key
  // on.
  void SetShiftAfterLastTaken(bool held);
  void SetShiftWithNextKey(bool held) { with_next_key_ = held; }

  // The host was told that some client will get this event.
  void Promise(EventId id) { promised_.insert(id); }

  // A client went, perhaps before it had read all that was for it.
  void Forgive(Token channel, bool caught_up);

  // The host has found that out. What it promised meanwhile may have been for that client.
  void NoteDisconnected(Token channel);

  void Receive(Token channel, const InputEvent& event);

  // For when every client has caught up.
  void Close(const DispatcherState& state);

  const std::string& fault() const { return fault_; }

 private:
  struct Account {
    std::set<EventId> unread;
    std::uint64_t reported_drops = 0;
  };

  void OnKey(const KeyEvent& event) override;
  void OnMotion(const MotionEvent& event) override { last_taken_ = event.id; }
  void OnGesture(const GestureEvent& event) override { last_taken_ = event.id; }
  void OnText(const TextEvent& event) override { last_taken_ = event.id; }
  void OnSent(Token token, EventId id, std::string_view what, Timestamp now) override;
  void OnDropped(Token token, EventId id, std::string_view reason) override;

  void Note(Token channel, EventId id);
  void CheckShift(EventId id, EventFlags flags, Modifiers modifiers);
  bool ShiftAt(EventId id) const { return std::prev(shift_.upper_bound(id))->second; }
  void Require(bool condition, const char* rule);

  std::string fault_;
  EventId last_taken_{};
  std::optional<bool> with_next_key_;
  std::map<EventId, bool> shift_{{EventId{}, false}};
  std::set<EventId> promised_;
  std::set<EventId> accounted_for_;
  std::map<Token, Account> accounts_;
  std::map<Token, EventId> went_after_;
};

}  // namespace inputwire::test
