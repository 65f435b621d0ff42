#pragma once

// Events as SDL2 or SDL3 would make them.

#include "integrations/sdl/api.h"

namespace inputwire::test {

inline SDL_Event EventOfType(Uint32 type) {
  SDL_Event event;
  SDL_zero(event);
  event.type = type;
  return event;
}

inline SDL_Event SdlKey(Uint32 type, SDL_Scancode key, Uint16 modifiers = 0, bool repeat = false) {
  SDL_Event event = EventOfType(type);
  event.key.repeat = repeat;
#ifdef INPUTWIRE_SDL3
  auto& symbol = event.key;
#else
  auto& symbol = event.key.keysym;
#endif
  symbol.scancode = key;
  symbol.mod = modifiers;
  return event;
}

inline SDL_Event SdlText(const char* text) {
  SDL_Event event = EventOfType(SDL_TEXTINPUT);
#ifdef INPUTWIRE_SDL3
  event.text.text = text;
#else
  SDL_strlcpy(event.text.text, text, sizeof event.text.text);
#endif
  return event;
}

inline SDL_Event SdlWheel(float detents) {
  SDL_Event event = EventOfType(SDL_MOUSEWHEEL);
#ifdef INPUTWIRE_SDL3
  event.wheel.y = detents;
#else
  event.wheel.preciseY = detents;
#endif
  return event;
}

inline SDL_Event SdlFinger(Uint32 type, SDL_TouchID screen, SDL_FingerID finger) {
  SDL_Event event = EventOfType(type);
#ifdef INPUTWIRE_SDL3
  event.tfinger.touchID = screen;
  event.tfinger.fingerID = finger;
#else
  event.tfinger.touchId = screen;
  event.tfinger.fingerId = finger;
#endif
  return event;
}

inline SDL_Event SdlWindowEvent(Uint32 what) {
#ifdef INPUTWIRE_SDL3
  return EventOfType(what);
#else
  SDL_Event event = EventOfType(SDL_WINDOWEVENT);
  event.window.event = static_cast<Uint8>(what);
  return event;
#endif
}

}  // namespace inputwire::test
