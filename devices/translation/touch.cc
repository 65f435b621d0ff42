#include "devices/translation/touch.h"

#include <linux/input.h>

#include <algorithm>
#include <bit>
#include <numbers>

#include "devices/translation/kind.h"
#include "transport/events/motion.h"

namespace inputwire::internal {
namespace {

Tool ToolOf(const Contact& contact) {
  if (contact.Get(ABS_MT_TOOL_TYPE) == MT_TOOL_PEN) return Tool::kStylus;
  return contact.Get(ABS_MT_TOOL_TYPE) == MT_TOOL_PALM ? Tool::kPalm : Tool::kFinger;
}

}  // namespace

Touch::Touch(const DeviceState& state, Source source)
    : state_(state),
      source_(source),
      last_lifted_{.tool = Tool::kFinger,
                   .x = static_cast<float>(state.mapping.width) / 2,
                   .y = static_cast<float>(state.mapping.height) / 2} {
  fingers_.reserve(kMaxPointers);
}

void Touch::Apply(Frame frame, bool pen_is_near, const Output& out) {
  tracker_.Apply(frame, state_);
  FindFingers(pen_is_near);
  SendLifts(out);
  SendMove(out);
  SendLandings(out);
  if (source_ != Source::kTouchpad) return;
  for (const RawEvent& event : frame) {
    if (!ChangesButton(event, buttons_)) continue;
    buttons_.Set(BitOf(Button{event.code}), event.value == 1);
    out.SendButton(source_, Button{event.code}, event.value == 1,
                   pointers_.empty() ? PointerList{last_lifted_} : pointers_);
  }
}

void Touch::Reset() {
  tracker_.Reset();
  ignored_.clear();
  serials_.clear();
  pointers_.clear();
  buttons_ = {};
}

Pointer Touch::ToPointer(const Contact& contact) const {
  const Description& device = state_.description;
  Pointer pointer{.tool = ToolOf(contact),
                  .x = state_.X(ABS_MT_POSITION_X, contact.Get(ABS_MT_POSITION_X)),
                  .y = state_.Y(ABS_MT_POSITION_Y, contact.Get(ABS_MT_POSITION_Y))};
  if (contact.Has(ABS_MT_PRESSURE)) {
    pointer.axes.Set(Axis::kPressure,
                     device.RangeOf(ABS_MT_PRESSURE).ToUnit(contact.Get(ABS_MT_PRESSURE)));
  } else if (state_.moved[ABS_PRESSURE] && !device.absolute[ABS_MT_PRESSURE] && !HasPen(device)) {
    // Many touchpads measure one pressure for all their fingers.
    pointer.axes.Set(Axis::kPressure, state_.Unit(ABS_PRESSURE));
  }
  // Sizes are in the same counts as positions.
  const double width = state_.mapping.width;
  const auto set_size = [&](Axis axis, unsigned code) {
    if (!contact.Has(code)) return;
    const double size = contact.Get(code) * width / device.RangeOf(ABS_MT_POSITION_X).counts();
    pointer.axes.Set(axis, static_cast<float>(std::clamp(size, 0.0, width)));
  };
  set_size(Axis::kTouchMajor, ABS_MT_TOUCH_MAJOR);
  set_size(Axis::kTouchMinor, ABS_MT_TOUCH_MINOR);
  // The axis's maximum stands for a quarter turn.
  const double quarter = device.RangeOf(ABS_MT_ORIENTATION).max;
  if (contact.Has(ABS_MT_ORIENTATION) && quarter > 0) {
    const double turns = std::clamp(contact.Get(ABS_MT_ORIENTATION) / quarter, -2.0, 2.0);
    pointer.axes.Set(Axis::kOrientation, static_cast<float>(turns * std::numbers::pi / 2));
  }
  return pointer;
}

Pointer Touch::SinglePointer() const {
  // A screen whose HID descriptor lists x and y twice reports on the next two codes.
  const AxisSet& moved = state_.moved;
  const bool shifted = !moved[ABS_X] && !moved[ABS_Y] && (moved[ABS_Z] || moved[ABS_RX]);
  const unsigned x = shifted ? ABS_Z : ABS_X;
  const unsigned y = shifted ? ABS_RX : ABS_Y;
  Pointer pointer{.tool = Tool::kFinger,
                  .x = state_.X(x, state_.values[x]),
                  .y = state_.Y(y, state_.values[y])};
  if (state_.known[ABS_PRESSURE]) pointer.axes.Set(Axis::kPressure, state_.Unit(ABS_PRESSURE));
  return pointer;
}

bool Touch::SingleTouches() const {
  const auto& has = state_.description.keys;
  const bool clicks = source_ == Source::kTouchscreen && has[BTN_LEFT];
  if (state_.keys[BTN_TOUCH] || (clicks && state_.keys[BTN_LEFT])) return true;
  return !has[BTN_TOUCH] && !clicks && state_.moved[ABS_PRESSURE] && state_.Unit(ABS_PRESSURE) > 0;
}

void Touch::FindFingers(bool pen_is_near) {
  fingers_.clear();
  if (IsMultiTouch(state_.description)) {
    for (const Contact& contact : tracker_.contacts()) {
      if (contact.serial != 0 && contact.Get(ABS_MT_DISTANCE) <= 0) {
        fingers_.push_back({contact.serial, ToPointer(contact)});
      }
    }
    return;
  }
  if (!pen_is_near && SingleTouches()) fingers_.push_back({1, SinglePointer()});
}

const Touch::Finger* Touch::Find(std::uint64_t serial) const {
  for (const Finger& finger : fingers_) {
    if (finger.serial == serial) return &finger;
  }
  return nullptr;
}

void Touch::SendLifts(const Output& out) {
  std::erase_if(ignored_, [&](std::uint64_t serial) { return Find(serial) == nullptr; });
  for (std::size_t i = 0; i < serials_.size();) {
    if (Find(serials_[i]) != nullptr) {
      ++i;
      continue;
    }
    last_lifted_ = {.tool = pointers_[i].tool, .x = pointers_[i].x, .y = pointers_[i].y};
    out.Send(source_, pointers_.size() == 1 ? MotionAction::kUp : MotionAction::kPointerUp,
             pointers_, pointers_[i].id);
    serials_.erase(&serials_[i]);
    pointers_.erase(&pointers_[i]);
  }
}

void Touch::SendMove(const Output& out) {
  bool moved = false;
  for (std::size_t i = 0; i < serials_.size(); ++i) {
    Pointer pointer = Find(serials_[i])->pointer;
    pointer.id = pointers_[i].id;
    moved = moved || pointer != pointers_[i];
    pointers_[i] = pointer;
  }
  if (moved) out.Send(source_, MotionAction::kMove, pointers_);
}

void Touch::SendLandings(const Output& out) {
  for (Finger& finger : fingers_) {
    if (std::count(serials_.begin(), serials_.end(), finger.serial) != 0 ||
        std::count(ignored_.begin(), ignored_.end(), finger.serial) != 0) {
      continue;
    }
    if (pointers_.full()) {
      ignored_.push_back(finger.serial);
      overflowed_ = true;
      continue;
    }
    finger.pointer.id = static_cast<PointerId>(std::countr_one(IdsOf(pointers_)));
    serials_.push_back(finger.serial);
    pointers_.push_back(finger.pointer);
    out.Send(source_, pointers_.size() == 1 ? MotionAction::kDown : MotionAction::kPointerDown,
             pointers_, finger.pointer.id);
  }
}

}  // namespace inputwire::internal
