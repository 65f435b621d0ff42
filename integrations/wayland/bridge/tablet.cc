#include "integrations/wayland/bridge/tablet.h"

#include <cmath>
#include <numbers>

#include "integrations/wayland/bridge/bridge.h"
#include "integrations/wayland/bridge/deltas.h"
#include "tablet-unstable-v2-protocol.h"

namespace inputwire::wayland {
namespace {

constexpr double kDegrees = 180 / std::numbers::pi;
constexpr double kFullScale = 65535;

constexpr struct zwp_tablet_seat_v2_interface kTabletSeatRequests = {DestroyResource};
constexpr struct zwp_tablet_v2_interface kTabletRequests = {DestroyResource};
constexpr struct zwp_tablet_tool_v2_interface kToolRequests = {
    .set_cursor = [](wl_client*, wl_resource*, std::uint32_t, wl_resource*, std::int32_t,
                     std::int32_t) {},
    .destroy = DestroyResource};

using Capability = std::pair<Axis, zwp_tablet_tool_v2_capability>;
constexpr Capability kCapabilities[] = {
    {Axis::kTiltX, ZWP_TABLET_TOOL_V2_CAPABILITY_TILT},
    {Axis::kPressure, ZWP_TABLET_TOOL_V2_CAPABILITY_PRESSURE},
    {Axis::kDistance, ZWP_TABLET_TOOL_V2_CAPABILITY_DISTANCE},
    {Axis::kOrientation, ZWP_TABLET_TOOL_V2_CAPABILITY_ROTATION},
    {Axis::kSlider, ZWP_TABLET_TOOL_V2_CAPABILITY_SLIDER}};

zwp_tablet_tool_v2_type TypeOf(Tool tool) {
  if (tool == Tool::kEraser) return ZWP_TABLET_TOOL_V2_TYPE_ERASER;
  return tool == Tool::kMouse ? ZWP_TABLET_TOOL_V2_TYPE_MOUSE : ZWP_TABLET_TOOL_V2_TYPE_PEN;
}

// A pen's pressure and a mouse's wheel show only once they are used.
WlTabletSeat::Capabilities CapabilitiesOf(const Pointer& pointer) {
  WlTabletSeat::Capabilities all;
  all.set(pointer.tool == Tool::kMouse ? ZWP_TABLET_TOOL_V2_CAPABILITY_WHEEL
                                       : ZWP_TABLET_TOOL_V2_CAPABILITY_PRESSURE);
  for (const auto& [axis, capability] : kCapabilities) {
    if (pointer.axes.Has(axis)) all.set(capability);
  }
  return all;
}

}  // namespace

wl_global* CreateTabletGlobal(wl_display* display) {
  static constexpr struct zwp_tablet_manager_v2_interface kRequests = {
      [](wl_client* /*client*/, wl_resource* manager, std::uint32_t id, wl_resource* /*seat*/) {
        MakeChild(manager, zwp_tablet_seat_v2_interface, id, &kTabletSeatRequests);
      },
      DestroyResource};
  return CreateGlobal<zwp_tablet_manager_v2_interface, kRequests>(display, 1);
}

bool IsTabletSeat(wl_resource* resource) { return Is(resource, zwp_tablet_seat_v2_interface); }

void WlTabletSeat::Deliver(wl_resource* surface, const MotionEvent& event) {
  const MotionAction action = event.action;
  const bool exits = action == MotionAction::kHoverExit;
  if (action == MotionAction::kScroll) return TurnWheel(surface, event);
  if (exits && event.flags.Has(EventFlag::kPressFollows)) return;
  Pen& pen = PenFor(event);
  if (exits || action == MotionAction::kCancel) {
    if (pen.surface != surface) return;
    Withdraw(pen);
  } else {
    if (pen.surface != surface && pen.surface != nullptr) {
      Withdraw(pen);
      pen.tool.Send(zwp_tablet_tool_v2_send_frame, MillisecondsOf(event.time));
    }
    const bool arrives = pen.surface == nullptr;
    if (arrives) Approach(pen, surface);
    if (pen.surface == nullptr) return;
    SendAxes(pen, event.pointers[0]);
    if (arrives) BringButtonsIn(pen, event.device);
    if (action == MotionAction::kDown || action == MotionAction::kUp) {
      SetDown(pen, action == MotionAction::kDown);
    } else if (action == MotionAction::kButtonPress || action == MotionAction::kButtonRelease) {
      SetButton(pen, event.action_button, action == MotionAction::kButtonPress);
    }
    if (event.flags.Has(EventFlag::kPointerLeft)) Withdraw(pen);
  }
  pen.tool.Send(zwp_tablet_tool_v2_send_frame, MillisecondsOf(event.time));
}

void WlTabletSeat::BringButtonsIn(Pen& pen, DeviceId device) {
  auto [its_device, held] = client_.bridge().pen_buttons;
  if (its_device != device) return;
  pen.brought_in = held;
  for (; !held.empty(); held.Set(BitOf(FirstOf(held)), false)) SetButton(pen, FirstOf(held), true);
}

void WlTabletSeat::ReleaseIfBroughtIn(const MotionEvent& release) {
  const auto pen = pens_.find(release.pointers[0].tool);
  if (pen == pens_.end() || !pen->second.brought_in.Has(BitOf(release.action_button))) return;
  SetButton(pen->second, release.action_button, false);
  pen->second.tool.Send(zwp_tablet_tool_v2_send_frame, MillisecondsOf(release.time));
}

void WlTabletSeat::TurnWheel(wl_resource* surface, const MotionEvent& event) {
  constexpr float kDegreesPerDetent = 15;
  const auto mouse = pens_.find(Tool::kMouse);
  const float detents = -event.pointers[0].axes.Get(Axis::kScrollY) / kDetent;
  if (mouse == pens_.end() || mouse->second.surface != surface || detents == 0) return;
  const Resources& tool = mouse->second.tool;
  tool.Send(zwp_tablet_tool_v2_send_wheel, Fixed(detents * kDegreesPerDetent),
            static_cast<std::int32_t>(detents));
  tool.Send(zwp_tablet_tool_v2_send_frame, MillisecondsOf(event.time));
}

void WlTabletSeat::Forget(wl_resource* surface) {
  for (auto& [tool, pen] : pens_) {
    if (pen.surface != surface) continue;
    Withdraw(pen);
    pen.tool.Send(zwp_tablet_tool_v2_send_frame, MillisecondsOf(client_.Now()));
  }
}

// A tool's capabilities cannot change, and its first events may lack axes. So one that shows more
// is announced anew, once it holds nothing.
WlTabletSeat::Pen& WlTabletSeat::PenFor(const MotionEvent& event) {
  const Pointer& pointer = event.pointers[0];
  if (pens_.empty()) AnnounceTablet();
  const auto [entry, is_new] = pens_.try_emplace(pointer.tool);
  Pen& pen = entry->second;
  const Capabilities shown = pen.capabilities | CapabilitiesOf(pointer);
  if (!is_new && (shown == pen.capabilities || pen.down || !pen.buttons.empty())) return pen;
  if (pen.surface != nullptr) {
    Withdraw(pen);
    pen.tool.Send(zwp_tablet_tool_v2_send_frame, MillisecondsOf(event.time));
  }
  pen.tool.Send(zwp_tablet_tool_v2_send_removed);
  pen.tool.Clear();
  pen.capabilities = shown;
  AnnounceTool(pen, pointer.tool);
  return pen;
}

void WlTabletSeat::AnnounceTablet() {
  seat_.ForEach([&](wl_resource* seat) {
    wl_resource* tablet = MakeChild(seat, zwp_tablet_v2_interface, 0, &kTabletRequests);
    if (tablet == nullptr) return;
    tablet_.Add(tablet);
    zwp_tablet_seat_v2_send_tablet_added(seat, tablet);
    zwp_tablet_v2_send_name(tablet, "Tablet");
    zwp_tablet_v2_send_done(tablet);
  });
}

void WlTabletSeat::AnnounceTool(Pen& pen, Tool kind) {
  seat_.ForEach([&](wl_resource* seat) {
    wl_resource* tool = MakeChild(seat, zwp_tablet_tool_v2_interface, 0, &kToolRequests);
    if (tool == nullptr) return;
    pen.tool.Add(tool);
    zwp_tablet_seat_v2_send_tool_added(seat, tool);
    zwp_tablet_tool_v2_send_type(tool, TypeOf(kind));
    for (std::uint32_t each = 0; each < pen.capabilities.size(); ++each) {
      if (pen.capabilities[each]) zwp_tablet_tool_v2_send_capability(tool, each);
    }
    zwp_tablet_tool_v2_send_done(tool);
  });
}

void WlTabletSeat::Approach(Pen& pen, wl_resource* surface) {
  tablet_.ForEach([&](wl_resource* tablet) {
    pen.surface = surface;
    pen.tool.Send(zwp_tablet_tool_v2_send_proximity_in, client_.NextSerial(), tablet, surface);
  });
}

void WlTabletSeat::SendAxes(const Pen& pen, const Pointer& pointer) {
  const Axes& axes = pointer.axes;
  const auto scaled = [&](Axis axis, float least) {
    return static_cast<std::int32_t>(
        std::lround(std::clamp(axes.Get(axis), least, 1.F) * kFullScale));
  };
  const auto degrees = [&](Axis axis) { return Fixed(axes.Get(axis) * kDegrees); };
  const auto has = [&](Axis axis) {
    return axes.Has(axis) &&
           pen.capabilities[std::ranges::find(kCapabilities, axis, &Capability::first)->second];
  };
  const Resources& tool = pen.tool;
  tool.Send(zwp_tablet_tool_v2_send_motion, Fixed(pointer.x), Fixed(pointer.y));
  if (has(Axis::kPressure)) {
    tool.Send(zwp_tablet_tool_v2_send_pressure, scaled(Axis::kPressure, 0));
  }
  if (has(Axis::kDistance)) {
    tool.Send(zwp_tablet_tool_v2_send_distance, scaled(Axis::kDistance, 0));
  }
  if (has(Axis::kTiltX)) {
    tool.Send(zwp_tablet_tool_v2_send_tilt, degrees(Axis::kTiltX), degrees(Axis::kTiltY));
  }
  if (has(Axis::kOrientation)) {
    tool.Send(zwp_tablet_tool_v2_send_rotation, degrees(Axis::kOrientation));
  }
  if (has(Axis::kSlider)) tool.Send(zwp_tablet_tool_v2_send_slider, scaled(Axis::kSlider, -1));
}

void WlTabletSeat::SetButton(Pen& pen, Button button, bool pressed) {
  if (pen.buttons.Has(BitOf(button)) == pressed) return;
  pen.buttons.Set(BitOf(button), pressed);
  if (!pressed) pen.brought_in.Set(BitOf(button), false);
  pen.tool.Send(
      zwp_tablet_tool_v2_send_button, client_.NextSerial(), static_cast<std::uint32_t>(button),
      pressed ? ZWP_TABLET_TOOL_V2_BUTTON_STATE_PRESSED : ZWP_TABLET_TOOL_V2_BUTTON_STATE_RELEASED);
}

void WlTabletSeat::SetDown(Pen& pen, bool down) {
  if (std::exchange(pen.down, down) == down) return;
  if (down) return pen.tool.Send(zwp_tablet_tool_v2_send_down, client_.NextSerial());
  pen.tool.Send(zwp_tablet_tool_v2_send_up);
}

// The protocol wants everything let go of first.
void WlTabletSeat::Withdraw(Pen& pen) {
  while (!pen.buttons.empty()) SetButton(pen, FirstOf(pen.buttons), false);
  SetDown(pen, false);
  pen.tool.Send(zwp_tablet_tool_v2_send_proximity_out);
  pen.surface = nullptr;
}

}  // namespace inputwire::wayland
