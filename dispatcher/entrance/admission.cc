#include "dispatcher/entrance/admission.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "dispatcher/routing/placement.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

constexpr const char* kNoFocus = "no client's window has the focus";

// 120 to a detent, and 15 pixels, which is what libinput gives a usual wheel.
constexpr float kStepsPerPixel = 8;

Point Get(const Axes& axes, Axis x, Axis y) { return {axes.Get(x), axes.Get(y)}; }

void Set(Axes& axes, Axis x, Axis y, Point value) {
  axes.Set(x, value.x);
  axes.Set(y, value.y);
}

// Every scroll gets both of its units, and one of zero is a stop.
[[gnu::noinline]] void CompleteScroll(MotionEvent& event) {
  Axes& axes = event.pointers[0].axes;
  Point steps = Get(axes, Axis::kScrollX, Axis::kScrollY);
  Point pixels = Get(axes, Axis::kScrollPixelsX, Axis::kScrollPixelsY);
  if (IsZero(pixels)) pixels = {steps.x / kStepsPerPixel, steps.y / kStepsPerPixel};
  if (IsZero(steps)) steps = IntoRange(Point{pixels.x * kStepsPerPixel, pixels.y * kStepsPerPixel});
  Set(axes, Axis::kScrollX, Axis::kScrollY, steps);
  Set(axes, Axis::kScrollPixelsX, Axis::kScrollPixelsY, pixels);
  if (IsZero(steps)) event.flags.Set(EventFlag::kScrollStop);
}

// A move gets whichever deltas it lacks from how far the cursor went.
void CompleteMouse(MotionEvent& event, const HeldInput::Stream* before) {
  event.cursor = event.pointers[0].position();
  Axes& axes = event.pointers[0].axes;
  if (axes.Has(Axis::kAcceleratedX) || event.flags.Has(EventFlag::kWarped)) [[likely]]
    return;
  if (!IsMove(event.action) && event.action != MotionAction::kHoverEnter) return;
  Point step;
  if (before != nullptr && before->last.display == event.display) {
    step = IntoRange(
        Point{event.cursor.x - before->last.cursor.x, event.cursor.y - before->last.cursor.y});
  }
  if (const Point raw = Get(axes, Axis::kRelativeX, Axis::kRelativeY); IsZero(raw)) {
    Set(axes, Axis::kRelativeX, Axis::kRelativeY, step);
  } else if (IsZero(step)) {
    step = raw;
  }
  Set(axes, Axis::kAcceleratedX, Axis::kAcceleratedY, step);
}

}  // namespace

template <typename Event>
void Admission::Stamp(Event& event) {
  event.id = context_.NextId();
  event.time = clock_.Admit(event.time, event.device);
  Describe(event);
  // A gamepad's sensors report while it lies on the table.
  if (!std::is_same_v<Event, SensorEvent> &&
      (event.flags & EventFlags{EventFlag::kInjected, EventFlag::kWarped, EventFlag::kCanceled})
          .empty())
    last_activity_ = std::max(last_activity_, event.time);
  event.window = {};
  if constexpr (requires { event.signature; }) event.signature.reset();
}

SendResult Admission::Send(const KeyEvent& sent) {
  if (const Problem problem = Validate(sent)) return Refuse(sent, problem);
  if (sent.action == KeyAction::kDown && sent.repeat > 0) return SendResult::kTaken;
  router_.ReportClicks();
  if (const Problem problem = keyboard_.Misfit(sent)) return Refuse(sent, problem);
  KeyEvent event = sent;
  event.repeat = 0;
  Stamp(event);
  const Keyboard::Held* held = keyboard_.Find(event);
  const char* taken = "the host took the key";
  if (held != nullptr && held->withheld) {
    taken = held->canceled ? "its press was cancelled" : "its press was kept from clients";
  }
  const SendResult result = router_.Route(event);
  return Explain(event.id, result, result == SendResult::kTaken ? taken : kNoFocus);
}

SendResult Admission::Send(const TextEvent& sent) {
  if (const Problem problem = Validate(sent)) return Refuse(sent, problem);
  router_.ReportClicks();
  SendResult result = SendResult::kNoTarget;
  TextEvent piece{.time = sent.time, .device = sent.device, .display = sent.display};
  for (std::string_view rest = sent.text; !rest.empty(); rest.remove_prefix(piece.text.size())) {
    piece.text = Utf8Prefix(rest, wire::kMaxPiece);
    Stamp(piece);
    for (DispatcherObserver* observer : context_.observers()) observer->OnText(piece);
    result = context_.IsStale(piece.time) ? SendResult::kStale : router_.Route(piece);
    Explain(piece.id, result, "no client that takes text has the focus");
  }
  return result;
}

