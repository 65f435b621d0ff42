// Frames, the timeline and vibration.

#include "rig.h"

// Polls, and compares the log with what is ready now.
static bool poll_gives(const char* log) {
  left.log[0] = '\0';
  inputwire_client_poll(left.client);
  return drain(&left) == 0 && strcmp(left.log, log) == 0;
}

static void land_and_slide(void) {
  ROUTED(inputwire_host_touch_down(host, SCREEN, 0, 1, 1, 0));
  ROUTED(inputwire_host_touch_move(host, SCREEN, 0, 2, 2, 0));
}

static void moves_wait_while_the_client_is_drawing(void) {
  set_up(NULL, &(struct inputwire_client_options){.frame_timeout = 3600000 * MS});
  land_and_slide();
  CHECK(poll_gives("down 1,1; move 2,2"));
  inputwire_client_frame(left.client, inputwire_now());
  CHECK(inputwire_client_get_wake_time(left.client) == INT64_MAX);
  ROUTED(inputwire_host_touch_move(host, SCREEN, 0, 3, 3, 0));
  inputwire_client_dispatch(left.client, -1);
  CHECK(poll_gives("") && !is_readable(inputwire_client_get_fd(left.client), 0));
  CHECK(inputwire_client_get_wake_time(left.client) < INT64_MAX);
}

static void only_the_first_move_after_a_frame_wakes_and_a_key_brings_the_rest(void) {
  set_up(NULL, &(struct inputwire_client_options){.frame_timeout = 3600000 * MS});
  const int fd = inputwire_client_get_fd(left.client);
  inputwire_client_frame(left.client, inputwire_now());
  inputwire_host_dispatch(host, 0);
  land_and_slide();
  CHECK(is_readable(fd, 0) && poll_gives("down 1,1"));
  ROUTED(inputwire_host_touch_move(host, SCREEN, 0, 3, 3, 0));
  CHECK(!is_readable(fd, 0));
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0));
  CHECK(is_readable(fd, 0) && poll_gives("move 3,3; key 30 down"));
}

static void with_no_frame_timeout_each_move_wakes(void) {
  set_up(NULL, NULL);
  inputwire_client_frame(left.client, inputwire_now());
  inputwire_host_dispatch(host, 0);
  land_and_slide();
  CHECK(poll_gives("down 1,1"));
  ROUTED(inputwire_host_touch_move(host, SCREEN, 0, 3, 3, 0));
  CHECK(is_readable(inputwire_client_get_fd(left.client), 0));
}

static void a_client_that_draws_while_it_has_a_wake_time_comes_to_rest(void) {
  set_up(NULL, &(struct inputwire_client_options){.frame_timeout = 3600000 * MS});
  const int64_t start = inputwire_now() - 100 * MS;
  ROUTED(inputwire_host_touch_down(host, SCREEN, 0, 1, 1, start));
  ROUTED(inputwire_host_touch_move(host, SCREEN, 0, 9, 1, start + 8 * MS));
  inputwire_client_frame(left.client, start + 17 * MS);
  CHECK(drain(&left) == 0 && strcmp(left.log, "down 1,1; move 13,1") == 0);
  CHECK(inputwire_client_get_wake_time(left.client) == INT64_MAX);
}

static void moves_come_when_frames_stop(void) {
  set_up(NULL, &(struct inputwire_client_options){.resampler = INPUTWIRE_RESAMPLER_NONE,
                                                  .frame_timeout = 20 * MS});
  const int64_t start = inputwire_now();
  ROUTED(inputwire_host_touch_down(host, SCREEN, 0, 1, 1, start));
  ROUTED(inputwire_host_touch_move(host, SCREEN, 0, 2, 2, start));
  inputwire_client_frame(left.client, start - MS);
  CHECK(drain(&left) == 0 && strcmp(left.log, "down 1,1") == 0);
  const int64_t wake_time = inputwire_client_get_wake_time(left.client);
  CHECK(wake_time >= start + 20 * MS && wake_time < INT64_MAX);
  CHECK(is_readable(inputwire_client_get_fd(left.client), -1) && inputwire_now() >= wake_time);
  CHECK(poll_gives("move 2,2") && !is_readable(inputwire_client_get_fd(left.client), 0));
}

