#include "inputwire/virtual_devices.h"

#include <algorithm>
#include <bit>

#include "transport/events/motion.h"
#include "transport/wire/ranges.h"

namespace inputwire {
namespace {

using internal::ForEachAxis;
using internal::InRange;

bool InRange(const Axes& axes) {
  bool numbers = true;
  ForEachAxis(axes.mask(), [&](Axis axis) { numbers &= InRange(axes.Get(axis)); });
  return numbers;
}

void Update(Axes& axes, const Axes& changed) {
  ForEachAxis(changed.mask(), [&](Axis axis) { axes.Set(axis, changed.Get(axis)); });
}

}  // namespace

// Each call changes its own state before it sends, since a policy's callback may call it again. One
// that the sink refuses puts it back, within a batch so that no callback comes between.

VirtualMouse::VirtualMouse(EventSink& sink, const VirtualDeviceOptions& options)
    : sink_(sink), options_(options), own_cursor_(sink, options.display) {}

VirtualMouse::~VirtualMouse() { Reset(); }

Cursor& VirtualMouse::cursor() {
  Cursor* shared = options_.shares_cursor ? sink_.CursorFor(options_.device) : nullptr;
  return shared != nullptr ? *shared : own_cursor_;
}

void VirtualMouse::Reset() {
  cursor().Remove(options_.device);
  sink_.ResetDevice(options_.device);
}

[[gnu::flatten]] SendResult VirtualMouse::Move(Point position, Point relative, Timestamp time) {
  const auto display =
      options_.display != kFocusedDisplay ? std::optional(options_.display) : std::nullopt;
  return cursor().MoveTo(options_.device, position, relative, time, display);
}

SendResult VirtualMouse::SetButton(Button button, bool pressed, Timestamp time) {
  return cursor().SetButton(options_.device, button, pressed, time);
}

SendResult VirtualMouse::Scroll(Point amount, Timestamp time) {
  return cursor().Scroll(options_.device, {.detents = amount}, time);
}

VirtualTouchscreen::VirtualTouchscreen(EventSink& sink, const VirtualDeviceOptions& options)
    : sink_(sink), options_(options) {}

VirtualTouchscreen::~VirtualTouchscreen() { Reset(); }

void VirtualTouchscreen::Reset() {
  contacts_.clear();
  pointers_.clear();
  sink_.ResetDevice(options_.device);
}

SendResult VirtualTouchscreen::Down(std::int64_t contact, Point position, Timestamp time) {
  return Land({contact, position}, time);
}

SendResult VirtualTouchscreen::Land(const TouchPoint& touch, Timestamp time) {
  const auto& [contact, position, axes] = touch;
  if (IndexOf(contact) < contacts_.size() || contacts_.full() || !InRange(position) ||
      !InRange(time) || !InRange(axes)) {
    return SendResult::kRefused;
  }
  const EventSink::Batch batch(sink_);
  const auto id = static_cast<PointerId>(std::countr_one(internal::IdsOf(pointers_)));
  const MotionAction action = contacts_.empty() ? MotionAction::kDown : MotionAction::kPointerDown;
  contacts_.push_back(contact);
  pointers_.push_back({id, Tool::kFinger, position.x, position.y, axes});
  const SendResult result = sink_.SendMotion(MakeEvent(action, id, time));
  if (const std::size_t index = IndexOf(contact);
      result == SendResult::kRefused && index < contacts_.size()) {
    contacts_.erase(&contacts_[index]);
    pointers_.erase(&pointers_[index]);
  }
  return result;
}

SendResult VirtualTouchscreen::Move(std::int64_t contact, Point position, Timestamp time) {
  const TouchPoint touch{contact, position};
  return MoveTogether({&touch, 1}, time);
}

SendResult VirtualTouchscreen::MoveTogether(std::span<const TouchPoint> touches, Timestamp time) {
  const auto is_valid = [&](const TouchPoint& touch) {
    return IndexOf(touch.contact) < contacts_.size() && InRange(touch.position) &&
           InRange(touch.axes);
  };
  if (touches.empty() || !InRange(time) || !std::all_of(touches.begin(), touches.end(), is_valid)) {
    return SendResult::kRefused;
  }
  for (const TouchPoint& touch : touches) {
    Pointer& pointer = pointers_[IndexOf(touch.contact)];
    pointer.x = touch.position.x;
    pointer.y = touch.position.y;
    Update(pointer.axes, touch.axes);
  }
  return sink_.SendMotion(MakeEvent(MotionAction::kMove, {}, time));
}

SendResult VirtualTouchscreen::Up(std::int64_t contact, Timestamp time) {
  return Lift(contact, time, {});
}

SendResult VirtualTouchscreen::Cancel(std::int64_t contact, Timestamp time) {
  return Lift(contact, time, EventFlag::kCanceled);
}

SendResult VirtualTouchscreen::Lift(std::int64_t contact, Timestamp time, EventFlags flags) {
  const std::size_t index = IndexOf(contact);
  if (index == contacts_.size() || !InRange(time)) return SendResult::kRefused;
  const MotionAction last = flags.empty() ? MotionAction::kUp : MotionAction::kCancel;
  MotionEvent event =
      MakeEvent(contacts_.size() == 1 ? last : MotionAction::kPointerUp, pointers_[index].id, time);
  event.flags = flags;
  contacts_.erase(&contacts_[index]);
  pointers_.erase(&pointers_[index]);
  return sink_.SendMotion(event);
}

std::size_t VirtualTouchscreen::IndexOf(std::int64_t contact) const {
  return static_cast<std::size_t>(std::find(contacts_.begin(), contacts_.end(), contact) -
                                  contacts_.begin());
}

MotionEvent VirtualTouchscreen::MakeEvent(MotionAction action, PointerId pointer,
                                          Timestamp time) const {
  return {.time = time,
          .device = options_.device,
          .source = Source::kTouchscreen,
          .display = options_.display,
          .action = action,
          .action_pointer = pointer,
          .pointers = pointers_};
}

VirtualStylus::VirtualStylus(EventSink& sink, const VirtualDeviceOptions& options)
    : sink_(sink), options_(options) {}

VirtualStylus::~VirtualStylus() { Reset(); }

void VirtualStylus::Reset() {
  pen_.reset();
  touching_ = false;
  buttons_ = {};
  sink_.ResetDevice(options_.device);
}

SendResult VirtualStylus::Move(const Pointer& pen, bool touching, Timestamp time) {
  if (!InRange(pen.position()) || !InRange(pen.axes) || !InRange(time) || pen.tool > Tool::kPalm) {
    return SendResult::kRefused;
  }
  const EventSink::Batch batch(sink_);
  const Pointer now{
      {}, pen.tool != Tool::kUnknown ? pen.tool : Tool::kStylus, pen.x, pen.y, pen.axes};
  if (pen_ && pen_->tool != now.tool) Leave(time);
  pen_ = now;
  if (std::exchange(touching_, touching) == touching) {
    return Send(now, touching ? MotionAction::kMove : MotionAction::kHoverMove, time);
  }
  const SendResult result = Send(now, touching ? MotionAction::kDown : MotionAction::kUp, time);
  if (!touching) Send(now, MotionAction::kHoverMove, time);
  if (result == SendResult::kRefused) touching_ = false;
  return result;
}

SendResult VirtualStylus::SetButton(Button button, bool pressed, Timestamp time) {
  if (!pen_ || BitOf(button).empty() || buttons_.Has(BitOf(button)) == pressed || !InRange(time)) {
    return SendResult::kRefused;
  }
  buttons_.Set(BitOf(button), pressed);
  return Send(*pen_, pressed ? MotionAction::kButtonPress : MotionAction::kButtonRelease, time,
              button);
}

SendResult VirtualStylus::Leave(Timestamp time) {
  if (!pen_ || !InRange(time)) return SendResult::kRefused;
  const EventSink::Batch batch(sink_);
  const Pointer pen = *pen_;
  while (!buttons_.empty()) SetButton(FirstOf(buttons_), false, time);
  if (touching_) Move(pen, false, time);
  pen_.reset();
  return Send(pen, MotionAction::kHoverExit, time);
}

SendResult VirtualStylus::Send(const Pointer& pen, MotionAction action, Timestamp time,
                               Button button) {
  return sink_.SendMotion({.time = time,
                           .device = options_.device,
                           .source = Source::kStylus,
                           .display = options_.display,
                           .action = action,
                           .action_button = button,
                           .pointers = {pen}});
}

VirtualGamepad::VirtualGamepad(EventSink& sink, const VirtualDeviceOptions& options)
    : sink_(sink), options_(options) {}

VirtualGamepad::~VirtualGamepad() { Reset(); }

void VirtualGamepad::Reset() {
  axes_ = {};
  sink_.ResetDevice(options_.device);
}

SendResult VirtualGamepad::SetButton(KeyCode button, bool pressed, Timestamp time) {
  return sink_.SendKey({.time = time,
                        .device = options_.device,
                        .source = Source::kGamepad,
                        .display = options_.display,
                        .action = pressed ? KeyAction::kDown : KeyAction::kUp,
                        .code = button});
}

SendResult VirtualGamepad::SetAxes(const Axes& changed, Timestamp time) {
  bool valid = InRange(time);
  ForEachAxis(changed.mask(), [&](Axis axis) {
    const float least = axis == Axis::kLeftTrigger || axis == Axis::kRightTrigger ? 0 : -1;
    const float value = changed.Get(axis);
    valid &= axis >= Axis::kLeftStickX && axis <= Axis::kHatY && value >= least && value <= 1;
  });
  if (!valid) return SendResult::kRefused;
  Update(axes_, changed);
  return sink_.SendMotion({.time = time,
                           .device = options_.device,
                           .source = Source::kGamepad,
                           .display = options_.display,
                           .pointers = {{.axes = axes_}}});
}

}  // namespace inputwire
