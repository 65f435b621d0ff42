// A fling and a scroll, from a host through a client to a tracker, in C.

#include <stdio.h>

#include "inputwire/inputwire.h"

enum { kTouchscreen = 1, kMouse = 2 };

static int failures;

static void expect_near(const char* what, float actual, float expected) {
  if (actual >= expected - 1 && actual <= expected + 1) return;
  fprintf(stderr, "%s is %g, not %g\n", what, actual, expected);
  ++failures;
}

int main(void) {
  struct inputwire_host* host = NULL;
  struct inputwire_client* client = NULL;
  struct inputwire_window window = {.size = sizeof window, .bounds = {10, 0, 900, 900}};
  int fd = -1;
  if (inputwire_host_create(NULL, &host) < 0 ||
      inputwire_host_create_channel(host, "c", INPUTWIRE_LANE_RING, &window.channel, &fd) < 0 ||
      inputwire_client_create(fd, NULL, &client) < 0 ||
      inputwire_host_set_windows(host, &window, 1) < 0) {
    fprintf(stderr, "%s\n", inputwire_error_message());
    return 1;
  }

  int64_t time = inputwire_now() - 500000000;
  inputwire_host_mouse_move(host, kMouse, 50, 50, 0, 0, time);
  inputwire_host_touch_down(host, kTouchscreen, 7, 100, 500, time);
  for (int i = 1; i <= 6; ++i) {
    time += 10000000;
    inputwire_host_touch_move(host, kTouchscreen, 7, 100 + 20 * (float)i, 500 - 5 * (float)i, time);
    inputwire_host_mouse_scroll(host, kMouse, 0, -120, time);
  }
  inputwire_host_touch_up(host, kTouchscreen, 7, time += 10000000);

  struct inputwire_velocity_tracker* tracker = inputwire_velocity_tracker_create();
  inputwire_client_dispatch(client, 0);
  for (struct inputwire_event* event = NULL; inputwire_client_next(client, &event) == 1;) {
    inputwire_velocity_tracker_add(tracker, event);
    inputwire_client_finish(client, event, true);
  }

  const enum inputwire_source touch = INPUTWIRE_SOURCE_TOUCHSCREEN;
  float x = 0;
  float y = 0;
  inputwire_velocity_tracker_get_pointer(tracker, kTouchscreen, touch, 0, time, &x, &y);
  expect_near("the fling's x", x, 2000);
  expect_near("the fling's y", y, -500);
  inputwire_velocity_tracker_get_pointer(tracker, kTouchscreen, touch, 256, time, &x, &y);
  expect_near("an unknown pointer's x", x, 0);
  inputwire_velocity_tracker_get_pointer(tracker, kTouchscreen, touch, 0, 0, &x, &y);
  expect_near("x after a rest", x, 0);
  y = inputwire_velocity_tracker_get_axis(tracker, kMouse, INPUTWIRE_SOURCE_MOUSE,
                                          INPUTWIRE_AXIS_SCROLL_Y, time);
  expect_near("the scroll", y, -12000);

  inputwire_velocity_tracker_destroy(tracker);
  inputwire_velocity_tracker_destroy(NULL);
  inputwire_client_destroy(client);
  inputwire_host_destroy(host);
  return failures;
}
