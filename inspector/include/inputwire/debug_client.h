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
  /// How long to wait for each answer from the host. It does not limit the wait for the host's user
  /// to confirm.
  Duration timeout = std::chrono::seconds(15);
  Extras extras{};  ///< With `kGestures` or `kText`, `NextRecord` gives those kinds too.
};

/// \since 0.2
struct ForwardOptions {
  std::optional<std::uint16_t> port = kDefaultViewServerPort;  ///< As `ViewServerOptions::port`.
  /// Called with the port once it is open, on the thread that called `Forward`.
  std::function<void(std::uint16_t port)> on_listening{};
  int stop_fd = -1;  ///< Forwarding ends when this is readable. The caller still owns it.
};

/// A connection to a host's `DebugServer`, for test rigs and tools. See docs/debug-access.md.
///
/// Its calls block. Use it from one thread at a time, and not from the host's thread. Three errors
/// are final, and every later call gives them again: `kUnavailable` if the host has gone,
/// `kPermissionDenied` if the host ended the connection, as it does after a call that the client
/// has no right to make, and `kDeadlineExceeded` if the host failed to answer. Destroying the
/// client cancels whatever it has left pressed. \since 0.2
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

  /// Asks the host to report changes from now on. Read them with `NextChanges`.
  absl::Status Follow();

  /// All that changed since the last call, or nothing if nothing does within `timeout`.
  absl::StatusOr<DebugChanges> NextChanges(Duration timeout = Duration::max());

  /// Serves the host's windows as a `ViewServer` would, and so **to every local user**. The call
  /// runs an extra thread, and blocks until `stop_fd` is readable or the connection ends.
  absl::Status Forward(const ForwardOptions& options);

  /// @}
  /// \name With the right to monitor
  /// @{

  /// Asks the host to send records from now on. Read them with `NextRecord`. The client keeps up to
  /// 16,384 unread records, and replaces further ones with a single `kLost` record.
  absl::Status Monitor();

  /// The oldest record, or none if none comes within `timeout`.
  absl::StatusOr<std::optional<DebugRecord>> NextRecord(Duration timeout = Duration::max());

  /// @}
  /// \name With the right to inject
  /// Each call returns once the host has routed its event. An event that is out of range, or does
  /// not follow from the events before it, gives `kAborted`, and the connection goes on. Points are
  /// in display pixels.
  /// @{

  /// Lets the injected events reach only this owner's windows. Call it before injecting any event.
  absl::Status Confine(OwnerId owner);

  absl::StatusOr<SendResult> Key(KeyAction action, KeyCode code,
                                 DisplayId display = kFocusedDisplay);

  /// One finger. `action` is `kDown`, `kMove` or `kUp`.
  absl::StatusOr<SendResult> Touch(MotionAction action, Point point,
                                   DisplayId display = kFocusedDisplay);

  /// `amount` is rightwards and upwards, in 1/120 of a detent.
  absl::StatusOr<SendResult> Scroll(Point point, Point amount, DisplayId display = kFocusedDisplay);

  /// A mouse of this client's own, with one button down at a time. `action` is `kHoverMove`, or
  /// else `kDown`, `kMove` or `kUp`. A host of release 0.1 knows neither this call nor `Text`, and
  /// ends the connection.
  absl::StatusOr<SendResult> Mouse(MotionAction action, Point point, Button button = Button::kLeft,
                                   DisplayId display = kFocusedDisplay);

  /// Injects text, as in `TextEvent::text`. Long text arrives as several events, split between
  /// characters.
  absl::StatusOr<SendResult> Text(std::string_view text, DisplayId display = kFocusedDisplay);

  /// As `Injector::PlugGamepad`: `pad` is from 1 to 8, and the gamepad is unplugged when this
  /// connection ends. Each of the four gamepad calls gives `kAborted` if the host refuses it. A
  /// host before release 0.3 ends the connection, and the call gives `kUnimplemented`. \since 0.3
  absl::StatusOr<DeviceId> PlugGamepad(int pad, DisplayId display = kFocusedDisplay);

  /// Cancels the gamepad's buttons and axes, and tells clients that it has gone. \since 0.3
  absl::Status UnplugGamepad(int pad);

  /// By its Linux code, such as `BTN_SOUTH` or `BTN_DPAD_UP`. \since 0.3
  absl::StatusOr<SendResult> SetGamepadButton(int pad, KeyCode button, bool pressed);

  /// Changes these sticks, triggers or hats. The others keep their values. \since 0.3
  absl::StatusOr<SendResult> SetGamepadAxes(int pad, const Axes& changed);

  /// Waits until the host's clients have finished every event that this client has injected. The
  /// errors of `Injector::WhenFinished` can come from here too, and they leave the connection
  /// usable.
  absl::Status WaitUntilFinished();

  /// @}

  /// A descriptor to `poll`, but only once `NextRecord` and `NextChanges` have nothing more to
  /// give. The client owns it.
  int fd() const;

 private:
  explicit DebugClient(std::unique_ptr<internal::DebugLink> link);
  std::unique_ptr<internal::DebugLink> link_;
};

}  // namespace inputwire
