#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "helpers/sdl_element.h"
#include "inputwire/extra_events.h"

namespace inputwire::sdl {

// A gamepad as its host tells of it.
struct PadState {
  std::bitset<KEY_CNT> keys;
  Axes axes;
  bool has_analogue_triggers = false;  // Some pads have buttons beside them, and some instead.
};

// A gamepad as a game reads a plain joystick.
struct JoystickState {
  std::vector<std::int16_t> axes;
  std::vector<bool> buttons;
  std::vector<std::uint8_t> hats;
};

// Which of a joystick's numbered controls shows which of a gamepad's.
class JoystickLayout {
 public:
  // In the order of SDL's enums for a controller. The d-pad is also hat 0.
  static JoystickLayout Standard();

  // By the host's word; else by SDL's mapping for the model; else the standard layout.
  static JoystickLayout Real(const DeviceInfo& info);

  JoystickState Show(const PadState& pad) const;

  // The fields of a mapping that makes a game controller of the joystick.
  std::string ControllerFields() const;

  // The real pad's, if the host gave it.
  const std::string& guid() const { return guid_; }

 private:
  explicit JoystickLayout(std::string_view mapping);

  void Add(const internal::SdlElement& element);
  void Grow(char kind, unsigned count);
  float Amount(const internal::Meaning& meaning, const PadState& pad) const;

  std::string guid_;
  std::vector<internal::SdlElement> elements_;
  std::bitset<KEY_CNT> own_keys_;  // They have a number of their own.
  unsigned axes_ = 1;              // VirtualJoystick needs one.
  unsigned buttons_ = 0;
  unsigned hats_ = 0;
};

}  // namespace inputwire::sdl
