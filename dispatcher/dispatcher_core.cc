#include "dispatcher/dispatcher_core.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {

DispatcherCore::DispatcherCore(Looper& looper, const DispatcherOptions& options)
    : context(looper, options, [this] { Settle(); }) {}

template <typename Event>
void DispatcherCore::Stamp(Event& event) {
  event.id = context.NextId();
  if (event.time == Timestamp()) event.time = context.now();
  event.display = focus.Resolve(event.display);
  event.flags.Set(EventFlag::kInjected, event.device < DeviceId{0});
  event.signature.reset();
}

SendResult DispatcherCore::SendKey(const KeyEvent& sent) {
  if (const Problem problem = Validate(sent)) return Refuse(sent, problem);
  if (sent.action == KeyAction::kDown && sent.repeat > 0) return SendResult::kTaken;
  if (const Problem problem = keys.Misfit(sent)) return Refuse(sent, problem);
  KeyEvent event = sent;
  event.repeat = 0;
  Stamp(event);
  return Explain(event.id, keys.Route(event, enabled), "no client's window has the focus");
}

SendResult DispatcherCore::SendMotion(const MotionEvent& sent) {
  if (const Problem problem = Validate(sent)) return Refuse(sent, problem);
  MotionEvent event = sent;
  Stamp(event);
  event.modifiers.Set(keys.ModifiersFor(event.device));
  event.merged = 0;
  event.window_transform = {};
  if (!FollowsFocus(event.source)) Place(event.display_transform, event.pointers);
  if (event.source == Source::kMouse) event.cursor = event.pointers[0].position();

  const MotionGuard::Finding finding = guard.Inspect(event);
  if (finding.reset_stream) {
    Complain(KindOf(sent), sent.device, "cancels its gesture", finding.problem);
    Reset(CancelScope::Of(StreamOf(event)));
    if (!finding.pass) return SendResult::kRefused;
    event.id = context.NextId();
  } else if (!finding.pass) {
    return finding.problem != nullptr ? Refuse(sent, finding.problem) : SendResult::kNoTarget;
  }
  if (finding.missing) {
    MotionEvent supplied = guard.Supply(*finding.missing, event);
    supplied.id = event.id;
    Route(supplied);
    event.id = context.NextId();
  }
  return Route(event);
}

SendResult DispatcherCore::Route(const MotionEvent& event) {
  for (DispatcherObserver* observer : context.observers()) observer->OnMotion(event);
  SendResult result = SendResult::kNoTarget;
  if (context.IsStale(event.time) &&
      (StartsSomething(event.action) || event.action == MotionAction::kHoverMove)) {
    result = SendResult::kStale;
  } else if (enabled) {
    if (RouteToWindows(event)) result = SendResult::kRouted;
    connections.SendToMonitors(event);
  }
  guard.Track(event);
  return Explain(event.id, result, "no client's window is there, or its gesture was cancelled");
}

bool DispatcherCore::RouteToWindows(const MotionEvent& event) {
  if (FollowsFocus(event.source)) {
    const Window* window = focus.FocusedWindow(event.display);
    MotionEvent copy = event;
    return window != nullptr && connections.Send(*window, copy);
  }
  if (drag.Owns(StreamOf(event))) return drag.Route(event);
  const auto [delivered, token] = pointers.Route(event);
  if (token && token != focus.Focus(kFocusedDisplay) && windows.Find(token)->focusable) {
    context.Notify(
        [touched = token](DispatcherPolicy& policy) { policy.OnUnfocusedDown(touched); });
  }
  return delivered;
}

SendResult DispatcherCore::Explain(EventId id, SendResult result, std::string_view no_target) {
  if (result == SendResult::kRouted) return result;
  if (result == SendResult::kStale) no_target = "it was stale when the host sent it";
  if (result == SendResult::kTaken) no_target = "the host took the key";
  context.ObserveDrop({}, id, enabled ? no_target : "the dispatcher is disabled");
  return result;
}

void DispatcherCore::Complain(EventKind kind, DeviceId device, const char* outcome,
                              Problem problem) {
  std::string message = absl::StrCat(kind.Describe(), " from device ", static_cast<int>(device),
                                     " ", outcome, ": ", problem);
  context.ObserveDrop({}, context.NextId(), message);
  context.Diagnose(Culprit::kHost, std::move(message));
}

void DispatcherCore::Cancel(const CancelScope& scope) {
  keys.Withhold(scope);
  pointers.Abandon(scope);
  drag.Cancel(scope);
  connections.CancelEverywhere(scope);
}

void DispatcherCore::Reset(const CancelScope& scope) {
  Cancel(scope);
  keys.Forget(scope);
  guard.Forget(scope);
}

absl::Status DispatcherCore::SetWindows(std::vector<Window> list) {
  absl::StatusOr<WindowSet> next = WindowSet::Create(std::move(list));
  if (!next.ok()) return next.status();
  for (const Window& window : next->all()) {
    if (connections.IsMonitor(window.token)) {
      return absl::InvalidArgumentError("window \"" + SafeText(window.title) +
                                        "\": token is a monitor's");
    }
  }
  const WindowSet before = std::exchange(windows, std::move(*next));
  for (const Window& was : before.all()) {
    const Window* is = windows.Find(was.token);
    if (is == nullptr || (was.visible && !is->visible) || is->display != was.display)
      Withdraw(was.token);
  }
  for (const Window& is : windows.all()) {
    const Window* was = before.Find(is.token);
    if (was == nullptr || was->display != is.display) {
      const auto mode = touch_modes_.find(is.display);
      connections.Send(is.token,
                       TouchModeEvent{.touch_mode = mode != touch_modes_.end() && mode->second});
    }
    if (was != nullptr && was->owner != is.owner) connections.CancelConfined(is.token);
    if (Connection* connection = connections.Find(is.token)) connection->SetTimeout(is.timeout);
  }
  for (DispatcherObserver* observer : context.observers()) observer->OnWindowsChanged();
  UpdateFocus();
  return absl::OkStatus();
}

