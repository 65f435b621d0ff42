#include "inputwire/cursor.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "transport/events/motion.h"
#include "transport/wire/ranges.h"

namespace inputwire {
namespace {

using internal::InRange;
using internal::IntoRange;
using internal::IsZero;

// From beyond the far edge, the last pixel is as far as the cursor goes.
float NearestIn(float start, float length, float value) {
  return value < start + length ? std::max(value, start) : start + std::max(length - 1, 0.F);
}

Point NearestIn(const Rect& rect, Point point) {
  return {NearestIn(rect.x, rect.width, point.x), NearestIn(rect.y, rect.height, point.y)};
}

// A cursor that is within the last pixel, and is pushed onwards, must not step back to its start.
float Onwards(float from, float wanted, float allowed) {
  return allowed < from && from < allowed + 1 && from <= wanted ? from : allowed;
}

double SquaredDistance(Point a, Point b) {
  const double x = double{a.x} - b.x;
  const double y = double{a.y} - b.y;
  return x * x + y * y;
}

Point Centre(const Rect& area) { return {area.width / 2, area.height / 2}; }

}  // namespace

// Each call changes its own state before it sends, since a policy's callback may call it again.

absl::Status Cursor::SetLayout(std::vector<DisplayArea> layout) {
  for (auto each = layout.begin(); each != layout.end(); ++each) {
    if (!InRange(each->area) || each->area.width < 1 || each->area.height < 1) {
      return absl::InvalidArgumentError("a display's area is empty, or not numbers within 1e9");
    }
    const auto is_same = [&](const DisplayArea& other) { return other.display == each->display; };
    if (each->display < kFocusedDisplay || std::any_of(layout.begin(), each, is_same)) {
      return absl::InvalidArgumentError("a display is negative, or in the layout twice");
    }
  }
  layout_ = std::move(layout);
  lease_.reset();
  if (layout_.empty()) return absl::OkStatus();
  const DisplayArea& first = layout_[0];
  // A display that had no number so far gets one, and is no other for that.
  const bool has_no_number = display_ == kFocusedDisplay && AreaOf(display_) == nullptr;
  const DisplayId own = has_no_number ? first.display : display_;
  if (placed_by_ != PlacedBy::kNobody && AreaOf(own) != nullptr) {
    PlaceAnew(position_, own);
  } else {
    if (own != first.display) confinement_.clear();
    PlaceAnew(Centre(first.area), first.display);
  }
  return absl::OkStatus();
}

bool Cursor::Offer(const DisplayArea& display) {
  if (layout_.empty()) return SetLayout({display}).ok();
  if (lease_ && lease_->expired()) lease_.reset();  // The caller counts on the layout as it is.
  return display.display == kFocusedDisplay || AreaOf(display.display) != nullptr;
}

std::shared_ptr<const void> Cursor::Lease(const DisplayArea& display) {
  const bool lapsed = lease_ && lease_->expired();
  if (!lapsed && !layout_.empty()) return lease_ && Offer(display) ? lease_->lock() : nullptr;
  if (lapsed && mice_.empty() && placed_by_ == PlacedBy::kMouse) placed_by_ = PlacedBy::kNobody;
  if (!SetLayout({display}).ok()) return nullptr;
  const std::shared_ptr<const void> lease = std::make_shared<char>();
  lease_ = lease;
  return lease;
}

absl::Status Cursor::Confine(std::vector<Rect> region) {
  if (!std::all_of(region.begin(), region.end(), [](const Rect& rect) { return InRange(rect); })) {
    return absl::InvalidArgumentError(
        "the region is not numbers within 1e9, or has a negative size");
  }
  confinement_ = std::move(region);
  if (!confinement_.empty()) lease_.reset();  // A new layout could carry the cursor out.
  PlaceAnew(position_, display_);
  return absl::OkStatus();
}

SendResult Cursor::Warp(Point position, std::optional<DisplayId> display) {
  const DisplayId to = display.value_or(display_);
  if (!InRange(position) || to < kFocusedDisplay || (!layout_.empty() && AreaOf(to) == nullptr)) {
    return SendResult::kRefused;
  }
  placed_by_ = PlacedBy::kHost;
  if (to != display_) confinement_.clear();
  return PlaceAnew(position, to);
}

SendResult Cursor::PlaceAnew(Point wanted, DisplayId display) {
  const Point before = position_;
  const bool same_display = std::exchange(display_, display) == display;
  Place(wanted, false);
  if (mice_.empty() || (same_display && position_ == before)) return SendResult::kNoTarget;
  return Move({}, {}, {}, EventFlag::kWarped);
}

// Goes as near to `wanted`, in the present display's pixels, as it may.
void Cursor::Place(Point wanted, bool may_cross) {
  const Point from = std::exchange(position_, wanted);
  if (!confinement_.empty() || !layout_.empty()) Restrain(from, may_cross);
}

[[gnu::noinline]] void Cursor::Restrain(Point from, bool may_cross) {
  const Point wanted = position_;
  const DisplayId display = display_;
  double least = std::numeric_limits<double>::infinity();
  for (const Rect& rect : confinement_) {
    const Point nearest = NearestIn(rect, wanted);
    if (SquaredDistance(nearest, wanted) >= least) continue;
    least = SquaredDistance(nearest, wanted);
    position_ = nearest;
  }
  KeepInLayout(may_cross);
  if (!may_cross || display_ != display) return;
  position_ = {Onwards(from.x, wanted.x, position_.x), Onwards(from.y, wanted.y, position_.y)};
}

void Cursor::KeepInLayout(bool may_cross) {
  const DisplayArea* own = AreaOf(display_);
  if (own == nullptr) return;
  const Rect own_pixels{0, 0, own->area.width, own->area.height};
  if (own_pixels.Contains(position_)) return;

  const Point wanted = position_;
  position_ = NearestIn(own_pixels, wanted);
  if (!may_cross || !confinement_.empty()) return;
  double least = SquaredDistance(position_, wanted);
  for (const auto& [display, area] : layout_) {
    const Point there{wanted.x + own->area.x - area.x, wanted.y + own->area.y - area.y};
    const Rect pixels{0, 0, area.width, area.height};
    const Point nearest = NearestIn(pixels, there);
    if (SquaredDistance(nearest, there) >= least) continue;
    least = SquaredDistance(nearest, there);
    position_ = nearest;
    display_ = display;
  }
}

[[gnu::flatten]] SendResult Cursor::MoveBy(DeviceId mouse, Point accelerated, Point raw,
                                           Timestamp time) {
  if (!InRange(accelerated) || !InRange(raw) || !InRange(time)) return SendResult::kRefused;
  if (!MayJoin(mouse)) return TurnAway(mouse);
  Join(mouse);
  placed_by_ = PlacedBy::kMouse;
  Place(IntoRange(Point{position_.x + accelerated.x, position_.y + accelerated.y}), true);
  return Move(accelerated, raw, time, {});
}

SendResult Cursor::MoveTo(DeviceId mouse, Point position, Point raw, Timestamp time,
                          std::optional<DisplayId> display) {
  DisplayId to = display.value_or(display_);
  if (!InRange(position) || !InRange(raw) || !InRange(time) || to < kFocusedDisplay) [[unlikely]] {
    return SendResult::kRefused;
  }
  if (!MayJoin(mouse)) return TurnAway(mouse);
  if (!confinement_.empty() || (to != display_ && !layout_.empty() && AreaOf(to) == nullptr))
    to = display_;
  const bool same_display = std::exchange(display_, to) == to;
  Mouse& moved = Join(mouse);
  std::optional<Point>& last = moved.position;
  Point step = last && same_display ? Point{position.x - last->x, position.y - last->y} : Point();
  last = position;
  step = IntoRange(step);
  moved.gives_deltas |= !IsZero(raw);
  EventFlags flags;
  if (IsZero(step)) {
    step = raw;
    // It takes the cursor from where another mouse, or the host, has left it.
    flags.Set(EventFlag::kWarped, IsZero(raw) && hovering_ && position != position_);
  } else if (IsZero(raw)) {
    // If it would have said so, it has not moved: the host is putting the cursor back.
    raw = step = moved.gives_deltas ? Point() : step;
  }
  placed_by_ = PlacedBy::kMouse;
  Place(position, false);
  return Move(step, raw, time, flags);
}

SendResult Cursor::Move(Point accelerated, Point raw, Timestamp time, EventFlags flags) {
  hovering_ = buttons_.empty();
  MotionEvent event =
      MakeEvent(hovering_ ? MotionAction::kHoverMove : MotionAction::kMove, time, flags);
  Axes& axes = event.pointers[0].axes;
  axes.Set(Axis::kRelativeX, raw.x);
  axes.Set(Axis::kRelativeY, raw.y);
  axes.Set(Axis::kAcceleratedX, accelerated.x);
  axes.Set(Axis::kAcceleratedY, accelerated.y);
  return sink_.SendCursorMove(event);
}

SendResult Cursor::SetButton(DeviceId mouse, Button button, bool pressed, Timestamp time) {
  const Buttons bit = BitOf(button);
  if (bit.empty() || !InRange(time)) return SendResult::kRefused;
  if (!MayJoin(mouse)) return TurnAway(mouse);
  if (pressed && buttons_.empty()) {
    Cursor& chosen = sink_.BeforePress(*this, mouse);
    if (&chosen != this) return chosen.SetButton(mouse, button, pressed, time);
  }
  Mouse* known = Find(mouse);
  if (known != nullptr && known->cancelled.Has(bit)) {
    known->cancelled.Set(bit, false);
    if (!pressed) return SendResult::kTaken;
  }
  if ((known != nullptr && known->buttons.Has(bit)) == pressed) return SendResult::kRefused;
  const EventSink::Batch batch(sink_);
  if (pressed) return Press(Join(mouse), button, time);
  Find(mouse)->buttons.Set(bit, false);
  return Release(button, time, {});
}

SendResult Cursor::Press(Mouse& mouse, Button button, Timestamp time) {
  const DeviceId device = mouse.device;
  const bool first = buttons_.empty();
  const bool held_elsewhere = buttons_.Has(BitOf(button));
  mouse.buttons.Set(BitOf(button));
  if (held_elsewhere) return SendResult::kTaken;
  buttons_.Set(BitOf(button));
  if (first) {
    if (device != mice_[0].device) LeaveStream(time, EventFlag::kPressFollows);
    if (Mouse* presser = Find(device)) std::swap(*presser, mice_[0]);
    hovering_ = false;
    if (Send(MotionAction::kDown, time) == SendResult::kRefused) {
      buttons_ = {};
      for (Mouse& each : mice_) each.buttons = {};
      return SendResult::kRefused;
    }
  }
  return Send(MotionAction::kButtonPress, time, {}, button);
}

// For a button that one mouse has let go of.
SendResult Cursor::Release(Button button, Timestamp time, EventFlags flags) {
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
void Cursor::LeaveStream(Timestamp time, EventFlags flags) {
  CancelScroll(time);
  if (std::exchange(hovering_, false)) Send(MotionAction::kHoverExit, time, flags);
}

SendResult Cursor::Scroll(DeviceId mouse, const ScrollStep& step, Timestamp time) {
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

void Cursor::CancelScroll(Timestamp time) {
  const ScrollSource source = std::exchange(scrolling_, ScrollSource::kWheel);
  if (source == ScrollSource::kWheel) return;
  scroll_cancelled_ = true;
  SendScroll({.source = source}, time, {EventFlag::kScrollStop, EventFlag::kCanceled});
}

SendResult Cursor::SendScroll(const ScrollStep& step, Timestamp time, EventFlags flags) {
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

SendResult Cursor::Gesture(GestureEvent gesture) {
  gesture.display = display_;
  gesture.position = position_;
  return sink_.SendGesture(gesture);
}

void Cursor::CancelPartOf(DeviceId mouse) {
  Mouse* known = Find(mouse);
  if (known == nullptr || known == mice_.data()) return;
  Buttons held = std::exchange(known->buttons, {});
  known->cancelled.Set(held);
  if (scroller_ == mouse) CancelScroll();
  for (; !held.empty(); held.Set(BitOf(FirstOf(held)), false)) {
    Release(FirstOf(held), {}, EventFlag::kCanceled);
  }
}

void Cursor::Remove(DeviceId mouse) {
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
[[gnu::noinline]] SendResult Cursor::TurnAway(DeviceId device) {
  return sink_.SendMotion({.device = device,
                           .source = Source::kMouse,
                           .action = MotionAction::kHoverMove,
                           .pointers = {{.tool = Tool::kMouse}}});
}

Cursor::Mouse& Cursor::Join(DeviceId device) {
  for (Mouse& mouse : mice_) {
    if (mouse.device == device) return mouse;
  }
  return mice_.emplace_back(Mouse{device});
}

Cursor::Mouse* Cursor::Find(DeviceId device) {
  for (Mouse& mouse : mice_) {
    if (mouse.device == device) return &mouse;
  }
  return nullptr;
}

const DisplayArea* Cursor::AreaOf(DisplayId display) const {
  for (const DisplayArea& each : layout_) {
    if (each.display == display) return &each;
  }
  return nullptr;
}

MotionEvent Cursor::MakeEvent(MotionAction action, Timestamp time, EventFlags flags) const {
  MotionEvent event;
  event.time = time;
  event.device = mice_[0].device;
  event.source = Source::kMouse;
  event.display = display_;
  event.action = action;
  event.flags = flags;
  event.pointers.push_back({.tool = Tool::kMouse, .x = position_.x, .y = position_.y});
  return event;
}

SendResult Cursor::Send(MotionAction action, Timestamp time, EventFlags flags, Button button) {
  if (mice_.empty()) return SendResult::kNoTarget;
  MotionEvent event = MakeEvent(action, time, flags);
  event.action_button = button;
  return sink_.SendMotion(event);
}

}  // namespace inputwire
