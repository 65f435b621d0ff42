#pragma once

// Reading the events whose fields differ between SDL2 and SDL3.

#include <algorithm>
#include <cstdint>

#include "inputwire/clock.h"
#include "inputwire/pointer.h"
#include "integrations/sdl/api.h"

namespace inputwire::sdl {

Point PointOf(auto x, auto y) { return {static_cast<float>(x), static_cast<float>(y)}; }

struct Finger {
  SDL_TouchID screen;
  std::int64_t contact;
  bool is_made_up;  // SDL made it of a mouse or a pen.
};

#ifdef INPUTWIRE_SDL3

inline constexpr Uint32 kFirstWindowEvent = SDL_EVENT_WINDOW_FIRST;

inline bool IsWindowEvent(const SDL_Event& event, Uint32 what) { return event.type == what; }
inline const auto& KeyOf(const SDL_KeyboardEvent& event) { return event; }
inline Point DetentsOf(const SDL_MouseWheelEvent& event) { return {event.x, event.y}; }

inline Finger FingerOf(const SDL_TouchFingerEvent& event) {
  return {event.touchID, static_cast<std::int64_t>(event.fingerID),
          event.touchID == SDL_MOUSE_TOUCHID || event.touchID == SDL_PEN_TOUCHID};
}

// In the units of its mouse events.
inline Point SizeOf(SDL_Window* window) {
  int width = 0;
  int height = 0;
  SDL_GetWindowSize(window, &width, &height);
  return PointOf(width, height);
}

// Carries SDL's times over to the host's clock.
class EventTimes {
 public:
  explicit EventTimes(const Clock& clock) : clock_(clock) {}

  Timestamp Of(const SDL_Event& event) {
    if (event.common.timestamp == 0) return {};  // The host made it.
    const Timestamp now = clock_.Now();
    const Timestamp start = now - Duration(SDL_GetTicksNS());
    // Only a real drift moves it, so that the intervals between events stay as SDL gave them.
    if (std::chrono::abs(start - start_) > std::chrono::microseconds(200)) start_ = start;
    return std::min(start_ + Duration(event.common.timestamp), now);
  }

 private:
  const Clock& clock_;
  Timestamp start_{};  // When SDL's clock stood at zero.
};

#else

inline constexpr Uint32 kFirstWindowEvent = SDL_WINDOWEVENT;

inline bool IsWindowEvent(const SDL_Event& event, Uint32 what) {
  return event.type == SDL_WINDOWEVENT && event.window.event == what;
}

inline const auto& KeyOf(const SDL_KeyboardEvent& event) { return event.keysym; }

// An event that a program made itself may have only the whole detents.
inline Point DetentsOf(const SDL_MouseWheelEvent& event) {
  const Point precise{event.preciseX, event.preciseY};
  return precise != Point() ? precise : PointOf(event.x, event.y);
}

inline Finger FingerOf(const SDL_TouchFingerEvent& event) {
  return {event.touchId, event.fingerId, event.touchId == SDL_MOUSE_TOUCHID};
}

// In the units of its mouse events, which a renderer's logical size changes.
inline Point SizeOf(SDL_Window* window) {
  int width = 0;
  int height = 0;
  if (SDL_Renderer* renderer = SDL_GetRenderer(window)) {
    SDL_RenderGetLogicalSize(renderer, &width, &height);
  }
  if (width == 0) SDL_GetWindowSize(window, &width, &height);
  return PointOf(width, height);
}

// SDL2 stamps an event as it queues it, in milliseconds, so "now" is as good.
struct EventTimes {
  explicit EventTimes(const Clock& /*clock*/) {}
  static Timestamp Of(const SDL_Event& /*event*/) { return {}; }
};

#endif

}  // namespace inputwire::sdl
