#pragma once

#include <map>

#include "dispatcher/delivery/connection_set.h"
#include "dispatcher/loop/context.h"
#include "dispatcher/routing/drag_router.h"
#include "dispatcher/routing/focus_router.h"
#include "dispatcher/routing/key_router.h"
#include "dispatcher/routing/pointer_router.h"
#include "dispatcher/routing/window_set.h"
#include "dispatcher/seat/motion_guard.h"

namespace inputwire::internal {

// What VibratorService needs to hear.
class VibrationHandler {
 public:
  virtual VibrationResult OnRequest(Token token, const VibrationRequest& request) = 0;

  // The client has gone, stopped responding or lost the focus.
  virtual void OnLostStanding(Token token) = 0;

 protected:
  ~VibrationHandler() = default;
};

// Holds a dispatcher's parts, and does what takes more than one of them. Call it within a turn.
class DispatcherCore final : public Connection::Owner {
 public:
  DispatcherCore(Looper& looper, const DispatcherOptions& options);

  SendResult SendKey(const KeyEvent& sent);
  SendResult SendMotion(const MotionEvent& sent);

  template <typename Event>
  SendResult Refuse(const Event& event, Problem problem) {
    Complain(KindOf(event), event.device, "refused", problem);
    return SendResult::kRefused;
  }

  // Cancels in every client. After Reset the host's streams start afresh too.
  void Cancel(const CancelScope& scope);
  void Reset(const CancelScope& scope);

  absl::Status SetWindows(std::vector<Window> list);
  void UpdateFocus();
  void SetFocusedDisplay(DisplayId display);
  absl::Status SetCapture(Token token, bool capture);
  void SetTouchMode(DisplayId display, bool touch_mode);
  absl::Status StartDrag(Token source);
  void RemoveConnection(Token token);

  Context context;
  ConnectionSet connections{context};
  WindowSet windows;
  FocusRouter focus{windows};
  KeyRouter keys{context, focus, connections};
  MotionGuard guard;
  PointerRouter pointers{windows, guard.held(), connections};
  DragRouter drag{context, windows, connections};
  bool enabled = true;
  Token capture_holder;
  VibrationHandler* vibration = nullptr;
  DeviceId last_injected_device{};

 private:
  template <typename Event>
  void Stamp(Event& event);
  SendResult Route(const MotionEvent& event);
  bool RouteToWindows(const MotionEvent& event);
  SendResult Explain(EventId id, SendResult result, std::string_view no_target);
  void Complain(EventKind kind, DeviceId device, const char* outcome, Problem problem);
  void Withdraw(Token token);
  void LoseStanding(Token token);
  void Settle();

  void OnUnsettled(Connection& connection) override { connections.MarkUnsettled(connection); }
  void OnUnhandledKey(Token token, const KeyEvent& key) override;
  void OnStoppedResponding(Token token) override;
  void OnCaptureRequest(Token token, bool capture) override;
  VibrationResult OnVibrationRequest(Token token, const VibrationRequest& request) override;

  std::map<DisplayId, bool> touch_modes_;
};

}  // namespace inputwire::internal
