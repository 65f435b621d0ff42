// A compositor in C compiles the glue for its own wlroots, as docs/wayland.md says.

#define WLR_USE_UNSTABLE
#include <inputwire_wlroots.h>
#include <wlr/types/wlr_seat.h>

int main(void) {
  struct wl_display* display = wl_display_create();
  struct inputwire_host* host;
  struct inputwire_wayland* bridge;
  if (inputwire_host_create(NULL, &host) < 0) return 1;
  if (inputwire_wayland_create(host, display, NULL, &bridge) < 0) return 1;
  if (!inputwire_wlroots_attach(bridge, wlr_seat_create(display, "seat0"))) return 1;
  inputwire_wayland_destroy(bridge);
  inputwire_host_destroy(host);
  wl_display_destroy(display);
  return 0;
}
