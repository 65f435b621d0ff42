// An SDL2 host for a game in another process: input goes out on the ring lane, and pixels come back
// in shared memory. Escape quits.

#include <inputwire/epoll_looper.h>
#include <inputwire/sdl_bridge.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

#include "game.h"

namespace iw = inputwire;

namespace {

constexpr int kWidth = 640;
constexpr int kHeight = 480;

// Where rumble goes while there is no controller.
class PrintingMotor final : public iw::Motor {
 public:
  void Run(std::chrono::milliseconds length, iw::Amplitude /*amplitude*/) override {
    std::printf("host: rumble for %d ms\n", static_cast<int>(length.count()));
    std::fflush(stdout);
  }
  void Stop() override {}
};

int RunHost(iw::InputChannel channel, SDL_Surface* canvas) {
  const auto looper = iw::EpollLooper::Create();
  if (!looper.ok()) return 1;
  iw::Dispatcher dispatcher(**looper);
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
  iw::VibratorService vibration(dispatcher, {.built_in = std::make_shared<PrintingMotor>()});
  iw::SdlBridge input(dispatcher, {.vibration = &vibration});
  while (dispatcher.State(game)) {
    SDL_Event event;
    for (int any = SDL_WaitEventTimeout(&event, 8); any != 0; any = SDL_PollEvent(&event)) {
      if (event.type == SDL_QUIT ||
          (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE))
        return 0;
      if (input.Forward(event) || event.type != SDL_WINDOWEVENT) continue;
      if (event.window.event == SDL_WINDOWEVENT_FOCUS_GAINED) dispatcher.SetFocus(game);
      if (event.window.event == SDL_WINDOWEVENT_FOCUS_LOST) dispatcher.SetFocus({});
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
