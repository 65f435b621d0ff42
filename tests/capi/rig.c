#include "rig.h"

#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <unistd.h>

struct inputwire_host* host;
struct app left, right;
enum inputwire_lane lane;

void fail(const char* file, int line, const char* what, const char* found) {
  fprintf(stderr, "%s:%d, on lane %d:\n  wanted: %s\n  found:  %s\n", file, line, lane, what,
          found);
  _exit(1);
}

static void open_app(struct app* app, const struct inputwire_client_options* given) {
  struct inputwire_client_options options = {0};
  if (given != NULL) options = *given;
  options.size = sizeof options;
  int fd = -1;
  OK(inputwire_host_create_channel(host, "app", lane, &app->channel, &fd));
  OK(inputwire_client_create(fd, &options, &app->client));
}

void set_up(const struct inputwire_host_options* for_host,
            const struct inputwire_client_options* for_clients) {
  struct inputwire_host_options options = {0};
  if (for_host != NULL) options = *for_host;
  options.size = sizeof options;
  OK(inputwire_host_create(&options, &host));
  open_app(&left, for_clients);
  open_app(&right, for_clients);
  const struct inputwire_window windows[] = {
      {.size = sizeof *windows, .channel = left.channel, .owner = 1, .bounds = {0, 0, 100, 100}},
      {.size = sizeof *windows,
       .channel = right.channel,
       .owner = 2,
       .bounds = {100, 0, 100, 100}}};
  OK(inputwire_host_set_windows(host, windows, 2));
  inputwire_host_set_key_repeat(host, 0, 0);
  inputwire_host_set_focus(host, left.channel);
  forget();
}

static int count_descriptors(void) {
  int count = 0;
  for (int fd = 0; fd < 256; ++fd) count += fcntl(fd, F_GETFD) >= 0;
  return count;
}

void run(void (*test)(void)) {
  alarm(120);  // A hang is a failure.
  for (int ring = 0; ring < 2; ++ring) {
    const int descriptors = count_descriptors();
    lane = ring ? INPUTWIRE_LANE_RING : INPUTWIRE_LANE_SOCKET;
    test();
    inputwire_client_destroy(left.client);
    inputwire_client_destroy(right.client);
    inputwire_host_destroy(host);
    left = right = (struct app){0};
    host = NULL;
    CHECK(count_descriptors() == descriptors);
  }
}

__attribute__((format(printf, 2, 3))) static void add(struct app* app, const char* format, ...) {
  const size_t used = strlen(app->log);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(app->log + used, sizeof app->log - used, format, arguments);
  va_end(arguments);
}

static void describe(struct app* app, const struct inputwire_event* event) {
  const char* action = inputwire_action_name(inputwire_event_get_action(event));
  const bool state = inputwire_event_get_state(event);
  const float x = inputwire_event_get_x(event);
  const float y = inputwire_event_get_y(event);
  struct inputwire_keyboard_state keyboard = {.size = sizeof keyboard};
  struct inputwire_device_info device = {.size = sizeof device};
  struct inputwire_geometry geometry = {.size = sizeof geometry};
  const enum inputwire_event_type type = inputwire_event_get_type(event);
  if (type == INPUTWIRE_EVENT_KEY) add(app, "key %u %s", inputwire_event_get_code(event), action);
  if (type == INPUTWIRE_EVENT_MOTION) add(app, "%s %g,%g", action, x, y);
  if (type == INPUTWIRE_EVENT_FOCUS) add(app, "focus %d", state);
  if (type == INPUTWIRE_EVENT_CAPTURE) add(app, "capture %d", state);
  if (type == INPUTWIRE_EVENT_DRAG)
    add(app, "drag %s with %u", action, inputwire_event_get_modifiers(event));
  if (type == INPUTWIRE_EVENT_TOUCH_MODE) add(app, "touch mode %d", state);
  if (type == INPUTWIRE_EVENT_DROPPED) add(app, "dropped");
  if (type == INPUTWIRE_EVENT_GESTURE) add(app, "gesture %s %g,%g", action, x, y);
  if (type == INPUTWIRE_EVENT_TEXT) add(app, "text %s", inputwire_event_get_text(event));
  if (type == INPUTWIRE_EVENT_KEYMAP) add(app, "keymap %s", inputwire_event_get_text(event));
  if (inputwire_event_get_keyboard_state(event, &keyboard)) {
    add(app, "keyboard %u %u %u %u %u", keyboard.depressed, keyboard.latched, keyboard.locked,
        keyboard.group, keyboard.modifiers);
  }
  if (inputwire_event_get_device_info(event, &device)) {
    add(app, "device %d", inputwire_event_get_device(event));
    if (!state) add(app, " gone");
    if (state)
      add(app, " %s %x:%x %x%s", device.name, device.vendor, device.product, device.sources,
          device.has_rumble ? " rumble" : "");
  }
  if (inputwire_event_get_geometry(event, &geometry))
    add(app, "size %gx%g*%g", geometry.width, geometry.height, geometry.scale);
}

void note(struct app* app, const struct inputwire_event* event) {
  static const struct {
    uint32_t flag;
    const char* word;
  } flags[] = {{INPUTWIRE_FLAG_CANCELED, "canceled"}, {INPUTWIRE_FLAG_INJECTED, "injected"},
               {INPUTWIRE_FLAG_WARPED, "warped"},     {INPUTWIRE_FLAG_PRESS_FOLLOWS, "for a press"},
               {INPUTWIRE_FLAG_SCROLL_STOP, "stop"},  {INPUTWIRE_FLAG_TIED, "tied"}};
  if (app->log[0] != '\0') add(app, "; ");
  if (inputwire_event_get_window(event) != 0) add(app, "[%u] ", inputwire_event_get_window(event));
  describe(app, event);
  for (size_t i = 0; i < sizeof flags / sizeof *flags; ++i) {
    if ((inputwire_event_get_flags(event) & flags[i].flag) != 0) add(app, " %s", flags[i].word);
  }
  if (app->on_event != NULL) app->on_event(event);
}

int drain(struct app* app) {
  struct inputwire_event* event = NULL;
  int result = 0;
  while ((result = inputwire_client_next(app->client, &event)) == 1) {
    note(app, event);
    inputwire_client_finish(app->client, event, true);
  }
  return result;
}

void settle(void) {
  struct app* const apps[] = {&left, &right};
  for (int turn = 0; turn < 8; ++turn) {
    inputwire_host_dispatch(host, 0);
    if (apps[turn % 2]->client == NULL) continue;
    inputwire_client_dispatch(apps[turn % 2]->client, 0);
    drain(apps[turn % 2]);
  }
}

void forget(void) {
  settle();
  left.log[0] = right.log[0] = '\0';
}

bool is_readable(int fd, int timeout_ms) {
  struct pollfd readable = {.fd = fd, .events = POLLIN};
  return poll(&readable, 1, timeout_ms) == 1;
}

void saw(const char* file, int line, const char* in_left, const char* in_right) {
  settle();
  if (strcmp(left.log, in_left) != 0) fail(file, line, in_left, left.log);
  if (strcmp(right.log, in_right) != 0) fail(file, line, in_right, right.log);
  forget();
}
