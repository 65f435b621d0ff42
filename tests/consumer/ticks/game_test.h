#pragma once

#include "inputwire/tick_input.h"
#include "tests/support/test_host.h"

namespace inputwire::test {

inline constexpr DeviceId kFirstPad{5};
inline constexpr DeviceId kSecondPad{6};

// Such as "down +2 -1 x1": two presses, a release and a cancel.
inline std::string Counts(const ButtonState& button) {
  std::string text = button.down ? "down" : "up";
  if (button.presses != 0) text += " +" + std::to_string(button.presses);
  if (button.releases != 0) text += " -" + std::to_string(button.releases);
  if (button.cancels != 0) text += " x" + std::to_string(button.cancels);
  return text;
}

// A host, a game that goes by ticks, and a menu beside it.
class GameTest : public HostTest {
 protected:
  // It has the focus, and has taken the tick that says so.
  void StartGame(TickOptions options = {}) {
    options.consumer.clock = &clock;
    InputChannel channel = NewChannel("game");
    game = channel.token();
    input = Must(TickInput::Create(std::move(channel), std::move(options)));
    AddWindow(game, {.bounds = {0, 0, 100, 100}});
    dispatcher->SetFocus(game);
    Step();
  }

  // The tick that ends now.
  Tick Step() { return StepTo(clock.Now()); }

  Tick StepTo(Timestamp time) {
    Pump();
    const Tick* tick = input->Advance(time);
    EXPECT_NE(tick, nullptr);
    return ticks.emplace_back(tick != nullptr ? *tick : Tick());
  }

  void Plug(DeviceId device, const std::string& name, bool swaps = false) {
    dispatcher->AddDevice(
        device, {.name = name, .sources = {Source::kGamepad}, .swaps_north_and_west = swaps});
  }

  TestClient& menu = AddWindow({.bounds = {100, 0, 100, 100}});
  Token game;
  std::optional<TickInput> input;
  std::vector<Tick> ticks;
};

}  // namespace inputwire::test
