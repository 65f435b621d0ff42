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
#include <mutex>
#include <string>
#include <string_view>
#include <utility>

#include "inputwire/sdl_gamepads.h"
#include "integrations/sdl/preload/compositor.h"

namespace inputwire::sdl {
namespace {

template <auto& kFunction>
auto Real(const char* name) {
  static const auto real = reinterpret_cast<decltype(&kFunction)>(dlsym(RTLD_NEXT, name));
  return real;
}
#define INPUTWIRE_REAL(function) inputwire::sdl::Real<function>(#function)

constexpr Duration kPatience = std::chrono::seconds(1);

// Never destroyed at exit, when SDL may be half gone.
std::atomic<SdlGamepads*> gamepads = nullptr;
std::atomic<bool> has_pads = false;
std::atomic<bool> gave_up = false;
std::atomic<Timestamp> awaits_video_since = kNever;

// Keeps one thread from using SDL's joysticks while another starts or ends them.
std::timed_mutex turn;

// Our own calls to SDL come back through this library, and must only pass.
thread_local bool inside = false;

void GiveUp(std::string_view reason) {
  gave_up = true;
  std::fprintf(stderr, "inputwire run: no gamepads: %.*s\n", static_cast<int>(reason.size()),
               reason.data());
}

// SDL 1 and 3 have functions of the same names, and an older SDL 2 lacks the ones that we need.
bool IsSuitableSdl() {
  Dl_info theirs{};
  Dl_info needed{};
  return dladdr(dlsym(RTLD_NEXT, "SDL_Init"), &theirs) != 0 &&
         dladdr(dlsym(RTLD_NEXT, "SDL_JoystickAttachVirtualEx"), &needed) != 0 &&
         theirs.dli_fbase == needed.dli_fbase;
}

// None, if it is too soon to ask.
std::optional<absl::StatusOr<InputChannel>> Connect() {
#ifdef INPUTWIRE_WAYLAND
  const char* socket = std::getenv("INPUTWIRE_SOCKET");
  if ((socket == nullptr || *socket == '\0') && CompositorOffersGamepads()) {
    if (SDL_GetCurrentVideoDriver() == nullptr) return std::nullopt;
    return AskCompositorForGamepads();
  }
#endif
  // The host may have been started along with the program.
  for (const Timestamp deadline = Now() + kPatience;; poll(nullptr, 0, 50)) {
    absl::StatusOr<InputChannel> channel = InputChannel::Connect(
        {.channel = {std::string(program_invocation_short_name).substr(0, kMaxChannelName)}});
    if (channel.ok() || Now() >= deadline) return channel;
  }
}

// Many games count their pads once, as they start. The host lists them before it answers this.
void AwaitDevices(SdlGamepads& pads) {
  const auto answered = std::make_shared<bool>(false);
  pads.receiver().vibrator().Query([answered](VibrationResult) { *answered = true; });
  const Timestamp deadline = Now() + kPatience;
  while (pads.Update() && !*answered && Now() < deadline) {
    pollfd ready{pads.receiver().fd(), POLLIN, 0};
    poll(&ready, 1, 10);
  }
}

void Start() {
  std::optional<absl::StatusOr<InputChannel>> channel = Connect();
  awaits_video_since = channel ? kNever : Now();
  if (!channel) return;
  absl::StatusOr<SdlGamepads> pads =
      channel->ok() ? SdlGamepads::Create(std::move(**channel)) : channel->status();
  if (!pads.ok()) return GiveUp(std::string(pads.status().message()));
  AwaitDevices(*pads);
  gamepads = new SdlGamepads(std::move(*pads));
}

void Read() {
  // Before the look at `gamepads`: see Reconsidering.
  SDL_LockJoysticks();
  if (gamepads != nullptr && !gamepads.load()->Update()) delete gamepads.exchange(nullptr);
  has_pads = SDL_NumJoysticks() > 0;
  SDL_UnlockJoysticks();
}

bool IsActive() { return gamepads != nullptr || awaits_video_since.load() != kNever; }

void Update() {
  if (inside || !IsActive()) return;
  const std::unique_lock lock(turn, std::try_to_lock);
  if (!lock) return;
  inside = true;
  const Timestamp since = awaits_video_since;
  if (gamepads != nullptr) {
    Read();
  } else if (since != kNever && SDL_GetCurrentVideoDriver() != nullptr) {
    Start();
  } else if (since != kNever && Now() - since > 3 * kPatience && !gave_up) {
    GiveUp("they follow a window's focus, and the program has none yet");
  }
  inside = false;
}

// Lives around each call that may start or end SDL's joysticks or its video.
class Reconsidering {
 public:
  Reconsidering() : outermost_(!std::exchange(inside, true)) {
    // If the game holds SDL's lock here, another thread's Read cannot end. Nor can it begin,
    // though.
    if (outermost_) lock_ = std::unique_lock(turn, kPatience);
  }
  Reconsidering(const Reconsidering&) = delete;
  Reconsidering& operator=(const Reconsidering&) = delete;

