#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <tuple>

#include "absl/status/statusor.h"
#include "inputwire/consumer.h"
#include "inputwire/export.h"

namespace inputwire {

/// An event is valid only during its callback. When the callback returns, the receiver finishes the
/// event: it tells the host that the event is done with. A callback may use the receiver's consumer
/// and vibrator, but must not destroy the receiver or call its `Dispatch` or `Frame`.
///
/// An exception from a callback passes through `Dispatch` or `Frame` to their caller. The event
/// counts as unhandled. Later events wait for the next call, and `fd()` becomes readable to prompt
/// that call.
struct ReceiverOptions {
  /// Returns whether the client handled the key. An unhandled key goes back to the host, which may
  /// have a use for it.
  std::function<bool(const KeyEvent&)> on_key{};
  std::function<void(const MotionBatch&)> on_motion{};
  std::function<void(const FocusEvent&)> on_focus{};
  std::function<void(const CaptureEvent&)> on_capture{};
  std::function<void(const DragEvent&)> on_drag{};
  std::function<void(const TouchModeEvent&)> on_touch_mode{};
  std::function<void(const DroppedEvent&)> on_dropped{};
  /// Called once, as the last callback, after all that was down has been cancelled.
  std::function<void(const absl::Status&)> on_disconnect{};
  /// For this long after each `Frame`, the client counts as drawing, and moves wait for the next
  /// `Frame`.
  Duration frame_timeout = std::chrono::milliseconds(50);
  ConsumerOptions consumer{};
  /// Setting one of these callbacks asks the host for that kind of event.
  /// \since 0.2
  /// @{
  std::function<void(const GestureEvent&)> on_gesture{};
  std::function<void(const TextEvent&)> on_text{};
  std::function<void(const KeymapEvent&)> on_keymap{};
  std::function<void(const KeyboardEvent&)> on_keyboard{};
  std::function<void(const DeviceEvent&)> on_device{};
  std::function<void(const GeometryEvent&)> on_geometry{};
  /// @}
  /// Setting one of these callbacks also asks the host for that kind of event.
  /// \since 0.3
  /// @{
  std::function<void(const GamepadFocusEvent&)> on_gamepad_focus{};
  std::function<void(const SensorEvent&)> on_sensor{};
  /// @}
};

namespace internal {

/// A callback for each kind of event.
inline constexpr std::tuple kCallbacks{
    &ReceiverOptions::on_key,      &ReceiverOptions::on_motion,
    &ReceiverOptions::on_focus,    &ReceiverOptions::on_capture,
    &ReceiverOptions::on_drag,     &ReceiverOptions::on_touch_mode,
    &ReceiverOptions::on_dropped,  &ReceiverOptions::on_gesture,
    &ReceiverOptions::on_text,     &ReceiverOptions::on_keymap,
    &ReceiverOptions::on_keyboard, &ReceiverOptions::on_device,
    &ReceiverOptions::on_geometry, &ReceiverOptions::on_gamepad_focus,
    &ReceiverOptions::on_sensor};

}  // namespace internal

/// A client's end of a channel: one descriptor to poll, and callbacks. While the client is drawing,
/// moves wait for its next `Frame`; otherwise `Dispatch` delivers them at once. Use it from one
/// thread at a time.
class INPUTWIRE_API InputReceiver {
 public:
  static absl::StatusOr<InputReceiver> Create(InputChannel client_end, ReceiverOptions options);

  InputReceiver(InputReceiver&&) noexcept;
  InputReceiver& operator=(InputReceiver&&) noexcept;
  ~InputReceiver();

  /// Call `Dispatch` when this descriptor is readable. The receiver owns it.
  int fd() const;

  /// Waits up to `timeout` for input, and calls back with what there is. Returns false once the
  /// channel has ended. With `Waiting::kPoll` on the ring lane it never waits.
  bool Dispatch(Duration timeout = Duration::zero());

  /// Calls back with all that is due for a frame at `frame_time`, resampled. It needs no `Dispatch`
  /// before it. Returns false once the channel has ended.
  bool Frame(Timestamp frame_time);

  /// When `Dispatch` has to be called if no `Frame` comes first. It then delivers the moves that
  /// were waiting for a frame, or the real position in place of a resampler's prediction. The
  /// result is `kNever` if there is neither, and no move can be waiting unread. `fd()` becomes
  /// readable at that time, unless the options have `Waiting::kPoll` or a `clock`.
  Timestamp wake_time() const;

  /// The consumer inside, for changing settings and making requests. Do not read or finish events
  /// with it.
  InputConsumer& consumer();
  Vibrator& vibrator() { return consumer().vibrator(); }

 private:
  class Impl;
  explicit InputReceiver(std::unique_ptr<Impl> impl);
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
