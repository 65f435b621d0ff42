#pragma once

// All of the game's reading of input.

#include <inputwire/tick.h>
#include <linux/input-event-codes.h>

#include "world.h"

struct KeyBindings {
  std::uint16_t left, right, up, down, dash;
};

inline constexpr std::array<KeyBindings, kPlayers> kKeys{
    {{KEY_A, KEY_D, KEY_W, KEY_S, KEY_SPACE}, {KEY_LEFT, KEY_RIGHT, KEY_UP, KEY_DOWN, KEY_ENTER}}};
inline constexpr KeyBindings kPad{BTN_DPAD_LEFT, BTN_DPAD_RIGHT, BTN_DPAD_UP, BTN_DPAD_DOWN,
                                  BTN_SOUTH};

inline void Steer(Orders::Player& player, const inputwire::ButtonStates& buttons,
                  KeyBindings keys) {
  // A tap that is over within the tick moves the player too.
  const auto push = [&](std::uint16_t code) {
    return buttons[code].down || buttons[code].presses > 0 ? 1.F : 0.F;
  };
  player.heading.x += push(keys.right) - push(keys.left);
  player.heading.y += push(keys.down) - push(keys.up);
  player.dash |= buttons[keys.dash].presses > 0;
}

inline Orders OrdersFrom(const inputwire::Tick& tick) {
  Orders orders;
  for (std::size_t i = 0; i < kPlayers; ++i) {
    orders.players[i].heading = tick.pads[i].left_stick;
    Steer(orders.players[i], tick.pads[i].buttons, kPad);
    Steer(orders.players[i], tick.keys, kKeys[i]);
  }
  if (tick.keys[BTN_LEFT].presses > 0) orders.coin_to = tick.mouse.position;
  orders.paused = !tick.focused || !tick.has_gamepads;
  return orders;
}
