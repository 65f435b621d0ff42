#include "inputwire/virtual_devices.h"

#include <algorithm>
#include <bit>

#include "transport/events/motion.h"
#include "transport/wire/message.h"

namespace inputwire {

// Each call changes its own state before it sends, since a policy's callback may call it again.

VirtualMouse::VirtualMouse(EventSink& sink, const VirtualDeviceOptions& options)
    : sink_(sink), options_(options) {}

VirtualMouse::~VirtualMouse() { Reset(); }

void VirtualMouse::Reset() {
  buttons_ = {};
  sink_.ResetDevice(options_.device);
}

SendResult VirtualMouse::Move(Point position, Point relative, Timestamp time) {
  if (!internal::InRange(position)) return SendResult::kRefused;
  position_ = position;
  return Send(buttons_.empty() ? MotionAction::kHoverMove : MotionAction::kMove, time,
              {{Axis::kRelativeX, relative.x}, {Axis::kRelativeY, relative.y}});
}

SendResult VirtualMouse::SetButton(Button button, bool pressed, Timestamp time) {
  if (BitOf(button).empty() || buttons_.Has(BitOf(button)) == pressed) return SendResult::kRefused;
  const EventSink::Batch batch(sink_);
  const bool first = buttons_.empty();
  buttons_.Set(BitOf(button), pressed);
  if (first) Send(MotionAction::kDown, time);
  const SendResult result =
      Send(pressed ? MotionAction::kButtonPress : MotionAction::kButtonRelease, time, {}, button);
  if (buttons_.empty()) {
    Send(MotionAction::kUp, time);
    Send(MotionAction::kHoverMove, time);
  }
  return result;
}

SendResult VirtualMouse::Scroll(Point amount, Timestamp time) {
  return Send(MotionAction::kScroll, time,
              {{Axis::kScrollX, amount.x}, {Axis::kScrollY, amount.y}});
}

SendResult VirtualMouse::Send(MotionAction action, Timestamp time, const Axes& axes,
                              Button button) {
  return sink_.SendMotion(
      {.time = time,
       .device = options_.device,
       .source = Source::kMouse,
       .display = options_.display,
       .action = action,
       .action_button = button,
       .pointers = {{.tool = Tool::kMouse, .x = position_.x, .y = position_.y, .axes = axes}}});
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
  if (IndexOf(contact) < contacts_.size() || contacts_.full() || !internal::InRange(position)) {
    return SendResult::kRefused;
  }
  const auto id = static_cast<PointerId>(std::countr_one(internal::IdsOf(pointers_)));
  const MotionAction action = contacts_.empty() ? MotionAction::kDown : MotionAction::kPointerDown;
  contacts_.push_back(contact);
  pointers_.push_back({id, Tool::kFinger, position.x, position.y});
  return sink_.SendMotion(MakeEvent(action, id, time));
}

SendResult VirtualTouchscreen::Move(std::int64_t contact, Point position, Timestamp time) {
  const std::size_t index = IndexOf(contact);
  if (index == contacts_.size() || !internal::InRange(position)) return SendResult::kRefused;
  pointers_[index].x = position.x;
  pointers_[index].y = position.y;
  return sink_.SendMotion(MakeEvent(MotionAction::kMove, {}, time));
}

SendResult VirtualTouchscreen::Up(std::int64_t contact, Timestamp time) {
  const std::size_t index = IndexOf(contact);
  if (index == contacts_.size()) return SendResult::kRefused;
  const MotionAction action = contacts_.size() == 1 ? MotionAction::kUp : MotionAction::kPointerUp;
  const MotionEvent event = MakeEvent(action, pointers_[index].id, time);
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

}  // namespace inputwire
