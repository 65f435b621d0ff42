#include "dispatcher/seat/motion_guard.h"

namespace inputwire::internal {
namespace {

using Phase = HeldInput::Phase;

bool Ends(MotionAction action) {
  return action == MotionAction::kUp || action == MotionAction::kPointerUp ||
         action == MotionAction::kCancel;
}

}  // namespace

MotionGuard::Finding MotionGuard::Inspect(MotionEvent& event) const {
  const HeldInput::Stream* stream = held_.Find(StreamOf(event));
  const Phase phase = stream != nullptr ? stream->phase : Phase::kIdle;
  const Buttons buttons = stream != nullptr ? stream->buttons : Buttons();
  const bool alone = event.pointers.size() == 1;
  const MotionAction action = event.action;

  if (action == MotionAction::kDown && phase == Phase::kContact && alone &&
      event.source != Source::kGamepad) {
    event.down_time = event.time;
    event.buttons = {};
    return {.problem = "a pointer is down already", .reset_stream = true};
  }

  // Whatever is held ends on the display where it began.
  if (phase == Phase::kContact || !buttons.empty() ||
      (action == MotionAction::kScroll && stream != nullptr &&
       stream->scrolling != ScrollSource::kWheel))
    event.display = stream->last.display;
  event.down_time = phase == Phase::kContact ? stream->last.down_time : Timestamp();
  if (action == MotionAction::kDown) event.down_time = event.time;
  event.buttons = ButtonsAfter(event, buttons);
  FitHover(event, stream);

  if (action == MotionAction::kOutside)
    return {.problem = "only the dispatcher makes these", .pass = false};
  if (phase == Phase::kHover && alone) {
    if (action == MotionAction::kHoverExit) event.display = stream->last.display;

    if (event.action == MotionAction::kHoverMove && event.display != stream->last.display) {
      event.action = MotionAction::kHoverEnter;
      return {.missing = MotionAction::kHoverExit};
    }
    if (action == MotionAction::kDown ||
        (action == MotionAction::kScroll && event.display != stream->last.display)) {
      return {.missing = MotionAction::kHoverExit};
    }
    if (action == MotionAction::kButtonPress) event.display = stream->last.display;
  }
  if (phase == Phase::kIdle && alone && !FollowsFocus(event.source)) {
    if (action == MotionAction::kHoverExit) return {.pass = false};
    if (action == MotionAction::kButtonPress && !buttons.Has(BitOf(event.action_button)) &&
        held_.Misfit(Restate(event, MotionAction::kHoverEnter), stream) == nullptr) {
      return {.missing = MotionAction::kHoverEnter};
    }
  }
  const Problem problem = held_.Misfit(event, stream);
  if (problem == nullptr) return {};
  return {
      .problem = problem, .reset_stream = phase == Phase::kContact && Ends(action), .pass = false};
}

MotionEvent MotionGuard::Supply(MotionAction missing, const MotionEvent& next) const {
  const HeldInput::Stream* stream = held_.Find(StreamOf(next));
  MotionEvent event = Restate(missing == MotionAction::kHoverExit ? stream->last : next, missing);
  MakeAlongWith(next, event);
  event.buttons = stream != nullptr ? stream->buttons : Buttons();
  return event;
}

std::optional<MotionEvent> MotionGuard::StopLeftBehind(const MotionEvent& next) const {
  const HeldInput::Stream* stream = held_.Find(StreamOf(next));
  if (stream == nullptr || stream->scrolling == ScrollSource::kWheel ||
      stream->last.display == next.display) {
    return std::nullopt;
  }
  MotionEvent stop = ScrollStop(stream->last, stream->scrolling);
  MakeAlongWith(next, stop);
  stop.buttons = stream->buttons;
  stop.flags.Set(EventFlag::kCanceled);
  return stop;
}

void MotionGuard::Forget(const CancelScope& scope) {
  Cancellation order{.scope = scope};
  held_.Cancel(order, [this](const auto& end) { return held_.Track(end), true; });
}

}  // namespace inputwire::internal
