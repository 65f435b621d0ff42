// The C interface, from C: a host and its clients in one process, and one that connects from
// another.

#include <linux/input-event-codes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "inputwire/inputwire.h"

static void check(bool holds, const char* what, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s (last error: %s)\n", line, what, inputwire_error_message());
  exit(1);
}
#define CHECK(condition) check(condition, #condition, __LINE__)

struct seen {
  struct inputwire_host* host;
  uint32_t unhandled;
  uint32_t motor_ms;
  int diagnostics;
  int vibration;
  inputwire_channel connected;
  inputwire_channel disconnected;
  inputwire_channel capture;
};

static bool intercept_key(void* data, const struct inputwire_event* key) {
  (void)data;
  return inputwire_event_get_code(key) == KEY_POWER;
}
static void unhandled_key(void* data, inputwire_channel channel,
                          const struct inputwire_event* key) {
  (void)channel;
  ((struct seen*)data)->unhandled = inputwire_event_get_code(key);
}
static void unfocused_down(void* data, inputwire_channel channel) {
  inputwire_host_set_focus(((struct seen*)data)->host, channel);
}
static void capture_changed(void* data, inputwire_channel holder) {
  ((struct seen*)data)->capture = holder;
}
static void connected(void* data, inputwire_channel channel, const char* name, int32_t pid) {
  CHECK(strcmp(name, "guest") == 0 && pid != getpid());
  ((struct seen*)data)->connected = channel;
}
static void disconnected(void* data, inputwire_channel channel, const char* reason) {
  CHECK(strstr(reason, "closed") != NULL);
  ((struct seen*)data)->disconnected = channel;
}
static void diagnostic(void* data, const char* message) {
  CHECK(strncmp(message, "host: ", 6) == 0);
  ++((struct seen*)data)->diagnostics;
}
static void run_motor(void* data, uint32_t milliseconds, float strong, float weak) {
  CHECK(milliseconds == 0 || (strong == 1 && weak == 1));
  ((struct seen*)data)->motor_ms = milliseconds;
}
static void vibration_done(void* data, enum inputwire_vibration_result result) {
  ((struct seen*)data)->vibration = (int)result;
}

// Finishes the event before, and takes the next, which must be of this type.
static struct inputwire_event* expect(struct inputwire_client* client,
                                      struct inputwire_event* before,
                                      enum inputwire_event_type type) {
  if (before != NULL) inputwire_client_finish(client, before, false);
  struct inputwire_event* event = NULL;
  CHECK(inputwire_client_next(client, &event) == 1 && inputwire_event_get_type(event) == type);
  return event;
}

