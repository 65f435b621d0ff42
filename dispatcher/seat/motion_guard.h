#pragma once

#include <optional>

#include "transport/events/held_input.h"

namespace inputwire::internal {

// Makes the host's motions well formed before they are routed.
class MotionGuard {
 public:
  struct Finding {
    Problem problem = nullptr;  // The host's mistake, if it made one.
    bool reset_stream = false;  // Cancel the stream first: what it holds can no longer be ended.
    bool pass = true;
    std::optional<MotionAction> missing{};  // A hover enter or exit that has to come first.
  };

  HeldInput::Stream* Find(StreamId id) { return held_.Find(id); }

  // Completes a move that just goes on from the event before, and returns whether it is one. It is
  // then to become its stream's `last`.
  static bool Continue(MotionEvent& event, const HeldInput::Stream* stream) {
    if (!HeldInput::Continues(event, stream) || stream->last.display != event.display) return false;
    event.down_time =
        stream->phase == HeldInput::Phase::kContact ? stream->last.down_time : Timestamp();
    event.buttons = stream->buttons;
    return true;
  }

  // Completes `event` from its stream's state, and says what it needs.
  Finding Inspect(MotionEvent& event) const;

  // The event that Finding::missing called for.
  MotionEvent Supply(MotionAction missing, const MotionEvent& next) const;

  // The stop of a scroll that `next` would leave unended on another display.
  std::optional<MotionEvent> StopLeftBehind(const MotionEvent& next) const;

  void Track(const MotionEvent& event) { held_.Track(event); }
  void Track(const GestureEvent& event) { held_.Track(event); }
  void MoveFocusedStreams(DisplayId from, DisplayId to) { held_.MoveFocusedStreams(from, to); }
  void Forget(const CancelScope& scope);

  // The streams as they stood before the event in hand.
  const HeldInput& held() const { return held_; }

 private:
  HeldInput held_;
};

}  // namespace inputwire::internal
