#include "integrations/sdl/run/compositor.h"

#include <wayland-client.h>

#include <cstdlib>
#include <string_view>

#include "inputwire-v1-client.h"
#include "integrations/sdl/api.h"

#ifndef INPUTWIRE_SDL3
#include <SDL_syswm.h>
#endif

namespace inputwire::sdl {
namespace {

// The compositor's manager of channels, on a queue of its own so that SDL's events stay SDL's.
class Manager {
 public:
  explicit Manager(wl_display* display)
      : display_(display), queue_(wl_display_create_queue(display)) {
    static constexpr wl_registry_listener kListener = {
        [](void* self, wl_registry* registry, uint32_t name, const char* interface, uint32_t) {
          if (std::string_view(interface) != inputwire_manager_v1_interface.name) return;
          static_cast<Manager*>(self)->manager_ = static_cast<inputwire_manager_v1*>(
              wl_registry_bind(registry, name, &inputwire_manager_v1_interface, 1));
        },
        [](void*, wl_registry*, uint32_t) {}};
    void* wrapper = wl_proxy_create_wrapper(display);
    wl_proxy_set_queue(static_cast<wl_proxy*>(wrapper), queue_);
    wl_registry* registry = wl_display_get_registry(static_cast<wl_display*>(wrapper));
    wl_proxy_wrapper_destroy(wrapper);
    wl_registry_add_listener(registry, &kListener, this);
    wl_display_roundtrip_queue(display_, queue_);
    wl_registry_destroy(registry);
  }
  Manager(const Manager&) = delete;
  Manager& operator=(const Manager&) = delete;

  ~Manager() {
    if (manager_ != nullptr) inputwire_manager_v1_destroy(manager_);
    wl_event_queue_destroy(queue_);
  }

  bool exists() const { return manager_ != nullptr; }

  absl::StatusOr<InputChannel> GetGamepadChannel() {
    using Answer = absl::StatusOr<InputChannel>;
    static constexpr inputwire_channel_v1_listener kListener = {
        [](void* answer, inputwire_channel_v1*, int32_t fd) {
          *static_cast<Answer*>(answer) = InputChannel::Adopt(UniqueFd(fd));
        },
        [](void* answer, inputwire_channel_v1*, const char* reason) {
          *static_cast<Answer*>(answer) = absl::UnavailableError(reason);
        }};
    Answer answer = absl::UnavailableError("the compositor gave no channel");
    if (!exists()) return answer;
    inputwire_channel_v1* channel =
        inputwire_manager_v1_get_gamepad_channel(manager_, INPUTWIRE_MANAGER_V1_LANE_SOCKET);
    inputwire_channel_v1_add_listener(channel, &kListener, &answer);
    wl_display_roundtrip_queue(display_, queue_);
    // With no request, which would end the channel. So nothing of ours outlives SDL's connection.
    wl_proxy_destroy(reinterpret_cast<wl_proxy*>(channel));
    return answer;
  }

 private:
  wl_display* display_;
  wl_event_queue* queue_;
  inputwire_manager_v1* manager_ = nullptr;
};

#ifdef INPUTWIRE_SDL3

SDL_Window* AnyWindow() {
  SDL_Window** windows = SDL_GetWindows(nullptr);
  SDL_Window* first = windows != nullptr ? windows[0] : nullptr;
  SDL_free(static_cast<void*>(windows));
  return first;
}

wl_display* DisplayOf(SDL_Window* window) {
  return static_cast<wl_display*>(SDL_GetPointerProperty(
      SDL_GetWindowProperties(window), SDL_PROP_WINDOW_WAYLAND_DISPLAY_POINTER, nullptr));
}

#else

// SDL2 has no list of its windows, but numbers them from 1.
SDL_Window* AnyWindow() {
  constexpr Uint32 kMostWindows = 64;
  SDL_Window* window = SDL_GetKeyboardFocus();
  for (Uint32 id = 1; window == nullptr && id <= kMostWindows; ++id) {
    window = SDL_GetWindowFromID(id);
  }
  return window;
}

wl_display* DisplayOf(SDL_Window* window) {
  SDL_SysWMinfo info{};
  SDL_VERSION(&info.version)
  const bool known = SDL_GetWindowWMInfo(window, &info) == SDL_TRUE;
  return known && info.subsystem == SDL_SYSWM_WAYLAND ? info.info.wl.display : nullptr;
}

#endif

}  // namespace

std::optional<CompositorChannel> AskCompositor() {
  // Connecting would use up a socket that WAYLAND_SOCKET passes down, which is for SDL.
  const char* name = std::getenv("WAYLAND_DISPLAY");
  if (name == nullptr || std::getenv("WAYLAND_SOCKET") != nullptr) return std::nullopt;
  wl_display* display = wl_display_connect(name);
  if (display == nullptr) return std::nullopt;
  std::shared_ptr<wl_display> connection(display, wl_display_disconnect);
  Manager manager(display);
  if (!manager.exists()) return std::nullopt;
  return CompositorChannel{manager.GetGamepadChannel(), connection};
}

std::optional<absl::StatusOr<InputChannel>> AskCompositorAsTheGame() {
  SDL_Window* window = SDL_GetCurrentVideoDriver() != nullptr ? AnyWindow() : nullptr;
  if (window == nullptr) return std::nullopt;
  if (wl_display* display = DisplayOf(window)) return Manager(display).GetGamepadChannel();
  return absl::FailedPreconditionError(
      "the program does not draw through Wayland: set SDL_VIDEODRIVER=wayland");
}

}  // namespace inputwire::sdl
