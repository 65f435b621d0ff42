#include <inputwire/outbox.h>
#include <wayland-server-core.h>

int main(void) {
  struct wl_display* display = wl_display_create();
  const bool attached = inputwire_outbox_attach(display, NULL) != NULL;
  wl_display_destroy(display);
  return attached ? 0 : 1;
}
