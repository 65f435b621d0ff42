#include "integrations/libinput/tablet.h"

#include <cmath>
#include <utility>

namespace inputwire::from_libinput {
namespace {

Tool KindOf(libinput_tablet_tool* tool) {
  switch (libinput_tablet_tool_get_type(tool)) {
    case LIBINPUT_TABLET_TOOL_TYPE_ERASER:
      return Tool::kEraser;
    case LIBINPUT_TABLET_TOOL_TYPE_MOUSE:
    case LIBINPUT_TABLET_TOOL_TYPE_LENS:
      return Tool::kMouse;
    default:
      return Tool::kStylus;
  }
}

Pointer Sample(libinput_event_tablet_tool* event, const Rect& area) {
  libinput_tablet_tool* tool = libinput_event_tablet_tool_get_tool(event);
  const auto [x, y] = Stretch(libinput_event_tablet_tool_get_x_transformed(event, 1),
                              libinput_event_tablet_tool_get_y_transformed(event, 1), area);
  Pointer pen{.tool = KindOf(tool), .x = x, .y = y};
  const auto set = [&](Axis axis, double value) { pen.axes.Set(axis, static_cast<float>(value)); };
  if (libinput_tablet_tool_has_pressure(tool) != 0) {
    set(Axis::kPressure, libinput_event_tablet_tool_get_pressure(event));
  }
  if (libinput_tablet_tool_has_distance(tool) != 0) {
    set(Axis::kDistance, libinput_event_tablet_tool_get_distance(event));
  }
  if (libinput_tablet_tool_has_tilt(tool) != 0) {
    set(Axis::kTiltX, Radians(libinput_event_tablet_tool_get_tilt_x(event)));
    set(Axis::kTiltY, Radians(libinput_event_tablet_tool_get_tilt_y(event)));
  }
  if (libinput_tablet_tool_has_rotation(tool) != 0) {
    set(Axis::kOrientation,
        Radians(std::remainder(libinput_event_tablet_tool_get_rotation(event), 360)));
  }
  if (libinput_tablet_tool_has_slider(tool) != 0) {
    set(Axis::kSlider, libinput_event_tablet_tool_get_slider_position(event));
  }
  return pen;
}

}  // namespace

bool Tablet::Handle(libinput_event* event, For whom, const Rect& area) {
  libinput_event_tablet_tool* tool = libinput_event_get_tablet_tool_event(event);
  // Several totems can stand on a screen at once, and a stream has one pen.
  if (libinput_tablet_tool_get_type(libinput_event_tablet_tool_get_tool(tool)) ==
      LIBINPUT_TABLET_TOOL_TYPE_TOTEM) {
    return false;
  }
  const Timestamp time = TimeOf(libinput_event_tablet_tool_get_time_usec(tool));
  const libinput_event_type type = libinput_event_get_type(event);
  if (type == LIBINPUT_EVENT_TABLET_TOOL_BUTTON) {
    const auto button = static_cast<Button>(libinput_event_tablet_tool_get_button(tool));
    const bool pressed =
        libinput_event_tablet_tool_get_button_state(tool) == LIBINPUT_BUTTON_STATE_PRESSED;
    if (!pressed || whom == For::kClients) stylus_.SetButton(button, pressed, time);
    return !BitOf(button).empty();
  }
  if (type == LIBINPUT_EVENT_TABLET_TOOL_PROXIMITY &&
      libinput_event_tablet_tool_get_proximity_state(tool) ==
          LIBINPUT_TABLET_TOOL_PROXIMITY_STATE_OUT) {
    touching_ = false;
    stylus_.Leave(time);
    return true;
  }
  const bool is_tip = type == LIBINPUT_EVENT_TABLET_TOOL_TIP;
  const bool lands =
      is_tip && libinput_event_tablet_tool_get_tip_state(tool) == LIBINPUT_TABLET_TOOL_TIP_DOWN;
  if (whom == For::kHost && (lands || !is_tip)) return true;
  if (is_tip) touching_ = lands;
  const Pointer pen = Sample(tool, area);
  const EventSink::Batch batch(sink_);
  stylus_.Move(pen, touching_, time);
  if (libinput_event_tablet_tool_wheel_has_changed(tool) != 0) SendWheel(tool, pen, time);
  return true;
}

void Tablet::SendWheel(libinput_event_tablet_tool* event, Pointer pen, Timestamp time) {
  const int detents = libinput_event_tablet_tool_get_wheel_delta_discrete(event);
  if (detents == 0) return;
  pen.axes.Set(Axis::kScrollY, static_cast<float>(detents) * -120);
  sink_.SendMotion({.time = time,
                    .device = options_.device,
                    .source = Source::kStylus,
                    .display = options_.display,
                    .action = MotionAction::kScroll,
                    .pointers = {pen}});
}

}  // namespace inputwire::from_libinput
