// State by tick, saved and replayed.

#include <unistd.h>

#include "rig.h"

static char path[] = "/tmp/inputwire-ticks-XXXXXX/run";
static struct inputwire_client* game;
static struct inputwire_tick tick = {.size = sizeof tick};
static int events, warnings;

static void count_event(void* data, const struct inputwire_event* event) {
  *(int*)data += inputwire_event_get_type(event) == INPUTWIRE_EVENT_GAMEPAD_FOCUS &&
                 inputwire_event_get_state(event);
}

static void count_warning(void* data, const char* message) {
  *(int*)data += strstr(message, "cut short") != NULL;
}

static void start_game(void) {
  set_up(NULL, NULL);
  struct inputwire_window window = {.size = sizeof window, .bounds = {0, 0, 100, 100}};
  const struct inputwire_client_options options = {.size = sizeof options,
                                                   .save_to = path,
                                                   .data = &events,
                                                   .on_event = count_event,
                                                   .ticks = true};
  int fd = -1;
  events = 0;
  unlink(path);
  OK(inputwire_host_create_channel(host, "game", lane, &window.channel, &fd));
  OK(inputwire_client_create(fd, &options, &game));
  OK(inputwire_host_set_windows(host, &window, 1));
  inputwire_host_set_focus(host, window.channel);
}

static void check_tick(void) {
  CHECK(tick.changed && tick.focused && tick.has_gamepads && !tick.captured);
  CHECK(tick.x == 5 && tick.motion_x == 3 && tick.total_motion_y == 4 && tick.scroll_y == 120);
  CHECK(strcmp(tick.text, "é") == 0 && tick.finger_count == 1);
  const struct inputwire_button key = inputwire_client_get_key(game, KEY_W);
  CHECK(!key.down && key.presses == 1 && key.releases == 1 && key.cancels == 0);
  CHECK(inputwire_client_get_key(game, KEY_W + 0x10000).presses == 0);
  CHECK(inputwire_client_get_active_code(game, -1, 0) == KEY_W);
  CHECK(inputwire_client_get_active_code(game, 0, 0) == BTN_SOUTH);
  CHECK(inputwire_client_get_active_code(game, 0, 1) == 0);
  CHECK(inputwire_client_get_pad_button(game, 0, BTN_SOUTH).down);
  struct inputwire_pad pad = {.size = sizeof pad};
  CHECK(inputwire_client_get_pad(game, 0, &pad) && pad.device == PAD && pad.right_y == 0.5F);
  CHECK(!inputwire_client_get_pad(game, 1, &pad));
  struct inputwire_finger finger = {.size = sizeof finger};
  CHECK(inputwire_client_get_finger(game, 0, &finger) && finger.landed && finger.y == 30);
  CHECK(!inputwire_client_get_finger(game, 1, &finger));
}

static void a_tick_has_everything_and_so_has_its_replay(void) {
  start_game();
  OK(inputwire_client_set_dead_zone(game, 0.5F));
  const struct inputwire_pointer stick = {.axis_mask = 1 << INPUTWIRE_AXIS_RIGHT_STICK_Y,
                                          .axes[INPUTWIRE_AXIS_RIGHT_STICK_Y] = 0.75F};
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_W, true, 0));
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_W, false, 0));
  ROUTED(inputwire_host_text(host, KEYBOARD, "é", 0));
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 5, 6, 3, 4, 0));
  ROUTED(inputwire_host_mouse_scroll(host, MOUSE, 0, 120, 0));
  ROUTED(inputwire_host_touch_down(host, SCREEN, 0, 20, 30, 0));
  ROUTED(inputwire_host_gamepad_button(host, PAD, BTN_SOUTH, true, 0));
  ROUTED(inputwire_host_gamepad_axes(host, PAD, &stick, 0));
  inputwire_client_wait_until(game, 0);
  struct inputwire_latest latest = {.size = sizeof latest};
  OK(inputwire_client_get_latest(game, &latest));
  CHECK(latest.total_motion_x == 3 && latest.right_y[0] == 0.5F && events == 1);
  const int64_t now = inputwire_now();
  CHECK(inputwire_client_advance(game, now, &tick) == 1);
  check_tick();
  inputwire_client_destroy(game);

  OK(inputwire_client_replay(path, NULL, &game));
  CHECK(inputwire_client_advance(game, 0, &tick) == 1 && tick.time == now);
  check_tick();
  CHECK(inputwire_client_advance(game, 0, &tick) == 0);
  CHECK(!inputwire_client_get_pad_button(game, 0, BTN_SOUTH).down);
  inputwire_client_destroy(game);

  CHECK(truncate(path, 100) == 0);
  warnings = 0;
  const struct inputwire_client_options options = {
      .size = sizeof options, .data = &warnings, .diagnostic = count_warning};
  OK(inputwire_client_replay(path, &options, &game));
  CHECK(inputwire_client_advance(game, 0, &tick) == 0 && warnings == 1);
  inputwire_client_destroy(game);
}

static void misuses_have_messages(void) {
  start_game();
  struct inputwire_event* event = NULL;
  struct inputwire_client* none = NULL;
  FAILS(inputwire_client_advance(left.client, 0, &tick), STATE, "did not ask for ticks");
  FAILS(inputwire_client_next(game, &event), STATE, "goes by ticks");
  INVALID(inputwire_client_advance(game, 0, NULL), "out is NULL");
  INVALID(inputwire_client_set_dead_zone(game, 1), "dead zone");
  CHECK(!inputwire_client_get_pad_button(game, INPUTWIRE_MAX_PLAYERS, BTN_SOUTH).down);
  SAID("player is not");
  INVALID(inputwire_client_replay(NULL, NULL, &none), "path is NULL");
  INVALID(inputwire_client_replay("/dev/null", NULL, &none), "is not input");
  OK(inputwire_host_remove_channel(host, inputwire_host_get_focus(host, -1)));
  inputwire_client_poll(game);
  CHECK(inputwire_client_advance(game, inputwire_now(), &tick) == 1 && !tick.focused);
  FAILS(inputwire_client_advance(game, inputwire_now(), &tick), DISCONNECTED, "closed");
  inputwire_client_destroy(game);
}

int main(void) {
  char* slash = strrchr(path, '/');
  *slash = '\0';
  CHECK(mkdtemp(path) != NULL);
  *slash = '/';
  run(a_tick_has_everything_and_so_has_its_replay);
  run(misuses_have_messages);
  unlink(path);
  *slash = '\0';
  return rmdir(path);
}
