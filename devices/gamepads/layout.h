#pragma once

// Which of a device's controls is which of a gamepad's.

#include <cstdint>
#include <vector>

#include "devices/translation/description.h"
#include "helpers/sdl_element.h"

namespace inputwire::internal {

// One of the device's axes or buttons.
struct Control {
  std::uint16_t type = EV_ABS;
  std::uint16_t code = 0;
  Travel travel = Travel::kWhole;
  bool inverted = false;
};

struct Binding {
  Control control;
  Meaning meaning;
  // It may be a pedal, and is a stick only if its first report is near the middle.
  bool on_trial = false;
};

struct Layout {
  std::vector<Binding> bindings;
  bool binds_buttons = false;  // Otherwise they keep their own codes.
};

// The kernel's standard layout, without the axes that cannot be what it takes them for.
Layout DefaultLayout(const Description& device);

}  // namespace inputwire::internal
