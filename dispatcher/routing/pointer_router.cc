#include "dispatcher/routing/pointer_router.h"

#include <algorithm>
#include <bit>

#include "dispatcher/routing/placement.h"

namespace inputwire::internal {
namespace {

// Cuts an event down to one window's pointers. Its first is a down and its last an up, and what
// the others do is only a move to it.
void Split(MotionEvent& event, PointerIds own) {
  KeepPointers(event.pointers, own);
  const bool down = event.action == MotionAction::kPointerDown;
  if (!down && event.action != MotionAction::kPointerUp) return;
  if ((own & IdBit(event.action_pointer)) == 0) {
    event.action = MotionAction::kMove;
    event.action_pointer = {};
    event.flags.Set(EventFlag::kCanceled, false);
  } else if (std::has_single_bit(own)) {
    const bool canceled = event.flags.Has(EventFlag::kCanceled);
    event.action = down       ? MotionAction::kDown
                   : canceled ? MotionAction::kCancel
                              : MotionAction::kUp;
  }
}

}  // namespace

PointerRouter::Routed PointerRouter::Route(const MotionEvent& event) {
  Gesture& gesture = GestureOf(StreamOf(event));
  if (const Window* window = StaysOver(gesture, event))
    return {Send(gesture.targets[0], *window, event)};
  return Decide(gesture, event);
}

[[gnu::noinline]] PointerRouter::Routed PointerRouter::Decide(Gesture& gesture,
                                                              const MotionEvent& event) {
  if (event.action == MotionAction::kScroll) return {Scroll(gesture, event)};
  if (IsCaptured(event) && MissesTheCapture(gesture)) {
    return {RouteSinceCapture(gesture, event)};
  }
  switch (event.action) {
    case MotionAction::kDown:
      return Begin(gesture, event);
    case MotionAction::kPointerDown:
      if (gesture.active) AddPointer(gesture, event);
      break;
    case MotionAction::kMove:
      if (event.pointers.size() == 1) Slip(gesture, event);
      break;
    case MotionAction::kHoverEnter:
    case MotionAction::kHoverMove:
      Hit(event, event.pointers[0].position());
      Retarget(gesture, event);
      break;
    case MotionAction::kPointerUp:
    case MotionAction::kUp:
    case MotionAction::kCancel:
      return {Lift(gesture, event)};
    default:
      break;
  }
  return {SendToAll(gesture, event)};
}

// The one window that a hover was over, if it still is, and nothing about that has changed.
const Window* PointerRouter::StaysOver(const Gesture& gesture, const MotionEvent& event) {
  if (event.action != MotionAction::kHoverMove || gesture.targets.size() != 1 || gesture.active ||
      owners_.ClaimantOf(event.device, event.source)) {
    return nullptr;
  }
  const Target& target = gesture.targets[0];
  const Point point = event.pointers[0].position();
  const Window* front = windows_.Front(event.display, point);
  const bool stays = front != nullptr && front->token == target.token &&
                     target.down_time == Timestamp() &&
                     windows_.Obscurity(*front, point) == target.flags;
  return stays && !front->spy ? front : nullptr;
}

[[gnu::noinline]] const Window* PointerRouter::Hit(const MotionEvent& event, Point point) {
  hits_.clear();
  const Window* hit = owners_.WindowFor(StreamOf(event), event.display, point, &hits_);
  if (hit == nullptr) return nullptr;
  hits_.push_back(hit);
  if (hits_.size() > 1) std::rotate(hits_.begin(), hits_.end() - 1, hits_.end());
  return hit;
}

bool PointerRouter::IsHit(const Target& target) const {
  return std::any_of(hits_.begin(), hits_.end(),
                     [&](const Window* hit) { return hit->token == target.token; });
}

PointerRouter::Target PointerRouter::MakeTarget(const Window& window, Point point) const {
  return {.token = window.token,
          .spy = window.spy,
          .splits = window.split_touch,
          .flags = windows_.Obscurity(window, point),
          .transform = *window.transform};
}

void PointerRouter::LeaveAllButThoseUnder(const MotionEvent& down) {
  Hit(down, down.pointers[0].position());
  LeaveAllButHits(GestureOf(StreamOf(down)), down);
}

[[gnu::noinline]] void PointerRouter::LeaveAllButHits(Gesture& gesture, const MotionEvent& event) {
  std::erase_if(gesture.targets, [&](const Target& target) {
    if (IsHit(target)) return false;
    const HeldInput::Stream* before = held_.Find(gesture.stream);
    if (!event.buttons.empty()) {
      outlet_.Cancel(target.token, CancelScope::Of(gesture.stream));
    } else if (before != nullptr && before->phase == HeldInput::Phase::kHover) {
      // At the old position, since the new one is another window's business.
      MotionEvent exit = Restate(before->last, MotionAction::kHoverExit);
      MakeAlongWith(event, exit);
      Send(target, exit);
    }
    return true;
  });
}

// Makes hits_ the targets of a pointer that is not down yet.
[[gnu::noinline]] void PointerRouter::Retarget(Gesture& gesture, const MotionEvent& event) {
  const auto is_same = [](const Target& target, const Window* hit) {
    return target.token == hit->token;
  };
  std::vector<Target>& targets = gesture.targets;
  if (!std::equal(targets.begin(), targets.end(), hits_.begin(), hits_.end(), is_same)) {
    LeaveAllButHits(gesture, event);
    targets.resize(hits_.size());
  }
  for (std::size_t i = 0; i < hits_.size(); ++i)
    targets[i] = MakeTarget(*hits_[i], event.pointers[0].position());
}

void PointerRouter::Refresh() {
  for (const HeldInput::Stream& stream : held_.streams()) {
    if (stream.phase != HeldInput::Phase::kHover || FollowsFocus(stream.last.source)) continue;
    Gesture& gesture = GestureOf(StreamOf(stream.last));
    const MotionEvent state = PresentState(stream);
    earlier_targets_ = gesture.targets;
    Hit(state, state.pointers[0].position());
    Retarget(gesture, state);
    for (const Target& target : gesture.targets) {
      const Target* earlier = FindTarget(earlier_targets_, target.token);
      if (earlier == nullptr || earlier->transform != target.transform) Send(target, state);
    }
  }
}

// A move to where the stream's pointers are, made now.
MotionEvent PointerRouter::PresentState(const HeldInput::Stream& stream) {
  const bool hovers = stream.phase == HeldInput::Phase::kHover;
  MotionEvent state = context_.Stamped(
      Restate(stream.last, hovers ? MotionAction::kHoverMove : MotionAction::kMove));
  if (!hovers) KeepPointers(state.pointers, stream.down);
  state.buttons = stream.buttons;
  state.flags.Set(EventFlag::kTied, static_cast<bool>(owners_.TieOf(state.device)));
  state.modifiers = keyboard_.ModifiersFor(state);
  return state;
}

[[gnu::noinline]] PointerRouter::Routed PointerRouter::Begin(Gesture& gesture,
                                                             const MotionEvent& event) {
  const Window* hit = Hit(event, event.pointers[0].position());
  Retarget(gesture, event);
  gesture.active = true;
  Routed routed;
  for (Target& target : gesture.targets) {
    target.down = IdBit(event.pointers[0].id);
    target.down_time = event.time;
    if (!Send(target, event)) continue;
    routed.delivered = true;
    if (!target.spy) routed.went_down_in = target.token;
  }
  if (!owners_.ClaimantOf(event.device, event.source)) SendOutside(event, hit);
  return routed;
}

[[gnu::noinline]] void PointerRouter::AddPointer(Gesture& gesture, const MotionEvent& event) {
  const Point point = FindPointer(event.pointers, event.action_pointer)->position();
  const PointerIds added = IdBit(event.action_pointer);
  const Window* hit = Hit(event, point);
  const auto pilfers = [&](const Window* window) {
    const Target* target = FindTarget(gesture.targets, window->token);
    return target != nullptr && target->pilfering;
  };
  const auto first =
      std::find_if(gesture.targets.begin(), gesture.targets.end(),
                   [](const Target& target) { return !target.spy && target.down != 0; });
  if (first != gesture.targets.end()) {
    const Window* touched = windows_.Find(first->token);
    const bool splits = touched != nullptr ? touched->split_touch : first->splits;
    const bool joins = hit == nullptr || !splits || event.source == Source::kMouse;
    const bool shut_out =
        !joins && !hit->split_touch && FindTarget(gesture.targets, hit->token) == nullptr;
    if (hit != nullptr && (joins || shut_out)) hits_.erase(hits_.begin());
    if (joins && touched != nullptr) hits_.insert(hits_.begin(), touched);
    if (joins && touched == nullptr) first->down |= added;
  }
  const bool exclusive = std::any_of(hits_.begin(), hits_.end(), pilfers);
  for (const Window* window : hits_) {
    if (exclusive && !pilfers(window)) continue;
    Target* target = FindTarget(gesture.targets, window->token);
    if (target == nullptr) target = &gesture.targets.emplace_back(MakeTarget(*window, point));
    if (target->down == 0) target->down_time = event.time;
    target->down |= added;
    target->flags.Set(windows_.Obscurity(*window, point));
  }
}

[[gnu::noinline]] bool PointerRouter::Lift(Gesture& gesture, const MotionEvent& event) {
  if (event.action == MotionAction::kUp && event.source != Source::kTouchscreen) {
    Hit(event, event.pointers[0].position());
    for (Target& target : gesture.targets)
      target.flags.Set(EventFlag::kPointerLeft, !IsHit(target));
  }
  const bool delivered = SendToAll(gesture, event);
  if (event.action != MotionAction::kPointerUp) {
    for (Target& target : gesture.targets) {
      target.down = 0;
      target.flags.Set(EventFlag::kPointerLeft, false);
    }
    gesture.active = false;
    return delivered;
  }
  for (Target& target : gesture.targets) target.down &= ~IdBit(event.action_pointer);
  // A window whose last pointer has lifted hears no more, not even of buttons.
  std::erase_if(gesture.targets, [&](const Target& target) {
    if (target.down != 0 || target.pilfering) return false;
    if (!event.buttons.empty()) outlet_.Cancel(target.token, CancelScope::Of(gesture.stream));
    return true;
  });
  return delivered;
}

// To the pressed windows, or else to those under the pointer. A stop goes where its scroll went.
[[gnu::noinline]] bool PointerRouter::Scroll(Gesture& gesture, const MotionEvent& event) {
  const bool stops = event.flags.Has(EventFlag::kScrollStop);
  earlier_targets_.swap(gesture.scrolled);
  std::vector<Target>& targets = gesture.scrolled;
  targets.clear();
  if (stops) targets = earlier_targets_;
  if (targets.empty()) {
    std::copy_if(gesture.targets.begin(), gesture.targets.end(), std::back_inserter(targets),
                 [](const Target& target) { return target.down != 0; });
  }
  if (targets.empty()) {
    const Point point = event.pointers[0].position();
    Hit(event, point);
    for (const Window* window : hits_) targets.push_back(MakeTarget(*window, point));
  }
  // Like a hover's exit, since the new position may be another window's business.
  const auto stop_where_it_was = [&](ScrollSource source) {
    MotionEvent stop = event.flags.Has(EventFlag::kScrollStop) ? event : ScrollStop(event, source);
    stop.pointers[0].x = gesture.scrolled_at.x;
    stop.pointers[0].y = gesture.scrolled_at.y;
    if (stop.source == Source::kMouse) stop.cursor = gesture.scrolled_at;
    return stop;
  };
  const HeldInput::Stream* before = held_.Find(gesture.stream);
  const ScrollSource unstopped = before != nullptr ? before->scrolling : ScrollSource::kWheel;
  for (const Target& earlier : earlier_targets_) {
    const bool goes_on = stops || (event.scroll_source == unstopped &&
                                   FindTarget(targets, earlier.token) != nullptr);
    if (goes_on) continue;
    MotionEvent stop = stop_where_it_was(unstopped);
    stop.flags.Set(EventFlag::kCanceled);
    Send({.token = earlier.token}, stop);
  }
  if (!stops || earlier_targets_.empty()) gesture.scrolled_at = event.pointers[0].position();
  const MotionEvent& scroll = stops ? stop_where_it_was(event.scroll_source) : event;
  bool delivered = false;
  for (const Target& target : targets) {
    delivered |=
        Send({.token = target.token, .flags = target.flags, .down_time = target.down_time}, scroll);
  }
  if (stops || event.scroll_source == ScrollSource::kWheel) targets.clear();
  return delivered;
}

void PointerRouter::Abandon(const CancelScope& scope) {
  std::erase_if(gestures_, [&](const Gesture& gesture) { return scope.Covers(gesture.stream); });
}

void PointerRouter::Forget(Token token) {
  const auto is_it = [&](const Target& target) { return target.token == token; };
  for (Gesture& gesture : gestures_) {
    std::erase_if(gesture.targets, is_it);
    std::erase_if(gesture.scrolled, is_it);
  }
}

void PointerRouter::SendOutside(const MotionEvent& event, const Window* hit) {
  for (const Window& window : windows_.all()) {
    if (&window == hit) return;
    if (!window.watch_outside || !window.visible || window.display != event.display ||
        std::find(hits_.begin(), hits_.end(), &window) != hits_.end()) {
      continue;
    }
    MotionEvent outside = Restate(event, MotionAction::kOutside);
    if (hit != nullptr && hit->owner == window.owner) {
      Send({.token = window.token, .down_time = event.time}, outside);
    } else {
      outside.pointers[0] = {event.pointers[0].id, event.pointers[0].tool};
      outside.cursor = {};
      outside.edges = {};
      outlet_.Send(window, outside);
    }
  }
}

[[gnu::noinline, gnu::flatten]] bool PointerRouter::SendToAll(const Gesture& gesture,
                                                              const MotionEvent& event) {
  bool delivered = false;
  for (const Target& target : gesture.targets) {
    if (!gesture.active || target.down != 0) delivered |= Send(target, event);
  }
  return delivered;
}

bool PointerRouter::Send(const Target& target, const MotionEvent& event) {
  const Window* window = windows_.Find(target.token);
  return window != nullptr && Send(target, *window, event);
}

bool PointerRouter::Send(const Target& target, const Window& window, const MotionEvent& event) {
  MotionEvent& local = in_window_;
  CopyMotion(event, local);
  const bool of_contact = event.action <= MotionAction::kPointerUp;
  if (of_contact || (target.down != 0 && (target.down & IdsOf(event.pointers)) != 0)) {
    Split(local, target.down);
    if (local.pointers.empty()) return false;
  }
  local.down_time = target.down_time;
  local.flags.Set(target.flags);
  local.flags.Set(EventFlag::kCaptured,
                  IsCaptured(event) && target.token == owners_.capture_holder());
  local.window_transform = *window.transform;
  Place(local.window_transform, local.pointers);
  return outlet_.Send(window, local);
}

PointerRouter::Target* PointerRouter::FindTarget(std::vector<Target>& targets, Token token) {
  for (Target& target : targets) {
    if (target.token == token) return &target;
  }
  return nullptr;
}

PointerRouter::Gesture& PointerRouter::GestureOf(StreamId stream) {
  for (Gesture& gesture : gestures_) {
    if (gesture.stream == stream) return gesture;
  }
  return gestures_.emplace_back(Gesture{stream});
}

}  // namespace inputwire::internal
