#include "dispatcher/routing/pointer_router.h"

#include <algorithm>
#include <bit>

namespace inputwire::internal {
namespace {

PointerId LowestId(PointerIds ids) { return static_cast<PointerId>(std::countr_zero(ids)); }

// The stream's last event, with only the pointers that are still down.
MotionEvent PresentState(const HeldInput::Stream& stream, EventId id, Timestamp now) {
  MotionEvent state = Restate(stream.last, MotionAction::kMove);
  KeepPointers(state.pointers, stream.down);
  state.id = id;
  state.time = std::max(now, state.time);
  state.buttons = stream.buttons;
  return state;
}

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
    case MotionAction::kScroll: {
      const Point point = event.pointers[0].position();
      Hit(event, point);
      bool delivered = false;
      for (const Window* window : hits_) delivered |= Send(MakeTarget(*window, point), event);
      return {delivered};
    }
    default:
      break;
  }
  const bool delivered = SendToAll(gesture, event);
  if (event.action == MotionAction::kPointerUp) {
    for (Target& target : gesture.targets) target.down &= ~IdBit(event.action_pointer);
    // A window whose last pointer has lifted hears no more, not even of buttons.
    std::erase_if(gesture.targets, [&](const Target& target) {
      if (target.down != 0 || target.pilfering) return false;
      if (!event.buttons.empty()) outlet_.Cancel(target.token, CancelScope::Of(gesture.stream));
      return true;
    });
  } else if (event.action == MotionAction::kUp || event.action == MotionAction::kCancel) {
    for (Target& target : gesture.targets) target.down = 0;
    gesture.active = false;
  }
  return {delivered};
}

const Window* PointerRouter::Hit(const MotionEvent& event, Point point) {
  hits_.clear();
  const Window* hit =
      IsCaptured(event) ? windows_.Find(capture_) : windows_.Hit(event.display, point, &hits_);
  if (hit != nullptr) hits_.insert(hits_.begin(), hit);
  return hit;
}

PointerRouter::Target PointerRouter::MakeTarget(const Window& window, Point point) const {
  return {.token = window.token, .spy = window.spy, .flags = windows_.Obscurity(window, point)};
}

// Makes hits_ the targets of a pointer that is not down yet.
void PointerRouter::Retarget(Gesture& gesture, const MotionEvent& event) {
  for (const Target& target : gesture.targets) {
    if (std::any_of(hits_.begin(), hits_.end(),
                    [&](const Window* hit) { return hit->token == target.token; })) {
      continue;
    }
    const HeldInput::Stream* before = held_.Find(gesture.stream);
    if (!event.buttons.empty()) {
      outlet_.Cancel(target.token, CancelScope::Of(gesture.stream));
    } else if (before != nullptr && before->phase == HeldInput::Phase::kHover) {
      // At the old position, since the new one is another window's business.
      MotionEvent exit = Restate(before->last, MotionAction::kHoverExit);
      exit.id = event.id;
      exit.time = event.time;
      Send(target, exit);
    }
  }
  gesture.targets.clear();
  for (const Window* window : hits_)
    gesture.targets.push_back(MakeTarget(*window, event.pointers[0].position()));
}

PointerRouter::Routed PointerRouter::Begin(Gesture& gesture, const MotionEvent& event) {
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
  if (!IsCaptured(event)) SendOutside(event, hit);
  return routed;
}

void PointerRouter::AddPointer(Gesture& gesture, const MotionEvent& event) {
  const Point point = FindPointer(event.pointers, event.action_pointer)->position();
  const Window* hit = Hit(event, point);
  const auto first =
      std::find_if(gesture.targets.begin(), gesture.targets.end(),
                   [](const Target& target) { return !target.spy && target.down != 0; });
  if (const Window* touched =
          first != gesture.targets.end() ? windows_.Find(first->token) : nullptr) {
    const bool joins = hit == nullptr || !touched->split_touch || event.source == Source::kMouse;
    const bool shut_out = !joins && !hit->split_touch && FindTarget(gesture, hit->token) == nullptr;
    if (hit != nullptr && (joins || shut_out)) hits_.erase(hits_.begin());
    if (joins) hits_.insert(hits_.begin(), touched);
  }
  const auto pilfers = [&](const Window* window) {
    const Target* target = FindTarget(gesture, window->token);
    return target != nullptr && target->pilfering;
  };
  const bool exclusive = std::any_of(hits_.begin(), hits_.end(), pilfers);
  for (const Window* window : hits_) {
    if (exclusive && !pilfers(window)) continue;
    Target* target = FindTarget(gesture, window->token);
    if (target == nullptr) target = &gesture.targets.emplace_back(MakeTarget(*window, point));
    if (target->down == 0) target->down_time = event.time;
    target->down |= IdBit(event.action_pointer);
    target->flags.Set(windows_.Obscurity(*window, point));
  }
}

void PointerRouter::Slip(Gesture& gesture, const MotionEvent& event) {
  for (Target& target : gesture.targets) {
    const Window* from = target.spy || target.down == 0 ? nullptr : windows_.Find(target.token);
    if (from == nullptr || !from->slippery || IsCaptured(event)) continue;
    const Point point = event.pointers[0].position();
    const Window* to = windows_.Hit(event.display, point);
    if (to == nullptr || !to->token || FindTarget(gesture, to->token) != nullptr) return;
    outlet_.Cancel(target.token, CancelScope::Of(gesture.stream));
    target = MakeTarget(*to, point);
    Introduce(target, IdBit(event.pointers[0].id), Restate(event, MotionAction::kMove));
    return;
  }
}

