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
  if (const SoleTarget sole = SoleTargetOf(event)) return {Send(*sole.target, *sole.window, event)};
  return Decide(StrokeOf(StreamOf(event)), event);
}

[[gnu::noinline]] PointerRouter::Routed PointerRouter::Decide(Stroke& stroke,
                                                              const MotionEvent& event) {
  if (event.action == MotionAction::kScroll) return {Scroll(stroke, event)};
  if (IsCaptured(event) && MissesTheCapture(stroke)) {
    return {RouteSinceCapture(stroke, event)};
  }
  switch (event.action) {
    case MotionAction::kDown:
      return Begin(stroke, event);
    case MotionAction::kPointerDown:
      if (stroke.active) AddPointer(stroke, event);
      break;
    case MotionAction::kMove:
      if (event.pointers.size() == 1) Slip(stroke, event);
      break;
    case MotionAction::kHoverEnter:
    case MotionAction::kHoverMove:
      Hit(event, event.pointers[0].position());
      Retarget(stroke, event);
      break;
    case MotionAction::kPointerUp:
    case MotionAction::kUp:
    case MotionAction::kCancel:
      return {Lift(stroke, event)};
    default:
      break;
  }
  return {SendToAll(stroke, event)};
}

PointerRouter::SoleTarget PointerRouter::SoleTargetOf(const MotionEvent& event) {
  if (!kShortWays || event.flags.Has(EventFlag::kTied) || IsCaptured(event)) return {};
  const Stroke& stroke = StrokeOf(StreamOf(event));
  if (stroke.targets.size() != 1) return {};
  const Target& target = stroke.targets[0];
  if (event.action == MotionAction::kHoverMove) return {&target, StaysOver(target, event)};
  if (event.action == MotionAction::kMove) return {&target, StaysPressed(target, event)};
  return {};
}

// The target's window, if the hover is still over it alone, and nothing about that has changed.
const Window* PointerRouter::StaysOver(const Target& target, const MotionEvent& hover) const {
  const Point point = hover.pointers[0].position();
  const Window* front = windows_.Front(hover.display, point);
  const bool stays = front != nullptr && front->token == target.token &&
                     target.down_time == Timestamp() &&
                     windows_.Obscurity(*front, point) == target.flags;
  return stays && !front->spy ? front : nullptr;
}

// The target's window, if it has all of the move's pointers and lets none slip away.
const Window* PointerRouter::StaysPressed(const Target& target, const MotionEvent& move) const {
  if (target.down != IdsOf(move.pointers)) return nullptr;
  const Window* window = windows_.Find(target.token);
  return window != nullptr && !window->slippery ? window : nullptr;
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
  LeaveAllButHits(StrokeOf(StreamOf(down)), down);
}

