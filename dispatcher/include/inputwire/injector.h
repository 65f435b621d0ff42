#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "inputwire/dispatcher.h"
#include "inputwire/event_sink.h"
#include "inputwire/export.h"

namespace inputwire {

/// An injector's gamepads are numbered from 1 to this. \since 0.3
inline constexpr int kMaxInjectedGamepads = 8;

struct InjectorOptions {
  /// If set, only this owner's windows get the injected events. Other windows, monitors, and the
  /// policy's `InterceptKey` and `InterceptPress` do not see them.
  std::optional<OwnerId> owner{};
};

/// A made-up device, whose events carry `EventFlag::kInjected` and the injector's own device id.
/// Its keys do not repeat, and its modifiers are separate from the real keyboards'. Destroying an
/// injector cancels whatever it has left pressed. It checks no permission. The dispatcher must
/// outlive the injector, which belongs to the dispatcher's thread.
///
/// A send returns once the event is routed, and does not wait for the client. With an `owner`, an
/// event that would go to another owner's window gives `kNoTarget`.
class INPUTWIRE_API Injector final : public EventSink {
 public:
  explicit Injector(Dispatcher& dispatcher, const InjectorOptions& options = {});
  Injector(const Injector&) = delete;
  Injector& operator=(const Injector&) = delete;
  ~Injector() override;

  DeviceId device() const;

  SendResult SendKey(const KeyEvent& event) override;
  SendResult SendMotion(const MotionEvent& event) override;
  /// \since 0.2
  SendResult SendGesture(const GestureEvent& event) override;
  /// \since 0.2
  SendResult SendText(const TextEvent& event) override;
  /// \since 0.3
  SendResult SendSensor(const SensorEvent& event) override;

  /// Resets the injector's own device, and ignores `device`. The injector's gamepads are not reset.
  void ResetDevice(DeviceId device) override;

  /// Plugs in a further device, "Injected gamepad N", and returns the id that clients see. `pad` is
  /// the number, from 1 to `kMaxInjectedGamepads`, by which the other calls name the gamepad. The
  /// gamepad stays until it is unplugged or the injector is destroyed. With an `owner`, only
  /// clients that have a window of that owner hear of it.
  ///
  /// Fails with `kInvalidArgument` if an argument is out of range, `kAlreadyExists` if `pad` is
  /// plugged in already, or `kResourceExhausted` if the dispatcher's injectors have 16 gamepads
  /// between them. \since 0.3
  absl::StatusOr<DeviceId> PlugGamepad(int pad, DisplayId display = kFocusedDisplay);

  /// Cancels the gamepad's buttons and axes, and tells clients that it has gone. `UnplugGamepad`,
  /// `SetGamepadButton` and `SetGamepadAxes` give `kNotFound` for a gamepad that is not plugged in.
  /// \since 0.3
  absl::Status UnplugGamepad(int pad);

  /// As `VirtualGamepad::SetButton`. \since 0.3
  absl::StatusOr<SendResult> SetGamepadButton(int pad, KeyCode button, bool pressed);

  /// As `VirtualGamepad::SetAxes`. \since 0.3
  absl::StatusOr<SendResult> SetGamepadAxes(int pad, const Axes& changed);

  /// Calls `done` from the looper once clients have finished every event that this injector has
  /// sent so far. Otherwise `done` gets the reason: `kDeadlineExceeded` after `timeout`,
  /// `kUnavailable` if one of those clients has gone, or `kDataLoss` if one of them had input
  /// dropped. A new call replaces an earlier wait, whose `done` is not called. `done` may destroy
  /// the injector.
  void WhenFinished(std::function<void(absl::Status)> done,
                    Duration timeout = std::chrono::seconds(5));

 private:
  void BeginBatch() override;
  void EndBatch() override;
  bool OfferPress(const MotionEvent& press) override;
  SendResult SendOffered(const MotionEvent& press, bool taken) override;

  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