// Gives a window the downs and presses of a gesture that is under way.
void PointerRouter::Introduce(Target& target, PointerIds ids, MotionEvent state) {
  if (target.down == 0) target.down_time = state.time;
  state.action = MotionAction::kPointerDown;
  for (ids &= ~target.down; ids != 0; ids &= ids - 1) {
    state.action_pointer = LowestId(ids);
    target.down |= IdBit(state.action_pointer);
    Send(target, state);
  }
  state.action = MotionAction::kButtonPress;
  for (Buttons left = state.buttons; !left.empty(); left.Set(BitOf(state.action_button), false)) {
    state.action_button = FirstOf(left);
    Send(target, state);
  }
}

bool PointerRouter::Transfer(Token from, const Window& to, EventId id, Timestamp now) {
  bool any = false;
  for (Gesture& gesture : gestures_) {
    const Target* source = FindTarget(gesture, from);
    if (source == nullptr || source->down == 0) continue;
    const PointerIds ids = source->down;
    const MotionEvent state = PresentState(*held_.Find(gesture.stream), id, now);
    gesture.targets.erase(gesture.targets.begin() + (source - gesture.targets.data()));
    outlet_.Cancel(from, CancelScope::Of(gesture.stream));
    Target* target = FindTarget(gesture, to.token);
    if (target == nullptr) {
      target = &gesture.targets.emplace_back(
          MakeTarget(to, FindPointer(state.pointers, LowestId(ids))->position()));
    }
    Introduce(*target, ids, state);
    any = true;
  }
  return any;
}

bool PointerRouter::Pilfer(Token token, EventId id, Timestamp now) {
  bool any = false;
  for (Gesture& gesture : gestures_) {
    Target* thief = FindTarget(gesture, token);
    if (thief == nullptr || thief->down == 0) continue;
    thief->pilfering = true;
    const PointerIds taken = thief->down;
    MotionEvent lift = PresentState(*held_.Find(gesture.stream), id, now);
    lift.action = MotionAction::kPointerUp;
    lift.flags.Set(EventFlag::kCanceled);
    for (Target& victim : gesture.targets) {
      if (victim.token == token) continue;
      if ((victim.down & ~taken) == 0) {
        outlet_.Cancel(victim.token, CancelScope::Of(gesture.stream));
        victim.down = 0;
      }
      while ((victim.down & taken) != 0) {
        lift.action_pointer = LowestId(victim.down & taken);
        Send(victim, lift);
        victim.down &= ~IdBit(lift.action_pointer);
      }
    }
    std::erase_if(gesture.targets, [](const Target& target) { return target.down == 0; });
    any = true;
  }
  return any;
}

std::optional<PointerRouter::Contact> PointerRouter::LoneContact(Token token) const {
  std::optional<Contact> contact;
  for (const Gesture& gesture : gestures_) {
    for (const Target& target : gesture.targets) {
      if (target.token != token || target.down == 0) continue;
      if (contact || !std::has_single_bit(target.down)) return std::nullopt;
      contact = {gesture.stream, LowestId(target.down)};
    }
  }
  return contact;
}

void PointerRouter::SetCapture(Token holder) {
  capture_ = holder;
  for (Gesture& gesture : gestures_) {
    if (!holder || gesture.stream.source != Source::kMouse) continue;
    std::erase_if(gesture.targets, [&](const Target& target) {
      if (target.token != holder) outlet_.Cancel(target.token, CancelScope::Of(gesture.stream));
      return target.token != holder;
    });
  }
}

void PointerRouter::Abandon(const CancelScope& scope) {
  std::erase_if(gestures_, [&](const Gesture& gesture) { return scope.Covers(gesture.stream); });
}

void PointerRouter::Forget(Token token) {
  for (Gesture& gesture : gestures_) {
    std::erase_if(gesture.targets, [&](const Target& target) { return target.token == token; });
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

bool PointerRouter::SendToAll(const Gesture& gesture, const MotionEvent& event) {
  bool delivered = false;
  for (const Target& target : gesture.targets) {
    if (!gesture.active || target.down != 0) delivered |= Send(target, event);
  }
  return delivered;
}

bool PointerRouter::Send(const Target& target, const MotionEvent& event) {
  const Window* window = windows_.Find(target.token);
  if (window == nullptr) return false;
  MotionEvent local = event;
  const bool of_contact = event.action <= MotionAction::kPointerUp;
  if (of_contact || (target.down & IdsOf(event.pointers)) != 0) Split(local, target.down);
  if (local.pointers.empty()) return false;
  local.down_time = target.down_time;
  local.flags.Set(target.flags);
  local.flags.Set(EventFlag::kCaptured, IsCaptured(event));
  local.window_transform = *window->transform;
  Place(local.window_transform, local.pointers);
  return outlet_.Send(*window, local);
}

PointerRouter::Target* PointerRouter::FindTarget(Gesture& gesture, Token token) {
  for (Target& target : gesture.targets) {
    if (target.token == token) return &target;
  }
  return nullptr;
}

PointerRouter::Gesture& PointerRouter::GestureOf(StreamId stream) {
  for (Gesture& gesture : gestures_) {
    if (gesture.stream == stream) return gesture;
  }
  return gestures_.emplace_back(Gesture{stream, false, {}});
}

}  // namespace inputwire::internal
