#pragma once

#include "inputwire/sdl_gamepads.h"
#include "tests/sdl/sdl_fixture.h"

namespace inputwire::test {

// A game that is a client, and its host.
class SdlGameTest : public HostTest {
 protected:
  static constexpr DeviceId kFirst{11};
  static constexpr DeviceId kSecond{12};

  SdlGameTest() { Start({}); }

  void Start(const SdlGamepadsOptions& options) {
    InputChannel channel = NewChannel();
    game = channel.token();
    AddWindow(game, {});
    dispatcher->SetFocus(game);
    const auto on_key = [this](const KeyEvent& key) {
      keys.push_back(key.code);
      return true;
    };
    pads = Must(SdlGamepads::CreateWith(options, std::move(channel),
                                        {.on_key = on_key, .consumer = {.clock = &clock}}));
    Pump();
  }

  void Plug(DeviceId device, const std::string& name = "pad", bool swaps = false) {
    dispatcher->AddDevice(device, {name, 0x45e, 0x28e, {Source::kGamepad}, false, swaps});
  }

  void Tap(int code) {
    first.SetButton(static_cast<KeyCode>(code), true);
    first.SetButton(static_cast<KeyCode>(code), false);
  }

  // What the game sees in one frame. It opens the controllers that come.
  Lines Frame() {
    if (dispatcher) Pump();
    pads->Update();
    Lines lines;
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
      if (event.type == SDL_CONTROLLERDEVICEADDED) {
        opened.push_back(SDL_GameControllerOpen(sdl::DeviceOf(event).which));
        lines.push_back(std::string("added ") + SDL_GameControllerName(opened.back()));
      } else if (event.type == SDL_CONTROLLERDEVICEREMOVED) {
        lines.emplace_back("removed");
      } else if (event.type == SDL_CONTROLLERBUTTONDOWN || event.type == SDL_CONTROLLERBUTTONUP) {
        const auto button = static_cast<SDL_GameControllerButton>(sdl::ButtonOf(event).button);
        lines.push_back((event.type == SDL_CONTROLLERBUTTONDOWN ? "+" : "-") +
                        std::string(SDL_GameControllerGetStringForButton(button)));
      }
    }
    return lines;
  }

  static SDL_GameController* OpenFirst() { return SDL_GameControllerOpen(sdl::Joysticks().at(0)); }

  int AxisOf(SDL_GameControllerAxis axis) { return SDL_GameControllerGetAxis(opened.at(0), axis); }

  RunningSdl running;
  Token game;
  std::vector<KeyCode> keys;
  std::vector<SDL_GameController*> opened;
  std::optional<SdlGamepads> pads;
  VirtualGamepad first{*dispatcher, {kFirst}};
};

}  // namespace inputwire::test
