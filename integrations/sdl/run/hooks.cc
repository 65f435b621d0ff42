#include "integrations/sdl/run/hooks.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <new>
#include <string>
#include <string_view>
#include <utility>

#include "integrations/sdl/run/host_link.h"

namespace inputwire::sdl {
namespace {

// A function's place in SDL's table, which is the same in every release of a major version.
enum Slot : std::uint16_t {
#ifdef INPUTWIRE_SDL3
  kAddMapping = 20,
  kEnterAppMainCallbacks = 171,
  kGuidOfListedGamepad = 317,
  kGuidOfJoystick = 373,
  kGuidOfListedJoystick = 374,
  kInit = 602,
  kInitSubSystem = 604,
  kPollEvent = 677,
  kPumpEvents = 681,
  kQuit = 689,
  kQuitSubSystem = 690,
  kUpdateGamepads = 952,
  kUpdateJoysticks = 954,
  kWaitEvent = 972,
  kWaitEventTimeout = 973,
#else
  kInit = 13,
  kInitSubSystem = 14,
  kQuitSubSystem = 15,
  kQuit = 17,
  kPumpEvents = 75,
  kPollEvent = 81,
  kWaitEvent = 82,
  kWaitEventTimeout = 83,
  kAddMapping = 94,
  kUpdateGamepads = 104,
  kGuidOfListedJoystick = 158,
  kGuidOfJoystick = 159,
  kUpdateJoysticks = 168,
#endif
};

// An int in SDL2, and a bool in SDL3.
using SdlBool = decltype(::SDL_PollEvent(nullptr));

template <Slot>
void*& Original() {
  static void* function = nullptr;
  return function;
}

template <Slot kSlot, typename Result, typename... Arguments>
Result CallSdl(Arguments... arguments) {
  return reinterpret_cast<Result (*)(Arguments...)>(Original<kSlot>())(arguments...);
}

// Never destroyed at exit, when SDL may be half gone. Look at it under SDL's joystick lock.
std::atomic<HostLink*> host = nullptr;
std::atomic<bool> has_pads = false;

// Keeps one thread from using SDL's joysticks while another starts or ends them.
std::timed_mutex turn;

// Our own calls to SDL may come back through the hooks, and must only pass.
thread_local bool inside = false;

void Read(bool pumps) {
  const JoystickLock lock;
  HostLink* link = host;
  if (link != nullptr) link->Update(pumps);
  has_pads = link != nullptr && !link->pads().empty();
}

void Update(bool pumps) {
  if (inside || host == nullptr) return;
  const std::unique_lock lock(turn, std::try_to_lock);
  if (!lock) return;
  inside = true;
  Read(pumps);
  inside = false;
}

// Making the link can outlast another thread's wait for its turn.
void Link() {
  static std::atomic<bool> is_linking = false;
  if (is_linking.exchange(true)) return;
  if (host == nullptr) host = new (std::nothrow) HostLink;
  is_linking = false;
}

// Lives around each call that may start or end SDL's joysticks.
class Reconsidering {
 public:
  Reconsidering() : outermost_(!std::exchange(inside, true)) {
    // If the game holds SDL's lock here, another thread's Read cannot end. Nor can it begin,
    // though.
    if (outermost_) lock_ = std::unique_lock(turn, std::chrono::seconds(1));
  }
  Reconsidering(const Reconsidering&) = delete;
  Reconsidering& operator=(const Reconsidering&) = delete;

  ~Reconsidering() {
    if (!outermost_) return;
    if (JoysticksAreUp()) {
      Link();
      Read(/*pumps=*/false);
    } else {
      delete host.exchange(nullptr);
      has_pads = false;
    }
    inside = false;
  }

