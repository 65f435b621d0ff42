#pragma once

#include <string>

#include "absl/status/status.h"
#include "inputwire/diagnostic.h"
#include "inputwire/events.h"
#include "inputwire/token.h"

namespace inputwire {

/// The oldest event that a client has not finished.
struct OverdueEvent {
  EventId id{};
  Duration age{};             ///< Since it was sent.
  std::string description{};  ///< Such as "key down" or "touchscreen move".
};

/// The host's decisions, and what it should know. Override what you need. Calls come on the
/// looper's thread, and may do anything with the dispatcher except destroy it.
class DispatcherPolicy {
 public:
  virtual ~DispatcherPolicy() = default;

  /// Sees each press and release before any client does, and returns true to take it. Taking a
  /// press withholds its release too; taking only a release gives the client a cancel.
  virtual bool InterceptKey(const KeyEvent& /*event*/) { return false; }

  /// The focused client finished a key without handling it.
  virtual void OnUnhandledKey(Token /*token*/, const KeyEvent& /*event*/) {}

  /// A gesture began in a focusable window that lacks it. To focus on click, call `SetFocus`.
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
};

}  // namespace inputwire
