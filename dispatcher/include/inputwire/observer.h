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
  Timestamp read_time{};  ///< As the client tells it, kept between `sent_time` and `finish_time`.
  Timestamp finish_time{};
  bool handled = false;
};

/// Watches a dispatcher at work, for monitors and traces. Calls come on the looper's thread, in the
/// midst of that work: be quick, do not call the dispatcher, and do not throw. Arguments last for
/// the call, and a token is always a channel's own.
class DispatcherObserver {
 public:
  virtual ~DispatcherObserver() = default;

  /// The dispatcher took this from the host, or made it, and has given it an id.
  /// @{
  virtual void OnKey(const KeyEvent& /*event*/) {}
  virtual void OnMotion(const MotionEvent& /*event*/) {}
  /// @}

  /// The event is on its way to a client. A cancel, or an event that is neither key nor motion,
  /// is first heard of here. `what` is like "key down", as that client gets it.
  virtual void OnSent(Token /*token*/, EventId /*id*/, std::string_view /*what*/,
                      Timestamp /*now*/) {}

  /// The event will not reach that client as itself; or any window, if `token` is empty.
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

  /// Comes just before `OnSent`, with what it says, for an event that is not a key, a motion, a
  /// gesture or text. \since 0.2
  virtual void OnSentState(Token /*token*/, const InputEvent& /*event*/) {}
};

}  // namespace inputwire
