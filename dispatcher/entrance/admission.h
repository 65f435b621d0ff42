#pragma once

#include <optional>
#include <vector>

#include "dispatcher/entrance/clock_check.h"
#include "dispatcher/entrance/rotations.h"
#include "dispatcher/loop/event_label.h"
#include "dispatcher/routing/router.h"
#include "dispatcher/seat/motion_guard.h"

namespace inputwire::internal {

// The entrance: checks and completes each event that the host sends, and hands it to the router.
class Admission {
 public:
  Admission(Context& context, Keyboard& keyboard, MotionGuard& guard, Router& router,
            const Cursor& cursor)
      : context_(context), keyboard_(keyboard), guard_(guard), router_(router), cursor_(cursor) {}

  SendResult Send(const KeyEvent& sent);
  SendResult Send(const MotionEvent& sent);
  SendResult Send(const GestureEvent& sent);
  SendResult Send(const TextEvent& sent);
  SendResult Send(const SensorEvent& sent);

  // For a motion that is known to be in range, and in the display's pixels. It is completed where
  // it lies, and may be left in a window's terms.
  SendResult SendValid(MotionEvent& event, bool taken = false);

  template <typename Event>
  SendResult Refuse(const Event& event, Problem problem) {
    Complain(LabelOf(event), event.device, "refused", problem);
    return SendResult::kRefused;
  }

  // Cancels in every client, and lets the host's streams start afresh.
  void Reset(const CancelScope& scope);

  // For a cursor, which asks the policy before it changes its own state, and then sends the
  // verdict.
  bool Offer(const MotionEvent& sent);
  SendResult SendOffered(const MotionEvent& press, bool taken);

  // Ends the strokes that the policy has taken.
  void CancelTaken(const CancelScope& scope);

  Timestamp last_activity() const { return last_activity_; }

  Rotations rotations;

 private:
  template <typename Event>
  void Stamp(Event& event);
  template <typename Event>
  void Describe(Event& event) const {
    event.display = router_.focus.Resolve(event.display);
    event.flags.Set(EventFlag::kInjected, event.device < DeviceId{0});
    event.flags.Set(EventFlag::kTied, static_cast<bool>(router_.owners.TieOf(event.device)));
  }
  SendResult Admit(const MotionEvent& sent, bool taken);
  void PlaceOnDisplay(MotionEvent& event) const;
  SendResult MendAndRoute(MotionEvent& event, Spot spot, bool names_display, bool taken);
  void KeepOnItsDisplay(MotionEvent& event, DisplayId named) const;
  SendResult Route(const MotionEvent& event, Spot spot);
  void Observe(const MotionEvent& event);
  SendResult Conclude(const MotionEvent& event, SendResult result);
  const char* WhyUndelivered(const MotionEvent& event) const;
  SendResult Explain(EventId id, SendResult result, std::string_view reason);
  void Complain(EventLabel label, DeviceId device, const char* outcome, Problem problem);

  // In taken_presses.cc.
  SendResult OfferAndSend(const MotionEvent& press);
  SendResult GiveToPolicy(const MotionEvent& event);
  void GiveBackIfEnded(StreamId stream);

  Context& context_;
  Keyboard& keyboard_;
  MotionGuard& guard_;
  Router& router_;
  const Cursor& cursor_;
  ClockCheck clock_{context_};
  Timestamp last_activity_;
  std::vector<std::optional<StreamId>> on_offer_;  // Innermost last. None for one that was reset.
  std::vector<StreamId> missed_;                   // Those whose last stroke has reached no client.
  // No callback of the host comes while a motion is routed, so one will do.
  alignas(kCopyBlock) MotionEvent in_hand_;
};

}  // namespace inputwire::internal