static void test_lane(struct seen* seen, enum inputwire_lane lane) {
  struct inputwire_host* host = seen->host;
  inputwire_channel channel = 0;
  int fd = -1;
  struct inputwire_client* client = NULL;
  CHECK(inputwire_host_create_channel(host, "c", lane, &channel, &fd) == INPUTWIRE_OK);
  CHECK(inputwire_client_create(fd, NULL, &client) == INPUTWIRE_OK);

  // As a program built against a later version would pass them.
  struct later_window {
    struct inputwire_window window;
    int64_t more;
  } windows[] = {{{.size = sizeof windows[0], .bounds = {0, 0, 10, 10}}, -1},
                 {{.size = sizeof windows[0], .channel = channel, .bounds = {10, 0, 90, 90}}, -1}};
  CHECK(inputwire_host_set_windows(host, &windows[0].window, 2) == INPUTWIRE_OK);

  const int64_t start = inputwire_now();
  CHECK(inputwire_host_key(host, 0, KEY_LEFTSHIFT, true, 0) == INPUTWIRE_SENT_NO_TARGET);
  CHECK(inputwire_host_touch_down(host, 1, 77, 20, 5, start) == INPUTWIRE_SENT_ROUTED);
  inputwire_host_begin_batch(host);
  inputwire_host_touch_move(host, 1, 77, 28, 5, start + 8000000);
  inputwire_host_touch_move(host, 1, 77, 36, 5, start + 16000000);
  inputwire_host_end_batch(host);
  inputwire_client_frame(client, start + 23000000);
  struct inputwire_event* event = expect(client, NULL, INPUTWIRE_EVENT_MOTION);
  CHECK(inputwire_event_get_action(event) == INPUTWIRE_ACTION_DOWN &&
        inputwire_event_get_x(event) == 10);
  CHECK(inputwire_event_get_modifiers(event) == INPUTWIRE_MODIFIER_SHIFT &&
        inputwire_event_get_time(event) == start);
  event = expect(client, event, INPUTWIRE_EVENT_FOCUS);
  CHECK(inputwire_event_get_state(event) &&
        inputwire_event_get_held_key(event, 0) == KEY_LEFTSHIFT);
  event = expect(client, event, INPUTWIRE_EVENT_MOTION);
  struct inputwire_pointer pointer;
  CHECK(inputwire_event_get_sample_count(event) == 2 && inputwire_event_get_x(event) == 28);
  CHECK(inputwire_event_get_pointer(event, 0, 0, &pointer) && pointer.x == 18);
  CHECK(!inputwire_event_get_pointer(event, 2, 0, &pointer));

  CHECK(inputwire_host_key(host, 0, KEY_POWER, true, 0) == INPUTWIRE_SENT_TAKEN);
  CHECK(inputwire_host_key(host, 0, KEY_A, false, 0) == INPUTWIRE_ERROR_INVALID);
  CHECK(strstr(inputwire_error_message(), "the key is not down") != NULL && seen->diagnostics > 0);
  inputwire_host_key(host, 0, KEY_LEFTSHIFT, false, 0);
  inputwire_host_mouse_move(host, 2, 50, 50, 3, 0, 0);
  const struct inputwire_pointer stick = {.axis_mask = 1 << INPUTWIRE_AXIS_HAT_X,
                                          .axes[INPUTWIRE_AXIS_HAT_X] = -1};
  const struct inputwire_motion pad = {
      sizeof pad, 0, 3, INPUTWIRE_SOURCE_GAMEPAD, INPUTWIRE_ACTION_MOVE, 0, &stick, 1};
  CHECK(inputwire_host_motion(host, &pad) == INPUTWIRE_SENT_ROUTED);
  inputwire_client_dispatch(client, -1);
  event = expect(client, event, INPUTWIRE_EVENT_KEY);
  event = expect(client, event, INPUTWIRE_EVENT_MOTION);
  CHECK(inputwire_event_get_sum(event, INPUTWIRE_AXIS_RELATIVE_X) == 3);
  event = expect(client, event, INPUTWIRE_EVENT_MOTION);
  CHECK(inputwire_event_get_pointer(event, INPUTWIRE_SAMPLE_BEST, 0, &pointer) &&
        pointer.axes[INPUTWIRE_AXIS_HAT_X] == -1);
  inputwire_client_finish(client, event, true);

  const struct inputwire_vibration buzz = {
      .size = sizeof buzz, .pattern = (int32_t[]){0, 60000}, .pattern_count = 2};
  seen->vibration = -1;
  inputwire_client_request_capture(client, true);
  CHECK(inputwire_client_vibrate(client, &buzz, vibration_done, seen) == INPUTWIRE_OK);
  while (seen->motor_ms == 0) inputwire_host_dispatch(host, -1);
  inputwire_client_poll(client);
  CHECK(seen->vibration == INPUTWIRE_VIBRATION_ACCEPTED && seen->unhandled == KEY_LEFTSHIFT &&
        seen->capture == channel);

  CHECK(inputwire_host_remove_channel(host, channel) == INPUTWIRE_OK && seen->motor_ms == 0);
  CHECK(inputwire_host_remove_channel(host, channel) == INPUTWIRE_ERROR_NOT_FOUND);
  inputwire_client_poll(client);
  int result = 0;
  int cancels = 0;
  while ((result = inputwire_client_next(client, &event)) == 1) {
    cancels += (inputwire_event_get_flags(event) & INPUTWIRE_FLAG_CANCELED) != 0;
  }
  CHECK(result == INPUTWIRE_ERROR_DISCONNECTED && cancels == 3);
  inputwire_client_destroy(client);
  for (int32_t device = 0; device < 4; ++device) inputwire_host_reset_device(host, device);
}

static void test_connecting(struct seen* seen) {
  char path[] = "/tmp/inputwire-XXXXXX\0socket";
  CHECK(mkdtemp(path) != NULL);
  char* const folder_end = path + strlen(path);
  *folder_end = '/';
  CHECK(inputwire_host_listen(seen->host, path) == INPUTWIRE_OK);
  const pid_t child = fork();
  if (child == 0) {
    const struct inputwire_client_options options = {.size = sizeof options, .name = "guest"};
    struct inputwire_client* client = NULL;
    _exit(inputwire_client_connect(path, &options, &client));
  }
  while (seen->disconnected == 0) inputwire_host_dispatch(seen->host, -1);
  int status = -1;
  CHECK(waitpid(child, &status, 0) == child && status == 0 &&
        seen->disconnected == seen->connected);
  inputwire_host_destroy(seen->host);
  *folder_end = '\0';
  CHECK(rmdir(path) == 0);
}

int main(void) {
  struct seen seen = {0};
  struct inputwire_host_options options = {.data = &seen,
                                           .intercept_key = intercept_key,
                                           .unhandled_key = unhandled_key,
                                           .unfocused_down = unfocused_down,
                                           .capture_changed = capture_changed,
                                           .connected = connected,
                                           .disconnected = disconnected,
                                           .diagnostic = diagnostic,
                                           .run_motor = run_motor};
  CHECK(inputwire_host_create(&options, &seen.host) == INPUTWIRE_ERROR_INVALID);
  options.size = sizeof options;
  CHECK(inputwire_host_create(&options, &seen.host) == INPUTWIRE_OK);
  test_lane(&seen, INPUTWIRE_LANE_SOCKET);
  test_lane(&seen, INPUTWIRE_LANE_RING);
  test_connecting(&seen);
  return 0;
}
