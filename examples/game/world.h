#pragma once

// The rules: two players race for a coin. Nothing here knows of input devices or of clocks.

#include <inputwire/geometry.h>

#include <array>
#include <cstddef>
#include <optional>
#include <string>

inline constexpr std::size_t kPlayers = 2;

// What the players want in one step.
struct Orders {
  struct Player {
    inputwire::Point heading;
    bool dash = false;
  };

  std::array<Player, kPlayers> players;
  std::optional<inputwire::Point> coin_to;
  bool paused = false;
};

struct World {
  struct Player {
    inputwire::Point position;
    int dash_steps = 0;
    int score = 0;
  };

  // Returns the player who took the coin, if any did.
  std::optional<std::size_t> Step(const Orders& orders);

  // All of the state, to the last bit.
  std::string Describe() const;

  std::array<Player, kPlayers> players{{{{160, 240}}, {{480, 240}}}};
  inputwire::Point coin{320, 240};
  int steps = 0;
};
