// A wlroots compositor with two windows side by side, whose clients get their input by inputwire.
// Click to focus; Super+Escape quits. With --rehearse it plays a short script, and quits.

#include "compositor.h"

#include <linux/input-event-codes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wlr/backend/headless.h>
#include <wlr/render/allocator.h>
#include <wlr/render/wlr_renderer.h>
#include <wlr/types/wlr_output.h>
#include <wlr/util/box.h>

struct output {
  struct compositor* compositor;
  struct wl_listener frame, destroy;
};

static void draw(struct wl_listener* listener, void* data) {
  const struct output* self = wl_container_of(listener, self, frame);
  const struct compositor* c = self->compositor;
  struct wlr_output* output = data;
  if (!wlr_output_attach_render(output, NULL)) return;
  wlr_renderer_begin(c->renderer, output->width, output->height);
  wlr_renderer_clear(c->renderer, (float[]){0, 0, 0, 1});
  for (int i = 0; i < WINDOWS; ++i) {
    const struct wlr_box window = {i * WINDOW_WIDTH + 2, 2, WINDOW_WIDTH - 4, HEIGHT - 4};
    const float blue = c->channels[i] == c->focused ? 0.7F : 0.2F;
    wlr_render_rect(c->renderer, &window, (float[]){0.2F, 0.2F, blue, 1}, output->transform_matrix);
  }
  const struct wlr_box cursor = {(int)c->cursor_x - 3, (int)c->cursor_y - 3, 6, 6};
  wlr_render_rect(c->renderer, &cursor, (float[]){1, 1, 1, 1}, output->transform_matrix);
  wlr_renderer_end(c->renderer);
  wlr_output_commit(output);
}

static void remove_output(struct wl_listener* listener, void* data) {
  (void)data;
  struct output* self = wl_container_of(listener, self, destroy);
  wl_list_remove(&self->frame.link);
  wl_list_remove(&self->destroy.link);
  free(self);
}

static void on_new_output(struct wl_listener* listener, void* data) {
  struct compositor* c = wl_container_of(listener, c, new_output);
  struct wlr_output* output = data;
  struct output* self = malloc(sizeof *self);
  if (self == NULL) abort();
  *self = (struct output){c, .frame.notify = draw, .destroy.notify = remove_output};
  wl_signal_add(&output->events.frame, &self->frame);
  wl_signal_add(&output->events.destroy, &self->destroy);
  wlr_output_init_render(output, c->allocator, c->renderer);
  struct wlr_output_mode* mode = wlr_output_preferred_mode(output);
  if (mode != NULL) wlr_output_set_mode(output, mode);
  wlr_output_enable(output, true);
  wlr_output_commit(output);
}

static void on_new_input(struct wl_listener* listener, void* data) {
  struct compositor* c = wl_container_of(listener, c, new_input);
  add_device(c, data);
}

static int dispatch_host(int fd, uint32_t mask, void* host) {
  (void)fd, (void)mask;
  inputwire_host_dispatch(host, 0);
  return 0;
}

static void focus(void* data, inputwire_channel channel) {
  struct compositor* c = data;
  inputwire_host_set_focus(c->host, c->focused = channel);
}

static bool take_shortcut(void* data, const struct inputwire_event* key) {
  const bool quit = inputwire_event_get_code(key) == KEY_ESC &&
                    (inputwire_event_get_modifiers(key) & INPUTWIRE_MODIFIER_SUPER);
  if (quit) wl_display_terminate(((struct compositor*)data)->display);
  return quit;
}

static bool start_clients(struct compositor* c) {
  struct inputwire_window windows[WINDOWS];
  for (int i = 0; i < WINDOWS; ++i) {
    const char* name = i == 0 ? "left" : "right";
    int fd = -1;
    if (inputwire_host_create_channel(c->host, name, INPUTWIRE_LANE_SOCKET, &c->channels[i], &fd) <
        0)
      return false;
    // The client keeps nothing of ours but its own end.
    if (fork() == 0) {
      dup2(fd, STDIN_FILENO);
      execl("/proc/self/exe", "compositor", "--client", name, NULL);
      _exit(1);
    }
    close(fd);
    windows[i] =
        (struct inputwire_window){.size = sizeof windows[i],
                                  .channel = c->channels[i],
                                  .title = name,
                                  .bounds = {(float)i * WINDOW_WIDTH, 0, WINDOW_WIDTH, HEIGHT}};
  }
  focus(c, c->channels[0]);
  return inputwire_host_set_windows(c->host, windows, WINDOWS) == INPUTWIRE_OK;
}

int main(int argc, char** argv) {
  if (argc == 3 && strcmp(argv[1], "--client") == 0) return run_client(argv[2], STDIN_FILENO);
  const bool rehearsing = argc == 2 && strcmp(argv[1], "--rehearse") == 0;

  struct compositor c = {.display = wl_display_create(),
                         .new_input.notify = on_new_input,
                         .new_output.notify = on_new_output};
  const struct inputwire_host_options options = {
      .size = sizeof options, .data = &c, .intercept_key = take_shortcut, .unfocused_down = focus};
  if (inputwire_host_create(&options, &c.host) < 0 || !start_clients(&c)) {
    fprintf(stderr, "compositor: %s\n", inputwire_error_message());
    return 1;
  }
  struct wl_event_source* source =
      wl_event_loop_add_fd(wl_display_get_event_loop(c.display), inputwire_host_get_fd(c.host),
                           WL_EVENT_READABLE, dispatch_host, c.host);

  c.backend =
      rehearsing ? wlr_headless_backend_create(c.display) : wlr_backend_autocreate(c.display);
  c.renderer = c.backend != NULL ? wlr_renderer_autocreate(c.backend) : NULL;
  if (c.renderer == NULL) return 1;
  c.allocator = wlr_allocator_autocreate(c.backend, c.renderer);
  wl_signal_add(&c.backend->events.new_input, &c.new_input);
  wl_signal_add(&c.backend->events.new_output, &c.new_output);
  if (c.allocator == NULL || !wlr_backend_start(c.backend)) return 1;
  if (rehearsing) rehearse(&c);
  wl_display_run(c.display);

  wl_event_source_remove(source);
  wl_display_destroy(c.display);
  inputwire_host_destroy(c.host);
  while (wait(NULL) > 0) {
  }
  return 0;
}
