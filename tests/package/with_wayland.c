// A compositor in C links the bridge, and none of our C++ libraries by itself.

#include <inputwire/wayland.h>
#include <wayland-server-core.h>

int main(void) {
  struct wl_display* display = wl_display_create();
  struct inputwire_host* host;
  struct inputwire_wayland* bridge;
  if (inputwire_host_create(NULL, &host) < 0) return 1;
  if (inputwire_wayland_create(host, display, NULL, &bridge) < 0) return 1;
  inputwire_wayland_destroy(bridge);
  inputwire_host_destroy(host);
  wl_display_destroy(display);
  return 0;
}
