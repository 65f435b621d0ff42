#include "devices/translation/pen.h"

#include <algorithm>
#include <numbers>

namespace inputwire::internal {
namespace {

bool IsPenTool(unsigned code) {
  return code >= BTN_TOOL_PEN && code <= BTN_TOOL_LENS && code != BTN_TOOL_FINGER;
}

bool IsPenAxis(unsigned code) {
  return code == ABS_X || code == ABS_Y || (code >= ABS_PRESSURE && code <= ABS_TILT_Y);
}

float Tilt(const Range& range, std::int32_t value) {
  constexpr double kUpright = std::numbers::pi / 2;
  if (range.resolution > 0 && range.min < 0) {
    const double radians = static_cast<double>(std::clamp(value, range.min, range.max)) /
                           static_cast<double>(range.resolution);
    return static_cast<float>(std::clamp(radians, -kUpright, kUpright));
  }
  // The tablets that give no resolution report about 64 degrees each way.
  return range.ToSigned(value) * static_cast<float>(kUpright * 64 / 90);
}

}  // namespace

void Pen::Apply(Frame frame, const Output& out) {
  bool active = false;
  for (const RawEvent& event : frame) {
    if (event.type == EV_KEY && IsPenTool(event.code)) presumed_ = false;
    active =
        active || (event.type == EV_ABS && IsPenAxis(event.code)) || event.Is(EV_KEY, BTN_TOUCH);
  }
  // Old drivers report the pad's buttons and rings on the pen's device, as if from a finger.
  if (state_.keys[BTN_TOOL_FINGER]) active = false;
  Tool tool = CurrentTool();
  if (tool == Tool::kUnknown && presumed_ && (active || is_near())) tool = Tool::kStylus;
  if (is_near() && tool != pointer_.tool) Leave(out);
  if (tool == Tool::kUnknown) return;

  const bool touching =
      state_.description.keys[BTN_TOUCH] ? state_.keys[BTN_TOUCH] : state_.Unit(ABS_PRESSURE) > 0;
  const Pointer before = std::exchange(pointer_, Sample(tool));
  if (std::exchange(touching_, touching) != touching) {
    Send(touching ? MotionAction::kDown : MotionAction::kUp, out);
    if (!touching) Send(MotionAction::kHoverMove, out);
  } else if (pointer_ != before) {
    Send(touching ? MotionAction::kMove : MotionAction::kHoverMove, out);
  }
  for (const RawEvent& event : frame) {
    if (!ChangesButton(event, buttons_)) continue;
    buttons_.Set(BitOf(Button{event.code}), event.value == 1);
    out.SendButton(Source::kStylus, Button{event.code}, event.value == 1, {pointer_});
  }
}

void Pen::Reset() {
  presumed_ = alone_;
  touching_ = false;
  pointer_ = {};
  buttons_ = {};
}

Tool Pen::CurrentTool() const {
  const auto& keys = state_.keys;
  if (keys[BTN_TOOL_RUBBER]) return Tool::kEraser;
  if (keys[BTN_TOOL_MOUSE] || keys[BTN_TOOL_LENS]) return Tool::kMouse;
  const bool pen = keys[BTN_TOOL_PEN] || keys[BTN_TOOL_BRUSH] || keys[BTN_TOOL_PENCIL] ||
                   keys[BTN_TOOL_AIRBRUSH];
  return pen ? Tool::kStylus : Tool::kUnknown;
}

Pointer Pen::Sample(Tool tool) const {
  const Description& device = state_.description;
  const Point position = state_.Position();
  Pointer pointer{.tool = tool, .x = position.x, .y = position.y};
  if (device.absolute[ABS_PRESSURE]) pointer.axes.Set(Axis::kPressure, state_.Unit(ABS_PRESSURE));
  if (device.absolute[ABS_DISTANCE]) pointer.axes.Set(Axis::kDistance, state_.Unit(ABS_DISTANCE));
  for (const auto& [axis, code] :
       {std::pair(Axis::kTiltX, ABS_TILT_X), std::pair(Axis::kTiltY, ABS_TILT_Y)}) {
    if (!device.absolute[code]) continue;
    pointer.axes.Set(axis,
                     state_.known[code] ? Tilt(device.RangeOf(code), state_.values[code]) : 0);
  }
  return pointer;
}

// Tablets zero their axes as the pen leaves, so this keeps to the position from before.
void Pen::Leave(const Output& out) {
  while (!buttons_.empty()) {
    const Button button = FirstOf(buttons_);
    buttons_.Set(BitOf(button), false);
    out.SendButton(Source::kStylus, button, false, {pointer_});
  }
  if (std::exchange(touching_, false)) {
    Send(MotionAction::kUp, out);
    Send(MotionAction::kHoverMove, out);
  }
  Send(MotionAction::kHoverExit, out);
  pointer_ = {};
}

void Pen::Send(MotionAction action, const Output& out) const {
  out.Send(Source::kStylus, action, {pointer_});
}

}  // namespace inputwire::internal
