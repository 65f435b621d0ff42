#pragma once

// How SDL's controls and ours correspond, in both directions.

#include <SDL.h>
#include <linux/input-event-codes.h>

#include <array>

#include "inputwire/events.h"

namespace inputwire::sdl {

struct ButtonCode {
  SDL_GameControllerButton button;
  std::uint16_t code;
};

// A button is sent with its first code.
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
    {SDL_CONTROLLER_BUTTON_DPAD_UP, BTN_DPAD_UP},
    {SDL_CONTROLLER_BUTTON_DPAD_DOWN, BTN_DPAD_DOWN},
    {SDL_CONTROLLER_BUTTON_DPAD_LEFT, BTN_DPAD_LEFT},
    {SDL_CONTROLLER_BUTTON_DPAD_RIGHT, BTN_DPAD_RIGHT},
    {SDL_CONTROLLER_BUTTON_MISC1, KEY_RECORD},
    {SDL_CONTROLLER_BUTTON_PADDLE1, BTN_TRIGGER_HAPPY5},
    {SDL_CONTROLLER_BUTTON_PADDLE2, BTN_TRIGGER_HAPPY6},
    {SDL_CONTROLLER_BUTTON_PADDLE3, BTN_TRIGGER_HAPPY7},
    {SDL_CONTROLLER_BUTTON_PADDLE4, BTN_TRIGGER_HAPPY8},
    {SDL_CONTROLLER_BUTTON_TOUCHPAD, BTN_TRIGGER_HAPPY9},
    // Wireless Xbox 360 pads.
    {SDL_CONTROLLER_BUTTON_DPAD_LEFT, BTN_TRIGGER_HAPPY1},
    {SDL_CONTROLLER_BUTTON_DPAD_RIGHT, BTN_TRIGGER_HAPPY2},
    {SDL_CONTROLLER_BUTTON_DPAD_UP, BTN_TRIGGER_HAPPY3},
    {SDL_CONTROLLER_BUTTON_DPAD_DOWN, BTN_TRIGGER_HAPPY4},
    // A joystick that the host has no mapping for: a guess, in the order of its buttons.
    {SDL_CONTROLLER_BUTTON_A, BTN_TRIGGER},
    {SDL_CONTROLLER_BUTTON_B, BTN_THUMB},
    {SDL_CONTROLLER_BUTTON_X, BTN_THUMB2},
    {SDL_CONTROLLER_BUTTON_Y, BTN_TOP},
    {SDL_CONTROLLER_BUTTON_LEFTSHOULDER, BTN_TOP2},
    {SDL_CONTROLLER_BUTTON_RIGHTSHOULDER, BTN_PINKIE},
    {SDL_CONTROLLER_BUTTON_BACK, BTN_BASE3},
    {SDL_CONTROLLER_BUTTON_START, BTN_BASE4},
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

inline constexpr float kFullAxis = SDL_JOYSTICK_AXIS_MAX;
inline constexpr float kFullRumble = 0xffff;

}  // namespace inputwire::sdl
