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
  /// Only this owner's windows get its events: no others, no monitors, and no `InterceptKey`.
  std::optional<OwnerId> owner{};
};

/// A made-up device, whose events carry `EventFlag::kInjected` and its own device id. Its keys do
/// not repeat, and its modifiers are its own. Destroying it cancels what it holds. It checks no
/// permission. The dispatcher must outlive it, and it belongs to that thread.
///
/// A send returns once the event is routed. `kNoTarget` covers another owner's window too.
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

  /// Resets this injector's device, whichever is named, and none of its gamepads.
  void ResetDevice(DeviceId device) override;

  /// Plugs in a further device, "Injected gamepad N", and returns the id that clients see. `pad` is
  /// this injector's own number for it. It stays until it is unplugged or the injector is
  /// destroyed. With an `owner`, only clients that have a window of that owner hear of it.
  ///
  /// Fails with `kInvalidArgument`, `kAlreadyExists`, or `kResourceExhausted` if the dispatcher's
  /// injectors have 16 between them. \since 0.3
  absl::StatusOr<DeviceId> PlugGamepad(int pad, DisplayId display = kFocusedDisplay);

  /// Cancels what the gamepad holds, and tells clients that it has gone. This and the next two give
  /// `kNotFound` for a gamepad that is not plugged in. \since 0.3
  absl::Status UnplugGamepad(int pad);

  /// As `VirtualGamepad::SetButton`. \since 0.3
  absl::StatusOr<SendResult> SetGamepadButton(int pad, KeyCode button, bool pressed);

  /// As `VirtualGamepad::SetAxes`. \since 0.3
  absl::StatusOr<SendResult> SetGamepadAxes(int pad, const Axes& changed);

  /// Calls `done` from the looper when clients have finished all that was sent so far, or with why
  /// they did not: `kDeadlineExceeded`, `kUnavailable` if one has gone, or `kDataLoss` if one had
  /// input dropped. It replaces an earlier wait, whose `done` is not called. `done` may destroy the
  /// injector.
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
