#pragma once

// A module of `inputwire run` links no SDL, since only the running game shows which copy to use.
// Within our namespace, each function that it calls is a pointer with the function's own name. A
// function that is missing from this list fails the link. Include it through api.h.

#ifndef INPUTWIRE_SDL3
// Its header brings in X11's macros, one of which is `Status`.
struct SDL_SysWMinfo;
extern "C" SDL_bool SDL_GetWindowWMInfo(SDL_Window* window, SDL_SysWMinfo* info);
#endif

// clang-format off
#ifdef INPUTWIRE_SDL3
#define INPUTWIRE_OWN_FUNCTIONS(X) \
  X(SDL_AttachVirtualJoystick) X(SDL_GetHint) X(SDL_GetJoystickGUIDForID) X(SDL_GetJoysticks) \
  X(SDL_GetPointerProperty) X(SDL_GetWindowProperties) X(SDL_GetWindows) \
  X(SDL_SendJoystickVirtualSensorData) X(SDL_StringToGUID)
#else
#define INPUTWIRE_OWN_FUNCTIONS(X) \
  X(SDL_GetKeyboardFocus) X(SDL_GetVersion) X(SDL_GetWindowFromID) X(SDL_GetWindowWMInfo) \
  X(SDL_JoystickAttachVirtualEx) X(SDL_JoystickClose) X(SDL_JoystickGetDeviceGUID) \
  X(SDL_JoystickGetDeviceInstanceID) X(SDL_JoystickGetGUIDFromString) X(SDL_JoystickOpen) \
  X(SDL_JoystickRumble) X(SDL_NumJoysticks)
#endif

#define INPUTWIRE_SDL_FUNCTIONS(X) INPUTWIRE_OWN_FUNCTIONS(X) \
  X(SDL_FilterEvents) X(SDL_GUIDToString) X(SDL_GameControllerAddMapping) \
  X(SDL_GameControllerGetStringForAxis) X(SDL_GameControllerGetStringForButton) \
  X(SDL_GameControllerMappingForGUID) X(SDL_GetCurrentVideoDriver) X(SDL_JoystickDetachVirtual) \
  X(SDL_JoystickFromInstanceID) X(SDL_JoystickGetAxisInitialState) X(SDL_JoystickSetVirtualAxis) \
  X(SDL_JoystickSetVirtualButton) X(SDL_JoystickSetVirtualHat) X(SDL_JoystickUpdate) \
  X(SDL_LockJoysticks) X(SDL_SetHintWithPriority) X(SDL_UnlockJoysticks) X(SDL_WasInit) X(SDL_free)
// clang-format on

namespace inputwire {

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a name.
#define INPUTWIRE_DECLARE(function) inline decltype(&::function) function = nullptr;
INPUTWIRE_SDL_FUNCTIONS(INPUTWIRE_DECLARE)
#undef INPUTWIRE_DECLARE

}  // namespace inputwire