// Observers are not told why one reaches no client, since that is the usual case.
SendResult Admission::Send(const SensorEvent& sent) {
  if (const Problem problem = Validate(sent)) return Refuse(sent, problem);
  router_.ReportClicks();
  SensorEvent event = sent;
  event.flags = {};
  event.merged = 0;
  Stamp(event);
  return context_.IsStale(event.time) ? SendResult::kStale : router_.Route(event);
}

SendResult Admission::Send(const GestureEvent& sent) {
  if (const Problem problem = Validate(sent)) return Refuse(sent, problem);
  const bool begins = sent.action == GestureAction::kBegin;
  const std::optional<GestureEvent>& under_way = guard_.held().gesture();
  if (begins && under_way) Reset(CancelScope::OfGestures());
  if (const Problem problem = guard_.held().Misfit(sent)) return Refuse(sent, problem);
  GestureEvent event = sent;
  Stamp(event);
  event.modifiers.Set(keyboard_.ModifiersFor(event));
  event.merged = 0;
  if (sent.action != GestureAction::kEnd) event.flags.Set(EventFlag::kCanceled, false);
  if (!begins) {
    event.display = under_way->display;
    event.fingers = under_way->fingers;
  }
  for (DispatcherObserver* observer : context_.observers()) observer->OnGesture(event);
  const SendResult result =
      begins && context_.IsStale(event.time) ? SendResult::kStale : router_.Route(event);
  guard_.Track(event);
  return Explain(event.id, result, "no client that takes gestures is there");
}

SendResult Admission::Send(const MotionEvent& sent) {
  if (const Problem problem = Validate(sent)) return Refuse(sent, problem);
  if (sent.action == MotionAction::kDown || FollowsFocus(sent.source)) router_.ReportClicks();
  const bool presses = sent.action == MotionAction::kDown ||
                       sent.action == MotionAction::kPointerDown ||
                       sent.action == MotionAction::kButtonPress;
  return presses ? OfferAndSend(sent) : Admit(sent, false);
}

SendResult Admission::Admit(const MotionEvent& sent, bool taken) {
  MotionEvent& event = in_hand_;
  CopyMotion(sent, event);
  event.merged = 0;
  if (!FollowsFocus(event.source)) PlaceOnDisplay(event);
  if (event.action == MotionAction::kScroll) {
    CompleteScroll(event);
  } else {
    event.scroll_source = {};
  }
  // A cursor says where it is once more as one of its mice goes, which is none of the user's doing.
  const bool restates = event.action == MotionAction::kHoverMove &&
                        event.source == Source::kMouse && event.pointers[0].axes.mask() == 0 &&
                        event.pointers[0].position() == cursor_.position();
  const Timestamp activity = last_activity_;
  const SendResult result = SendValid(event, taken);
  if (restates) last_activity_ = activity;
  return result;
}

void Admission::PlaceOnDisplay(MotionEvent& event) const {
  rotations.AddTo(event);
  Place(event.display_transform, event.pointers);
}

SendResult Admission::SendValid(MotionEvent& event, bool taken) {
  const bool names_display = event.display != kFocusedDisplay;
  Stamp(event);
  event.window_transform = {};
  event.modifiers.Set(keyboard_.ModifiersFor(event));
  HeldInput::Stream* const before = guard_.Find(StreamOf(event));
  if (event.source == Source::kMouse) CompleteMouse(event, before);

  const Spot spot{event.display, event.pointers[0].position()};
  if (!MotionGuard::Continue(event, before)) [[unlikely]]
    return MendAndRoute(event, spot, names_display, taken);
  if (context_.IsStale(event.time)) [[unlikely]]
    return Route(event, spot);
  const PointerRouter::SoleTarget sole = router_.SoleTargetOf(event);
  if (!sole) [[unlikely]]
    return Route(event, spot);
  if (!context_.observers().empty()) Observe(event);
  // First, since routing will alter the move, and has no more use for the one before.
  before->GoOn(event);
  return Conclude(before->last, router_.RouteInPlace(event, spot, sole));
}

