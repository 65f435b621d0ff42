#include "devices/translation/omissions.h"

#include <initializer_list>
#include <utility>

#include "absl/strings/str_cat.h"

namespace inputwire::internal {
namespace {

AxisSet SetOf(std::initializer_list<unsigned> codes) {
  AxisSet set;
  for (const unsigned code : codes) set.set(code);
  return set;
}

// It includes the axes that only number tools and fingers, or repeat what another says.
AxisSet CarriedAxes(const Description& device, Surface surface) {
  const AxisSet position = SetOf({ABS_X, ABS_Y});
  const AxisSet pen =
      position | SetOf({ABS_PRESSURE, ABS_DISTANCE, ABS_TILT_X, ABS_TILT_Y, ABS_MISC});
  const AxisSet one_finger = position | SetOf({ABS_Z, ABS_RX, ABS_PRESSURE});
  const AxisSet fingers =
      position |
      SetOf({ABS_PRESSURE, ABS_DISTANCE, ABS_MT_SLOT, ABS_MT_TOUCH_MAJOR, ABS_MT_TOUCH_MINOR,
             ABS_MT_ORIENTATION, ABS_MT_POSITION_X, ABS_MT_POSITION_Y, ABS_MT_TOOL_TYPE,
             ABS_MT_BLOB_ID, ABS_MT_TRACKING_ID, ABS_MT_PRESSURE, ABS_MT_DISTANCE});
  switch (surface) {
    case Surface::kScreen:
    case Surface::kTouchpad:
    case Surface::kScreenOrMouse:
      return (IsMultiTouch(device) ? fingers : one_finger) | (HasPen(device) ? pen : AxisSet());
    case Surface::kPen:
      return pen;
    case Surface::kMouse:
      return position;
    case Surface::kTabletPad:
      return SetOf({ABS_MISC});
    default:
      return {};
  }
}

bool IsCarriedDial(unsigned code) {
  return code == REL_X || code == REL_Y || code == REL_WHEEL || code == REL_HWHEEL ||
         code == REL_WHEEL_HI_RES || code == REL_HWHEEL_HI_RES;
}

const char* Explanation(Surface surface) {
  switch (surface) {
    case Surface::kAccelerometer:
      return " (the device is an accelerometer)";
    case Surface::kTabletPad:
      return " (the device is a tablet's pad)";
    case Surface::kGamepad:
      return " (a mapping in SDL's format can give it a place)";
    default:
      return "";
  }
}

}  // namespace

void Omissions::SetSurface(const Description& device, Surface surface) {
  surface_ = surface;
  carried_axes_ = CarriedAxes(device, surface);
  lost_buttons_.reset();
  // On a screen the left button is the touch.
  if (surface == Surface::kScreen && !ButtonsAreAMouses(device, surface) && !HasPen(device)) {
    for (unsigned code = BTN_RIGHT; code < BTN_JOYSTICK; ++code) lost_buttons_.set(code);
  }
  lost_buttons_[BTN_TOUCH] = surface == Surface::kMouse || surface == Surface::kNone;
}

void Omissions::Seed(Frame frame) {
  for (const RawEvent& event : frame) {
    if (event.type != EV_SW || event.code >= switches_.size()) continue;
    known_switches_.set(event.code);
    switches_[event.code] = event.value != 0;
  }
}

void Omissions::AddButton(unsigned code) { Add(EV_KEY, code, told_buttons_); }

std::string Omissions::Check(Frame frame, const AxisSet& changed) {
  for (const RawEvent& event : frame) {
    const unsigned code = event.code;
    if (event.type == EV_ABS && code < ABS_CNT) {
      if (changed[code] && !carried_axes_[code]) Add(EV_ABS, code, told_axes_);
    } else if (event.type == EV_REL && code < REL_CNT) {
      if (event.value != 0 && !IsCarriedDial(code)) Add(EV_REL, code, told_dials_);
    } else if (event.type == EV_KEY && code < KEY_CNT) {
      if (event.value == 1 && lost_buttons_[code]) AddButton(code);
    } else if (event.type == EV_SW && code < switches_.size()) {
      const bool same = known_switches_[code] && switches_[code] == (event.value != 0);
      if (!same) Add(EV_SW, code, told_switches_);
    }
  }
  if (names_.empty()) return {};
  return absl::StrCat("not carried to clients: ", std::exchange(names_, {}), Explanation(surface_));
}

template <std::size_t kCount>
void Omissions::Add(unsigned type, unsigned code, std::bitset<kCount>& told) {
  if (told[code]) return;
  told.set(code);
  absl::StrAppend(&names_, names_.empty() ? "" : ", ", CodeName(type, code));
}

}  // namespace inputwire::internal
