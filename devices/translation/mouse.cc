#include "devices/translation/mouse.h"

#include <algorithm>
#include <utility>

#include "dispatcher/seat/cursor_core.h"
#include "transport/wire/ranges.h"

namespace inputwire::internal {
namespace {

constexpr double kStepsPerDetent = 120;

float Bounded(double value) {
  return static_cast<float>(std::clamp<double>(value, -kMaxMagnitude, kMaxMagnitude));
}

}  // namespace

SendResult Mouse::Relay::SendMotion(const MotionEvent& event) {
  MotionEvent plain = event;
  plain.pointers[0].axes.Remove(Axis::kAcceleratedX);
  plain.pointers[0].axes.Remove(Axis::kAcceleratedY);
  return target->SendMotion(plain);
}

Mouse::Mouse(const DeviceState& state, DeviceId device)
    : state_(state),
      device_(device),
      display_{state.mapping.display,
               {0, 0, static_cast<float>(state.mapping.width),
                static_cast<float>(state.mapping.height)}} {
  own_cursor_.Offer(display_);
}

void Mouse::SetSurface(Surface surface) {
  absolute_ = surface == Surface::kMouse;
  has_buttons_ = ButtonsAreAMouses(state_.description, surface);
}

Cursor& Mouse::CursorOn(EventSink& sink) {
  relay_.target = &sink;
  Cursor* shared = sink.CursorFor(device_);
  if (shared == nullptr) return own_cursor_;
  if (!lease_) lease_ = CursorCore::Of(*shared).Lease(display_);
  return shared->Offer(display_) ? *shared : own_cursor_;
}

void Mouse::Apply(Frame frame, const Output& out) {
  std::array<double, REL_CNT> sums{};
  for (const RawEvent& event : frame) {
    if (event.type == EV_REL && event.code < REL_CNT) sums[event.code] += event.value;
  }
  if (const Point step{Bounded(sums[REL_X]), Bounded(sums[REL_Y])}; step != Point()) {
    CursorOn(out.sink).MoveBy(device_, step, step, out.time);
  } else if (absolute_) {
    MoveAbsolutely(out);
  }
  for (const RawEvent& event : frame) {
    const bool pressed = event.value == 1;
    if (event.code >= BTN_JOYSTICK || !ChangesButton(event, buttons_) || (pressed && !has_buttons_))
      continue;
    buttons_.Set(BitOf(Button{event.code}), pressed);
    CursorOn(out.sink).SetButton(device_, Button{event.code}, pressed, out.time);
  }
  // The kernel reports a whole detent in the same frame as the fine step that completes it.
  const auto wheel = [&](unsigned fine, unsigned coarse) {
    return Bounded(sums[fine] != 0 ? sums[fine] : sums[coarse] * kStepsPerDetent);
  };
  const Point scroll{wheel(REL_HWHEEL_HI_RES, REL_HWHEEL), wheel(REL_WHEEL_HI_RES, REL_WHEEL)};
  if (scroll == Point()) return;
  CursorOn(out.sink).Scroll(device_, {.detents = scroll, .source = ScrollSource::kWheel}, out.time);
}

void Mouse::MoveAbsolutely(const Output& out) {
  const std::array counts{state_.values[ABS_X], state_.values[ABS_Y]};
  if ((!state_.known[ABS_X] && !state_.known[ABS_Y]) || counts == counts_) return;
  const auto before = std::exchange(counts_, counts).value_or(counts);
  const Point raw{Bounded(static_cast<double>(counts[0]) - before[0]),
                  Bounded(static_cast<double>(counts[1]) - before[1])};
  CursorOn(out.sink).MoveTo(device_, state_.Position(), raw, out.time, display_.display);
}

void Mouse::Reset(EventSink& sink) {
  buttons_ = {};
  counts_.reset();
  own_cursor_.Remove(device_);
  if (Cursor* shared = sink.CursorFor(device_)) shared->Remove(device_);
}

}  // namespace inputwire::internal
