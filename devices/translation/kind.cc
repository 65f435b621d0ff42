#include "devices/translation/kind.h"

#include <linux/input.h>

#include <algorithm>
#include <array>

#include "helpers/identity.h"

namespace inputwire::internal {
namespace {

constexpr std::uint16_t kVirtualBoxVendor = 0x80ee;

bool HasPosition(const Description& device) {
  return device.absolute[ABS_X] || device.absolute[ABS_Y];
}

bool HasMouseButton(const Description& device) {
  return device.HasKeyIn(BTN_MOUSE, BTN_JOYSTICK - 1);
}

bool IsDirect(const Description& device) {
  if (device.properties[INPUT_PROP_DIRECT]) return true;
  // Phones' screens report BTN_TOOL_FINGER, which would otherwise mark a touchpad.
  return device.from_phone && !device.properties[INPUT_PROP_POINTER] && !HasMouseButton(device) &&
         (IsMultiTouch(device) || device.keys[BTN_TOUCH]);
}

// Keyboards claim stray axes and buttons, and a mouse's seventeenth button has a joystick's code.
bool OnlyPosesAsJoystick(const Description& device) {
  // Some gamepads claim a whole keyboard in turn, which udev falls for.
  if (device.keys[BTN_SOUTH] && HasPosition(device)) return false;
  constexpr std::array<unsigned, 10> kOneOfEachGroup = {
      KEY_LEFTCTRL, KEY_CAPSLOCK, KEY_NUMLOCK, KEY_INSERT,    KEY_MUTE,
      KEY_CALC,     KEY_FILE,     KEY_MAIL,    KEY_PLAYPAUSE, KEY_BRIGHTNESSDOWN};
  const auto has = [&](unsigned code) { return device.keys[code]; };
  return device.keys[BTN_JOYSTICK - 1] || std::ranges::count_if(kOneOfEachGroup, has) >= 4;
}

bool IsAccelerometer(const Description& device) {
  if (device.properties[INPUT_PROP_ACCELEROMETER]) return true;
  const AxisSet& has = device.absolute;
  if (device.keys.any() || !has[ABS_X] || !has[ABS_Y] || !has[ABS_Z]) return false;
  // With no header, more axes mean a gamepad whose buttons were not pressed.
  return device.complete || has.count() == (has[ABS_MISC] ? 4 : 3);
}

// A pad claims a position and BTN_STYLUS only so that it is taken for part of a tablet.
bool IsTabletPad(const Description& device) {
  const auto& keys = device.keys;
  if (HasPen(device) || IsMultiTouch(device)) return false;
  if (!device.complete) {
    return device.absolute[ABS_MISC] && !HasPosition(device) && !keys[BTN_TOUCH] &&
           (device.HasKeyIn(BTN_0, BTN_9) || device.absolute[ABS_WHEEL] || device.absolute[ABS_RX]);
  }
  if (keys[BTN_STYLUS]) return keys[BTN_0] || (!keys[BTN_TOUCH] && !device.absolute[ABS_PRESSURE]);
  return keys[BTN_0] && keys[BTN_1] && !device.relative[REL_X] &&
         (device.relative[REL_WHEEL] || device.relative[REL_HWHEEL]);
}

Surface ScreenOrTouchpad(const Description& device) {
  const bool pointer = device.keys[BTN_TOOL_FINGER] || device.properties[INPUT_PROP_POINTER];
  return pointer && !IsDirect(device) && !HasPen(device) ? Surface::kTouchpad : Surface::kScreen;
}

// Where udev sees nothing at all, as with a driver that leaves BTN_TOUCH out, this sees a screen.
bool FingersPoint(const Description& device) {
  if (device.keys[BTN_TOUCH] || device.keys[BTN_TOOL_FINGER] || IsDirect(device)) return true;
  if (device.relative[REL_X]) return false;  // They rest on a mouse.
  return !device.complete || device.properties[INPUT_PROP_POINTER] ||
         (!HasMouseButton(device) && !OnlyPosesAsJoystick(device));
}

// For a device with one position.
Surface SurfaceOfPosition(const Description& device) {
  const auto& keys = device.keys;
  // Some plain touchscreens claim a pen, but they have nothing else that a pen has.
  if (keys[BTN_STYLUS] || (HasPen(device) && device.absolute[ABS_PRESSURE])) return Surface::kPen;
  if (HasPen(device) || IsDirect(device) || keys[BTN_TOOL_FINGER]) return ScreenOrTouchpad(device);
  if (keys[BTN_MIDDLE] || device.relative[REL_WHEEL] || device.id.vendor == kVirtualBoxVendor) {
    return Surface::kMouse;
  }
  if (keys[BTN_TOUCH] && device.properties[INPUT_PROP_POINTER]) return Surface::kTouchpad;
  if (HasMouseButton(device)) {
    // udev sees a mouse in all of these, but many plain screens pose as one.
    const bool listed_twice = device.absolute[ABS_Z] && device.absolute[ABS_RX];
    const bool left_alone = !device.HasKeyIn(BTN_RIGHT, BTN_JOYSTICK - 1);
    return left_alone || keys[BTN_TOUCH] || listed_twice ? Surface::kScreenOrMouse
                                                         : Surface::kMouse;
  }
  return keys[BTN_TOUCH] || device.absolute[ABS_PRESSURE] ? Surface::kScreen : Surface::kNone;
}

// Pedals have no buttons, and some arcade sticks no axes.
bool HasJoystickControls(const Description& device) {
  int controls = 0;
  for (unsigned code = ABS_X; code <= ABS_HAT3Y; ++code) controls += device.absolute[code] ? 1 : 0;
  for (unsigned code = BTN_JOYSTICK; code < KEY_CNT; ++code) {
    controls += device.keys[code] && IsGamepadButton(code) ? 1 : 0;
  }
  return controls >= (device.complete ? 2 : 1);
}

}  // namespace

Surface SurfaceOf(const Description& device) {
  if (IsAccelerometer(device)) return Surface::kAccelerometer;
  if (IsTabletPad(device)) return Surface::kTabletPad;
  const bool may_be_joystick = !OnlyPosesAsJoystick(device);
  if (may_be_joystick && device.HasKeyIn(BTN_JOYSTICK, BTN_THUMBR) && !device.keys[BTN_TOUCH] &&
      !HasPen(device) && !IsDirect(device)) {
    return Surface::kGamepad;
  }
  if (IsMultiTouch(device) && FingersPoint(device)) return ScreenOrTouchpad(device);
  // A screen that lists x and y twice reports only on the next two codes.
  if (HasPosition(device) || (device.keys[BTN_TOUCH] && device.absolute[ABS_Z])) {
    if (const Surface surface = SurfaceOfPosition(device); surface != Surface::kNone)
      return surface;
  }
  return may_be_joystick && HasJoystickControls(device) ? Surface::kGamepad : Surface::kNone;
}

bool IsMultiTouch(const Description& device) {
  const AxisSet& has = device.absolute;
  // The axes of a HID device that has too many spill over into the multi-touch codes.
  if (has[ABS_MT_SLOT] && has[ABS_MT_SLOT - 1]) return false;
  return has[ABS_MT_POSITION_X] || has[ABS_MT_POSITION_Y];
}

bool HasPen(const Description& device) { return device.HasKeyIn(BTN_TOOL_PEN, BTN_TOOL_AIRBRUSH); }

bool ButtonsAreAMouses(const Description& device, Surface surface) {
  if (surface == Surface::kScreen) return IsMultiTouch(device) && device.relative[REL_X];
  return surface != Surface::kTouchpad && surface != Surface::kPen;
}

bool IsKey(unsigned code) {
  const bool mouse = code >= BTN_MOUSE && code < BTN_JOYSTICK;
  const bool digitiser = code >= BTN_DIGI && code < BTN_WHEEL;
  return code != KEY_RESERVED && code < KEY_CNT && !mouse && !digitiser;
}

bool IsGamepadButton(unsigned code) {
  constexpr unsigned kLastGrip = BTN_DPAD_RIGHT + 4;
  return (code >= BTN_JOYSTICK && code < BTN_DIGI) || (code >= BTN_DPAD_UP && code <= kLastGrip) ||
         (code >= BTN_TRIGGER_HAPPY1 && code <= BTN_TRIGGER_HAPPY40);
}

Source SourceOfKey(unsigned code, const Description& device, Surface surface) {
  if (IsGamepadButton(code)) {
    const bool stray = surface == Surface::kTabletPad || OnlyPosesAsJoystick(device);
    return stray ? Source::kKeyboard : Source::kGamepad;
  }
  // A pad may borrow media keys such as Back. Some keyboards claim axes, but they have letters.
  const bool borrowed = surface == Surface::kGamepad && !device.keys[KEY_A] && code > KEY_COMPOSE;
  return borrowed ? Source::kGamepad : Source::kKeyboard;
}

DeviceIdentity IdentityOf(const Description& device, Surface surface) {
  if (surface != Surface::kGamepad) return {};
  // A Bluetooth pad's port is the address of the machine's own adapter.
  const bool by_port = device.serial.empty() && device.id.bus != BUS_BLUETOOTH;
  return IdentityOf(device.id.vendor, device.id.product, by_port ? device.port : device.serial);
}

std::vector<Source> SourcesOf(const Description& device, Surface surface) {
  const auto has_key_of = [&](Source source) {
    for (unsigned code = 0; code < KEY_CNT; ++code) {
      if (device.keys[code] && IsKey(code) && SourceOfKey(code, device, surface) == source) {
        return true;
      }
    }
    return false;
  };
  const bool either = surface == Surface::kScreenOrMouse;
  std::vector<Source> sources;
  if (has_key_of(Source::kKeyboard)) sources.push_back(Source::kKeyboard);
  if (surface == Surface::kScreen || either) sources.push_back(Source::kTouchscreen);
  if (surface == Surface::kPen || (surface == Surface::kScreen && device.keys[BTN_TOOL_PEN])) {
    sources.push_back(Source::kStylus);
  }
  if (surface == Surface::kMouse || device.relative[REL_X] || device.relative[REL_WHEEL] ||
      (ButtonsAreAMouses(device, surface) && HasMouseButton(device))) {
    sources.push_back(Source::kMouse);
  }
  if (surface == Surface::kTouchpad) sources.push_back(Source::kTouchpad);
  if (surface == Surface::kGamepad || has_key_of(Source::kGamepad)) {
    sources.push_back(Source::kGamepad);
  }
  return sources;
}

}  // namespace inputwire::internal
