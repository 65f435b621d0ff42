#pragma once

#include "dispatcher/delivery/connection_set.h"
#include "dispatcher/entrance/admission.h"
#include "dispatcher/loop/context.h"
#include "dispatcher/roster.h"
#include "dispatcher/routing/router.h"
#include "dispatcher/routing/scene.h"
#include "dispatcher/seat/tied_cursors.h"

namespace inputwire::internal {

// What VibratorService needs to hear.
class VibrationHandler {
 public:
  virtual VibrationResult OnRequest(Token channel, const VibrationRequest& request) = 0;

  // The client has gone or stopped responding.
  virtual void OnLostStanding(Token channel) = 0;

  // The focus, the gamepads' focus or a tie may have changed.
  virtual void OnOwnersChanged() = 0;

 protected:
  ~VibrationHandler() = default;
};

// Holds a dispatcher's parts, and joins delivery back to the others. Call it within a turn.
class DispatcherCore final : public Connection::Owner {
 public:
  DispatcherCore(EventSink& sink, Looper& looper, const DispatcherOptions& options);

  Cursor& CursorFor(DeviceId mouse);
  void ResetDevice(DeviceId device);
  void RemoveDevice(DeviceId device);
  void Cancel(const CancelScope& scope);
  void CancelInput(std::optional<DeviceId> device);
  void Tie(DeviceId device, Token window);

  DeviceId NextInjectedDevice() {
    return last_injected_device = DeviceId{static_cast<int>(last_injected_device) - 1};
  }

  // Takes a channel's token, or a further window's.
  void RemoveConnection(Token token);

  // Whether one of the channel's windows has the focused display's focus.
  bool HasFocus(Token channel) const {
    return connections.ChannelOf(router.focus.Focus(kFocusedDisplay)) == channel;
  }

  Context context;
  ConnectionSet connections{context};
  Cursor cursor;
  Keyboard keyboard{context};
  MotionGuard guard;
  Router router{context, keyboard, guard.held(), connections};
  Scene scene{context, keyboard, guard, router, connections, [this] { OnOwnersChanged(); }};
  Admission admission{context, keyboard, guard, router, cursor};
  Roster roster{context, connections, router.owners};
  VibrationHandler* vibration = nullptr;
  DeviceId last_injected_device{};

 private:
  void OnOwnersChanged();
  void RetryCapture(Token channel);
  void Settle();
  void Disconnect(const ConnectionSet::Failure& failure);

  void OnUnsettled(Connection& connection) override { connections.MarkUnsettled(connection); }
  void OnAnnounced(Connection& connection) override { roster.TellEverything(connection); }
  void OnOverflow(Token channel) override;
  void OnUnhandledKey(Token window, const KeyEvent& key) override;
  void OnStoppedResponding(Token channel) override;
  void OnRespondingAgain(Token channel) override { RetryCapture(channel); }
  void OnCaptureRequest(Token channel, bool capture) override;
  VibrationResult OnVibrationRequest(Token channel, const VibrationRequest& request) override;

  TiedCursors tied_cursors_;
  // Channels that asked for it while they lacked the focus, or were not responding.
  std::vector<Token> awaiting_capture_;
};

}  // namespace inputwire::internal
