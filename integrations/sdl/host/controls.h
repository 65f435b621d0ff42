#pragma once

// How SDL's controls and ours correspond.

#include <linux/input-event-codes.h>

#include <array>

#include "inputwire/events.h"
#include "integrations/sdl/api.h"

namespace inputwire::sdl {

struct ButtonCode {
  SDL_GameControllerButton button;
  std::uint16_t code;
};

// The d-pad is sent as a hat.
inline constexpr auto kButtonCodes = std::to_array<ButtonCode>({
    {SDL_CONTROLLER_BUTTON_A, BTN_SOUTH},
    {SDL_CONTROLLER_BUTTON_B, BTN_EAST},
    {SDL_CONTROLLER_BUTTON_X, BTN_WEST},
    {SDL_CONTROLLER_BUTTON_Y, BTN_NORTH},
    {SDL_CONTROLLER_BUTTON_BACK, BTN_SELECT},
    {SDL_CONTROLLER_BUTTON_GUIDE, BTN_MODE},
    {SDL_CONTROLLER_BUTTON_START, BTN_START},
    {SDL_CONTROLLER_BUTTON_LEFTSTICK, BTN_THUMBL},
    {SDL_CONTROLLER_BUTTON_RIGHTSTICK, BTN_THUMBR},
    {SDL_CONTROLLER_BUTTON_LEFTSHOULDER, BTN_TL},
    {SDL_CONTROLLER_BUTTON_RIGHTSHOULDER, BTN_TR},
    {SDL_CONTROLLER_BUTTON_MISC1, KEY_RECORD},
    {SDL_CONTROLLER_BUTTON_PADDLE1, BTN_TRIGGER_HAPPY5},
    {SDL_CONTROLLER_BUTTON_PADDLE2, BTN_TRIGGER_HAPPY6},
    {SDL_CONTROLLER_BUTTON_PADDLE3, BTN_TRIGGER_HAPPY7},
    {SDL_CONTROLLER_BUTTON_PADDLE4, BTN_TRIGGER_HAPPY8},
    {SDL_CONTROLLER_BUTTON_TOUCHPAD, BTN_TRIGGER_HAPPY9},
#ifdef INPUTWIRE_SDL3
    {SDL_GAMEPAD_BUTTON_MISC2, BTN_TRIGGER_HAPPY10},
    {SDL_GAMEPAD_BUTTON_MISC3, BTN_TRIGGER_HAPPY11},
    {SDL_GAMEPAD_BUTTON_MISC4, BTN_TRIGGER_HAPPY12},
    {SDL_GAMEPAD_BUTTON_MISC5, BTN_TRIGGER_HAPPY13},
    {SDL_GAMEPAD_BUTTON_MISC6, BTN_TRIGGER_HAPPY14},
#endif
});

// By `SDL_GameControllerAxis`.
inline constexpr std::array kAxes{Axis::kLeftStickX,  Axis::kLeftStickY,  Axis::kRightStickX,
                                  Axis::kRightStickY, Axis::kLeftTrigger, Axis::kRightTrigger};

struct HatAxis {
  Axis axis;
  SDL_GameControllerButton negative;
  SDL_GameControllerButton positive;
};

inline constexpr std::array kHatAxes{
    HatAxis{Axis::kHatX, SDL_CONTROLLER_BUTTON_DPAD_LEFT, SDL_CONTROLLER_BUTTON_DPAD_RIGHT},
    HatAxis{Axis::kHatY, SDL_CONTROLLER_BUTTON_DPAD_UP, SDL_CONTROLLER_BUTTON_DPAD_DOWN}};

}  // namespace inputwire::sdl
