#pragma once

#include <optional>
#include <string>

#include "absl/status/status.h"
#include "inputwire/diagnostic.h"
#include "inputwire/events.h"
#include "inputwire/extra_events.h"
#include "inputwire/token.h"

namespace inputwire {

/// The oldest event that a client has not finished. If it has finished them all, the oldest event
/// that waits for room in the client's channel.
struct OverdueEvent {
  EventId id{};
  Duration age{};             ///< Since it was sent, or began to wait.
  std::string description{};  ///< Such as "key down" or "touchscreen move".
};

/// The host's decisions, and what the host should know. Override what you need. Calls come on the
/// looper's thread, and may do anything with the dispatcher except destroy it. They must not throw:
/// an exception cannot pass through the dispatcher.
///
/// Most calls come as the outermost dispatcher call or `EventSink::Batch` ends. `InterceptKey`,
/// `InterceptPress` and `UpdateKeyboard` come in the midst of the call that sends their event,
/// `OnUnfocusedDown` may come at the start of a later call, and `RepeatTakenKey` comes from a
/// timer.
class DispatcherPolicy {
 public:
  virtual ~DispatcherPolicy() = default;

  /// Sees each press and release of a key before any client does, and returns true to take it, so
  /// that no client gets it. Taking a press withholds its release too. Taking only a release gives
  /// the client a cancel. It is not called while the dispatcher is disabled, for a stale press, or
  /// for an `Injector` that has an `owner`.
  virtual bool InterceptKey(const KeyEvent& /*event*/) { return false; }

  /// The focused client finished a key without handling it.
  virtual void OnUnhandledKey(Token /*token*/, const KeyEvent& /*event*/) {}

  /// A click or touch began in a focusable window that lacks the focus. To focus on click, call
  /// `Dispatcher::SetFocus`. Even within a batch, this call comes before the next input that
  /// depends on the focus is routed.
  virtual void OnUnfocusedDown(Token /*token*/) {}

  /// Whether the focused client may have the pointer capture that it asks for.
  virtual bool AllowPointerCapture(Token /*token*/) { return true; }

  /// `holder` has pointer capture now, or no one has if it is empty. Hide or show the cursor.
  virtual void OnPointerCaptureChanged(Token /*holder*/) {}

  /// A drag ended at `position` in `target`'s pixels. With no target it was cancelled or missed.
  virtual void OnDragEnded(Token /*target*/, Point /*position*/) {}

  /// The client has left `event` unfinished for its `Window::timeout`. This comes once, and not
  /// again until after `OnResponding`. The client stays connected.
  virtual void OnNotResponding(Token /*token*/, const OverdueEvent& /*event*/) {}
  virtual void OnResponding(Token /*token*/) {}

  /// The client has gone, or broke the protocol, and its channel has been removed.
  virtual void OnDisconnected(Token /*token*/, const absl::Status& /*reason*/) {}

  virtual void OnDiagnostic(const Diagnostic& /*diagnostic*/) {}

  /// For a host with a keymap: apply the key to your keyboard state, and return the new state. This
  /// sees every press and release of a keyboard before `InterceptKey` does, even while the
  /// dispatcher is disabled. When a device is reset, it sees a release for each key that was down.
  /// It does not see injected keys, nor those of a keyboard that `Dispatcher::TieDevice` gave to a
  /// window. Unlike the other calls, it must not call the dispatcher. See
  /// `Dispatcher::SetKeyboardState`. \since 0.2
  virtual std::optional<KeyboardState> UpdateKeyboard(const KeyEvent& /*event*/) {
    return std::nullopt;
  }

  /// Called for each repeat of a key whose press `InterceptKey` took. Return true to get the next
  /// repeat too. \since 0.2
  virtual bool RepeatTakenKey(const KeyEvent& /*event*/) { return false; }

  /// Sees each press of a mouse's button, a finger on a screen or a pen before any client does, in
  /// the display's pixels. A `Cursor`'s first button comes as a `kDown` with its `action_button`
  /// set. Return true to take the press. Windows then get a cancel for whatever they have of that
  /// mouse, screen or pen, and its events go to `OnTakenMotion` until none of its buttons or
  /// fingers is down. It is not called while the dispatcher is disabled, for a stale press, or for
  /// an `Injector` that has an `owner`. \since 0.3
  virtual bool InterceptPress(const MotionEvent& /*press*/) { return false; }

  /// Gets the press that `InterceptPress` took, and each later event of that mouse, screen or pen,
  /// up to the last release or a `kCancel`. \since 0.3
  virtual void OnTakenMotion(const MotionEvent& /*event*/) {}
};

}  // namespace inputwire
