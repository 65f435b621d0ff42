// An SDL2 host for a game in another process: input goes out on the ring lane, and pixels come back
// in shared memory. Escape quits.

#include <fcntl.h>
#include <inputwire/epoll_looper.h>
#include <inputwire/sdl_bridge.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

#include "game.h"

namespace iw = inputwire;

namespace {

// Where rumble goes while there is no controller.
class PrintingMotor final : public iw::Motor {
 public:
  void Run(std::chrono::milliseconds length, iw::Amplitude /*amplitude*/) override {
    std::printf("host: rumble for %d ms\n", static_cast<int>(length.count()));
    std::fflush(stdout);
  }
  void Stop() override {}
};

// Returns the game's process, or -1.
pid_t StartGame(iw::InputChannel channel, int canvas_fd, const std::string& save_to) {
  const std::string channel_number = std::to_string(channel.fd());
  const std::string canvas_number = std::to_string(canvas_fd);
  const pid_t pid = fork();
  if (pid != 0) return pid;
  // All else of the host's is closed by the exec.
  fcntl(channel.fd(), F_SETFD, 0);
  fcntl(canvas_fd, F_SETFD, 0);
  execl("/proc/self/exe", "game", "--child", channel_number.c_str(), canvas_number.c_str(),
        save_to.c_str(), nullptr);
  _exit(127);
}

int Serve(iw::InputChannel channel, SDL_Surface* canvas) {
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

int RunHost(const std::string& save_to) {
  const iw::UniqueFd pixels(memfd_create("canvas", MFD_CLOEXEC));
  if (ftruncate(pixels.get(), off_t{4} * kWidth * kHeight) < 0) return 1;
  SDL_Surface* canvas = MapCanvas(pixels.get());
  auto pair = iw::InputChannel::OpenPair({.name = "game", .lane = iw::Lane::kRing});
  if (canvas == nullptr || !pair.ok()) return 1;
  const pid_t game = StartGame(std::move(pair->client), pixels.get(), save_to);
  if (game < 0) return 1;
  const int status = Serve(std::move(pair->host), canvas);
  int game_status = 0;
  waitpid(game, &game_status, 0);
  SDL_Quit();
  return status == 0 && game_status == 0 ? 0 : 1;
}