[[gnu::noinline]] void PointerRouter::LeaveAllButHits(Stroke& stroke, const MotionEvent& event) {
  std::erase_if(stroke.targets, [&](const Target& target) {
    if (IsHit(target)) return false;
    const HeldInput::Stream* before = held_.Find(stroke.stream);
    if (!event.buttons.empty()) {
      outlet_.Cancel(target.token, CancelScope::Of(stroke.stream));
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
[[gnu::noinline]] void PointerRouter::Retarget(Stroke& stroke, const MotionEvent& event) {
  const auto is_same = [](const Target& target, const Window* hit) {
    return target.token == hit->token;
  };
  std::vector<Target>& targets = stroke.targets;
  if (!std::equal(targets.begin(), targets.end(), hits_.begin(), hits_.end(), is_same)) {
    LeaveAllButHits(stroke, event);
    targets.resize(hits_.size());
  }
  for (std::size_t i = 0; i < hits_.size(); ++i)
    targets[i] = MakeTarget(*hits_[i], event.pointers[0].position());
}

void PointerRouter::Refresh() {
  for (const HeldInput::Stream& stream : held_.streams()) {
    if (stream.phase != HeldInput::Phase::kHover || FollowsFocus(stream.last.source)) continue;
    Stroke& stroke = StrokeOf(StreamOf(stream.last));
    const MotionEvent state = PresentState(stream);
    earlier_targets_ = stroke.targets;
    Hit(state, state.pointers[0].position());
    Retarget(stroke, state);
    for (const Target& target : stroke.targets) {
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

[[gnu::noinline]] PointerRouter::Routed PointerRouter::Begin(Stroke& stroke,
                                                             const MotionEvent& event) {
  const Window* hit = Hit(event, event.pointers[0].position());
  Retarget(stroke, event);
  stroke.active = true;
  Routed routed;
  for (Target& target : stroke.targets) {
    target.down = IdBit(event.pointers[0].id);
    target.down_time = event.time;
    if (!Send(target, event)) continue;
    routed.delivered = true;
    if (!target.spy) routed.went_down_in = target.token;
  }
  if (!owners_.ClaimantOf(event.device, event.source)) SendOutside(event, hit);
  return routed;
}

[[gnu::noinline]] void PointerRouter::AddPointer(Stroke& stroke, const MotionEvent& event) {
  const Point point = FindPointer(event.pointers, event.action_pointer)->position();
  const PointerIds added = IdBit(event.action_pointer);
  const Window* hit = Hit(event, point);
  const auto pilfers = [&](const Window* window) {
    const Target* target = FindTarget(stroke.targets, window->token);
    return target != nullptr && target->pilfering;
  };
  const auto first =
      std::find_if(stroke.targets.begin(), stroke.targets.end(),
                   [](const Target& target) { return !target.spy && target.down != 0; });
  if (first != stroke.targets.end()) {
    const Window* touched = windows_.Find(first->token);
    const bool splits = touched != nullptr ? touched->split_touch : first->splits;
    const bool joins = hit == nullptr || !splits || event.source == Source::kMouse;
    const bool shut_out =
        !joins && !hit->split_touch && FindTarget(stroke.targets, hit->token) == nullptr;
    if (hit != nullptr && (joins || shut_out)) hits_.erase(hits_.begin());
    if (joins && touched != nullptr) hits_.insert(hits_.begin(), touched);
    if (joins && touched == nullptr) first->down |= added;
  }
  const bool exclusive = std::any_of(hits_.begin(), hits_.end(), pilfers);
  for (const Window* window : hits_) {
    if (exclusive && !pilfers(window)) continue;
    Target* target = FindTarget(stroke.targets, window->token);
    if (target == nullptr) target = &stroke.targets.emplace_back(MakeTarget(*window, point));
    if (target->down == 0) target->down_time = event.time;
    target->down |= added;
    target->flags.Set(windows_.Obscurity(*window, point));
  }
}

[[gnu::noinline]] bool PointerRouter::Lift(Stroke& stroke, const MotionEvent& event) {
  if (event.action == MotionAction::kUp && event.source != Source::kTouchscreen) {
    Hit(event, event.pointers[0].position());
    for (Target& target : stroke.targets) target.flags.Set(EventFlag::kPointerLeft, !IsHit(target));
  }
  const bool delivered = SendToAll(stroke, event);
  if (event.action != MotionAction::kPointerUp) {
    for (Target& target : stroke.targets) {
      target.down = 0;
      target.flags.Set(EventFlag::kPointerLeft, false);
    }
    stroke.active = false;
    return delivered;
  }
  for (Target& target : stroke.targets) target.down &= ~IdBit(event.action_pointer);
  // A window whose last pointer has lifted hears no more, not even of buttons.
  std::erase_if(stroke.targets, [&](const Target& target) {
    if (target.down != 0 || target.pilfering) return false;
    if (!event.buttons.empty()) outlet_.Cancel(target.token, CancelScope::Of(stroke.stream));
    return true;
  });
  return delivered;
}

// To the pressed windows, or else to those under the pointer. A stop goes where its scroll went.
[[gnu::noinline]] bool PointerRouter::Scroll(Stroke& stroke, const MotionEvent& event) {
  const bool stops = event.flags.Has(EventFlag::kScrollStop);
  earlier_targets_.swap(stroke.scrolled);
  std::vector<Target>& targets = stroke.scrolled;
  targets.clear();
  if (stops) targets = earlier_targets_;
  if (targets.empty()) {
    std::copy_if(stroke.targets.begin(), stroke.targets.end(), std::back_inserter(targets),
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
    stop.pointers[0].x = stroke.scrolled_at.x;
    stop.pointers[0].y = stroke.scrolled_at.y;
    if (stop.source == Source::kMouse) stop.cursor = stroke.scrolled_at;
    return stop;
  };
  const HeldInput::Stream* before = held_.Find(stroke.stream);
  const ScrollSource unstopped = before != nullptr ? before->scrolling : ScrollSource::kWheel;
  for (const Target& earlier : earlier_targets_) {
    const bool goes_on = stops || (event.scroll_source == unstopped &&
                                   FindTarget(targets, earlier.token) != nullptr);
    if (goes_on) continue;
    MotionEvent stop = stop_where_it_was(unstopped);
    stop.flags.Set(EventFlag::kCanceled);
    Send({.token = earlier.token}, stop);
  }
  if (!stops || earlier_targets_.empty()) stroke.scrolled_at = event.pointers[0].position();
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
  std::erase_if(strokes_, [&](const Stroke& stroke) { return scope.Covers(stroke.stream); });
}

void PointerRouter::Forget(Token token) {
  const auto is_it = [&](const Target& target) { return target.token == token; };
  for (Stroke& stroke : strokes_) {
    std::erase_if(stroke.targets, is_it);
    std::erase_if(stroke.scrolled, is_it);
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

[[gnu::noinline, gnu::flatten]] bool PointerRouter::SendToAll(const Stroke& stroke,
                                                              const MotionEvent& event) {
  bool delivered = false;
  for (const Target& target : stroke.targets) {
    if (!stroke.active || target.down != 0) delivered |= Send(target, event);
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
  const bool captured = IsCaptured(event) && target.token == owners_.capture_holder();
  return Hand(target, window, local, captured);
}

bool PointerRouter::Hand(const Target& target, const Window& window, MotionEvent& event,
                         bool captured) {
  event.down_time = target.down_time;
  event.flags.Set(target.flags);
  event.flags.Set(EventFlag::kCaptured, captured);
  event.window_transform = *window.transform;
  Place(event.window_transform, event.pointers);
  return outlet_.Send(window, event);
}

PointerRouter::Target* PointerRouter::FindTarget(std::vector<Target>& targets, Token token) {
  for (Target& target : targets) {
    if (target.token == token) return &target;
  }
  return nullptr;
}

PointerRouter::Stroke& PointerRouter::StrokeOf(StreamId stream) {
  for (Stroke& stroke : strokes_) {
    if (stroke.stream == stream) return stroke;
  }
  return strokes_.emplace_back(Stroke{stream});
}

}  // namespace inputwire::internal
