#include "world.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <sstream>

#include "game.h"

namespace {

constexpr float kWalk = 3;  // Pixels a step.
constexpr float kDash = 9;
constexpr int kDashSteps = 12;
constexpr float kReach = 28;

void Move(World::Player& player, const Orders::Player& orders) {
  if (orders.dash) player.dash_steps = kDashSteps;
  const auto [x, y] = orders.heading;
  const float speed = (player.dash_steps > 0 ? kDash : kWalk) / std::max(1.F, std::hypot(x, y));
  player.dash_steps = std::max(player.dash_steps - 1, 0);
  player.position = {std::clamp<float>(player.position.x + x * speed, 0, kWidth),
                     std::clamp<float>(player.position.y + y * speed, 0, kHeight)};
}

// Somewhere that depends on the step, so that one tick's difference shows in the end.
inputwire::Point NextCoin(int step) {
  constexpr int kMargin = 40;
  return {static_cast<float>(kMargin + step % 1000 * 211 % (kWidth - 2 * kMargin)),
          static_cast<float>(kMargin + step % 1000 * 137 % (kHeight - 2 * kMargin))};
}

}  // namespace

std::optional<std::size_t> World::Step(const Orders& orders) {
  if (orders.paused) return std::nullopt;
  ++steps;
  coin = orders.coin_to.value_or(coin);
  std::optional<std::size_t> winner;
  for (std::size_t i = 0; i < kPlayers; ++i) {
    Player& player = players[i];
    Move(player, orders.players[i]);
    if (std::hypot(player.position.x - coin.x, player.position.y - coin.y) > kReach) continue;
    ++player.score;
    coin = NextCoin(steps);
    winner = i;
  }
  return winner;
}

std::string World::Describe() const {
  std::ostringstream text;
  text << std::setprecision(std::numeric_limits<float>::max_digits10) << steps << " steps";
  for (const auto& [position, dash_steps, score] : players) {
    text << "; score " << score << " at " << position.x << "," << position.y << ", dash "
         << dash_steps;
  }
  text << "; coin at " << coin.x << "," << coin.y;
  return text.str();
}
