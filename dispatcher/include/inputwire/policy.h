#pragma once

#include <optional>
#include <string>

#include "absl/status/status.h"
#include "inputwire/diagnostic.h"
#include "inputwire/events.h"
#include "inputwire/extra_events.h"
#include "inputwire/token.h"

namespace inputwire {

/// The oldest event that a client has not finished, or else has made no room for.
struct OverdueEvent {
  EventId id{};
  Duration age{};             ///< Since it was sent, or began to wait.
  std::string description{};  ///< Such as "key down" or "touchscreen move".
};

/// The host's decisions, and what it should know. Override what you need. Calls come on the
/// looper's thread, and may do anything with the dispatcher except destroy it. They must not
/// throw: an exception cannot pass through the dispatcher.
class DispatcherPolicy {
 public:
  virtual ~DispatcherPolicy() = default;

  /// Sees each press and release before any client does, and returns true to take it. Taking a
  /// press withholds its release too; taking only a release gives the client a cancel.
  virtual bool InterceptKey(const KeyEvent& /*event*/) { return false; }

  /// The focused client finished a key without handling it.
  virtual void OnUnhandledKey(Token /*token*/, const KeyEvent& /*event*/) {}

  /// A gesture began in a focusable window that lacks it. To focus on click, call `SetFocus`.
  /// Even within a batch, it comes before the next input that depends on the focus.
  virtual void OnUnfocusedDown(Token /*token*/) {}

  /// Whether the focused client may have the pointer capture that it asks for.
  virtual bool AllowPointerCapture(Token /*token*/) { return true; }

  /// `holder` has pointer capture now, or no one has if it is empty. Hide or show the cursor.
  virtual void OnPointerCaptureChanged(Token /*holder*/) {}

  /// A drag ended at `position` in `target`'s pixels. With no target it was cancelled or missed.
  virtual void OnDragEnded(Token /*target*/, Point /*position*/) {}

  /// Comes once, and not again before `OnResponding`. The client stays connected.
  virtual void OnNotResponding(Token /*token*/, const OverdueEvent& /*event*/) {}
  virtual void OnResponding(Token /*token*/) {}

  /// The client has gone, or broke the protocol, and its channel has been removed.
  virtual void OnDisconnected(Token /*token*/, const absl::Status& /*reason*/) {}

  virtual void OnDiagnostic(const Diagnostic& /*diagnostic*/) {}

  /// For a host with a keymap: applies the key to its state, and returns that. It sees every press
  /// and release of the seat's keyboards before `InterceptKey` does, even while the dispatcher is
  /// disabled, and a release for each key of a device that is reset. Unlike the other calls, it
  /// must not call the dispatcher. See `Dispatcher::SetKeyboardState`. \since 0.2
  virtual std::optional<KeyboardState> UpdateKeyboard(const KeyEvent& /*event*/) {
    return std::nullopt;
  }

  /// A key whose press `InterceptKey` took is still held. Returns whether to go on repeating it.
  /// \since 0.2
  virtual bool RepeatTakenKey(const KeyEvent& /*event*/) { return false; }

  /// Sees each press of a button, finger or pen before any client does, in the display's pixels,
  /// and returns true to take it. A `Cursor`'s first button is a `kDown` with its `action_button`.
  /// Windows then get a cancel for what they hold of that mouse, screen or pen, and no more of it
  /// until it holds nothing. \since 0.3
  virtual bool InterceptPress(const MotionEvent& /*press*/) { return false; }

  /// Each event that was taken so, from the press to the last release or a `kCancel`. \since 0.3
  virtual void OnTakenMotion(const MotionEvent& /*event*/) {}
};

}  // namespace inputwire
