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
  /// Memory for events that are queued or unfinished. Less than 64 KiB counts as 64 KiB.
  std::size_t max_bytes = std::size_t{1} << 20;
  /// Events sent and not finished. Past this they queue, though moves that may be waiting for a
  /// frame count only against other moves. It is kept within a quarter of the memory.
  std::size_t max_unfinished = 1024;
  /// An event this old starts no press, gesture or scroll.
  Duration stale_after = std::chrono::seconds(10);
};

struct DispatcherOptions {
  DispatcherPolicy* policy = nullptr;   ///< Not owned. It must outlive the dispatcher.
  const EventSigner* signer = nullptr;  ///< Likewise. Without one, nothing is signed.
  std::optional<KeyRepeat> key_repeat = KeyRepeat{};
  DeliveryOptions delivery{};
  /// With `kPoll`, ring-lane clients never wake the looper: call `Dispatcher::Poll` often.
  Waiting waiting = Waiting::kSleep;
};

/// Routes a host's input to its clients' windows, and sees it delivered. It belongs to its looper's
/// thread, never blocks, and writes each event before the call that sent it returns.
class INPUTWIRE_API Dispatcher final : public EventSink {
 public:
  /// `looper` must outlive it.
  explicit Dispatcher(Looper& looper, const DispatcherOptions& options = {});
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;

  /// Ends every channel, even if a forked child has a copy. Each client's own side then cancels
  /// what it held.
  ~Dispatcher() override;

  Looper& looper() const;

  /// \name Channels
  /// @{

  /// Registers a new channel, and returns the client's end, whose token names it from now on.
  absl::StatusOr<InputChannel> CreateChannel(const ChannelOptions& options = {});

  /// Registers the host's end of a pair that is open already. A client that is forked and does not
  /// `exec` should be started this way, before the looper exists, so that it inherits none of it.
  absl::Status AddChannel(InputChannel host_end);

  /// A token for one more window on `channel`, such as a menu. Its events share the channel's order
  /// and limits, and carry `id`, which is not 0. The client has to ask for `Extra::kWindows`.
  /// \since 0.2
  absl::StatusOr<Token> ShareChannel(Token channel, WindowId id);

  /// Closes the channel and tells its client why. Its windows stay, with no channel, until the next
  /// `SetWindows`. Given a token from `ShareChannel`, it ends just what that window holds.
  absl::Status RemoveChannel(Token token, std::string_view reason = "it was removed");

  /// Gives a channel with no window a copy of a display's input, in the display's pixels.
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

  /// Asks for `token`'s window to have a display's focus; no window, if it is empty. The request
  /// stands, and holds whenever that window is on the display, visible and focusable. With no
  /// `display` it is the window's own, which becomes the focused one, and the request follows the
  /// window from display to display.
  void SetFocus(Token token, std::optional<DisplayId> display = std::nullopt);

  /// The window that has `display`'s focus now, if any has.
  Token focus(DisplayId display = kFocusedDisplay) const;

  /// The window that a touch at `point`, in the display's pixels, would go to. Spies do not count.
  /// \since 0.3
  Token WindowAt(Point point, DisplayId display = kFocusedDisplay) const;

  /// What `kFocusedDisplay` means. At first, display 0.
  void SetFocusedDisplay(DisplayId display);

  /// Gives a window the gamepads that are not tied, and the right to vibrate, while keys stay with
  /// the focus. It lasts until the window is hidden or removed, or `token` is empty. What the
  /// gamepads hold is cancelled, and the window that gets them is told only of sticks and triggers.
  /// \since 0.2
  absl::Status SetGamepadFocus(Token token);

  /// @}
  /// \name Input
  /// @{

  /// A press with `repeat` above 0 is a device's own repeat, and is ignored.
  SendResult SendKey(const KeyEvent& event) override;

  /// Hover enter and exit are supplied where they are missing.
  SendResult SendMotion(const MotionEvent& event) override;

  /// A begin cancels any gesture that is under way. \since 0.2
  SendResult SendGesture(const GestureEvent& event) override;
  /// \since 0.2
  SendResult SendText(const TextEvent& event) override;
  /// \since 0.3
  SendResult SendSensor(const SensorEvent& event) override;

  void ResetDevice(DeviceId device) override;

  /// Cancels what clients hold, from one device or all, as the host takes over. Unlike after
  /// `ResetDevice`, the releases are still expected; they go to no window.
  void CancelInput(std::optional<DeviceId> device = std::nullopt);

  /// Disabling cancels everything, and no input is delivered until it is enabled again.
  void SetEnabled(bool enabled);

  void SetKeyRepeat(std::optional<KeyRepeat> repeat);

  /// @}
  /// \name The seat
  /// @{

  /// The one that the seat's mice share. Owned here. \since 0.2
  Cursor& cursor();

  /// The seat's, unless the mouse is tied to a window. \since 0.2
  Cursor* CursorFor(DeviceId mouse) override;

  /// States the modifiers, locks and layout, which from then on are no longer guessed from key
  /// codes. `DispatcherPolicy::UpdateKeyboard` does the same for each key, in step with it.
  /// \since 0.2
  void SetKeyboardState(const KeyboardState& state);

  /// For the clients that ask: XKB's text format, of 1 byte to `kMaxKeymap`, with no zero byte.
  /// \since 0.2
  absl::Status SetKeymap(std::string keymap);

  /// Up to 256 devices are listed. \since 0.2
  void AddDevice(DeviceId device, const DeviceInfo& info) override;
  /// \since 0.2
  void RemoveDevice(DeviceId device) override;

  /// Sends all of a device's input to one window, wherever the focus and the cursor are, until the
  /// device or the channel is removed or `token` is empty. What the device holds is cancelled.
  /// \since 0.2
  absl::Status TieDevice(DeviceId device, Token token);

  /// Turns a touchscreen's or a tablet's positions within the `area` of the display that they are
  /// stretched over, until the device is removed. With `k90`, its top left corner is the area's top
  /// right. What the device holds is cancelled. \since 0.3
  absl::Status RotateDevice(DeviceId device, Rotation rotation, const Rect& area);

  /// The time of the user's latest input, whoever got it, for an idle timer. It is zero before any.
  /// Injected input, repeats and warps do not count. \since 0.3
  Timestamp last_activity() const;

  /// @}
  /// \name Gestures and modes
  /// @{

  /// Moves the pointers that are down in `from`, which gets a cancel, to `to`, which gets downs.
  absl::Status TransferGesture(Token from, Token to);

  /// Keeps the pointers that are down in this window for it alone, and cancels them in others.
  absl::Status PilferPointers(Token token);

  /// Turns the one pointer that is down in `source` into a drag, and cancels it there. Windows
  /// under it get `DragEvent`s until `DispatcherPolicy::OnDragEnded`.
  absl::Status StartDrag(Token source);

  /// Sends all mouse input to the focused display's focused window, until it loses the focus.
  absl::Status SetPointerCapture(Token token, bool capture);

  void SetTouchMode(bool touch_mode, DisplayId display = kFocusedDisplay);

  /// @}
  /// \name Looking inside
  /// @{

  DispatcherState State() const;
  std::optional<ConnectionState> State(Token token) const;

  /// Not owned: remove it before it is destroyed.
  void AddObserver(DispatcherObserver& observer);
  void RemoveObserver(DispatcherObserver& observer);

  /// Whether an event that a client hands back is one that was sent, in every field. Keys, and
  /// pointers' downs and ups, are signed. It does not show who it was sent to, or how lately.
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