// For all but a plain move: what the host left out is supplied, and its mistakes are refused.
[[gnu::noinline]] SendResult Admission::MendAndRoute(MotionEvent& event, Spot spot,
                                                     bool names_display, bool taken) {
  const EventLabel label = LabelOf(event);
  const MotionGuard::Finding finding = guard_.Inspect(event);
  if (event.display != spot.display) {
    const bool crossed = event.source == Source::kMouse && names_display;
    if (crossed) KeepOnItsDisplay(event, spot.display);
    if (!crossed) spot.display = event.display;
  }
  if (finding.reset_stream) {
    Complain(label, event.device, "cancels its gesture", finding.problem);
    Reset(CancelScope::Of(StreamOf(event)));
    if (!finding.pass) return SendResult::kRefused;
    event.id = context_.NextId();
  } else if (!finding.pass) {
    if (finding.problem == nullptr) return SendResult::kNoTarget;
    Complain(label, event.device, "refused", finding.problem);
    return SendResult::kRefused;
  }
  if (taken) router_.Take(StreamOf(event));
  if (const std::optional<MotionEvent> stop = guard_.StopLeftBehind(event)) {
    Route(*stop, {stop->display, stop->pointers[0].position()});
    event.id = context_.NextId();
  }
  if (finding.missing) {
    MotionEvent supplied = guard_.Supply(*finding.missing, event);
    if (event.action == MotionAction::kDown && !context_.IsStale(event.time)) {
      router_.pointers.LeaveAllButThoseUnder(event);
      supplied.flags.Set(EventFlag::kPressFollows);
    }
    if (taken) {
      guard_.Track(supplied);
    } else {
      Route(supplied, spot);
    }
    event.id = context_.NextId();
  }
  if (!router_.owners.IsTaken(StreamOf(event))) return Route(event, spot);
  const SendResult result = Route(event, spot);
  GiveBackIfEnded(StreamOf(event));
  return result;
}

// A press stays with the display where it began, and goes on past that display's edge.
void Admission::KeepOnItsDisplay(MotionEvent& event, DisplayId named) const {
  const std::optional<Rect> from = cursor_.BoundsOf(named);
  const std::optional<Rect> to = cursor_.BoundsOf(event.display);
  if (!from || !to) return;
  Place({.dx = from->x - to->x, .dy = from->y - to->y}, event.pointers);
  event.cursor = event.pointers[0].position();
}

[[gnu::noinline, gnu::flatten]] SendResult Admission::Route(const MotionEvent& event, Spot spot) {
  if (!context_.observers().empty()) Observe(event);
  const bool stale = context_.IsStale(event.time) &&
                     (StartsSomething(event, guard_.held().Find(StreamOf(event))) ||
                      event.action == MotionAction::kHoverMove);
  const SendResult result = router_.owners.IsTaken(StreamOf(event)) ? GiveToPolicy(event)
                            : stale                                 ? SendResult::kStale
                                                                    : router_.Route(event, spot);
  guard_.Track(event);
  return Conclude(event, result);
}

[[gnu::noinline]] void Admission::Observe(const MotionEvent& event) {
  for (DispatcherObserver* observer : context_.observers()) observer->OnMotion(event);
}

SendResult Admission::Conclude(const MotionEvent& event, SendResult result) {
  if (!missed_.empty() && (result == SendResult::kRouted || event.action == MotionAction::kDown)) {
    std::erase(missed_, StreamOf(event));
  }
  if (result == SendResult::kRouted) return result;
  if (result == SendResult::kTaken) return Explain(event.id, result, "the host took the press");
  if (event.action == MotionAction::kDown) missed_.push_back(StreamOf(event));
  return Explain(event.id, result, WhyUndelivered(event));
}

[[gnu::noinline]] const char* Admission::WhyUndelivered(const MotionEvent& event) const {
  const bool goes_on = event.down_time != Timestamp() && event.action != MotionAction::kDown &&
                       event.action != MotionAction::kPointerDown;
  if (!goes_on) return FollowsFocus(event.source) ? kNoFocus : "no client's window is there";
  const bool missed = std::count(missed_.begin(), missed_.end(), StreamOf(event)) != 0;
  return missed ? "its gesture began in no client's window" : "its gesture was cancelled";
}

[[gnu::noinline]] SendResult Admission::Explain(EventId id, SendResult result,
                                                std::string_view reason) {
  if (result == SendResult::kRouted || id == context_.explained) return result;
  if (result == SendResult::kStale) reason = "it was stale when the host sent it";
  context_.ObserveDrop({}, id, router_.enabled() ? reason : "the dispatcher is disabled");
  return result;
}

[[gnu::noinline]] void Admission::Complain(EventLabel label, DeviceId device, const char* outcome,
                                           Problem problem) {
  std::string message = absl::StrCat(label.Describe().str(), " from device ",
                                     static_cast<int>(device), " ", outcome, ": ", problem);
  context_.ObserveDrop({}, context_.NextId(), message);
  context_.Diagnose(Culprit::kHost, std::move(message));
}

void Admission::Reset(const CancelScope& scope) {
  // First, so that the cancels carry the modifiers that are left.
  keyboard_.Forget(scope);
  router_.Cancel(scope);
  CancelTaken(scope);
  for (std::optional<StreamId>& stream : on_offer_) {
    if (stream && scope.Covers(*stream)) stream.reset();
  }
  guard_.Forget(scope);
  std::erase_if(missed_, [&](StreamId stream) { return guard_.held().Find(stream) == nullptr; });
  router_.OnModifiersChanged();
}

}  // namespace inputwire::internal
