#pragma once

#include <functional>
#include <optional>
#include <string>

#include "inputwire/extra_events.h"
#include "inputwire/vibration.h"
#include "integrations/sdl/api.h"
#include "integrations/sdl/client/joystick_layout.h"

namespace inputwire::sdl {

// The host decides who has the pads.
inline void AllowBackgroundEvents() {
  SDL_SetHintWithPriority(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1", SDL_HINT_OVERRIDE);
}

// A joystick in SDL's list, for as long as this lives and SDL's joysticks are not restarted. It
// hides how SDL2, sdl2-compat and SDL3 differ. Hold the joystick lock for every call.
class VirtualJoystick {
 public:
  // SDL calls `on_rumble` on the game's thread, whichever that is, with the lock held.
  VirtualJoystick(const DeviceInfo& info, JoystickLayout layout,
                  std::function<void(Amplitude)> on_rumble);
  VirtualJoystick(const VirtualJoystick&) = delete;
  VirtualJoystick& operator=(const VirtualJoystick&) = delete;
  ~VirtualJoystick();

  bool is_listed() const { return Find().has_value(); }
  bool is_open() const { return SDL_JoystickFromInstanceID(id_) != nullptr; }
  const JoystickLayout& layout() const { return layout_; }
  const std::string& guid() const { return guid_; }

  // As in a mapping, after its GUID: a name and the fields.
  void SetMapping(const std::string& name_and_fields) const;

  // Whether the game has opened it anew since the last call. It is then at rest.
  bool TakeOpening() { return std::exchange(was_opened_, false); }

  // Each of these updates SDL, which sees only the state at an update and would miss a tap.
  void Show(const PadState& pad) const;
  void Show(const SensorEvent& sample);

 private:
  void Attach(const DeviceInfo& info);
  std::optional<JoystickHandle> Find() const;
  void OnUpdate();
  void OnRumble(Uint16 strong, Uint16 weak) const;

  JoystickLayout layout_;
  std::function<void(Amplitude)> on_rumble_;
  SDL_JoystickID id_ = static_cast<SDL_JoystickID>(-1);
  std::string guid_;
  bool was_opened_ = false;
#ifdef INPUTWIRE_SDL3
  bool senses_ = false;
  Duration sensor_time_{};
#else
  int rumble_succeeded_ = 0;  // What the callback has to return.
#endif
};

}  // namespace inputwire::sdl
