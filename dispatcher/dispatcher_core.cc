#include "dispatcher/dispatcher_core.h"

#include "absl/strings/str_cat.h"
#include "dispatcher/seat/cursor_core.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

std::vector<Token> WindowsOf(const Connection& connection) {
  std::vector<Token> tokens;
  for (const std::unique_ptr<Recipient>& window : connection.windows()) {
    if (window->token) tokens.push_back(window->token);
  }
  return tokens;
}

}  // namespace

DispatcherCore::DispatcherCore(EventSink& sink, Looper& looper, const DispatcherOptions& options)
    : context(looper, ConnectionSet::Bounded(options), [this] { Settle(); }),
      cursor(sink),
      tied_cursors_(sink, cursor) {}

Cursor& DispatcherCore::CursorFor(DeviceId mouse) {
  return router.owners.TieOf(mouse) ? tied_cursors_.For(mouse) : cursor;
}

void DispatcherCore::ResetDevice(DeviceId device) {
  CursorFor(device).Remove(device);
  admission.Reset({.device = device});
}

void DispatcherCore::RemoveDevice(DeviceId device) {
  ResetDevice(device);
  roster.RemoveDevice(device);
  Tie(device, {});
  tied_cursors_.Free(device);
  admission.rotations.Forget(device);
}

void DispatcherCore::CancelInput(std::optional<DeviceId> device) {
  if (device) CursorCore::Of(CursorFor(*device)).CancelPartOf(*device);
  Cancel({.device = device});
}

void DispatcherCore::Cancel(const CancelScope& scope) {
  router.Cancel(scope);
  admission.CancelTaken(scope);
}

void DispatcherCore::Tie(DeviceId device, Token window) {
  if (router.owners.TieOf(device) == window) return;
  // A mouse that changes cursors starts afresh. The device's other releases are still expected.
  if (CursorCore& old = CursorCore::Of(CursorFor(device)); old.Knows(device)) {
    old.Remove(device);
    admission.Reset(CancelScope::Of({device, Source::kMouse}));
  }
  keyboard.ForgetLocksOf(device);
  scene.Tie(device, window, [&] { roster.TellEveryone(device); });
}

void DispatcherCore::RemoveConnection(Token token) {
  const Connection& connection = *connections.Find(token);
  const bool is_channel = token == connection.token();
  const std::vector<Token> windows = is_channel ? WindowsOf(connection) : std::vector{token};
  if (is_channel) {
    connections.Remove(token);
    std::erase(awaiting_capture_, token);
    if (vibration != nullptr) vibration->OnLostStanding(token);
  }
  for (const Token window : windows) {
    for (const DeviceId device : router.owners.TiedTo(window)) Tie(device, {});
    scene.Dismiss(window);
  }
  if (is_channel) return;
  connections.Remove(token);
  OnOwnersChanged();
}

void DispatcherCore::OnOwnersChanged() {
  roster.TellOfConfined();
  if (vibration != nullptr) vibration->OnOwnersChanged();
  RetryCapture(connections.ChannelOf(router.focus.Focus(kFocusedDisplay)));
}

void DispatcherCore::RetryCapture(Token channel) {
  if (std::erase(awaiting_capture_, channel) != 0) OnCaptureRequest(channel, true);
}

[[gnu::flatten]] void DispatcherCore::Settle() {
  while (std::optional<ConnectionSet::Failure> failure = connections.Settle()) Disconnect(*failure);
}

[[gnu::noinline]] void DispatcherCore::Disconnect(const ConnectionSet::Failure& failure) {
  if (absl::IsInvalidArgument(failure.reason)) {
    context.Diagnose(Culprit::kClient,
                     absl::StrCat("\"", SafeText(connections.Find(failure.token)->name()),
                                  "\" is disconnected: ", failure.reason.message()));
  }
  RemoveConnection(failure.token);
  context.Notify([failure](DispatcherPolicy& policy) {
    policy.OnDisconnected(failure.token, failure.reason);
  });
}

// A stick that is held still sends nothing more, and would stay at the rest that the cancel gave
// it.
void DispatcherCore::OnOverflow(Token channel) {
  context.Notify([this, channel](DispatcherPolicy& /*policy*/) {
    const Context::Turn turn(context);
    const Connection* connection = connections.Find(channel);
    if (connection == nullptr) return;
    for (const Token window : WindowsOf(*connection)) router.RestateGamepads({}, window);
  });
}

// A client in the background could otherwise keep keys, and set off shortcuts when it likes; and a
// confined injector must not reach them at all.
void DispatcherCore::OnUnhandledKey(Token window, const KeyEvent& key) {
  if (window == router.focus.Focus(key.display) && !connections.IsConfined(key.device)) {
    context.NotifyUnhandled(window, key);
  }
}

// A hung client must not keep the mouse from the user, any more than a motor running.
void DispatcherCore::OnStoppedResponding(Token channel) {
  const Token holder = router.owners.capture_holder();
  if (connections.ChannelOf(holder) == channel) scene.EndCapture(holder);
  if (vibration != nullptr) vibration->OnLostStanding(channel);
}

void DispatcherCore::OnCaptureRequest(Token channel, bool capture) {
  context.NotifyForClient([this, channel, capture](DispatcherPolicy& policy) {
    const Context::Turn turn(context);
    const Token window = router.focus.Focus(kFocusedDisplay);
    const Connection* connection = connections.Find(channel);
    std::erase(awaiting_capture_, channel);
    if (!capture) {
      if (HasFocus(channel)) scene.EndCapture(window);
    } else if (HasFocus(channel) && connection->responding()) {
      if (policy.AllowPointerCapture(window)) scene.GrantCapture(window).IgnoreError();
    } else if (connection != nullptr) {
      awaiting_capture_.push_back(channel);
    }
  });
}

VibrationResult DispatcherCore::OnVibrationRequest(Token channel, const VibrationRequest& request) {
  return vibration != nullptr ? vibration->OnRequest(channel, request)
                              : VibrationResult::kNoVibrator;
}

}  // namespace inputwire::internal