static void a_gesture_or_everything_can_be_unbatched(void) {
  set_up(NULL, NULL);
  land_and_slide();
  CHECK(poll_gives("down 1,1"));
  inputwire_client_unbatch_gesture(left.client, SCREEN);
  ROUTED(inputwire_host_touch_move(host, SCREEN, 0, 3, 3, 0));
  ROUTED(inputwire_host_touch_up(host, SCREEN, 0, 0));
  land_and_slide();
  CHECK(poll_gives("move 2,2; move 3,3; up 3,3; down 1,1"));
  inputwire_client_set_batching(left.client, false);
  CHECK(poll_gives("move 2,2"));
}

static void report_shown(const struct inputwire_event* event) {
  const int64_t time = inputwire_event_get_sample_time(event, 0);
  struct inputwire_timeline shown = {sizeof shown, inputwire_event_get_id(event), time,
                                     time + 9 * MS, time + 8 * MS};
  CHECK(shown.event != 0 && time == inputwire_event_get_time(event));
  INVALID(inputwire_client_report_timeline(left.client, &shown), "not after gpu_time");
  shown.gpu_time = time;
  OK(inputwire_client_report_timeline(left.client, &shown));
}

static void the_host_hears_when_an_event_was_shown(void) {
  set_up(NULL, NULL);
  left.on_event = report_shown;
  ROUTED(inputwire_host_touch_down(host, SCREEN, 0, 1, 1, 0));
  settle();
  struct inputwire_connection state = {.size = sizeof state};
  OK(inputwire_host_get_connection(host, left.channel, &state));
  CHECK(state.presented.count == 1 && state.presented.max == 8 * MS);
}

static uint32_t running;
static int answers;
static enum inputwire_vibration_result answer;
static const int32_t minute[] = {0, 60000};
static const struct inputwire_vibration buzz = {
    .size = sizeof buzz, .pattern = minute, .pattern_count = 2};

static void run_motor(void* data, uint32_t milliseconds, float strong, float weak) {
  CHECK(data == NULL && strong == weak);
  running = milliseconds;
}

static void answered(void* doomed, enum inputwire_vibration_result result) {
  ++answers;
  answer = result;
  if (doomed == NULL) return;
  inputwire_client_destroy(left.client);
  left.client = NULL;
}

static void vibration_is_queried_cancelled_and_suspended(void) {
  set_up(&(struct inputwire_host_options){.run_motor = run_motor}, NULL);
  answers = 0;
  inputwire_client_query_vibrator(left.client, answered, NULL);
  OK(inputwire_client_vibrate(left.client, &buzz, NULL, NULL));
  settle();
  CHECK(answers == 1 && answer == INPUTWIRE_VIBRATION_ACCEPTED && running > 0);
  inputwire_client_cancel_device_vibration(left.client, PAD);
  settle();
  CHECK(running > 0);
  inputwire_client_cancel_vibration(left.client);
  settle();
  CHECK(running == 0);
  inputwire_host_suspend_vibration(host, true);
  OK(inputwire_client_vibrate(left.client, &buzz, answered, NULL));
  settle();
  CHECK(answer == INPUTWIRE_VIBRATION_SUSPENDED);
}

static enum { FROM_POLL, FROM_FRAME, FROM_DISPATCH, FROM_THE_END, FROM_A_REFUSAL, WAYS } way;

static void a_vibration_callback_destroys_its_client(void) {
  set_up(&(struct inputwire_host_options){.run_motor = run_motor},
         &(struct inputwire_client_options){.frame_timeout = 50 * MS});
  answers = 0;
  OK(inputwire_client_vibrate(left.client, &buzz, answered, &left));
  inputwire_client_query_vibrator(left.client, answered, &left);
  if (way == FROM_THE_END) OK(inputwire_host_remove_channel(host, left.channel));
  inputwire_host_dispatch(host, 0);
  const struct inputwire_vibration nothing = {.size = sizeof nothing};
  if (way == FROM_POLL) inputwire_client_poll(left.client);
  if (way == FROM_FRAME) inputwire_client_frame(left.client, inputwire_now());
  if (way == FROM_DISPATCH || way == FROM_THE_END) inputwire_client_dispatch(left.client, -1);
  if (way == FROM_A_REFUSAL) OK(inputwire_client_vibrate(left.client, &nothing, answered, &left));
  CHECK(left.client == NULL && answers == (way == FROM_A_REFUSAL ? 3 : 2));
}

