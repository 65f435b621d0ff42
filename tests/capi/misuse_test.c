// Each misuse has its own message, and does no harm.

#include <math.h>

#include "rig.h"

static void refuse_input(void) {
  INVALID(inputwire_host_key(host, KEYBOARD, KEY_A, false, 0), "the key is not down");
  INVALID(inputwire_host_key(host, KEYBOARD, 70000, true, 0), "code");
  INVALID(inputwire_host_key(host, -1, KEY_A, true, 0), "device is negative");
  INVALID(inputwire_host_key(host, KEYBOARD, KEY_A, true, -5), "time is negative");
  INVALID(inputwire_host_text(host, KEYBOARD, "\xff", 0), "not UTF-8");
  INVALID(inputwire_host_text(host, KEYBOARD, "", 0), "text is empty");
  INVALID(inputwire_host_text(host, KEYBOARD, NULL, 0), "text is NULL");

  INVALID(inputwire_host_mouse_move(host, MOUSE, NAN, 0, 0, 0, 0), "x or y");
  INVALID(inputwire_host_mouse_move(host, MOUSE, 0, 0, INFINITY, 0, 0), "relative motion");
  INVALID(inputwire_host_mouse_move_by(host, MOUSE, NAN, 0, 0, 0, 0), "relative motion");
  INVALID(inputwire_host_mouse_button(host, MOUSE, 1, true, 0), "not the code");
  INVALID(inputwire_host_mouse_button(host, MOUSE, BTN_LEFT, false, 0), "button is not down");
  ROUTED(inputwire_host_mouse_button(host, MOUSE, BTN_LEFT, true, 0));
  INVALID(inputwire_host_mouse_button(host, MOUSE, BTN_LEFT, true, 0), "button is down already");
  INVALID(inputwire_host_mouse_scroll(host, MOUSE, NAN, 0, 0), "amount");
  const struct inputwire_scroll scroll = {.size = sizeof scroll, .source = 256};
  INVALID(inputwire_host_scroll(host, &scroll), "source is unknown");
  struct inputwire_gesture gesture = {.size = sizeof gesture, .fingers = 258};
  INVALID(inputwire_host_gesture(host, &gesture), "fingers is over 16");
  gesture.action = INPUTWIRE_ACTION_SCROLL;
  INVALID(inputwire_host_gesture(host, &gesture), "gesture's action");

  INVALID(inputwire_host_touch_move(host, SCREEN, 0, 1, 1, 0), "contact is not down");
  INVALID(inputwire_host_touch_up(host, SCREEN, 0, 0), "contact is not down");
  ROUTED(inputwire_host_touch_down(host, SCREEN, 0, 1, 1, 0));
  INVALID(inputwire_host_touch_down(host, SCREEN, 0, 1, 1, 0), "contact is down already");
  INVALID(inputwire_host_touch_move(host, SCREEN, 0, NAN, 1, 0), "x or y");
  for (int32_t contact = 1; contact < 16; ++contact)
    ROUTED(inputwire_host_touch_down(host, SCREEN, contact, 1, 1, 0));
  INVALID(inputwire_host_touch_down(host, SCREEN, 16, 1, 1, 0), "16 contacts");

  struct inputwire_pointer pointer = {.axis_mask = 1, .axes = {NAN}};
  INVALID(inputwire_host_touch_move_with_axes(host, SCREEN, &pointer, 1, 0), "an axis");
  INVALID(inputwire_host_touch_move_with_axes(host, SCREEN, &pointer, 17, 0), "count");
  INVALID(inputwire_host_stylus_move(host, PEN, &pointer, false, 0), "an axis");
  INVALID(inputwire_host_stylus_button(host, PEN, BTN_STYLUS, true, 0), "pen is not near");
  INVALID(inputwire_host_stylus_leave(host, PEN, 0), "pen is not near");
  INVALID(inputwire_host_gamepad_axes(host, PAD, &pointer, 0), "not a gamepad's");
  pointer = (struct inputwire_pointer){.axis_mask = 1 << INPUTWIRE_AXIS_HAT_Y,
                                       .axes[INPUTWIRE_AXIS_HAT_Y] = 2};
  INVALID(inputwire_host_gamepad_axes(host, PAD, &pointer, 0), "outside -1 to 1");
  struct inputwire_motion motion = {.size = sizeof motion, .pointer_count = 17};
  INVALID(inputwire_host_motion(host, &motion), "pointers is NULL");
  motion.pointers = &pointer;
  INVALID(inputwire_host_motion(host, &motion), "over 16");
}

static void input_is_refused(void) {
  set_up(NULL, NULL);
  refuse_input();
}

static void input_is_refused_in_a_batch(void) {
  set_up(NULL, NULL);
  inputwire_host_begin_batch(host);
  refuse_input();
  inputwire_host_end_batch(host);
  inputwire_host_end_batch(host);
  SAID("no batch has begun");
}

static void count(void* total, const char* message) {
  *(int*)total += strncmp(message, "host: ", 6) == 0;
}

static void a_bad_time_or_device_is_a_diagnostic_too(void) {
  int total = 0;
  set_up(&(struct inputwire_host_options){.data = &total, .diagnostic = count}, NULL);
  inputwire_host_key(host, KEYBOARD, KEY_A, true, -5);
  inputwire_host_key(host, -1, KEY_A, true, 0);
  CHECK(total == 2);
}

