// The part of Admission that offers presses to the policy, and gives it the strokes that it takes.

#include "dispatcher/entrance/admission.h"

namespace inputwire::internal {

// Before the event is in hand, since the policy may send events of its own.
[[gnu::noinline]] bool Admission::Offer(const MotionEvent& sent) {
  const bool is_stale = sent.time != Timestamp() && context_.IsStale(sent.time);
  if (is_stale || !router_.MayBeTaken(StreamOf(sent))) return false;
  MotionEvent press = sent;
  if (press.time == Timestamp()) press.time = context_.now();
  Describe(press);
  PlaceOnDisplay(press);
  press.modifiers.Set(keyboard_.ModifiersFor(press));
  if (press.source == Source::kMouse) press.cursor = press.pointers[0].position();
  return context_.policy().InterceptPress(press);
}

// The sender counts the press as made, so a reset by the policy meanwhile is the end of it.
[[gnu::noinline]] SendResult Admission::OfferAndSend(const MotionEvent& press) {
  on_offer_.emplace_back(StreamOf(press));
  const bool taken = Offer(press);
  const bool was_reset = !on_offer_.back();
  on_offer_.pop_back();
  return was_reset ? SendResult::kTaken : Admit(press, taken);
}

SendResult Admission::SendOffered(const MotionEvent& press, bool taken) {
  if (const Problem problem = Validate(press)) return Refuse(press, problem);
  return Admit(press, taken);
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
