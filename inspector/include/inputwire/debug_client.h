#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "inputwire/debug_data.h"
#include "inputwire/debug_keys.h"
#include "inputwire/event_sink.h"
#include "inputwire/export.h"
#include "inputwire/view_server.h"

namespace inputwire {

namespace internal {
class DebugLink;
}

/// \since 0.2
struct DebugClientOptions {
  std::string socket{};  ///< The host's socket, as `ConnectOptions::socket`.
  DebugRights rights = DebugRight::kInspect;
  std::string identity{};  ///< The file of your private key, as for `OwnDebugKey`.
  std::string label{};     ///< What the host calls that key, as `ApprovedKey::label`.
  /// Called within `Connect` if the host asks its user, who will want to compare this key's
  /// `Fingerprint`.
  std::function<void(const DebugKey&)> on_pending{};
  Duration timeout = std::chrono::seconds(15);  ///< For each answer but that user's.
  Extras extras{};  ///< With `kGestures` or `kText`, `NextRecord` gives those kinds too.
};

/// \since 0.2
struct ForwardOptions {
  std::optional<std::uint16_t> port = kDefaultViewServerPort;  ///< As `ViewServerOptions::port`.
  std::function<void(std::uint16_t port)> on_listening{};      ///< On the calling thread.
  int stop_fd = -1;  ///< Forwarding ends when this is readable. It stays the caller's.
};

/// A connection to a host's `DebugServer`, for test rigs and tools. See docs/debug-access.md.
///
/// Its calls block, so use it from one thread at a time, and not from the host's. Once the host has
/// gone (`kUnavailable`), ended the connection (`kPermissionDenied`, as for a call without its
/// right) or failed to answer (`kDeadlineExceeded`), every call gives that error. Destroying it
/// cancels what it has left pressed. \since 0.2
class INPUTWIRE_API DebugClient {
 public:
  /// Returns once the host has admitted this key, which may be after asking its user.
  static absl::StatusOr<DebugClient> Connect(const DebugClientOptions& options = {});

  DebugClient(DebugClient&&) noexcept;
  DebugClient& operator=(DebugClient&&) noexcept;
  ~DebugClient();

  /// \name With the right to inspect
  /// @{

  absl::StatusOr<DebugSnapshot> Windows();

  /// From now on the host tells of changes.
  absl::Status Follow();

  /// All that changed since the last call, or nothing if nothing does within `timeout`.
  absl::StatusOr<DebugChanges> NextChanges(Duration timeout = Duration::max());

  /// Serves the host's windows as a `ViewServer` would, and so **to every local user**. It has a
  /// thread of its own until it returns, on `stop_fd` or when the connection ends.
  absl::Status Forward(const ForwardOptions& options);

  /// @}
  /// \name With the right to monitor
  /// @{

  /// From now on the host sends records. Past 16,384 that wait here, they become one `kLost`.
  absl::Status Monitor();

  /// The oldest record, or none if none comes within `timeout`.
  absl::StatusOr<std::optional<DebugRecord>> NextRecord(Duration timeout = Duration::max());

  /// @}
  /// \name With the right to inject
  /// Each event returns once it is routed. One that is out of range, or does not follow from those
  /// before it, gives `kAborted`, and the connection goes on. Points are in display pixels.
  /// @{

  /// Keeps the events to this owner's windows. It must come before the first.
  absl::Status Confine(OwnerId owner);

  absl::StatusOr<SendResult> Key(KeyAction action, KeyCode code,
                                 DisplayId display = kFocusedDisplay);

  /// One finger. `action` is `kDown`, `kMove` or `kUp`.
  absl::StatusOr<SendResult> Touch(MotionAction action, Point point,
                                   DisplayId display = kFocusedDisplay);

  /// `amount` is rightwards and upwards, in 1/120 of a detent.
  absl::StatusOr<SendResult> Scroll(Point point, Point amount, DisplayId display = kFocusedDisplay);

  /// A mouse of this client's own, with one button down at a time. `action` is `kHoverMove`, or
  /// else `kDown`, `kMove` or `kUp`. A host of release 0.1 ends the connection, as for `Text`.
  absl::StatusOr<SendResult> Mouse(MotionAction action, Point point, Button button = Button::kLeft,
                                   DisplayId display = kFocusedDisplay);

  /// As `TextEvent::text`. It arrives in pieces of whole characters.
  absl::StatusOr<SendResult> Text(std::string_view text, DisplayId display = kFocusedDisplay);

  /// As `Injector::PlugGamepad`: `pad` is from 1 to 8, and the gamepad goes with this connection.
  /// In this call and the next three, what the host refuses is `kAborted`. A host before release
  /// 0.3 ends the connection, and the call gives `kUnimplemented`. \since 0.3
  absl::StatusOr<DeviceId> PlugGamepad(int pad, DisplayId display = kFocusedDisplay);

  /// Cancels what the gamepad holds, and tells clients that it has gone. \since 0.3
  absl::Status UnplugGamepad(int pad);

  /// By its Linux code, such as `BTN_SOUTH` or `BTN_DPAD_UP`. \since 0.3
  absl::StatusOr<SendResult> SetGamepadButton(int pad, KeyCode button, bool pressed);

  /// Changes these sticks, triggers or hats. The others keep their values. \since 0.3
  absl::StatusOr<SendResult> SetGamepadAxes(int pad, const Axes& changed);

  /// Waits until clients have finished all that was sent. Its own errors are those of
  /// `Injector::WhenFinished`, and leave the connection usable.
  absl::Status WaitUntilFinished();

  /// @}

  /// For `poll`, once `NextRecord` and `NextChanges` have nothing to give. Owned here.
  int fd() const;

 private:
  explicit DebugClient(std::unique_ptr<internal::DebugLink> link);
  std::unique_ptr<internal::DebugLink> link_;
};

}  // namespace inputwire
