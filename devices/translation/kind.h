#pragma once

// What a device is. The rules are those of udev's input_id, but for the cases that kind.cc notes.

#include <cstdint>
#include <vector>

#include "devices/translation/description.h"
#include "inputwire/extra_events.h"

namespace inputwire::internal {

// What a device's absolute axes stand for.
enum class Surface : std::uint8_t {
  kNone,
  kScreen,
  kTouchpad,
  kPen,
  kMouse,
  kScreenOrMouse,  // Both can declare the same codes, and only the events tell them apart.
  kGamepad,
  kTabletPad,
  kAccelerometer,
};

Surface SurfaceOf(const Description& device);

bool IsMultiTouch(const Description& device);
bool HasPen(const Description& device);

// Whether BTN_LEFT and its neighbours click at the cursor, and belong to no finger or pen.
bool ButtonsAreAMouses(const Description& device, Surface surface);

// The other EV_KEY codes are a pointer's buttons, or tell which tool touches.
bool IsKey(unsigned code);
bool IsGamepadButton(unsigned code);
Source SourceOfKey(unsigned code, const Description& device, Surface surface);

// A gamepad's is by its serial number, or else by the port that it is plugged into. Others have
// none.
DeviceIdentity IdentityOf(const Description& device, Surface surface);

// The sources that a translator would give the device's events.
std::vector<Source> SourcesOf(const Description& device, Surface surface);

}  // namespace inputwire::internal
