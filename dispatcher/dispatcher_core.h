#pragma once

#include <map>

#include "dispatcher/delivery/connection_set.h"
#include "dispatcher/loop/context.h"
#include "dispatcher/routing/router.h"
#include "dispatcher/routing/scene.h"
#include "dispatcher/seat/admission.h"
#include "dispatcher/seat/roster.h"

namespace inputwire::internal {

// What VibratorService needs to hear.
class VibrationHandler {
 public:
  virtual VibrationResult OnRequest(Token channel, const VibrationRequest& request) = 0;

  // The client has gone or stopped responding.
  virtual void OnLostStanding(Token channel) = 0;

  // One of its windows has lost the focus, or a device that was tied to it.
  virtual void OnLostClaim(Token channel) = 0;

  // A device has been tied or untied.
  virtual void OnTiesChanged() = 0;

 protected:
  ~VibrationHandler() = default;
};

// Holds a dispatcher's parts, and joins delivery back to the others. Call it within a turn.
class DispatcherCore final : public Connection::Owner {
 public:
  DispatcherCore(EventSink& sink, Looper& looper, const DispatcherOptions& options);

  Cursor& CursorFor(DeviceId mouse);
  void ResetDevice(DeviceId device);
  void Tie(DeviceId device, Token window);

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
  Scene scene{context, guard, router, connections, [this](Token window) { LoseClaim(window); }};
  Admission admission{context, keyboard, guard, router, cursor};
  Roster roster{context, connections, router.ties};
  VibrationHandler* vibration = nullptr;
  DeviceId last_injected_device{};

 private:
  void LoseClaim(Token window);
  void Settle();
  void Disconnect(const ConnectionSet::Failure& failure);

  void OnUnsettled(Connection& connection) override { connections.MarkUnsettled(connection); }
  void OnAnnounced(Connection& connection) override { roster.TellEverything(connection); }
  void OnOverflow(Token channel) override;
  void OnUnhandledKey(Token window, const KeyEvent& key) override;
  void OnStoppedResponding(Token channel) override;
  void OnCaptureRequest(Token channel, bool capture) override;
  VibrationResult OnVibrationRequest(Token channel, const VibrationRequest& request) override;

  EventSink& sink_;
  std::map<DeviceId, Cursor> tied_cursors_;  // Never erased, since one may be in a call.
};

}  // namespace inputwire::internal
