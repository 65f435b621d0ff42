// An SDL2 host for a game in another process: input goes out on the ring lane, and pixels come back
// in shared memory. Escape quits.

#include <inputwire/epoll_looper.h>
#include <inputwire/usb_keys.h>
#include <inputwire/vibrator_service.h>
#include <inputwire/virtual_devices.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "game.h"
#include "host_keyboard.h"

namespace iw = inputwire;

namespace {

constexpr int kWidth = 640;
constexpr int kHeight = 480;
constexpr iw::DeviceId kKeyboard{1};

// The first game controller, if there is one.
class Rumble final : public iw::Motor {
 public:
  void Run(std::chrono::milliseconds length, iw::Amplitude amplitude) override {
    std::printf("host: rumble for %d ms\n", static_cast<int>(length.count()));
    std::fflush(stdout);
    SDL_GameControllerRumble(controller_, static_cast<Uint16>(amplitude.strong * 0xffff),
                             static_cast<Uint16>(amplitude.weak * 0xffff),
                             static_cast<Uint32>(length.count()));
  }
  void Stop() override { SDL_GameControllerRumble(controller_, 0, 0, 0); }

 private:
  SDL_GameController* controller_ = SDL_GameControllerOpen(0);
};

iw::Point PointOf(int x, int y) { return {static_cast<float>(x), static_cast<float>(y)}; }

void Forward(const SDL_Event& event, iw::Dispatcher& dispatcher, HostKeyboard& keyboard,
             iw::VirtualMouse& mouse, iw::Token game) {
  constexpr std::array kButtons{iw::Button::kNone, iw::Button::kLeft, iw::Button::kMiddle,
                                iw::Button::kRight};
  if (event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) {
    // A lock's own key has changed SDL's state already, and has yet to change ours.
    const SDL_Keysym& key = event.key.keysym;
    if (key.sym != SDLK_CAPSLOCK && key.sym != SDLK_NUMLOCKCLEAR) {
      dispatcher.SetKeyboardState(
          keyboard.SetLocks((key.mod & KMOD_CAPS) != 0, (key.mod & KMOD_NUM) != 0));
    }
    if (const auto code = iw::KeyCodeFromUsb(key.scancode)) {
      dispatcher.SendKey(
          {.device = kKeyboard,
           .action = event.type == SDL_KEYDOWN ? iw::KeyAction::kDown : iw::KeyAction::kUp,
           .code = *code,
           .repeat = event.key.repeat});
    }
  } else if (event.type == SDL_MOUSEMOTION) {
    mouse.Move(PointOf(event.motion.x, event.motion.y),
               PointOf(event.motion.xrel, event.motion.yrel));
  } else if ((event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP) &&
             event.button.button < kButtons.size()) {
    mouse.SetButton(kButtons[event.button.button], event.type == SDL_MOUSEBUTTONDOWN);
  } else if (event.type == SDL_MOUSEWHEEL) {
    mouse.Scroll({event.wheel.preciseX * 120, event.wheel.preciseY * 120});
  } else if (event.type == SDL_WINDOWEVENT) {
    if (event.window.event == SDL_WINDOWEVENT_FOCUS_GAINED) dispatcher.SetFocus(game);
    if (event.window.event == SDL_WINDOWEVENT_FOCUS_LOST) dispatcher.SetFocus({});
  }
}

int RunHost(iw::InputChannel channel, SDL_Surface* canvas) {
  const auto looper = iw::EpollLooper::Create();
  if (!looper.ok()) return 1;
  HostKeyboard keyboard;
  iw::Dispatcher dispatcher(**looper, {.policy = &keyboard});
  if (!dispatcher.SetKeymap(keyboard.Keymap()).ok()) return 1;
  const iw::Token game = channel.token();
  if (!dispatcher.AddChannel(std::move(channel)).ok()) return 1;
  SDL_Window* window = SDL_Init(SDL_INIT_VIDEO | SDL_INIT_GAMECONTROLLER) == 0
                           ? SDL_CreateWindow("inputwire game", 0, 0, kWidth, kHeight, 0)
                           : nullptr;
  if (window == nullptr ||
      !dispatcher.SetWindows({{.token = game, .bounds = {0, 0, kWidth, kHeight}}}).ok()) {
    std::fprintf(stderr, "game: %s\n", SDL_GetError());
    return 1;
  }
  dispatcher.SetFocus(game);
  iw::VirtualMouse mouse(dispatcher, {.device = iw::DeviceId{2}});
  const iw::VibratorService vibration(dispatcher, {.built_in = std::make_shared<Rumble>()});
  while (dispatcher.State(game)) {
    SDL_Event event;
    for (int any = SDL_WaitEventTimeout(&event, 8); any != 0; any = SDL_PollEvent(&event)) {
      if (event.type == SDL_QUIT ||
          (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE))
        return 0;
      Forward(event, dispatcher, keyboard, mouse, game);
    }
    (*looper)->Dispatch();
    SDL_BlitSurface(canvas, nullptr, SDL_GetWindowSurface(window), nullptr);
    SDL_UpdateWindowSurface(window);
  }
  return 1;
}

}  // namespace

int main() {
  constexpr int kPitch = kWidth * 4;
  void* pixels = mmap(nullptr, std::size_t{kPitch} * kHeight, PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  auto pair = iw::InputChannel::OpenPair({.name = "game", .lane = iw::Lane::kRing});
  if (pixels == MAP_FAILED || !pair.ok()) return 1;
  SDL_Surface* canvas = SDL_CreateRGBSurfaceWithFormatFrom(pixels, kWidth, kHeight, 32, kPitch,
                                                           SDL_PIXELFORMAT_RGB888);
  if (fork() == 0) {
    pair->host.Close();
    return RunGame(std::move(pair->client), canvas);
  }
  pair->client.Close();
  const int status = RunHost(std::move(pair->host), canvas);
  wait(nullptr);
  SDL_Quit();
  return status;
}
