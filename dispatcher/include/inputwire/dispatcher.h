#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "inputwire/channel.h"
#include "inputwire/cursor.h"
#include "inputwire/dispatcher_state.h"
#include "inputwire/event_sink.h"
#include "inputwire/export.h"
#include "inputwire/looper.h"
#include "inputwire/observer.h"
#include "inputwire/policy.h"
#include "inputwire/signer.h"
#include "inputwire/window.h"

namespace inputwire {

namespace internal {
class DispatcherCore;
}

struct KeyRepeat {
  Duration delay = std::chrono::milliseconds(500);
  Duration interval = std::chrono::milliseconds(50);  ///< At least 1 ms.
};

/// Clockwise, in degrees. \since 0.3
enum class Rotation : std::uint16_t { k0 = 0, k90 = 90, k180 = 180, k270 = 270 };

/// The limits on each connection. See docs/slow-clients.md.
struct DeliveryOptions {
  /// Memory for events that wait in the host's queue, or that the client has not yet finished
  /// (acknowledged). Less than 64 KiB counts as 64 KiB.
  std::size_t max_bytes = std::size_t{1} << 20;
  /// How many events may be sent and not yet finished. Further events wait in the host's queue.
  /// Moves that the client may be keeping for its next frame hold back only further moves. The
  /// limit is lowered if tracking so many events would take over a quarter of `max_bytes`.
  std::size_t max_unfinished = 1024;
  /// An event this old is dropped if it would start a press, hover, gesture or scroll, or is text.
  /// Its age is checked as the host sends it, and again as it leaves the host's queue. Hover moves
  /// and sensors' samples are dropped only if they are this old as the host sends them. An event
  /// that is already in the channel is delivered however old it gets.
  Duration stale_after = std::chrono::seconds(10);
};

struct DispatcherOptions {
  DispatcherPolicy* policy = nullptr;  ///< Not owned. It must outlive the dispatcher.
  /// Not owned, and must outlive the dispatcher. If it is null, no event is signed.
  const EventSigner* signer = nullptr;
  std::optional<KeyRepeat> key_repeat = KeyRepeat{};
  DeliveryOptions delivery{};
  /// With `kPoll`, clients on `Lane::kRing` do not wake the looper when they reply: call
  /// `Dispatcher::Poll` often.
  Waiting waiting = Waiting::kSleep;
};

/// Routes a host's input to its clients' windows, and delivers it. A dispatcher belongs to its
/// looper's thread, and never blocks. It writes each event to the channel before the outermost
/// dispatcher call returns, or as the `EventSink::Batch` around the call ends. If the client is
/// behind, the event waits in a queue instead.
///
/// In these comments, input is "held" if it has begun and not ended: a key, button or finger that
/// is down, a hover, a scroll, a gesture or a pushed stick. To cancel it is to end it with an event
/// that has `EventFlag::kCanceled`.
class INPUTWIRE_API Dispatcher final : public EventSink {
 public:
  /// `looper` must outlive it.
  explicit Dispatcher(Looper& looper, const DispatcherOptions& options = {});
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;

  /// Ends every channel, even if a forked child has a copy. The library in each client then cancels
  /// what that client held.
  ~Dispatcher() override;

  Looper& looper() const;

  /// \name Channels
  /// @{

  /// Registers a new channel, and returns the client's end. Other calls name the channel by that
  /// end's `token()`.
  absl::StatusOr<InputChannel> CreateChannel(const ChannelOptions& options = {});

  /// Registers the host's end of a pair that is open already. Use this for a client that is forked
  /// and does not `exec`: open the pair and fork before the looper exists, so that the child
  /// inherits none of the looper's descriptors.
  absl::Status AddChannel(InputChannel host_end);

  /// Returns a token for one more window on `channel`, such as a menu. That window's events share
  /// the channel's order and limits, and have `id` as their `window`. `id` must not be 0. The
  /// client gets the events only if it asks for `Extra::kWindows`. \since 0.2
  absl::StatusOr<Token> ShareChannel(Token channel, WindowId id);

