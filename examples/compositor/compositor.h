#pragma once

#include <inputwire/inputwire.h>
#include <wayland-server-core.h>
#include <wlr/backend.h>
#include <wlr/types/wlr_input_device.h>

enum { WINDOWS = 2, WINDOW_WIDTH = 400, WIDTH = WINDOWS * WINDOW_WIDTH, HEIGHT = 600 };

struct compositor {
  struct wl_display* display;
  struct wlr_backend* backend;
  struct wlr_renderer* renderer;
  struct wlr_allocator* allocator;
  struct wl_listener new_input, new_output;
  struct inputwire_host* host;
  inputwire_channel channels[WINDOWS], focused;
  int32_t next_device;
  float cursor_x, cursor_y;
};

// Forwards a device's events to inputwire, until it is unplugged.
void add_device(struct compositor* compositor, struct wlr_input_device* device);

// On the headless backend: plugs in devices, and uses them as a person would.
void rehearse(struct compositor* compositor);

// A client process: prints its events until the channel ends.
int run_client(const char* name, int fd);
