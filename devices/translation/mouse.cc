#include "devices/translation/mouse.h"

#include <algorithm>

#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

constexpr double kStepsPerDetent = 120;

float Bounded(double value) {
  return static_cast<float>(std::clamp<double>(value, -kMaxMagnitude, kMaxMagnitude));
}

}  // namespace

Mouse::Mouse(const DeviceState& state)
    : state_(state),
      position_{static_cast<float>(state.mapping.width) / 2,
                static_cast<float>(state.mapping.height) / 2} {}

void Mouse::SetSurface(Surface surface) {
  absolute_ = surface == Surface::kMouse;
  has_buttons_ = ButtonsAreAMouses(state_.description, surface);
}

void Mouse::Apply(Frame frame, const Output& out) {
  std::array<double, REL_CNT> sums{};
  for (const RawEvent& event : frame) {
    if (event.type == EV_REL && event.code < REL_CNT) sums[event.code] += event.value;
  }
  Move({Bounded(sums[REL_X]), Bounded(sums[REL_Y])}, out);
  for (const RawEvent& event : frame) {
    if (event.code < BTN_JOYSTICK && ChangesButton(event, buttons_) &&
        (has_buttons_ || event.value == 0)) {
      SetButton(Button{event.code}, event.value == 1, out);
    }
  }
  // The kernel reports a whole detent in the same frame as the fine step that completes it.
  const auto wheel = [&](unsigned fine, unsigned coarse) {
    return Bounded(sums[fine] != 0 ? sums[fine] : sums[coarse] * kStepsPerDetent);
  };
  const Point scroll{wheel(REL_HWHEEL_HI_RES, REL_HWHEEL), wheel(REL_WHEEL_HI_RES, REL_WHEEL)};
  if (scroll == Point()) return;
  out.Send(Source::kMouse, MotionAction::kScroll,
           Pointers({{Axis::kScrollX, scroll.x}, {Axis::kScrollY, scroll.y}}));
}

void Mouse::Move(Point relative, const Output& out) {
  const Point before = position_;
  if (relative != Point()) {
    const DeviceMapping& area = state_.mapping;
    position_ = {std::clamp(before.x + relative.x, 0.0F, static_cast<float>(area.width - 1)),
                 std::clamp(before.y + relative.y, 0.0F, static_cast<float>(area.height - 1))};
  } else {
    if (absolute_ && (state_.known[ABS_X] || state_.known[ABS_Y])) position_ = state_.Position();
    if (position_ == before) return;
  }
  out.Send(Source::kMouse, buttons_.empty() ? MotionAction::kHoverMove : MotionAction::kMove,
           Pointers({{Axis::kRelativeX, relative.x}, {Axis::kRelativeY, relative.y}}));
}

void Mouse::SetButton(Button button, bool pressed, const Output& out) {
  const PointerList pointers = Pointers();
  if (buttons_.empty()) out.Send(Source::kMouse, MotionAction::kDown, pointers);
  buttons_.Set(BitOf(button), pressed);
  out.SendButton(Source::kMouse, button, pressed, pointers);
  if (!buttons_.empty()) return;
  out.Send(Source::kMouse, MotionAction::kUp, pointers);
  out.Send(Source::kMouse, MotionAction::kHoverMove, pointers);
}

PointerList Mouse::Pointers(const Axes& axes) const {
  return {{.tool = Tool::kMouse, .x = position_.x, .y = position_.y, .axes = axes}};
}

}  // namespace inputwire::internal
