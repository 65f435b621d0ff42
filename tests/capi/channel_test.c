// Kinds of channel, their state and limits, and injectors.

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "rig.h"

static struct inputwire_connection state_of(inputwire_channel channel) {
  struct inputwire_connection state = {.size = sizeof state};
  OK(inputwire_host_get_connection(host, channel, &state));
  return state;
}

static void show_only(inputwire_channel channel) {
  const struct inputwire_window window = {
      .size = sizeof window, .channel = channel, .bounds = {0, 0, 100, 100}};
  OK(inputwire_host_set_windows(host, &window, 1));
  inputwire_host_set_focus(host, channel);
}

static void a_client_notices_the_death_of_a_forked_host(void) {
  int host_fd = -1;
  int client_fd = -1;
  OK(inputwire_open_pair("forked", lane, &host_fd, &client_fd));
  const pid_t child = fork();
  if (child == 0) {
    close(client_fd);
    inputwire_channel channel = 0;
    OK(inputwire_host_create(NULL, &host));
    OK(inputwire_host_add_channel(host, host_fd, &channel));
    CHECK(strcmp(state_of(channel).name, "forked") == 0);
    show_only(channel);
    ROUTED(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0));
    pause();
  }
  close(host_fd);
  OK(inputwire_client_create(client_fd, NULL, &left.client));
  while (drain(&left) == 0 && strstr(left.log, "down") == NULL)
    inputwire_client_dispatch(left.client, -1);
  CHECK(kill(child, SIGKILL) == 0 && waitpid(child, NULL, 0) == child);
  while (drain(&left) == 0) inputwire_client_dispatch(left.client, -1);
  CHECK(drain(&left) == INPUTWIRE_ERROR_DISCONNECTED &&
        strstr(left.log, "key 30 up canceled") != NULL);
}

static void windows_share_a_channel(void) {
  set_up(NULL, &(struct inputwire_client_options){.extras = INPUTWIRE_EXTRA_WINDOWS});
  inputwire_channel menu = 0;
  OK(inputwire_host_share_channel(host, left.channel, 7, &menu));
  const struct inputwire_window windows[] = {
      {.size = sizeof *windows, .channel = menu, .bounds = {50, 0, 20, 20}},
      {.size = sizeof *windows, .channel = left.channel, .bounds = {0, 0, 100, 100}}};
  OK(inputwire_host_set_windows(host, windows, 2));
  ROUTED(inputwire_host_touch_down(host, SCREEN, 0, 55, 5, 0));
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0));
  SAW("[7] down 5,5; key 30 down", "");
  OK(inputwire_host_remove_channel(host, menu));
  SAW("[7] cancel 5,5 canceled", "");
  OK(inputwire_host_share_channel(host, left.channel, 8, &menu));
  OK(inputwire_host_remove_channel(host, left.channel));
  FAILS(inputwire_host_remove_channel(host, menu), NOT_FOUND, "no channel has the number");
}

static bool on_panel_event(void* data, const struct inputwire_event* event) {
  struct app* panel = data;
  CHECK(panel->channel != 0);
  note(panel, event);
  if (inputwire_event_get_code(event) == KEY_ESC)
    OK(inputwire_host_remove_channel(host, panel->channel));
  return true;
}

static void a_local_channel_ends_in_the_host(void) {
  OK(inputwire_host_create(NULL, &host));
  OK(inputwire_host_set_keymap(host, "xkb"));
  const struct inputwire_local_channel_options options = {.size = sizeof options,
                                                          .data = &left,
                                                          .on_event = on_panel_event,
                                                          .name = "panel",
                                                          .extras = INPUTWIRE_EXTRA_KEYBOARD};
  OK(inputwire_host_create_local_channel(host, &options, &left.channel));
  show_only(left.channel);
  SAW("keymap xkb; focus 1", "");
  OK(inputwire_host_pause_local_channel(host, left.channel, true));
  ROUTED(inputwire_host_touch_down(host, SCREEN, 0, 5, 5, 0));
  SAW("", "");
  CHECK(state_of(left.channel).local && !inputwire_host_is_caught_up(host, left.channel));
  OK(inputwire_host_pause_local_channel(host, left.channel, false));
  SAW("down 5,5", "");
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_ESC, true, 0));
  SAW("key 1 down", "");
  FAILS(inputwire_host_pause_local_channel(host, left.channel, true), NOT_FOUND, "number");

  // This one is holding a press as the host is destroyed, which must not call it.
  OK(inputwire_host_create_local_channel(host, &options, &left.channel));
  show_only(left.channel);
  ROUTED(inputwire_host_touch_down(host, PEN, 0, 5, 5, 0));
  left.channel = 0;
}