// Takes every pointer away from a window.
void DispatcherCore::Withdraw(Token token) {
  pointers.Forget(token);
  drag.Forget(token);
  connections.Cancel(token, {.keys = false, .focused_motions = false});
}

void DispatcherCore::UpdateFocus() {
  const std::vector<FocusRouter::Change> changes = focus.Update();
  // Every loss comes before any gain, since a window may be moving between displays.
  for (const auto& [display, from, to] : changes) {
    keys.StopRepeating(display);
    LoseStanding(from);
    connections.Cancel(from, {.pointers = false});
    connections.Send(from, FocusEvent{.display = display});
  }
  for (const auto& [display, from, to] : changes) connections.Send(to, keys.FocusGained(display));
  if (changes.empty()) return;
  for (DispatcherObserver* observer : context.observers()) observer->OnFocusChanged();
}

void DispatcherCore::SetFocusedDisplay(DisplayId display) {
  const DisplayId before = focus.Resolve(kFocusedDisplay);
  if (display < DisplayId{0} || display == before) return;
  keys.StopRepeating(before);
  LoseStanding(focus.Focus(before));
  focus.SetFocusedDisplay(display);
  for (DispatcherObserver* observer : context.observers()) observer->OnFocusChanged();
}

// Ends what only the client in front of the user may do.
void DispatcherCore::LoseStanding(Token token) {
  SetCapture(token, false).IgnoreError();
  if (vibration != nullptr) vibration->OnLostStanding(token);
}

absl::Status DispatcherCore::SetCapture(Token token, bool capture) {
  if (capture && (connections.Find(token) == nullptr || token != focus.Focus(kFocusedDisplay))) {
    return absl::FailedPreconditionError("only the focused window can capture the pointer");
  }
  if (!token || capture == (token == capture_holder)) return absl::OkStatus();
  capture_holder = capture ? token : Token();
  pointers.SetCapture(capture_holder);
  connections.Send(token, CaptureEvent{.captured = capture});
  context.Notify([holder = capture_holder](DispatcherPolicy& policy) {
    policy.OnPointerCaptureChanged(holder);
  });
  return absl::OkStatus();
}

void DispatcherCore::SetTouchMode(DisplayId display, bool touch_mode) {
  if (std::exchange(touch_modes_[display], touch_mode) == touch_mode) return;
  for (const Window& window : windows.all()) {
    if (window.display == display)
      connections.Send(window.token, TouchModeEvent{.touch_mode = touch_mode});
  }
}

absl::Status DispatcherCore::StartDrag(Token source) {
  if (drag.active()) return absl::FailedPreconditionError("a drag is under way already");
  const std::optional<PointerRouter::Contact> contact = pointers.LoneContact(source);
  if (!source || !contact)
    return absl::FailedPreconditionError("the window does not have just one pointer down");
  if (connections.IsConfined(contact->stream.device))
    return absl::PermissionDeniedError("a confined injector cannot drag");
  Cancel(CancelScope::Of(contact->stream));
  drag.Start(*contact, guard.held().Find(contact->stream)->last);
  return absl::OkStatus();
}

void DispatcherCore::RemoveConnection(Token token) {
  connections.Remove(token);
  Withdraw(token);
  LoseStanding(token);
}

void DispatcherCore::Settle() {
  while (std::optional<ConnectionSet::Failure> failure = connections.Settle()) {
    if (absl::IsInvalidArgument(failure->reason)) {
      context.Diagnose(Culprit::kClient,
                       absl::StrCat("\"", SafeText(connections.Find(failure->token)->name()),
                                    "\" is disconnected: ", failure->reason.message()));
    }
    RemoveConnection(failure->token);
    context.Notify([gone = std::move(*failure)](DispatcherPolicy& policy) {
      policy.OnDisconnected(gone.token, gone.reason);
    });
  }
}

// A client in the background could otherwise keep keys, and set off shortcuts when it likes; and a
// confined injector must not reach them at all.
void DispatcherCore::OnUnhandledKey(Token token, const KeyEvent& key) {
  if (token == focus.Focus(key.display) && !connections.IsConfined(key.device))
    context.NotifyUnhandled(token, key);
}

// A hung client must not keep the mouse from the user, any more than a motor running.
void DispatcherCore::OnStoppedResponding(Token token) { LoseStanding(token); }

void DispatcherCore::OnCaptureRequest(Token token, bool capture) {
  context.Notify([this, token, capture](DispatcherPolicy& policy) {
    const Context::Turn turn(context);
    const Connection* connection = connections.Find(token);
    const bool eligible =
        connection != nullptr && connection->responding() && token == focus.Focus(kFocusedDisplay);
    if (capture && !(eligible && policy.AllowPointerCapture(token))) return;
    SetCapture(token, capture).IgnoreError();
  });
}

VibrationResult DispatcherCore::OnVibrationRequest(Token token, const VibrationRequest& request) {
  return vibration != nullptr ? vibration->OnRequest(token, request) : VibrationResult::kNoVibrator;
}

}  // namespace inputwire::internal
