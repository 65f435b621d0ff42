// The game's loop: 60 fixed steps a second, whatever the machine does.

#include "game.h"

#include <inputwire/tick_input.h>

#include <cstdio>
#include <memory>
#include <utility>

#include "controls.h"

namespace iw = inputwire;

namespace {

using namespace std::chrono_literals;  // NOLINT(google-build-using-namespace)

constexpr iw::Duration kStep = iw::Duration(1s) / 60;

class Game {
 public:
  explicit Game(iw::TickInput& input) : input_(input) {}

  const World& world() const { return world_; }

  // Returns false when there is no more input.
  bool Step(iw::Timestamp time) {
    const iw::Tick* tick = input_.Advance(time);
    if (tick == nullptr) return false;
    const Orders orders = OrdersFrom(*tick);
    if (const std::optional<std::size_t> winner = world_.Step(orders)) {
      std::printf("game: player %zu scores\n", *winner + 1);
      if (const iw::PadState& pad = tick->pads[*winner]; pad.connected) {
        input_.vibrator().Play({.pattern = {0ms, 300ms}, .device = pad.device});
      }
    }
    if (orders.coin_to) input_.vibrator().Vibrate(150ms);
    Narrate(*tick, orders);
    return true;
  }

 private:
  void Narrate(const iw::Tick& tick, const Orders& orders) {
    if (std::exchange(focused_, tick.focused) != tick.focused) {
      std::puts(tick.focused ? "game: has the focus" : "game: lost the focus");
    }
    if (!tick.text.empty()) std::printf("game: typed \"%s\"\n", typed_.append(tick.text).c_str());
    if (orders.coin_to)
      std::printf("game: click at %.0f,%.0f\n", orders.coin_to->x, orders.coin_to->y);
    std::fflush(stdout);
  }

  iw::TickInput& input_;
  World world_;
  bool focused_ = false;
  std::string typed_;
};

void Draw(const World& world, SDL_Surface* canvas) {
  constexpr std::array<Uint32, kPlayers> kColours{0x40a0ff, 0xff5030};
  const std::unique_ptr<SDL_Surface, decltype(&SDL_FreeSurface)> back(
      SDL_CreateRGBSurfaceWithFormat(0, kWidth, kHeight, 32, canvas->format->format),
      SDL_FreeSurface);
  const auto square = [&](iw::Point centre, int side, Uint32 colour) {
    const SDL_Rect rect{static_cast<int>(centre.x) - side / 2,
                        static_cast<int>(centre.y) - side / 2, side, side};
    SDL_FillRect(back.get(), &rect, colour);
  };
  SDL_FillRect(back.get(), nullptr, 0x102030);
  square(world.coin, 16, 0xffc020);
  for (std::size_t i = 0; i < kPlayers; ++i) {
    square(world.players[i].position, 40, kColours[i]);
    for (int point = 1; point <= world.players[i].score; ++point) {
      square({static_cast<float>(14 * point), static_cast<float>(14 * (i + 1))}, 10, kColours[i]);
    }
  }
  SDL_BlitSurface(back.get(), nullptr, canvas, nullptr);
}

int Fail(const absl::Status& status) {
  std::fprintf(stderr, "game: %s\n", std::string(status.message()).c_str());
  return 1;
}

void Warn(const iw::Diagnostic& note) { std::fprintf(stderr, "game: %s\n", note.message.c_str()); }

int Finish(const Game& game, const absl::Status& end) {
  std::printf("game: over after %s\n", game.world().Describe().c_str());
  return end.ok() || absl::IsUnavailable(end) ? 0 : Fail(end);
}

}  // namespace

int RunGame(iw::InputChannel channel, SDL_Surface* canvas, const std::string& save_to) {
  auto input = iw::TickInput::Create(
      std::move(channel),
      {.consumer = {.waiting = iw::Waiting::kPoll, .save_to = save_to, .on_diagnostic = Warn}});
  if (!input.ok()) return Fail(input.status());
  Game game(*input);
  for (iw::Timestamp next = iw::Now();; input->WaitUntil(next)) {
    // After a slow frame there are several steps, and each gets its own share of the input.
    for (; next <= iw::Now(); next += kStep) {
      if (!game.Step(next)) return Finish(game, input->status());
    }
    Draw(game.world(), canvas);
  }
}

int ReplayGame(const std::string& path) {
  auto input = iw::TickInput::Replay(path, {.consumer = {.on_diagnostic = Warn}});
  if (!input.ok()) return Fail(input.status());
  Game game(*input);
  iw::Timestamp time;
  while (game.Step(time)) time += kStep;
  return Finish(game, input->status());
}
