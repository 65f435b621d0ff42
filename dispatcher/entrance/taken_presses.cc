// The part of Admission that offers presses to the policy, and gives it the strokes that it takes.

#include "dispatcher/entrance/admission.h"
#include "dispatcher/routing/placement.h"

namespace inputwire::internal {

// Before the event is in hand, since the policy may send events of its own.
[[gnu::noinline]] bool Admission::OfferPress(const MotionEvent& sent) {
  const StreamId stream = StreamOf(sent);
  // A cursor's first button comes as a down, and then as a press. Those are offered as one.
  const bool was_offered =
      sent.action == MotionAction::kButtonPress &&
      std::exchange(offered_with_down_, {}) == std::pair(stream, sent.action_button);
  const Button coming = std::exchange(coming_button_, Button::kNone);
  const bool is_stale = sent.time != Timestamp() && context_.IsStale(sent.time);
  if (was_offered || is_stale || !router_.MayBeTaken(stream)) return false;

  MotionEvent press = sent;
  if (press.time == Timestamp()) press.time = context_.now();
  Describe(press);
  PlaceOnDisplay(press);
  press.modifiers.Set(keyboard_.ModifiersFor(press));
  if (press.source == Source::kMouse) press.cursor = press.pointers[0].position();
  if (press.action == MotionAction::kDown && press.source == Source::kMouse) {
    press.action_button = coming;
    offered_with_down_ = {stream, press.action_button};
  }
  return context_.policy().InterceptPress(press);
}

[[gnu::noinline]] SendResult Admission::GiveToPolicy(const MotionEvent& event) {
  context_.Notify([event](DispatcherPolicy& policy) { policy.OnTakenMotion(event); });
  return SendResult::kTaken;
}

void Admission::GiveBackIfEnded(StreamId stream) {
  const HeldInput::Stream* held = guard_.held().Find(stream);
  if (held != nullptr && (held->phase == HeldInput::Phase::kContact || !held->buttons.empty()))
    return;
  router_.owners.SetTaken(stream, false);
}

void Admission::CancelTaken(const CancelScope& scope) {
  for (const HeldInput::Stream& held : guard_.held().streams()) {
    if (!router_.owners.IsTaken(StreamOf(held.last)) || !scope.Covers(held.last)) continue;
    router_.owners.SetTaken(StreamOf(held.last), false);
    MotionEvent cancel = context_.Stamped(Restate(held.last, MotionAction::kCancel));
    cancel.flags.Set(EventFlag::kCanceled);
    cancel.buttons = {};
    GiveToPolicy(cancel);
  }
}

}  // namespace inputwire::internal