 private:
  bool outermost_;
  std::unique_lock<std::timed_mutex> lock_;
};

template <Slot kSlot, typename Result, typename... Arguments>
Result StartOrEnd(Arguments... arguments) {
  const Reconsidering after;
  return CallSdl<kSlot, Result>(arguments...);
}

template <Slot kSlot, typename Result, typename... Arguments>
Result UpdateFirst(Arguments... arguments) {
  Update(/*pumps=*/kSlot == kPumpEvents || kSlot == kPollEvent);
  return CallSdl<kSlot, Result>(arguments...);
}

// SDL cannot wait on our descriptor. It looks at its own pads each millisecond, and so do we.
// Another thread may start the joysticks at any time, so no wait is without end.
SdlBool WaitEventTimeout(SDL_Event* event, int timeout) {
  const Timestamp start = Now();
  for (;;) {
    Update(/*pumps=*/true);
    const auto waited = std::chrono::floor<std::chrono::milliseconds>(Now() - start).count();
    const int left = timeout < 0 ? -1 : static_cast<int>(std::max<Sint64>(timeout - waited, 0));
    const int slice = has_pads ? 1 : 50;
    if (left >= 0 && left <= slice) return CallSdl<kWaitEventTimeout, SdlBool>(event, left);
    const auto answer = CallSdl<kWaitEventTimeout, SdlBool>(event, slice);
    if (answer || SDL_WasInit(SDL_INIT_EVENTS) == 0) return answer;
  }
}

SdlBool WaitEvent(SDL_Event* event) { return WaitEventTimeout(event, -1); }

// Games keep a player's settings under the GUID.
template <Slot kSlot, typename Joystick>
SDL_GUID RealGuid(Joystick joystick) {
  const auto guid = CallSdl<kSlot, SDL_GUID>(joystick);
  if (inside || host == nullptr) return guid;
  const JoystickLock lock;
  HostLink* link = host;
  const std::string real = link != nullptr ? link->pads().RealGuidOf(TextOf(guid)) : "";
  return real.empty() ? guid : SDL_JoystickGetGUIDFromString(real.c_str());
}

int AddMapping(const char* mapping) {
  const int result = CallSdl<kAddMapping, int>(mapping);
  if (inside || host == nullptr || result < 0) return result;
  const JoystickLock lock;
  inside = true;
  if (HostLink* link = host) link->pads().AddGamesMapping(mapping);
  inside = false;
  return result;
}

#ifdef INPUTWIRE_SDL3
// For a game that has no loop of its own, SDL pumps and waits without going through its table.
int EnterAppMainCallbacks(int argc, char** argv, SDL_AppInit_func init, SDL_AppIterate_func iterate,
                          SDL_AppEvent_func event, SDL_AppQuit_func quit) {
  static SDL_AppIterate_func games_frame;
  games_frame = iterate;
  const SDL_AppIterate_func frame = [](void* state) {
    const SDL_AppResult result = games_frame(state);
    const char* rate = SDL_GetHint(SDL_HINT_MAIN_CALLBACK_RATE);
    if (result == SDL_APP_CONTINUE && rate != nullptr && std::string_view(rate) == "waitevent") {
      WaitEvent(nullptr);
    } else {
      Update(/*pumps=*/true);
    }
    return result;
  };
  return CallSdl<kEnterAppMainCallbacks, int>(argc, argv, init, frame, event, quit);
}
#endif

template <Slot kSlot, typename Function>
void Install(std::span<void*> table, Function* hook) {
  if (kSlot >= table.size() || table[kSlot] == reinterpret_cast<void*>(hook)) return;
  Original<kSlot>() = std::exchange(table[kSlot], reinterpret_cast<void*>(hook));
}

}  // namespace

void InstallHooks(std::span<void*> table) {
  Install<kInit>(table, &StartOrEnd<kInit, SdlBool, Uint32>);
  Install<kInitSubSystem>(table, &StartOrEnd<kInitSubSystem, SdlBool, Uint32>);
  Install<kQuitSubSystem>(table, &StartOrEnd<kQuitSubSystem, void, Uint32>);
  Install<kQuit>(table, &StartOrEnd<kQuit, void>);
  Install<kPumpEvents>(table, &UpdateFirst<kPumpEvents, void>);
  Install<kPollEvent>(table, &UpdateFirst<kPollEvent, SdlBool, SDL_Event*>);
  Install<kUpdateJoysticks>(table, &UpdateFirst<kUpdateJoysticks, void>);
  Install<kUpdateGamepads>(table, &UpdateFirst<kUpdateGamepads, void>);
  Install<kWaitEventTimeout>(table, &WaitEventTimeout);
  Install<kWaitEvent>(table, &WaitEvent);
  Install<kAddMapping>(table, &AddMapping);
  Install<kGuidOfJoystick>(table, &RealGuid<kGuidOfJoystick, SDL_Joystick*>);
  Install<kGuidOfListedJoystick>(table, &RealGuid<kGuidOfListedJoystick, JoystickHandle>);
#ifdef INPUTWIRE_SDL3
  Install<kGuidOfListedGamepad>(table, &RealGuid<kGuidOfListedGamepad, JoystickHandle>);
  Install<kEnterAppMainCallbacks>(table, &EnterAppMainCallbacks);
#endif
}

}  // namespace inputwire::sdl
