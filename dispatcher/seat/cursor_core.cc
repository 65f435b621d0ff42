#include "dispatcher/seat/cursor_core.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "transport/events/motion.h"
#include "transport/wire/ranges.h"

namespace inputwire::internal {
namespace {

// The kernel's codes for buttons, but for those from 0x140, which say what tool is near.
bool IsButtonCode(Button button) {
  const auto is_in = [code = static_cast<unsigned>(button)](unsigned first, unsigned last) {
    return code >= first && code <= last;
  };
  return is_in(0x100, 0x13f) || is_in(0x150, 0x151) || is_in(0x220, 0x223) || is_in(0x2c0, 0x2e7);
}

Point Centre(const Rect& area) { return {area.x + area.width / 2, area.y + area.height / 2}; }

}  // namespace

// Each call changes its own state before it sends, since a policy's callback may call it again.

absl::Status CursorCore::SetLayout(std::vector<DisplayArea> layout) {
  for (const auto& [display, area] : layout) {
    if (!InRange(area) || area.width < 1 || area.height < 1) {
      return absl::InvalidArgumentError("a display's area is empty, or not numbers within 1e9");
    }
    if (display < kFocusedDisplay) return absl::InvalidArgumentError("a display is negative");
  }
  const Point wanted = place_.SetLayout(std::move(layout));
  lease_.reset();
  if (place_.layout.empty()) return absl::OkStatus();
  const DisplayArea& first = place_.parts[0];
  // A display that had no number so far gets one, and is no other for that.
  const bool has_no_number =
      place_.display == kFocusedDisplay && place_.AreaOf(place_.display) == nullptr;
  const DisplayId own = has_no_number ? first.display : place_.display;
  if (placed_by_ != PlacedBy::kNobody && place_.AreaOf(own) != nullptr) {
    PlaceAnew(wanted, own);
  } else {
    if (own != first.display) place_.confinement.clear();
    PlaceAnew(Centre(first.area), first.display);
  }
  return absl::OkStatus();
}

bool CursorCore::Offer(const DisplayArea& display) {
  if (place_.layout.empty()) return SetLayout({display}).ok();
  if (lease_ && lease_->expired()) lease_.reset();  // The caller counts on the layout as it is.
  return display.display == kFocusedDisplay || place_.AreaOf(display.display) != nullptr;
}

std::shared_ptr<const void> CursorCore::Lease(const DisplayArea& display) {
  const bool lapsed = lease_ && lease_->expired();
  if (!lapsed && !place_.layout.empty()) return lease_ && Offer(display) ? lease_->lock() : nullptr;
  if (lapsed && mice_.empty() && placed_by_ == PlacedBy::kMouse) placed_by_ = PlacedBy::kNobody;
  if (!SetLayout({display}).ok()) return nullptr;
  const std::shared_ptr<const void> lease = std::make_shared<char>();
  lease_ = lease;
  return lease;
}

absl::Status CursorCore::Confine(std::vector<Rect> region) {
  if (!std::all_of(region.begin(), region.end(), [](const Rect& rect) { return InRange(rect); })) {
    return absl::InvalidArgumentError(
        "the region is not numbers within 1e9, or has a negative size");
  }
  place_.confinement = std::move(region);
  if (!place_.confinement.empty()) lease_.reset();  // A new layout could carry the cursor out.
  PlaceAnew(place_.position, place_.display);
  return absl::OkStatus();
}

SendResult CursorCore::Warp(Point position, std::optional<DisplayId> display) {
  const DisplayId to = display.value_or(place_.display);
  if (!InRange(position) || to < kFocusedDisplay ||
      (!place_.layout.empty() && place_.AreaOf(to) == nullptr)) {
    return SendResult::kRefused;
  }
  placed_by_ = PlacedBy::kHost;
  if (to != place_.display) place_.confinement.clear();
  return PlaceAnew(position, to);
}

SendResult CursorCore::PlaceAnew(Point wanted, DisplayId display) {
  const Point before = place_.position;
  const bool same_display = std::exchange(place_.display, display) == display;
  place_.GoTo(wanted, false);
  if (mice_.empty() || (same_display && place_.position == before)) return SendResult::kNoTarget;
  follows_.reset();
  return Move({}, {}, {}, EventFlag::kWarped);
}

SendResult CursorCore::MoveBy(DeviceId mouse, Point accelerated, Point raw, Timestamp time) {
  if (!InRange(accelerated) || !InRange(raw) || !InRange(time)) return SendResult::kRefused;
  if (!MayJoin(mouse)) return TurnAway(mouse);
  Join(mouse);
  placed_by_ = PlacedBy::kMouse;
  follows_.reset();
  const DisplayId display = place_.display;
  const Point from = place_.position;
  return place_.GoTo(IntoRange(Point{from.x + accelerated.x, from.y + accelerated.y}), true)
             ? Move(accelerated, raw, time, {})
             : Arrive(display, from, accelerated, accelerated, raw, time);
}

SendResult CursorCore::MoveTo(DeviceId mouse, Point position, Point raw, Timestamp time,
                              std::optional<DisplayId> display) {
  DisplayId to = display.value_or(place_.display);
  if (!InRange(position) || !InRange(raw) || !InRange(time) || to < kFocusedDisplay) [[unlikely]] {
    return SendResult::kRefused;
  }
  if (!MayJoin(mouse)) return TurnAway(mouse);
  if (!place_.confinement.empty() ||
      (to != place_.display && !place_.layout.empty() && place_.AreaOf(to) == nullptr))
    to = place_.display;
  const DisplayId from_display = std::exchange(place_.display, to);
  const Point from = place_.position;
  Mouse& moved = Join(mouse);
  const Point last = from_display == to ? moved.position.value_or(position) : position;
  moved.position = position;
  const Point travel = IntoRange(Point{position.x - last.x, position.y - last.y});
  Point step = travel;
  const Point counts = raw;
  if (IsZero(raw)) {
    // If it would have said so, it has not moved: the host is putting the cursor back.
    raw = step = moved.gives_deltas ? Point() : step;
  } else {
    moved.gives_deltas = true;
    if (IsZero(step)) step = raw;
  }
  placed_by_ = PlacedBy::kMouse;
  const bool followed = std::exchange(follows_, mouse) == mouse;
  const bool kept_up = std::bit_cast<std::uint64_t>(last) == std::bit_cast<std::uint64_t>(from);
  if ((place_.GoTo(position, false) && kept_up) || (followed && from_display != to))
    return Move(step, raw, time, {});
  // If something else has moved the cursor since, only the counts say how far this mouse took it.
  constexpr float kMostPixelsPerCount = 4;
  const Point reach{counts.x * kMostPixelsPerCount, counts.y * kMostPixelsPerCount};
  return Arrive(from_display, from, followed ? travel : reach, step, raw, time);
}

// The cursor has jumped if it went further than its mouse's `travel`: over a gap, or from where
// another mouse or the host had left it. The warp carries no deltas, since clients take none from a
// warp.
[[gnu::noinline]] SendResult CursorCore::Arrive(DisplayId from_display, Point from, Point travel,
                                                Point accelerated, Point raw, Timestamp time) {
  constexpr float kRounding = 2;  // An edge, and the last pixel before it.
  const float allowed = IsZero(travel) ? 0 : std::hypot(travel.x, travel.y) + kRounding;
  const bool was_shown = hovering_ || !buttons_.empty();
  if (was_shown && place_.DistanceFrom(from_display, from) > allowed) {
    const EventSink::Batch batch(sink_);
    const SendResult result = Move({}, {}, time, EventFlag::kWarped);
    if ((IsZero(accelerated) && IsZero(raw)) || mice_.empty()) return result;
    return Move(accelerated, raw, time, {});
  }
  return Move(accelerated, raw, time, {});
}

SendResult CursorCore::Move(Point accelerated, Point raw, Timestamp time, EventFlags flags) {
  hovering_ = buttons_.empty();
  if (!kShortWays) move_ = BlankEvent();
  FillIn(move_, hovering_ ? MotionAction::kHoverMove : MotionAction::kMove, time, flags);
  move_.modifiers = {};  // The dispatcher adds to them. Whatever else it alters, it overwrites.
  Axes& axes = move_.pointers[0].axes;
  axes.Set(Axis::kRelativeX, raw.x);
  axes.Set(Axis::kRelativeY, raw.y);
  axes.Set(Axis::kAcceleratedX, accelerated.x);
  axes.Set(Axis::kAcceleratedY, accelerated.y);
  return sink_.SendCursorMove(move_);
}

SendResult CursorCore::SetButton(Cursor& own, DeviceId mouse, Button button, bool pressed,
                                 Timestamp time) {
  const Buttons bit = BitOf(button);
  if (bit.empty() && IsButtonCode(button)) {
    return sink_.SendKey({.time = time,
                          .device = mouse,
                          .action = pressed ? KeyAction::kDown : KeyAction::kUp,
                          .code = static_cast<KeyCode>(button)});
  }
  if (bit.empty() || !InRange(time)) return SendResult::kRefused;
  if (!MayJoin(mouse)) return TurnAway(mouse);
  if (pressed && buttons_.empty()) {
    Cursor& chosen = sink_.BeforePress(own, mouse);
    if (&chosen != &own) return chosen.SetButton(mouse, button, pressed, time);
  }
  if (!pressed || buttons_.Has(bit)) return ChangeButton(mouse, button, pressed, time, false);

  MotionEvent press = BlankEvent();
  press.time = time;
  press.device = buttons_.empty() ? mouse : mice_[0].device;
  press.display = place_.display;
  press.action = buttons_.empty() ? MotionAction::kDown : MotionAction::kButtonPress;
  press.action_button = button;
  press.pointers[0].x = place_.position.x;
  press.pointers[0].y = place_.position.y;
  // The host may tie the mouse meanwhile, and so give it another cursor.
  EventSink& sink = sink_;
  const bool is_the_sinks = sink.CursorFor(mouse) == &own;
  const bool taken = sink.OfferPress(press);
  Cursor* chosen = is_the_sinks ? sink.CursorFor(mouse) : nullptr;
  return Of(chosen != nullptr ? *chosen : own).ChangeButton(mouse, button, true, time, taken);
}

SendResult CursorCore::ChangeButton(DeviceId mouse, Button button, bool pressed, Timestamp time,
                                    bool taken) {
  const Buttons bit = BitOf(button);
  Mouse* known = Find(mouse);
  if (known != nullptr && known->cancelled.Has(bit)) {
    known->cancelled.Set(bit, false);
    if (!pressed) return SendResult::kTaken;
  }
  if ((known != nullptr && known->buttons.Has(bit)) == pressed) return SendResult::kRefused;
  const EventSink::Batch batch(sink_);
  if (pressed) return Press(Join(mouse), button, time, taken);
  Find(mouse)->buttons.Set(bit, false);
  return Release(button, time, {});
}

SendResult CursorCore::Press(Mouse& mouse, Button button, Timestamp time, bool taken) {
  const DeviceId device = mouse.device;
  const bool first = buttons_.empty();
  const bool held_elsewhere = buttons_.Has(BitOf(button));
  mouse.buttons.Set(BitOf(button));
  if (held_elsewhere) return SendResult::kTaken;
  buttons_.Set(BitOf(button));
  const auto send = [&](MotionAction action, Button its_button) {
    if (mice_.empty()) return SendResult::kNoTarget;
    MotionEvent event = MakeEvent(action, time);
    event.action_button = its_button;
    return sink_.SendOffered(event, taken);
  };
  if (first) {
    if (device != mice_[0].device)
      LeaveStream(time, taken ? EventFlags() : EventFlag::kPressFollows);
    if (Mouse* presser = Find(device)) std::swap(*presser, mice_[0]);
    hovering_ = false;
    if (send(MotionAction::kDown, Button::kNone) == SendResult::kRefused) {
      buttons_ = {};
      for (Mouse& each : mice_) each.buttons = {};
      return SendResult::kRefused;
    }
  }
  return send(MotionAction::kButtonPress, button);
}

// For a button that one mouse has let go of.
SendResult CursorCore::Release(Button button, Timestamp time, EventFlags flags) {
  const auto holds = [&](const Mouse& mouse) { return mouse.buttons.Has(BitOf(button)); };
  if (std::any_of(mice_.begin(), mice_.end(), holds)) return SendResult::kTaken;
  buttons_.Set(BitOf(button), false);
  const SendResult result = Send(MotionAction::kButtonRelease, time, flags, button);
  if (!buttons_.empty()) return result;
  hovering_ = true;
  Send(flags.empty() ? MotionAction::kUp : MotionAction::kCancel, time, flags);
  Send(MotionAction::kHoverMove, time);
  return result;
}

// Ends what was begun under the first mouse's id, before another's takes its place.
void CursorCore::LeaveStream(Timestamp time, EventFlags flags) {
  CancelScroll(time);
  if (std::exchange(hovering_, false)) Send(MotionAction::kHoverExit, time, flags);
}

SendResult CursorCore::Scroll(DeviceId mouse, const ScrollStep& step, Timestamp time) {
  if (!InRange(step.detents) || !InRange(step.pixels) || !InRange(time) ||
      step.source > ScrollSource::kContinuous) {
    return SendResult::kRefused;
  }
  if (!MayJoin(mouse)) return TurnAway(mouse);
  const bool stops = step.detents == Point() && step.pixels == Point();
  Join(mouse);
  if (std::exchange(scroll_cancelled_, false) && stops && scroller_ == mouse)
    return SendResult::kTaken;
  // Another mouse's scroll has taken the place of this one's, and is not this one's to stop.
  if (stops && scrolling_ != ScrollSource::kWheel && scroller_ != mouse) return SendResult::kTaken;
  scrolling_ = stops ? ScrollSource::kWheel : step.source;
  scroller_ = mouse;
  return SendScroll(step, time, stops ? EventFlag::kScrollStop : EventFlags());
}

void CursorCore::CancelScroll(Timestamp time) {
  const ScrollSource source = std::exchange(scrolling_, ScrollSource::kWheel);
  if (source == ScrollSource::kWheel) return;
  scroll_cancelled_ = true;
  SendScroll({.source = source}, time, {EventFlag::kScrollStop, EventFlag::kCanceled});
}

SendResult CursorCore::SendScroll(const ScrollStep& step, Timestamp time, EventFlags flags) {
  MotionEvent event = MakeEvent(MotionAction::kScroll, time, flags);
  event.scroll_source = step.source;
  Axes& axes = event.pointers[0].axes;
  if (step.pixels == Point() || step.detents != Point()) {
    axes.Set(Axis::kScrollX, step.detents.x);
    axes.Set(Axis::kScrollY, step.detents.y);
  }
  if (step.pixels != Point()) {
    axes.Set(Axis::kScrollPixelsX, step.pixels.x);
    axes.Set(Axis::kScrollPixelsY, step.pixels.y);
  }
  return sink_.SendMotion(event);
}

SendResult CursorCore::Gesture(GestureEvent gesture) {
  gesture.display = place_.display;
  gesture.position = place_.position;
  return sink_.SendGesture(gesture);
}

void CursorCore::CancelPartOf(DeviceId mouse) {
  Mouse* known = Find(mouse);
  if (known == nullptr || known == mice_.data()) return;
  Buttons held = std::exchange(known->buttons, {});
  known->cancelled.Set(held);
  if (scroller_ == mouse) CancelScroll();
  for (; !held.empty(); held.Set(BitOf(FirstOf(held)), false)) {
    Release(FirstOf(held), {}, EventFlag::kCanceled);
  }
}

void CursorCore::Remove(DeviceId mouse) {
  Mouse* gone = Find(mouse);
  if (gone == nullptr) return;
  if (mice_.size() == 1) {
    mice_.clear();
    buttons_ = {};
    hovering_ = false;
    scrolling_ = ScrollSource::kWheel;
    return;
  }
  const EventSink::Batch batch(sink_);
  if (gone != mice_.data()) {
    CancelPartOf(mouse);
    std::erase_if(mice_, [&](const Mouse& each) { return each.device == mouse; });
    return;
  }
  // The press is this mouse's, whichever buttons the others have added.
  for (Mouse& each : mice_) each.cancelled.Set(std::exchange(each.buttons, {}));
  while (!buttons_.empty()) Release(FirstOf(buttons_), {}, EventFlag::kCanceled);
  LeaveStream({}, EventFlag::kCanceled);
  std::erase_if(mice_, [&](const Mouse& each) { return each.device == mouse; });
  hovering_ = !mice_.empty();
  Send(MotionAction::kHoverMove, {});
}

// The sink refuses the event, and tells the host why.
[[gnu::noinline]] SendResult CursorCore::TurnAway(DeviceId device) {
  return sink_.SendMotion({.device = device,
                           .source = Source::kMouse,
                           .action = MotionAction::kHoverMove,
                           .pointers = {{.tool = Tool::kMouse}}});
}

CursorCore::Mouse& CursorCore::Join(DeviceId device) {
  for (Mouse& mouse : mice_) {
    if (mouse.device == device) return mouse;
  }
  return mice_.emplace_back(Mouse{device});
}

CursorCore::Mouse* CursorCore::Find(DeviceId device) {
  for (Mouse& mouse : mice_) {
    if (mouse.device == device) return &mouse;
  }
  return nullptr;
}

MotionEvent CursorCore::BlankEvent() {
  return {.source = Source::kMouse, .pointers = {{.tool = Tool::kMouse}}};
}

void CursorCore::FillIn(MotionEvent& event, MotionAction action, Timestamp time,
                        EventFlags flags) const {
  event.time = time;
  event.device = mice_[0].device;
  event.display = place_.display;
  event.action = action;
  event.flags = flags;
  event.pointers[0].x = place_.position.x;
  event.pointers[0].y = place_.position.y;
}

MotionEvent CursorCore::MakeEvent(MotionAction action, Timestamp time, EventFlags flags) const {
  MotionEvent event = BlankEvent();
  FillIn(event, action, time, flags);
  return event;
}

SendResult CursorCore::Send(MotionAction action, Timestamp time, EventFlags flags, Button button) {
  if (mice_.empty()) return SendResult::kNoTarget;
  MotionEvent event = MakeEvent(action, time, flags);
  event.action_button = button;
  return sink_.SendMotion(event);
}

}  // namespace inputwire::internal