static void arguments_are_checked(void) {
  set_up(NULL, NULL);
  inputwire_channel channel = 0;
  int fd = -1;
  INVALID(inputwire_host_key(NULL, KEYBOARD, KEY_A, true, 0), "host is NULL");
  INVALID(inputwire_host_create_channel(host, "", lane, NULL, &fd), "channel is NULL");
  INVALID(inputwire_host_set_pace(NULL, 0), "host is NULL");
  INVALID(inputwire_host_set_pace(host, -1), "0 to 4 ms");
  INVALID(inputwire_host_set_windows(host, NULL, 1), "windows is NULL");
  INVALID(inputwire_host_set_windows(host, &(struct inputwire_window){0}, 1),
          "size is not set in windows");
  INVALID(inputwire_host_get_connection(host, left.channel, &(struct inputwire_connection){0}),
          "size is not set in out");
  INVALID(inputwire_host_motion(host, NULL), "motion is NULL");
  INVALID(inputwire_host_set_keymap(host, ""), "keymap is empty");
  INVALID(inputwire_host_pause_local_channel(host, left.channel, true), "not a local one");
  INVALID(inputwire_host_when_finished(host, KEYBOARD, 0, NULL, NULL), "not an injector");
  const struct inputwire_device_info info = {.size = sizeof info, .sources = 64};
  INVALID(inputwire_host_add_device(host, PAD, &info), "source is unknown");
  FAILS(inputwire_host_set_gamepad_focus(host, 99), NOT_FOUND, "no channel has the number 99");
  FAILS(inputwire_host_tie_device(host, PAD, 99), NOT_FOUND, "no channel has the number 99");
  FAILS(inputwire_host_pilfer_pointers(host, 98), STATE, "no channel has the number 98");
  FAILS(inputwire_host_pilfer_pointers(host, left.channel), STATE, "no pointer down");
  CHECK(inputwire_host_add_channel(host, -1, &channel) < 0 && channel == 0);
  const struct inputwire_vibration buzz = {.size = sizeof buzz, .pattern_count = 2};
  INVALID(inputwire_client_vibrate(left.client, &buzz, NULL, NULL), "pattern is NULL");
  INVALID(inputwire_client_next(NULL, NULL), "client is NULL");
  CHECK(inputwire_event_get_type(NULL) == 0);
  SAID("event is NULL");
  SAW("", "");
}

static void a_misuse_that_has_no_result_leaves_a_message_and_changes_nothing(void) {
  set_up(NULL, NULL);
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0));
  forget();
  inputwire_host_set_focus(host, 999);
  SAID("no channel has the number 999");
  inputwire_host_set_touch_mode(host, true, -2);
  SAID("display is below -1");
  inputwire_host_set_key_repeat(host, -1, MS);
  SAID("delay or interval is negative");
  inputwire_host_set_device_display(host, KEYBOARD, -2);
  SAID("display is below -1");
  inputwire_host_remove_device(host, -7);
  SAID("no injector's");
  inputwire_velocity_tracker_add(NULL, NULL);
  SAID("tracker is NULL");
  inputwire_host_reset_device(host, -7);
  SAID("no injector's");
  struct inputwire_velocity_tracker* tracker = inputwire_velocity_tracker_create();
  inputwire_velocity_tracker_add(tracker, NULL);
  SAID("event is NULL");
  inputwire_velocity_tracker_get_pointer(tracker, MOUSE, INPUTWIRE_SOURCE_MOUSE, 0, 0, NULL, NULL);
  SAID("x or y is NULL");
  float x = 7;
  inputwire_velocity_tracker_get_pointer(tracker, MOUSE, INPUTWIRE_SOURCE_MOUSE, 0, -5, &x, &x);
  SAID("now is negative");
  CHECK(x == 7);
  inputwire_client_frame(left.client, -5);
  SAID("time is negative");
  inputwire_velocity_tracker_destroy(tracker);
  CHECK(inputwire_host_get_focus(host, INPUTWIRE_FOCUSED_DISPLAY) == left.channel);
  SAW("", "");
}

static void an_event_is_finished_once_and_by_its_own_client(void) {
  set_up(NULL, NULL);
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0));
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_B, true, 0));
  OK(inputwire_host_remove_channel(host, left.channel));
  inputwire_client_dispatch(left.client, 0);
  struct inputwire_event* events[4];
  for (int i = 0; i < 3; ++i) CHECK(inputwire_client_next(left.client, &events[i]) == 1);
  // The third is a cancel that the client's own side made, which the host knows nothing of.
  inputwire_client_finish(right.client, events[2], true);
  SAID("another client's");
  inputwire_client_finish(left.client, events[2], true);
  inputwire_client_finish(left.client, events[2], true);
  SAID("finished already");
  for (int i = 2; i < 4; ++i) CHECK(inputwire_client_next(left.client, &events[i]) == 1);
  CHECK(events[2] != events[3]);
}

static bool pull_the_ground_away(void* data, const struct inputwire_event* key) {
  inputwire_host_dispatch(host, 0);
  SAID("callback cannot dispatch");
  inputwire_host_destroy(host);
  SAID("callback cannot destroy");
  return data == NULL && key != NULL;
}

static void a_callback_cannot_dispatch_or_destroy(void) {
  set_up(&(struct inputwire_host_options){.intercept_key = pull_the_ground_away}, NULL);
  CHECK(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0) == INPUTWIRE_SENT_TAKEN);
}

int main(void) {
  run(input_is_refused);
  run(input_is_refused_in_a_batch);
  run(a_bad_time_or_device_is_a_diagnostic_too);
  run(arguments_are_checked);
  run(a_misuse_that_has_no_result_leaves_a_message_and_changes_nothing);
  run(an_event_is_finished_once_and_by_its_own_client);
  run(a_callback_cannot_dispatch_or_destroy);
  return 0;
}