  /// Closes the channel and tells its client why. The channel's windows stay until the next
  /// `SetWindows`, and swallow the input that hits them. Given a token from `ShareChannel`, it
  /// cancels what that one window holds, and the channel stays open. A `LocalChannel`'s own token
  /// gives `kFailedPrecondition`: destroy the `LocalChannel` instead.
  absl::Status RemoveChannel(Token token, std::string_view reason = "it was removed");

  /// Makes the channel a monitor, which gets a copy of a display's input, in the display's pixels.
  /// Fails if the channel has a window or is a monitor already.
  absl::Status AddMonitor(Token token, DisplayId display = kFocusedDisplay);

  /// Whether the client has finished every event that was sent to it, or has gone.
  bool IsCaughtUp(Token token) const;

  /// Reads what clients have sent. Needed only with `Waiting::kPoll`.
  void Poll();

  /// @}
  /// \name Windows and focus
  /// @{

  /// Replaces every display's windows at once, front to back. After an error nothing has changed.
  absl::Status SetWindows(std::vector<Window> windows);

  /// Asks for `token`'s window to have a display's focus. With an empty token, no window has it.
  /// The request stands until the next, and takes effect whenever the window is on that display,
  /// visible and focusable. Without a `display`, the window's own display is used and becomes the
  /// focused display, and the request follows the window if it moves to another display.
  void SetFocus(Token token, std::optional<DisplayId> display = std::nullopt);

  /// The window that has `display`'s focus now, if any has.
  Token focus(DisplayId display = kFocusedDisplay) const;

  /// The window that a touch at `point`, in the display's pixels, would go to; or an empty token.
  /// Windows with `Window::spy` are passed over. \since 0.3
  Token WindowAt(Point point, DisplayId display = kFocusedDisplay) const;

  /// Sets the display that `kFocusedDisplay` stands for. At first it is display 0.
  void SetFocusedDisplay(DisplayId display);

  /// Gives a window the input of all gamepads, except those given away by `TieDevice`, and the
  /// right to vibrate. Keys still go to the focused window. This lasts until the window is hidden
  /// or removed, or until a call with an empty `token`. If a button is down as the gamepads change
  /// windows, the old window gets a cancel. The new window is told where the sticks and triggers
  /// are, but not of the button. `kNotFound` if no visible window has the token. \since 0.2
  absl::Status SetGamepadFocus(Token token);

  /// @}
  /// \name Input
  /// @{

  /// A press with `repeat` above 0 is a device's own repeat, and is ignored.
  SendResult SendKey(const KeyEvent& event) override;

  /// Hover enter and exit are supplied where they are missing.
  SendResult SendMotion(const MotionEvent& event) override;

  /// A `GestureAction::kBegin` cancels any gesture that is under way. \since 0.2
  SendResult SendGesture(const GestureEvent& event) override;
  /// \since 0.2
  SendResult SendText(const TextEvent& event) override;
  /// \since 0.3
  SendResult SendSensor(const SensorEvent& event) override;

  void ResetDevice(DeviceId device) override;

  /// Cancels what clients hold, from one device or from all, for when the host takes over the
  /// input. Unlike after `ResetDevice`, go on sending the real releases. They reach no window.
  void CancelInput(std::optional<DeviceId> device = std::nullopt);

  /// Disabling cancels everything, and no input is delivered until it is enabled again.
  void SetEnabled(bool enabled);

  void SetKeyRepeat(std::optional<KeyRepeat> repeat);

  /// @}
  /// \name The seat: one user's cursor, keyboard state and devices
  /// @{

  /// The cursor that the seat's mice share. The dispatcher owns it. \since 0.2
  Cursor& cursor();

  /// The seat's cursor; or a separate cursor, if `TieDevice` has given the mouse to a window.
  /// \since 0.2
  Cursor* CursorFor(DeviceId mouse) override;

  /// Sets the modifiers, locks and layout. From then on the dispatcher no longer guesses them from
  /// key codes. To report the change that a key makes, in order with that key, use
  /// `DispatcherPolicy::UpdateKeyboard`. \since 0.2
  void SetKeyboardState(const KeyboardState& state);

