#include "dispatcher/routing/router.h"

namespace inputwire::internal {
namespace {

SendResult ResultOf(bool delivered) {
  return delivered ? SendResult::kRouted : SendResult::kNoTarget;
}

}  // namespace

SendResult Router::Route(KeyEvent& event) {
  const SendResult result = keys.Route(event, enabled_);
  OnModifiersChanged();
  return result;
}

void Router::OnModifiersChanged() {
  keys.TellState();
  drag.Refresh();
}

SendResult Router::Route(const TextEvent& event) {
  if (!enabled_) return SendResult::kNoTarget;
  const Window* window = focus.TargetOf(event);
  TextEvent copy = event;
  const bool delivered = window != nullptr && outlet_.Send(*window, copy);
  outlet_.SendToMonitors(event);
  return ResultOf(delivered);
}

SendResult Router::Route(const GestureEvent& event) {
  if (!enabled_) return SendResult::kNoTarget;
  if (event.action == GestureAction::kBegin) {
    const Token claimant = pointers.Claimant(event.device, Source::kMouse);
    const Window* under =
        claimant ? windows.FindVisible(claimant) : windows.Hit(event.display, event.position);
    gesture_target_ = under != nullptr ? under->token : Token();
  }
  bool delivered = false;
  if (const Window* window = windows.Find(gesture_target_)) {
    GestureEvent local = event;
    local.position = Place(*window->transform, event.position);
    delivered = outlet_.Send(*window, local);
  }
  if (event.action == GestureAction::kEnd) gesture_target_ = {};
  outlet_.SendToMonitors(event);
  return ResultOf(delivered);
}

SendResult Router::Route(const MotionEvent& event, Spot mouse) {
  if (!enabled_) return SendResult::kNoTarget;
  const bool delivered =
      FollowsFocus(event.source) ? RouteToFocus(event) : RoutePointers(event, mouse);
  outlet_.SendToMonitors(event);
  return ResultOf(delivered);
}

[[gnu::noinline]] bool Router::RouteToFocus(const MotionEvent& event) {
  const Window* window = focus.TargetOf(event);
  MotionEvent copy = focus.ForTarget(event);
  return window != nullptr && outlet_.Send(*window, copy);
}

bool Router::RoutePointers(const MotionEvent& event, Spot mouse) {
  bool dragged = false;
  if (event.source == Source::kMouse) last_mouse_ = {event.device, mouse};
  if (drag.Owns(StreamOf(event)) && event.action != MotionAction::kScroll) {
    dragged = drag.Route(event, mouse);
    if (event.source == Source::kMouse) return dragged;
  }
  const auto [delivered, token] = pointers.Route(event);
  if (token && !event.flags.Has(EventFlag::kTied)) NoteClick(token);
  return dragged || delivered;
}

[[gnu::noinline]] void Router::NoteClick(Token token) {
  if (token == focus.Focus(kFocusedDisplay) || !windows.Find(token)->focusable) return;
  if (clicked_.empty()) context_.AfterTurn(*this);
  clicked_.push_back(token);
}

[[gnu::noinline]] void Router::Run() {
  while (!clicked_.empty()) {
    const Token token = clicked_.front();
    clicked_.erase(clicked_.begin());
    context_.policy().OnUnfocusedDown(token);
  }
}

void Router::RestateGamepads(Token token) {
  for (const HeldInput::Stream& stream : held_.streams()) {
    const MotionEvent& last = stream.last;
    if (!enabled_ || last.source != Source::kGamepad || last.flags.Has(EventFlag::kInjected))
      continue;
    MotionEvent state = Restate(last, MotionAction::kMove);
    state.flags.Set(EventFlag::kTied, static_cast<bool>(ties.Of(state.device)));
    state.modifiers = keyboard_.ModifiersFor(state);
    const Window* window = focus.TargetOf(state);
    if (window == nullptr || window->token != token) continue;
    state = context_.Stamped(focus.ForTarget(state));
    outlet_.Send(*window, state);
  }
}

absl::Status Router::StartDrag(Token source) {
  if (drag.active()) return absl::FailedPreconditionError("a drag is under way already");
  const std::optional<PointerRouter::Contact> contact = pointers.LoneContact(source);
  if (!source || !contact) {
    return absl::FailedPreconditionError("the window does not have just one pointer down");
  }
  const auto [stream, pointer] = *contact;
  if (outlet_.IsConfined(stream.device)) {
    return absl::PermissionDeniedError("a confined injector cannot drag");
  }
  pointers.Take(*contact);
  const MotionEvent& last = held_.Find(stream)->last;
  Spot spot{last.display, FindPointer(last.pointers, pointer)->position()};
  if (stream.source == Source::kMouse) {
    if (last_mouse_.first == stream.device) spot = last_mouse_.second;
    pointers.EndPress(stream);
  }
  drag.Start(*contact, last.flags, spot);
  return absl::OkStatus();
}

void Router::Cancel(const CancelScope& scope) {
  keys.Withhold(scope);
  pointers.Abandon(scope);
  drag.Cancel(scope);
  if (held_.gesture() && scope.Covers(*held_.gesture())) gesture_target_ = {};
  outlet_.CancelEverywhere(scope);
}

void Router::Withdraw(Token token) {
  pointers.Forget(token);
  drag.Forget(token);
  if (token == gesture_target_) gesture_target_ = {};
  outlet_.Cancel(token, CancelScope::OfPointers());
}

void Router::CancelTied(Token token) {
  for (const DeviceId device : ties.TiedTo(token)) outlet_.Cancel(token, {.device = device});
}

// By device, since the events of both kinds are flagged as tied there.
void Router::CancelUntiedGamepads(Token token) {
  const auto cancel = [&](const auto& held) {
    if (held.source != Source::kGamepad || ties.Of(held.device)) return;
    outlet_.Cancel(token, {.gestures = false, .device = held.device, .source = Source::kGamepad});
  };
  for (const Keyboard::Held& key : keyboard_.held()) cancel(key.down);
  for (const HeldInput::Stream& stream : held_.streams()) cancel(stream.last);
}

void Router::SetEnabled(bool enabled) {
  enabled_ = enabled;
  if (enabled) return;
  keys.StopRepeating(CancelScope());
  Cancel({});
}

}  // namespace inputwire::internal
