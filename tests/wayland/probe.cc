// wayland_probe WIDTH HEIGHT [everything|gamepads|movable]: a window of that size, which prints its
// input. It can ask for either kind of channel, or to be moved by each press.

#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <utility>

#include "inputwire-v1-client.h"
#include "inputwire/inputwire.h"
#include "tests/wayland/model/listening_client.h"
#include "xdg-shell-client.h"

namespace {

using inputwire::test::ListeningClient;

xdg_toplevel* Show(ListeningClient& client, wl_surface* surface, int width, int height) {
  static constexpr xdg_surface_listener kAcknowledge = {
      [](void*, xdg_surface* self, uint32_t serial) { xdg_surface_ack_configure(self, serial); }};
  xdg_surface* window =
      xdg_wm_base_get_xdg_surface(client.Bind<xdg_wm_base>(xdg_wm_base_interface), surface);
  xdg_surface_add_listener(window, &kAcknowledge, nullptr);
  xdg_toplevel* toplevel = client.Listen(xdg_surface_get_toplevel(window), "toplevel");
  wl_surface_commit(surface);
  wl_display_roundtrip(client.display());
  const int size = width * height * 4;
  const int pixels = memfd_create("pixels", MFD_CLOEXEC);
  if (ftruncate(pixels, size) != 0) std::abort();
  wl_shm_pool* pool = wl_shm_create_pool(client.Bind<wl_shm>(wl_shm_interface), pixels, size);
  wl_surface_attach(
      surface, wl_shm_pool_create_buffer(pool, 0, width, height, width * 4, WL_SHM_FORMAT_XRGB8888),
      0, 0);
  wl_surface_commit(surface);
  return toplevel;
}

void PrintNative(inputwire_client* native) {
  inputwire_client_dispatch(native, 0);
  inputwire_event* event = nullptr;
  while (inputwire_client_next(native, &event) == 1) {
    if (inputwire_event_get_type(event) == INPUTWIRE_EVENT_KEY) {
      std::printf("native.key %u %s\n", inputwire_event_get_code(event),
                  inputwire_action_name(inputwire_event_get_action(event)));
    }
    inputwire_client_finish(native, event, true);
  }
}

}  // namespace

int main(int argc, char** argv) {
  wl_display* display = wl_display_connect(nullptr);
  if (display == nullptr || argc < 3) return 2;
  const std::string mode = argc > 3 ? argv[3] : "";
  ListeningClient client(display);
  wl_display_roundtrip(display);
  auto* seat = client.Bind<wl_seat>(wl_seat_interface);
  client.Listen(wl_seat_get_pointer(seat), "pointer");
  client.Listen(wl_seat_get_keyboard(seat), "keyboard");
  wl_surface* surface = client.Listen(
      wl_compositor_create_surface(client.Bind<wl_compositor>(wl_compositor_interface)), "main");
  inputwire_client* native = nullptr;
  if (mode == "everything" || mode == "gamepads") {
    auto* manager = client.Bind<inputwire_manager_v1>(inputwire_manager_v1_interface);
    wl_display_roundtrip(display);
    client.Listen(mode == "gamepads" ? inputwire_manager_v1_get_gamepad_channel(manager, 0)
                                     : inputwire_manager_v1_get_channel(manager, surface, 0),
                  "channel");
    wl_display_roundtrip(display);
    if (inputwire_client_create(std::exchange(client.last_fd, -1), nullptr, &native) < 0) return 3;
  }
  xdg_toplevel* toplevel = Show(client, surface, std::atoi(argv[1]), std::atoi(argv[2]));
  wl_display_roundtrip(display);
  client.lines.emplace_back("mapped");

  pollfd ready[] = {{wl_display_get_fd(display), POLLIN, 0},
                    {native != nullptr ? inputwire_client_get_fd(native) : -1, POLLIN, 0}};
  do {
    for (const std::string& line : std::exchange(client.lines, {})) {
      std::puts(line.c_str());
      if (mode == "movable" && line == "pointer.button 272 1") xdg_toplevel_move(toplevel, seat, 0);
    }
    if (native != nullptr) PrintNative(native);
    std::fflush(stdout);
    wl_display_flush(display);
    poll(ready, 2, -1);
  } while (ready[0].revents == 0 || wl_display_dispatch(display) >= 0);
  std::puts("disconnected");
  return 1;
}