static void the_host_sets_limits_and_sees_a_connection(void) {
  set_up(&(struct inputwire_host_options){.max_unfinished = 4, .stale_after = 60000 * MS}, NULL);
  CHECK(inputwire_host_is_caught_up(host, left.channel));
  for (int i = 0; i < 10; ++i) ROUTED(inputwire_host_key(host, KEYBOARD, KEY_A, i % 2 == 0, 0));
  struct inputwire_connection state = state_of(left.channel);
  CHECK(state.unfinished == 4 && state.queued == 6 && state.queued_bytes > 0 && state.responding);
  CHECK(state.lane == lane && !state.local && !inputwire_host_is_caught_up(host, left.channel));
  settle();
  state = state_of(left.channel);
  CHECK(inputwire_host_is_caught_up(host, left.channel) && state.finished.count >= 10 &&
        state.finished.max > 0);

  // As a program built against an earlier version would pass it.
  state = (struct inputwire_connection){.size = offsetof(struct inputwire_connection, dropped),
                                        .dropped = 99};
  OK(inputwire_host_get_connection(host, left.channel, &state));
  CHECK(state.dropped == 99);
}

static void the_other_limits_hold(void) {
  set_up(&(struct inputwire_host_options){.max_bytes = 64 << 10, .stale_after = 1000 * MS}, NULL);
  CHECK(inputwire_host_key(host, KEYBOARD, KEY_B, true, inputwire_now() - 2000 * MS) ==
        INPUTWIRE_SENT_STALE);
  for (int i = 0; i < 2000; ++i) inputwire_host_key(host, KEYBOARD, KEY_A, i % 2 == 0, 0);
  CHECK(state_of(left.channel).queued_bytes <= 64 << 10 && state_of(left.channel).dropped > 0);
}

static void a_polling_host_hears_its_clients(void) {
  set_up(&(struct inputwire_host_options){.polling = true}, NULL);
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0));
  inputwire_client_dispatch(left.client, 0);
  drain(&left);
  CHECK(is_readable(inputwire_host_get_fd(host), 0) == (lane == INPUTWIRE_LANE_SOCKET));
  inputwire_host_dispatch(host, 0);
  CHECK(inputwire_host_is_caught_up(host, left.channel));
}

static void a_monitor_gets_a_copy(void) {
  set_up(NULL, NULL);
  show_only(left.channel);
  OK(inputwire_host_add_monitor(host, right.channel, 0));
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0));
  SAW("key 30 down", "key 30 down");
}

static void finished(void* outcome, int result) { *(int*)outcome = result; }

static void an_injector_is_a_device_that_can_wait(void) {
  set_up(NULL, NULL);
  int32_t robot = 0;
  const struct inputwire_injector_options options = {
      .size = sizeof options, .owner = 1, .has_owner = true};
  OK(inputwire_host_add_injector(host, &options, &robot));
  CHECK(robot < 0 &&
        inputwire_host_mouse_move(host, robot, 150, 5, 0, 0, 0) == INPUTWIRE_SENT_NO_TARGET);
  inputwire_host_reset_device(host, robot);
  ROUTED(inputwire_host_key(host, robot, KEY_A, true, 0));
  int outcome = 1;
  OK(inputwire_host_when_finished(host, robot, MS, finished, &outcome));
  while (outcome == 1) inputwire_host_dispatch(host, -1);
  FAILS(outcome, TIMED_OUT, "has not finished");
  OK(inputwire_host_when_finished(host, robot, 0, finished, &outcome));
  SAW("key 30 down injected", "");
  OK(outcome);
  inputwire_host_remove_device(host, robot);
  SAW("key 30 up canceled injected", "");
  INVALID(inputwire_host_key(host, robot, KEY_A, true, 0), "not an injector");
}

int main(void) {
  run(a_client_notices_the_death_of_a_forked_host);
  run(windows_share_a_channel);
  run(a_local_channel_ends_in_the_host);
  run(the_host_sets_limits_and_sees_a_connection);
  run(the_other_limits_hold);
  run(a_polling_host_hears_its_clients);
  run(a_monitor_gets_a_copy);
  run(an_injector_is_a_device_that_can_wait);
  return 0;
}
