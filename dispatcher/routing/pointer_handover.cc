// PointerRouter: the ways in which a pointer that is down changes windows.

#include <algorithm>
#include <bit>

#include "dispatcher/routing/pointer_router.h"

namespace inputwire::internal {
namespace {

PointerId LowestId(PointerIds ids) { return static_cast<PointerId>(std::countr_zero(ids)); }

}  // namespace

[[gnu::noinline]] void PointerRouter::Slip(Stroke& stroke, const MotionEvent& event) {
  for (Target& target : stroke.targets) {
    const Window* from = target.spy || target.down == 0 ? nullptr : windows_.Find(target.token);
    if (from == nullptr || !from->slippery || owners_.ClaimantOf(event.device, event.source))
      continue;
    const Point point = event.pointers[0].position();
    const Window* to = windows_.Hit(event.display, point);
    if (to == nullptr || !to->token || FindTarget(stroke.targets, to->token) != nullptr) return;
    outlet_.Cancel(target.token, CancelScope::Of(stroke.stream));
    target = MakeTarget(*to, point);
    Introduce(target, IdBit(event.pointers[0].id), Restate(event, MotionAction::kMove));
    return;
  }
}

// Gives a window the downs and presses of a stroke that is under way.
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

bool PointerRouter::Transfer(Token from, const Window& to) {
  bool any = false;
  for (Stroke& stroke : strokes_) {
    const Target* source = FindTarget(stroke.targets, from);
    if (source == nullptr || source->down == 0) continue;
    const PointerIds ids = source->down;
    stroke.targets.erase(stroke.targets.begin() + (source - stroke.targets.data()));
    outlet_.Cancel(from, CancelScope::Of(stroke.stream));
    const MotionEvent state = PresentState(*held_.Find(stroke.stream));
    Target* target = FindTarget(stroke.targets, to.token);
    if (target == nullptr) {
      target = &stroke.targets.emplace_back(
          MakeTarget(to, FindPointer(state.pointers, LowestId(ids))->position()));
    }
    Introduce(*target, ids, state);
    any = true;
  }
  return any;
}

bool PointerRouter::Pilfer(Token token) {
  bool any = false;
  for (Stroke& stroke : strokes_) {
    Target* thief = FindTarget(stroke.targets, token);
    if (thief == nullptr || thief->down == 0) continue;
    thief->pilfering = true;
    TakeFromAllBut(token, stroke, thief->down);
    any = true;
  }
  return any;
}

void PointerRouter::Take(Contact contact) {
  TakeFromAllBut({}, StrokeOf(contact.stream), IdBit(contact.pointer));
  // A mouse's up will not come here.
  if (contact.stream.source == Source::kMouse) StrokeOf(contact.stream).active = false;
}

void PointerRouter::TakeFromAllBut(Token spared, Stroke& stroke, PointerIds taken) {
  MotionEvent lift = PresentState(*held_.Find(stroke.stream));
  lift.action = MotionAction::kPointerUp;
  lift.flags.Set(EventFlag::kCanceled);
  for (Target& victim : stroke.targets) {
    if (spared && victim.token == spared) continue;
    if ((victim.down & ~taken) == 0) {
      outlet_.Cancel(victim.token, CancelScope::Of(stroke.stream));
      victim.down = 0;
    }
    while ((victim.down & taken) != 0) {
      lift.action_pointer = LowestId(victim.down & taken);
      Send(victim, lift);
      victim.down &= ~IdBit(lift.action_pointer);
    }
  }
  std::erase_if(stroke.targets, [](const Target& target) { return target.down == 0; });
}

std::optional<Contact> PointerRouter::LoneContact(Token token) const {
  std::optional<Contact> contact;
  for (const Stroke& stroke : strokes_) {
    for (const Target& target : stroke.targets) {
      if (target.token != token || target.down == 0) continue;
      if (contact || !std::has_single_bit(target.down)) return std::nullopt;
      contact = {stroke.stream, LowestId(target.down)};
    }
  }
  return contact;
}

void PointerRouter::OnCaptureChanged(Token before) {
  const Token holder = owners_.capture_holder();
  for (Stroke& stroke : strokes_) {
    if (stroke.stream.source != Source::kMouse || owners_.TieOf(stroke.stream.device)) continue;
    if (std::exchange(stroke.since_capture, std::nullopt)) {
      outlet_.Cancel(before, CancelScope::Of(stroke.stream));
    }
    if (!holder) continue;
    for (std::vector<Target>* targets : {&stroke.targets, &stroke.scrolled}) {
      std::erase_if(*targets, [&](const Target& target) {
        if (target.token != holder) outlet_.Cancel(target.token, CancelScope::Of(stroke.stream));
        return target.token != holder;
      });
    }
  }
}

// Whether the stream is in a press that no window has, so that the holder would hear nothing.
[[gnu::noinline]] bool PointerRouter::MissesTheCapture(const Stroke& stroke) const {
  const HeldInput::Stream* stream = held_.Find(stroke.stream);
  return stream != nullptr && stream->phase == HeldInput::Phase::kContact &&
         (stroke.since_capture || stroke.targets.empty());
}

// The holder sees a mouse with only the buttons that went down since, so it gets no false click.
[[gnu::noinline]] bool PointerRouter::RouteSinceCapture(Stroke& stroke, const MotionEvent& event) {
  stroke.active = false;
  if (!stroke.since_capture) stroke.since_capture.emplace();
  Buttons& seen = *stroke.since_capture;
  MotionEvent alone = event;
  while (alone.pointers.size() > 1) alone.pointers.erase(&alone.pointers[1]);
  alone.pointers[0].id = {};
  const auto send = [&](MotionAction action, EventFlags flags = {}) {
    MotionEvent step = action == event.action ? alone : Restate(alone, action);
    step.flags.Set(flags);
    return Send({.token = owners_.capture_holder(), .down = IdBit({})}, step);
  };
  const Buttons button = BitOf(event.action_button);
  switch (event.action) {
    case MotionAction::kMove:
      alone.action = seen.empty() ? MotionAction::kHoverMove : MotionAction::kMove;
      return send(event.action);
    case MotionAction::kButtonPress:
      if (seen.empty()) {
        send(MotionAction::kHoverExit, EventFlag::kPressFollows);
        send(MotionAction::kDown);
      }
      seen.Set(button);
      return send(event.action);
    case MotionAction::kButtonRelease: {
      if (!seen.Has(button)) return false;
      seen.Set(button, false);
      const bool delivered = send(event.action);
      if (seen.empty()) send(MotionAction::kUp);
      return delivered;
    }
    case MotionAction::kUp:
    case MotionAction::kCancel:
      if (seen.empty()) send(MotionAction::kHoverExit);
      outlet_.Cancel(owners_.capture_holder(), CancelScope::Of(stroke.stream));
      stroke.since_capture.reset();
      return false;
    default:
      return false;
  }
}

}  // namespace inputwire::internal