  ~Reconsidering() {
    if (!outermost_) return;
    static const bool suitable = IsSuitableSdl();
    if (!suitable) {
      if (!gave_up) GiveUp("the program does not use SDL 2.24 or a later SDL 2");
    } else if (SDL_WasInit(SDL_INIT_JOYSTICK) == 0) {
      awaits_video_since = kNever;
      delete gamepads.exchange(nullptr);
    } else {
      if (gamepads != nullptr) Read();
      if (gamepads == nullptr && !gave_up) Start();
    }
    inside = false;
  }

 private:
  bool outermost_;
  std::unique_lock<std::timed_mutex> lock_;
};

// SDL cannot wait on our descriptor. It looks at its own pads each millisecond, and so do we.
int Wait(SDL_Event* event, int timeout) {
  const Uint64 start = SDL_GetTicks64();
  for (;;) {
    Update();
    const auto waited = static_cast<Sint64>(SDL_GetTicks64() - start);
    const int left = timeout < 0 ? -1 : static_cast<int>(std::max<Sint64>(timeout - waited, 0));
    const int slice = has_pads ? 1 : 50;
    if (left >= 0 && left <= slice) return INPUTWIRE_REAL(SDL_WaitEventTimeout)(event, left);
    if (INPUTWIRE_REAL(SDL_WaitEventTimeout)(event, slice) != 0) return 1;
    if (SDL_WasInit(SDL_INIT_EVENTS) == 0) return 0;
  }
}

}  // namespace
}  // namespace inputwire::sdl

using inputwire::sdl::IsActive;
using inputwire::sdl::Reconsidering;
using inputwire::sdl::Update;
using inputwire::sdl::Wait;

extern "C" {

int SDL_Init(Uint32 flags) {
  const Reconsidering after;
  return INPUTWIRE_REAL(SDL_Init)(flags);
}

int SDL_InitSubSystem(Uint32 flags) {
  const Reconsidering after;
  return INPUTWIRE_REAL(SDL_InitSubSystem)(flags);
}

void SDL_QuitSubSystem(Uint32 flags) {
  const Reconsidering after;
  INPUTWIRE_REAL(SDL_QuitSubSystem)(flags);
}

void SDL_Quit() {
  const Reconsidering after;
  INPUTWIRE_REAL(SDL_Quit)();
}

void SDL_PumpEvents() {
  Update();
  INPUTWIRE_REAL(SDL_PumpEvents)();
}

int SDL_PollEvent(SDL_Event* event) {
  Update();
  return INPUTWIRE_REAL(SDL_PollEvent)(event);
}

int SDL_WaitEvent(SDL_Event* event) {
  return IsActive() ? Wait(event, -1) : INPUTWIRE_REAL(SDL_WaitEvent)(event);
}

int SDL_WaitEventTimeout(SDL_Event* event, int timeout) {
  return IsActive() ? Wait(event, timeout) : INPUTWIRE_REAL(SDL_WaitEventTimeout)(event, timeout);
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
