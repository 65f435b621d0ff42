// The library that `inputwire run` preloads. It stands in front of the calls with which a program
// starts SDL and asks it for input, and does there what a client of our own would.

#include <SDL.h>
#include <dlfcn.h>
#include <poll.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "inputwire/sdl_gamepads.h"
#include "integrations/sdl/preload/compositor.h"

namespace inputwire::sdl {
namespace {

// Never destroyed at exit, when SDL may be half gone.
std::atomic<SdlGamepads*> gamepads = nullptr;
std::atomic<bool> gave_up = false;
std::atomic_flag busy;

// Our own calls to SDL come back through this library, and must only pass.
template <typename Work>
void UnlessBusy(Work work) {
  if (busy.test_and_set()) return;
  work();
  busy.clear();
}

// None, if it is too soon to ask.
std::optional<absl::StatusOr<InputChannel>> Connect() {
#ifdef INPUTWIRE_WAYLAND
  const char* socket = std::getenv("INPUTWIRE_SOCKET");
  if ((socket == nullptr || *socket == '\0') && CompositorOffersGamepads()) {
    if (SDL_WasInit(SDL_INIT_VIDEO) == 0) return std::nullopt;
    return AskCompositorForGamepads();
  }
#endif
  return InputChannel::Connect(
      {.channel = {std::string(program_invocation_short_name).substr(0, kMaxChannelName)}});
}

// Many games count their pads once, as they start. The host lists them before it answers this.
void AwaitDevices(SdlGamepads& pads) {
  const auto answered = std::make_shared<bool>(false);
  pads.receiver().vibrator().Query([answered](VibrationResult) { *answered = true; });
  const Timestamp deadline = Now() + std::chrono::seconds(1);
  while (pads.Update() && !*answered && Now() < deadline) {
    pollfd ready{pads.receiver().fd(), POLLIN, 0};
    poll(&ready, 1, 10);
  }
}

void Update() {
  UnlessBusy([] {
    if (gamepads == nullptr || gamepads.load()->Update()) return;
    delete gamepads.exchange(nullptr);
  });
}

// After each call that may have started or ended SDL's joysticks.
void Reconsider() {
  if (SDL_WasInit(SDL_INIT_JOYSTICK) != 0) Update();
  UnlessBusy([] {
    if (SDL_WasInit(SDL_INIT_JOYSTICK) == 0) return delete gamepads.exchange(nullptr);
    if (gamepads != nullptr || gave_up) return;
    std::optional<absl::StatusOr<InputChannel>> channel = Connect();
    if (!channel) return;
    absl::StatusOr<SdlGamepads> pads =
        channel->ok() ? SdlGamepads::Create(std::move(**channel)) : channel->status();
    if (!pads.ok()) {
      gave_up = true;
      std::fprintf(stderr, "inputwire run: no gamepads: %s\n",
                   std::string(pads.status().message()).c_str());
      return;
    }
    AwaitDevices(*pads);
    gamepads = new SdlGamepads(std::move(*pads));
  });
}

template <auto& kFunction>
auto Real(const char* name) {
  static const auto real = reinterpret_cast<decltype(&kFunction)>(dlsym(RTLD_NEXT, name));
  return real;
}
#define INPUTWIRE_REAL(function) inputwire::sdl::Real<function>(#function)

// SDL cannot wait on our descriptor. It looks at its own pads each millisecond, and so do we.
int Wait(SDL_Event* event, int timeout) {
  const Uint64 start = SDL_GetTicks64();
  for (;;) {
    Update();
    const auto waited = static_cast<Sint64>(SDL_GetTicks64() - start);
    const int left = timeout < 0 ? -1 : static_cast<int>(std::max<Sint64>(timeout - waited, 0));
    const int slice = gamepads != nullptr && SDL_NumJoysticks() > 0 ? 1 : 50;
    if (gamepads == nullptr || (left >= 0 && left <= slice)) {
      return INPUTWIRE_REAL(SDL_WaitEventTimeout)(event, left);
    }
    if (INPUTWIRE_REAL(SDL_WaitEventTimeout)(event, slice) != 0) return 1;
  }
}

}  // namespace
}  // namespace inputwire::sdl

using inputwire::sdl::Reconsider;
using inputwire::sdl::Update;

extern "C" {

int SDL_Init(Uint32 flags) {
  const int result = INPUTWIRE_REAL(SDL_Init)(flags);
  if (result == 0) Reconsider();
  return result;
}

int SDL_InitSubSystem(Uint32 flags) {
  const int result = INPUTWIRE_REAL(SDL_InitSubSystem)(flags);
  if (result == 0) Reconsider();
  return result;
}

// It starts the video, if the program has not.
SDL_Window* SDL_CreateWindow(const char* title, int x, int y, int w, int h, Uint32 flags) {
  SDL_Window* window = INPUTWIRE_REAL(SDL_CreateWindow)(title, x, y, w, h, flags);
  if (window != nullptr) Reconsider();
  return window;
}

void SDL_QuitSubSystem(Uint32 flags) {
  INPUTWIRE_REAL(SDL_QuitSubSystem)(flags);
  Reconsider();
}

void SDL_Quit() {
  INPUTWIRE_REAL(SDL_Quit)();
  Reconsider();
}

void SDL_PumpEvents() {
  Update();
  INPUTWIRE_REAL(SDL_PumpEvents)();
}

int SDL_PollEvent(SDL_Event* event) {
  Update();
  return INPUTWIRE_REAL(SDL_PollEvent)(event);
}

int SDL_WaitEvent(SDL_Event* event) { return inputwire::sdl::Wait(event, -1); }

int SDL_WaitEventTimeout(SDL_Event* event, int timeout) {
  return inputwire::sdl::Wait(event, timeout);
}

void SDL_JoystickUpdate() {
  Update();
  INPUTWIRE_REAL(SDL_JoystickUpdate)();
}

void SDL_GameControllerUpdate() {
  Update();
  INPUTWIRE_REAL(SDL_GameControllerUpdate)();
}

}  // extern "C"
