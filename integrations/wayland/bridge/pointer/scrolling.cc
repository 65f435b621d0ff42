#include "integrations/wayland/bridge/pointer/scrolling.h"

#include <cmath>

#include "integrations/wayland/bridge/deltas.h"

namespace inputwire::wayland {
namespace {

constexpr std::array kAxes{WL_POINTER_AXIS_VERTICAL_SCROLL, WL_POINTER_AXIS_HORIZONTAL_SCROLL};

wl_pointer_axis_source AxisSourceOf(ScrollSource source) {
  if (source == ScrollSource::kWheel) return WL_POINTER_AXIS_SOURCE_WHEEL;
  return source == ScrollSource::kFinger ? WL_POINTER_AXIS_SOURCE_FINGER
                                         : WL_POINTER_AXIS_SOURCE_CONTINUOUS;
}

// Such a client takes a frame's detents in place of its pixels, and its pixels if it has no
// detents. So the pixels of a fraction have to wait for the detent that they are part of.
bool TakesOnlyWholeDetents(wl_resource* pointer) {
  const int version = wl_resource_get_version(pointer);
  return version >= WL_POINTER_AXIS_DISCRETE_SINCE_VERSION &&
         version < WL_POINTER_AXIS_VALUE120_SINCE_VERSION;
}

}  // namespace

void Scrolling::Send(const Resources& pointers, const MotionEvent& scroll) {
  const Steps steps = StepsOf(scroll);
  const Steps whole =
      scroll.scroll_source == ScrollSource::kWheel ? TakeWholeDetents(steps) : steps;
  pointers.ForEach([&](wl_resource* pointer) {
    SendFrame(pointer, scroll, TakesOnlyWholeDetents(pointer) ? whole : steps);
  });
}

Scrolling::Steps Scrolling::StepsOf(const MotionEvent& scroll) {
  const Axes& axes = scroll.pointers[0].axes;
  const Transform& transform = scroll.window_transform;
  const Point pixels =
      DistanceIn(transform, {axes.Get(Axis::kScrollPixelsX), -axes.Get(Axis::kScrollPixelsY)});
  const Point detents =
      scroll.scroll_source == ScrollSource::kWheel
          ? CountsIn(transform, {axes.Get(Axis::kScrollX), -axes.Get(Axis::kScrollY)})
          : Point();
  return {Step{std::round(detents.y), pixels.y}, Step{std::round(detents.x), pixels.x}};
}

Scrolling::Steps Scrolling::TakeWholeDetents(const Steps& steps) {
  Steps whole{};
  for (const wl_pointer_axis axis : kAxes) {
    Step& sum = left_over_[axis];
    if (sum.pixels * steps[axis].pixels < 0 || sum.detents * steps[axis].detents < 0) sum = {};
    sum = {sum.detents + steps[axis].detents, sum.pixels + steps[axis].pixels};
    const float detents = std::trunc(sum.detents / kDetent) * kDetent;
    if (detents == 0) continue;
    whole[axis] = {detents, sum.pixels * (detents / sum.detents)};
    sum = {sum.detents - detents, sum.pixels - whole[axis].pixels};
  }
  return whole;
}

void Scrolling::SendFrame(wl_resource* pointer, const MotionEvent& scroll, const Steps& steps) {
  const bool stops = scroll.flags.Has(EventFlag::kScrollStop);
  if (!stops && steps[0].pixels == 0 && steps[1].pixels == 0) return;
  const int version = wl_resource_get_version(pointer);
  const bool has_frames = version >= WL_POINTER_FRAME_SINCE_VERSION;
  const std::uint32_t time = MillisecondsOf(scroll.time);
  if (has_frames) wl_pointer_send_axis_source(pointer, AxisSourceOf(scroll.scroll_source));
  for (const wl_pointer_axis axis : kAxes) {
    if (stops && has_frames) wl_pointer_send_axis_stop(pointer, time, axis);
    const auto [detents, pixels] = steps[axis];
    if (stops || pixels == 0) continue;
    if (detents != 0 && TakesOnlyWholeDetents(pointer)) {
      wl_pointer_send_axis_discrete(pointer, axis, static_cast<std::int32_t>(detents / kDetent));
    } else if (detents != 0 && version >= WL_POINTER_AXIS_VALUE120_SINCE_VERSION) {
      wl_pointer_send_axis_value120(pointer, axis, static_cast<std::int32_t>(detents));
    }
    wl_pointer_send_axis(pointer, time, axis, Fixed(pixels));
  }
  if (has_frames) wl_pointer_send_frame(pointer);
}

}  // namespace inputwire::wayland
