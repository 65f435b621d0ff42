#include "dispatcher/routing/router.h"

#include <utility>

#include "absl/cleanup/cleanup.h"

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
  const Window* window =
      windows.Find(owners.OwnerOf(event.device, Source::kKeyboard, event.display).window);
  TextEvent copy = event;
  const bool delivered = window != nullptr && outlet_.Send(*window, copy);
  outlet_.SendToMonitors(event);
  return ResultOf(delivered);
}

SendResult Router::Route(const SensorEvent& event) {
  if (!enabled_) return SendResult::kNoTarget;
  const bool delivered = owners.SendToOwner(event, outlet_);
  outlet_.SendToMonitors(event);
  return ResultOf(delivered);
}

SendResult Router::Route(const GestureEvent& event) {
  if (!enabled_) return SendResult::kNoTarget;
  if (event.action == GestureAction::kBegin) {
    const Window* under =
        owners.WindowFor({event.device, Source::kMouse}, event.display, event.position);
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
      FollowsFocus(event.source) ? RouteToOwner(event) : RoutePointers(event, mouse);
  outlet_.SendToMonitors(event);
  return ResultOf(delivered);
}

PointerRouter::SoleTarget Router::SoleTargetOf(const MotionEvent& move) {
  if (!enabled_ || FollowsFocus(move.source) || owners.dragged() || outlet_.HasMonitors())
    return {};
  return pointers.SoleTargetOf(move);
}

SendResult Router::RouteInPlace(MotionEvent& move, Spot mouse, PointerRouter::SoleTarget sole) {
  if (move.source == Source::kMouse) last_mouse_ = {move.device, mouse};
  return ResultOf(pointers.SendInPlace(sole, move));
}

[[gnu::noinline]] bool Router::RouteToOwner(const MotionEvent& event) {
  return owners.SendToOwner(event, outlet_);
}

bool Router::RoutePointers(const MotionEvent& event, Spot mouse) {
  bool dragged = false;
  if (event.source == Source::kMouse) last_mouse_ = {event.device, mouse};
  if (owners.IsDragging(StreamOf(event)) && event.action != MotionAction::kScroll) {
    dragged = drag.Route(event, mouse);
    if (event.source == Source::kMouse) return dragged;
  }
  const auto [delivered, token] = pointers.Route(event);
  if (token && !event.flags.Has(EventFlag::kTied)) NoteClick(token);
  return dragged || delivered;
}

// Clicks that have not been reported may yet move the focus.
[[gnu::noinline]] void Router::NoteClick(Token token) {
  if ((clicked_.empty() && token == focus.Focus(kFocusedDisplay)) ||
      !windows.Find(token)->focusable)
    return;
  if (clicked_.empty()) context_.AfterTurn(*this);
  clicked_.push_back(token);
}

[[gnu::noinline]] void Router::Run() {
  // The next click must wait until the policy has acted on this one.
  if (std::exchange(reporting_, true)) return;
  const absl::Cleanup done = [this] { reporting_ = false; };
  while (!clicked_.empty()) {
    const Token token = clicked_.front();
    clicked_.erase(clicked_.begin());
    if (token != focus.Focus(kFocusedDisplay)) context_.policy().OnUnfocusedDown(token);
  }
}

void Router::RestateGamepads(const CancelScope& scope, std::optional<Token> window) {
  for (const HeldInput::Stream& stream : held_.streams()) {
    const MotionEvent& last = stream.last;
    if (!enabled_ || last.source != Source::kGamepad || last.flags.Has(EventFlag::kInjected) ||
        !scope.Covers(last) || (window && window != owners.OwnerOf(last).window)) {
      continue;
    }
    MotionEvent state = context_.Stamped(Restate(last, MotionAction::kMove));
    state.flags.Set(EventFlag::kTied, static_cast<bool>(owners.TieOf(state.device)));
    state.flags.Set(EventFlag::kRestated);
    state.modifiers = keyboard_.ModifiersFor(state);
    RouteToOwner(state);
  }
}

void Router::BeginDrag() {
  const auto [stream, pointer] = *owners.dragged();
  pointers.Take({stream, pointer});
  const MotionEvent& last = held_.Find(stream)->last;
  Spot spot{last.display, FindPointer(last.pointers, pointer)->position()};
  if (stream.source == Source::kMouse && last_mouse_.first == stream.device)
    spot = last_mouse_.second;
  drag.Start(last.flags, spot);
}

bool Router::MayBeTaken(StreamId stream) const {
  return enabled_ && !FollowsFocus(stream.source) && !owners.IsTaken(stream) &&
         !outlet_.IsConfined(stream.device);
}

void Router::Take(StreamId stream) {
  Cancel(CancelScope::Of(stream));
  owners.SetTaken(stream, true);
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

void Router::SetEnabled(bool enabled) {
  enabled_ = enabled;
  if (enabled) return;
  keys.StopRepeating(CancelScope());
  Cancel({});
}

}  // namespace inputwire::internal