  /// Sets the keymap for the clients that ask for `Extra::kKeyboard`. It is in XKB's text format,
  /// from 1 to `kMaxKeymap` bytes long, with no zero byte. \since 0.2
  absl::Status SetKeymap(std::string keymap);

  /// Up to 256 devices are listed to clients. A further device gives a diagnostic, and is not
  /// listed. \since 0.2
  void AddDevice(DeviceId device, const DeviceInfo& info) override;
  /// \since 0.2
  void RemoveDevice(DeviceId device) override;

  /// Ties a device to a window: all of the device's input goes there, wherever the focus and the
  /// cursor are. The tie lasts until the device or the channel is removed, or until a call with an
  /// empty `token`. A change of tie cancels what the device holds. \since 0.2
  absl::Status TieDevice(DeviceId device, Token token);

  /// Rotates a touchscreen's or a tablet's positions, until the device is removed. `area` is the
  /// part of the display that the device covers. With `k90`, the device's top left corner maps to
  /// the area's top right. A change of rotation cancels the device's touches and pen. \since 0.3
  absl::Status RotateDevice(DeviceId device, Rotation rotation, const Rect& area);

  /// The time of the user's latest input, whoever got it, for an idle timer. It is zero before any.
  /// Injected input, repeats and warps do not count. \since 0.3
  Timestamp last_activity() const;

  /// @}
  /// \name Gestures and modes
  /// @{

  /// Hands the pointers that are down in the window `from` over to the window `to`. `from` gets a
  /// cancel, and `to` gets a down for each pointer. `to` must be another visible window on the same
  /// display.
  absl::Status TransferGesture(Token from, Token to);

  /// Pilfers the pointers that are down in `token`'s window: that window keeps them, and every
  /// other window that has them gets a cancel. A `Window::spy` uses this to claim a swipe that it
  /// has recognised. `kFailedPrecondition` if the window has no pointer down.
  absl::Status PilferPointers(Token token);

  /// Turns the pointer that is down in the window `source` into a drag, and gives `source` a cancel
  /// for that pointer. Windows under the pointer then get `DragEvent`s, until
  /// `DispatcherPolicy::OnDragEnded`. Fails unless the window has exactly one pointer down and no
  /// drag is under way.
  absl::Status StartDrag(Token source);

  /// Starts or ends pointer capture. While `token`'s window has the capture, it gets the input of
  /// all mice, wherever the cursor is, except mice that are tied to a window. Only the focused
  /// display's focused window can have the capture. The capture ends by itself when that window
  /// loses the focus, or its client stops responding or disconnects.
  absl::Status SetPointerCapture(Token token, bool capture);

  void SetTouchMode(bool touch_mode, DisplayId display = kFocusedDisplay);

  /// @}
  /// \name Looking inside
  /// @{

  DispatcherState State() const;
  std::optional<ConnectionState> State(Token token) const;

  /// The dispatcher does not own `observer`: remove the observer before destroying it.
  void AddObserver(DispatcherObserver& observer);
  void RemoveObserver(DispatcherObserver& observer);

  /// Checks that an event which a client hands back matches, in every field, an event that this
  /// dispatcher sent. It needs `DispatcherOptions::signer`. Only keys, and pointers' downs and ups,
  /// are signed. The verdict does not show which client the event was sent to, or how long ago.
  /// @{
  Verdict Verify(const KeyEvent& event) const;
  Verdict Verify(const MotionEvent& event) const;
  /// @}

  /// @}

 private:
  friend class ChannelServer;
  friend class Injector;
  friend class LocalChannel;
  friend class VibratorService;

  void BeginBatch() override;
  void EndBatch() override;
  bool TakesAnyDeviceId() const override { return false; }
  Cursor& BeforePress(Cursor& cursor, DeviceId mouse) override;
  bool OfferPress(const MotionEvent& press) override;
  SendResult SendOffered(const MotionEvent& press, bool taken) override;
  SendResult SendCursorMove(MotionEvent& move) override;

  std::unique_ptr<internal::DispatcherCore> core_;
};

}  // namespace inputwire
