#pragma once

// SDL, by SDL2's names. With INPUTWIRE_SDL3 they stand for SDL3's, and this file bridges the calls
// that differ by more than a name.

#ifdef INPUTWIRE_SDL3
#define SDL_ENABLE_OLD_NAMES
#include <SDL3/SDL.h>
#else
#include <SDL.h>
#endif

#include <string>
#include <vector>

#ifdef INPUTWIRE_LATE_SDL
#include "integrations/sdl/run/late_binding.h"
#endif

namespace inputwire::sdl {

inline constexpr float kFullAxis = SDL_JOYSTICK_AXIS_MAX;
inline constexpr float kFullRumble = 0xffff;

// Takes over a string that SDL allocated, which may be null.
inline std::string TakeString(char* text) {
  std::string copy = text != nullptr ? text : "";
  SDL_free(text);
  return copy;
}

// SDL holds it as it calls a virtual joystick back, from any thread, so it guards our state too.
struct JoystickLock {
  JoystickLock() { SDL_LockJoysticks(); }
  JoystickLock(const JoystickLock&) = delete;
  JoystickLock& operator=(const JoystickLock&) = delete;
  ~JoystickLock() { SDL_UnlockJoysticks(); }
};

inline bool JoysticksAreUp() { return SDL_WasInit(SDL_INIT_JOYSTICK) != 0; }

#ifdef INPUTWIRE_SDL3

// What names a joystick that need not be open: its id in SDL3, and its place in the list in SDL2.
using JoystickHandle = SDL_JoystickID;

inline std::vector<JoystickHandle> Joysticks() {
  int count = 0;
  SDL_JoystickID* ids = SDL_GetJoysticks(&count);
  std::vector<JoystickHandle> handles(ids, ids + count);
  SDL_free(ids);
  return handles;
}

inline SDL_JoystickID IdOf(JoystickHandle handle) { return handle; }
inline SDL_GUID GuidOf(JoystickHandle handle) { return SDL_GetJoystickGUIDForID(handle); }
inline const auto& DeviceOf(const SDL_Event& event) { return event.gdevice; }
inline const auto& ButtonOf(const SDL_Event& event) { return event.gbutton; }
inline const auto& AxisOf(const SDL_Event& event) { return event.gaxis; }
inline bool IsCompat() { return false; }

#else

using JoystickHandle = int;

inline std::vector<JoystickHandle> Joysticks() {
  std::vector<JoystickHandle> handles;
  for (int index = 0, count = SDL_NumJoysticks(); index < count; ++index) handles.push_back(index);
  return handles;
}

inline SDL_JoystickID IdOf(JoystickHandle handle) {
  return SDL_JoystickGetDeviceInstanceID(handle);
}
inline SDL_GUID GuidOf(JoystickHandle handle) { return SDL_JoystickGetDeviceGUID(handle); }
inline const auto& DeviceOf(const SDL_Event& event) { return event.cdevice; }
inline const auto& ButtonOf(const SDL_Event& event) { return event.cbutton; }
inline const auto& AxisOf(const SDL_Event& event) { return event.caxis; }

// sdl2-compat is SDL2's interface on top of SDL3. It numbers its patches from 50.
inline bool IsCompat() {
  SDL_version version{};
  SDL_GetVersion(&version);
  return version.patch >= 50;
}

#endif

inline std::string TextOf(const SDL_GUID& guid) {
  std::string text(2 * sizeof guid.data, '\0');
  SDL_GUIDToString(guid, text.data(), static_cast<int>(text.size() + 1));
  return text;
}

}  // namespace inputwire::sdl
