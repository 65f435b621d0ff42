#pragma once

#include <cstdint>
#include <string_view>

#include "inputwire/events.h"
#include "inputwire/extra_events.h"
#include "inputwire/input_event.h"
#include "inputwire/token.h"

namespace inputwire {

/// What a client did with an event.
struct FinishedEvent {
  EventId id{};
  Timestamp event_time{};
  Timestamp sent_time{};
  /// As the client reports it, clamped between `sent_time` and `finish_time`.
  Timestamp read_time{};
  Timestamp finish_time{};
  bool handled = false;
};

/// Watches a dispatcher at work, for monitors and traces. Calls come on the looper's thread, in the
/// midst of that work: be quick, do not call the dispatcher, and do not throw. Arguments are valid
/// only during the call. A token is always a channel's own, never one from
/// `Dispatcher::ShareChannel`.
class DispatcherObserver {
 public:
  virtual ~DispatcherObserver() = default;

  /// The dispatcher has accepted the event from the host, or made it, and has given it an id.
  /// @{
  virtual void OnKey(const KeyEvent& /*event*/) {}
  virtual void OnMotion(const MotionEvent& /*event*/) {}
  /// @}

  /// The event has been written for a client. This is the first that an observer hears of a cancel
  /// that the dispatcher made, and of any event that `OnKey`, `OnMotion`, `OnGesture` and `OnText`
  /// do not report. `what` describes the event as that client gets it, such as "key down".
  virtual void OnSent(Token /*token*/, EventId /*id*/, std::string_view /*what*/,
                      Timestamp /*now*/) {}

  /// The event will not reach `token`'s client, or will only as part of a merged move. If `token`
  /// is empty, the event reached no window at all.
  virtual void OnDropped(Token /*token*/, EventId /*id*/, std::string_view /*reason*/) {}

  virtual void OnFinished(Token /*token*/, const FinishedEvent& /*event*/) {}
  virtual void OnWindowsChanged() {}
  virtual void OnFocusChanged() {}

  /// A channel was added or removed, or its client stopped or started responding.
  virtual void OnConnectionChanged(Token /*token*/) {}

  /// As `OnKey`.
  /// \since 0.2
  /// @{
  virtual void OnGesture(const GestureEvent& /*event*/) {}
  virtual void OnText(const TextEvent& /*event*/) {}
  /// @}

  /// Comes just before `OnSent`, with the whole event, for an event that tells of state, such as
  /// the focus: one that is not a key, a motion, a gesture, text or a sensor's sample. \since 0.2
  virtual void OnSentState(Token /*token*/, const InputEvent& /*event*/) {}
};

}  // namespace inputwire
