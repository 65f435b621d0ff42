#pragma once

// What the parts of a translator share.

#include <array>
#include <bitset>

#include "devices/translation/description.h"
#include "inputwire/event_sink.h"

namespace inputwire::internal {

// A device as its latest frame left it.
struct DeviceState {
  Description description;
  DeviceMapping mapping;
  std::bitset<KEY_CNT> keys{};
  std::array<std::int32_t, ABS_CNT> values{};
  AxisSet known{};  // A recording may not tell where an axis stood before it moved.
  AxisSet moved{};  // Those that have left where they stood at first.

  float X(unsigned code, std::int32_t value) const {
    return description.RangeOf(code).ToPixels(value, mapping.width);
  }
  float Y(unsigned code, std::int32_t value) const {
    return description.RangeOf(code).ToPixels(value, mapping.height);
  }
  Point Position() const { return {X(ABS_X, values[ABS_X]), Y(ABS_Y, values[ABS_Y])}; }
  float Unit(unsigned code) const { return description.RangeOf(code).ToUnit(values[code]); }
  float Signed(unsigned code) const { return description.RangeOf(code).ToSigned(values[code]); }
};

// Where the events of one frame go.
struct Output {
  EventSink& sink;
  Timestamp time;
  DeviceId device;
  DisplayId display;

  void Send(Source source, MotionAction action, const PointerList& pointers,
            PointerId action_pointer = {}, Button button = Button::kNone) const {
    sink.SendMotion({.time = time,
                     .device = device,
                     .source = source,
                     .display = display,
                     .action = action,
                     .action_pointer = action_pointer,
                     .action_button = button,
                     .pointers = pointers});
  }

  void SendButton(Source source, Button button, bool pressed, const PointerList& pointers) const {
    Send(source, pressed ? MotionAction::kButtonPress : MotionAction::kButtonRelease, pointers, {},
         button);
  }
};

// Whether `event` presses or releases a pointer's button that is not that way in `held` already.
inline bool ChangesButton(const RawEvent& event, Buttons held) {
  if (event.type != EV_KEY || (event.value != 0 && event.value != 1)) return false;
  const Buttons bit = BitOf(Button{event.code});
  return !bit.empty() && held.Has(bit) != (event.value == 1);
}

}  // namespace inputwire::internal