static void ask_once_more(void* client, enum inputwire_vibration_result result) {
  answered(NULL, result);
  inputwire_client_query_vibrator(client, answered, NULL);
}

static void destroying_a_client_answers_each_of_its_requests(void) {
  set_up(NULL, NULL);
  answers = 0;
  OK(inputwire_client_vibrate(left.client, &buzz, answered, NULL));
  inputwire_client_query_vibrator(left.client, ask_once_more, left.client);
  inputwire_client_destroy(left.client);
  left.client = NULL;
  CHECK(answers == 3 && answer == INPUTWIRE_VIBRATION_DISCONNECTED);
}

static void check_held_keys(const struct inputwire_event* event) {
  if (inputwire_event_get_type(event) != INPUTWIRE_EVENT_FOCUS) return;
  ++answers;
  CHECK(inputwire_event_get_held_key(event, 0) == KEY_W);
  CHECK(inputwire_event_get_held_key_device(event, 0) == KEYBOARD);
  CHECK(inputwire_event_get_held_key_source(event, 0) == INPUTWIRE_SOURCE_KEYBOARD);
  CHECK(inputwire_event_get_held_key(event, 1) == BTN_SOUTH);
  CHECK(inputwire_event_get_held_key_device(event, 1) == PAD);
  CHECK(inputwire_event_get_held_key_source(event, 1) == INPUTWIRE_SOURCE_GAMEPAD);
  CHECK(inputwire_event_get_held_key_device(event, 2) == 0);
}

static void a_held_key_names_its_device(void) {
  set_up(NULL, NULL);
  answers = 0;
  right.on_event = check_held_keys;
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_W, true, 0));
  ROUTED(inputwire_host_gamepad_button(host, PAD, BTN_SOUTH, true, 0));
  inputwire_host_set_focus(host, right.channel);
  settle();
  CHECK(answers == 1);
}

static void check_sensor(const struct inputwire_event* event) {
  struct inputwire_sensor sample = {.size = sizeof sample};
  CHECK(inputwire_event_get_type(event) == INPUTWIRE_EVENT_SENSOR);
  CHECK(inputwire_event_get_sensor(event, &sample) && sample.device == PAD && sample.span == MS);
  CHECK(sample.angular_velocity.z == 3 && sample.acceleration.x == 4);
  ++answers;
}

static void a_gamepads_sensors_reach_a_client_that_asks(void) {
  set_up(NULL, &(struct inputwire_client_options){.extras = INPUTWIRE_EXTRA_SENSORS});
  answers = 0;
  left.on_event = check_sensor;
  struct inputwire_sensor sample = {sizeof sample, 0, MS, {1, 2, 3}, {4, 5, 6}, PAD, 0};
  ROUTED(inputwire_host_gamepad_sensor(host, &sample));
  sample.span = -1;
  INVALID(inputwire_host_gamepad_sensor(host, &sample), "span");
  settle();
  CHECK(answers == 1);
}

int main(void) {
  CHECK(strncmp(inputwire_version(), "0.", 2) == 0);
  run(moves_wait_while_the_client_is_drawing);
  run(only_the_first_move_after_a_frame_wakes_and_a_key_brings_the_rest);
  run(with_no_frame_timeout_each_move_wakes);
  run(a_client_that_draws_while_it_has_a_wake_time_comes_to_rest);
  run(moves_come_when_frames_stop);
  run(a_gesture_or_everything_can_be_unbatched);
  run(the_host_hears_when_an_event_was_shown);
  run(vibration_is_queried_cancelled_and_suspended);
  for (way = FROM_POLL; way < WAYS; ++way) run(a_vibration_callback_destroys_its_client);
  run(destroying_a_client_answers_each_of_its_requests);
  run(a_held_key_names_its_device);
  run(a_gamepads_sensors_reach_a_client_that_asks);
  return 0;
}
