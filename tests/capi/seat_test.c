// The keyboard, devices, displays and modes.

#include "rig.h"

// A keymap in which Q is Caps Lock.
static bool update_keyboard(void* locked, const struct inputwire_event* key,
                            struct inputwire_keyboard_state* state) {
  if (inputwire_event_get_code(key) == KEY_Q &&
      inputwire_event_get_action(key) == INPUTWIRE_ACTION_DOWN)
    *(bool*)locked = !*(bool*)locked;
  state->locked = *(bool*)locked ? 2 : 0;
  state->modifiers = *(bool*)locked ? INPUTWIRE_MODIFIER_CAPS_LOCK : 0;
  return true;
}

static void the_host_states_its_keymap_and_keyboard(void) {
  static bool locked;
  locked = false;
  set_up(&(struct inputwire_host_options){.data = &locked, .update_keyboard = update_keyboard},
         &(struct inputwire_client_options){.extras =
                                                INPUTWIRE_EXTRA_KEYBOARD | INPUTWIRE_EXTRA_TEXT});
  OK(inputwire_host_set_keymap(host, "xkb"));
  const struct inputwire_keyboard_state state = {.size = sizeof state,
                                                 .depressed = 1,
                                                 .latched = 4,
                                                 .group = 3,
                                                 .modifiers = INPUTWIRE_MODIFIER_SHIFT};
  OK(inputwire_host_set_keyboard_state(host, &state));
  SAW("keymap xkb; keyboard 1 4 0 3 1", "keymap xkb");
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_Q, true, 0));
  ROUTED(inputwire_host_text(host, KEYBOARD, "größe", 0));
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_Q, false, 0));
  SAW("key 16 down; keyboard 0 0 2 0 16; text größe; key 16 up", "");
  inputwire_host_set_focus(host, right.channel);
  SAW("focus 0", "focus 1; keyboard 0 0 2 0 16");
}

static void a_client_that_does_not_ask_gets_no_new_kind_of_event(void) {
  set_up(NULL, NULL);
  OK(inputwire_host_set_keymap(host, "xkb"));
  OK(inputwire_host_set_keyboard_state(
      host, &(struct inputwire_keyboard_state){.size = sizeof(struct inputwire_keyboard_state),
                                               .locked = 2}));
  OK(inputwire_host_add_device(
      host, PAD, &(struct inputwire_device_info){.size = sizeof(struct inputwire_device_info)}));
  const struct inputwire_gesture swipe = {.size = sizeof swipe, .fingers = 3};
  CHECK(inputwire_host_gesture(host, &swipe) == INPUTWIRE_SENT_NO_TARGET);
  CHECK(inputwire_host_text(host, KEYBOARD, "a", 0) == INPUTWIRE_SENT_NO_TARGET);
  SAW("", "");
}

static int repeats;

static bool take(void* data, const struct inputwire_event* key) {
  (void)data;
  return inputwire_event_get_code(key) == KEY_VOLUMEUP;
}

static bool repeat_thrice(void* data, const struct inputwire_event* key) {
  CHECK(take(data, key) && inputwire_event_get_count(key) == (uint64_t)++repeats);
  return repeats < 3;
}

static void a_taken_key_repeats_for_the_host(void) {
  repeats = 0;
  set_up(&(struct inputwire_host_options){.intercept_key = take, .repeat_taken_key = repeat_thrice},
         NULL);
  inputwire_host_set_key_repeat(host, MS, MS);
  CHECK(inputwire_host_key(host, KEYBOARD, KEY_VOLUMEUP, true, 0) == INPUTWIRE_SENT_TAKEN);
  while (repeats < 3) inputwire_host_dispatch(host, -1);
  SAW("", "");
  CHECK(repeats == 3);
}

static void run_motor(void* length, uint32_t milliseconds, float strong, float weak) {
  *(uint32_t*)length = strong == weak ? milliseconds : 1;
}

static void answered(void* answer, enum inputwire_vibration_result result) {
  *(int*)answer = (int)result;
}

static float stick;

static void look_at_stick(const struct inputwire_event* event) {
  struct inputwire_pointer pad;
  if (!inputwire_event_get_pointer(event, INPUTWIRE_SAMPLE_BEST, 0, &pad)) return;
  CHECK(inputwire_event_get_source(event) == INPUTWIRE_SOURCE_GAMEPAD);
  stick = pad.axes[INPUTWIRE_AXIS_LEFT_STICK_X];
}

static void a_gamepad_comes_is_tied_rumbles_and_goes(void) {
  static uint32_t running;
  set_up(NULL, &(struct inputwire_client_options){.extras = INPUTWIRE_EXTRA_DEVICES});
  right.on_event = look_at_stick;
  const struct inputwire_device_info info = {.size = sizeof info,
                                             .name = "Pad",
                                             .sources = 1 << INPUTWIRE_SOURCE_GAMEPAD,
                                             .vendor = 0x12,
                                             .product = 0x34};
  OK(inputwire_host_set_motor(host, PAD, run_motor, &running));
  OK(inputwire_host_add_device(host, PAD, &info));
  SAW("device 5 Pad 12:34 20 rumble", "device 5 Pad 12:34 20 rumble");
  OK(inputwire_host_set_gamepad_focus(host, right.channel));
  ROUTED(inputwire_host_gamepad_button(host, PAD, BTN_EAST, true, 0));
  OK(inputwire_host_set_gamepad_focus(host, 0));
  SAW("", "key 305 down tied; key 305 up canceled tied");
  OK(inputwire_host_tie_device(host, PAD, right.channel));
  SAW("device 5 gone", "");

  struct inputwire_pointer axes = {.axis_mask = 1 << INPUTWIRE_AXIS_LEFT_STICK_X,
                                   .axes[INPUTWIRE_AXIS_LEFT_STICK_X] = -1};
  ROUTED(inputwire_host_gamepad_axes(host, PAD, &axes, 0));
  ROUTED(inputwire_host_gamepad_button(host, PAD, BTN_SOUTH, true, 0));
  axes = (struct inputwire_pointer){.axis_mask = 1 << INPUTWIRE_AXIS_LEFT_TRIGGER};
  ROUTED(inputwire_host_gamepad_axes(host, PAD, &axes, 0));
  SAW("", "move 0,0 tied; key 304 down tied; move 0,0 tied");
  CHECK(stick == -1);

  int answer = -1;
  const struct inputwire_vibration buzz = {.size = sizeof buzz,
                                           .pattern = (int32_t[]){0, 60000},
                                           .pattern_count = 2,
                                           .device = PAD,
                                           .has_device = true};
  inputwire_client_query_device_vibrator(right.client, PAD, answered, &answer);
  OK(inputwire_client_vibrate(right.client, &buzz, NULL, NULL));
  settle();
  CHECK(answer == INPUTWIRE_VIBRATION_ACCEPTED && running > 1);

  inputwire_host_remove_device(host, PAD);
  settle();
  CHECK(running == 0 && stick == 0 && strstr(right.log, "key 304 up canceled") != NULL &&
        strstr(right.log, "; device 5 gone") != NULL);
  forget();
  ROUTED(inputwire_host_gamepad_button(host, PAD, BTN_SOUTH, true, 0));
  SAW("key 304 down", "");
}

static bool remove_the_device(void* data, const struct inputwire_event* key) {
  (void)data;
  inputwire_host_remove_device(host, inputwire_event_get_device(key));
  return false;
}

static void remove_the_mouse(void* data, inputwire_channel channel) {
  CHECK(data == NULL && channel == right.channel);
  inputwire_host_remove_device(host, MOUSE);
}

static void a_callback_can_remove_the_device_that_is_sending(void) {
  set_up(&(struct inputwire_host_options){.intercept_key = remove_the_device,
                                          .unfocused_down = remove_the_mouse},
         NULL);
  CHECK(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0) >= 0);
  INVALID(inputwire_host_key(host, KEYBOARD, KEY_A, false, 0), "not down");
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 110, 10, 0, 0, 0));
  ROUTED(inputwire_host_mouse_button(host, MOUSE, BTN_LEFT, true, 0));
  settle();
  CHECK(strstr(right.log, "cancel 10,10") != NULL);
  INVALID(inputwire_host_mouse_button(host, MOUSE, BTN_LEFT, false, 0), "not down");
}

static void windows_hear_their_size_and_displays_have_a_focus_each(void) {
  set_up(NULL, &(struct inputwire_client_options){.extras = INPUTWIRE_EXTRA_GEOMETRY});
  const struct inputwire_window windows[] = {
      {.size = sizeof *windows, .channel = left.channel, .bounds = {0, 0, 100, 100}},
      {.size = sizeof *windows,
       .channel = right.channel,
       .display = 1,
       .bounds = {0, 0, 64, 48},
       .scale = 1.5F}};
  OK(inputwire_host_set_windows(host, windows, 2));
  OK(inputwire_host_set_display_focus(host, right.channel, 1));
  SAW("", "size 64x48*1.5; focus 1");
  CHECK(inputwire_host_get_focus(host, INPUTWIRE_FOCUSED_DISPLAY) == left.channel);
  OK(inputwire_host_set_focused_display(host, 1));
  CHECK(inputwire_host_get_focus(host, INPUTWIRE_FOCUSED_DISPLAY) == right.channel);
  CHECK(inputwire_host_get_focus(host, 2) == 0);
}

static void the_host_sets_modes_and_takes_over(void) {
  set_up(NULL, NULL);
  OK(inputwire_host_set_capture(host, left.channel, true));
  inputwire_host_set_touch_mode(host, true, 0);
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_LEFTSHIFT, true, 0));
  inputwire_host_cancel_input(host);
  SAW("capture 1; touch mode 1; key 42 down; key 42 up canceled", "touch mode 1");
  inputwire_host_set_enabled(host, false);
  CHECK(inputwire_host_key(host, KEYBOARD, KEY_A, true, 0) != INPUTWIRE_SENT_ROUTED);
  inputwire_host_set_enabled(host, true);
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_B, true, 0));
}

static bool take_press(void* x, const struct inputwire_event* press) {
  *(float*)x = inputwire_event_get_x(press);
  return true;
}

static int taken_motions;

static void count_taken(void* data, const struct inputwire_event* motion) {
  (void)data;
  taken_motions += inputwire_event_get_type(motion) == INPUTWIRE_EVENT_MOTION;
}

static void a_turned_screens_touch_is_taken_and_is_activity(void) {
  static float x;
  taken_motions = 0;
  set_up(
      &(struct inputwire_host_options){
          .data = &x, .intercept_press = take_press, .taken_motion = count_taken},
      NULL);
  const struct inputwire_rect area = {0, 0, 100, 100};
  CHECK(inputwire_host_rotate_device(host, SCREEN, 45, &area) == INPUTWIRE_ERROR_INVALID);
  OK(inputwire_host_rotate_device(host, SCREEN, 180, &area));
  CHECK(inputwire_host_get_last_activity(host) == 0);
  CHECK(inputwire_host_touch_down(host, SCREEN, 0, 10, 10, 0) == INPUTWIRE_SENT_TAKEN);
  inputwire_host_touch_up(host, SCREEN, 0, 0);
  CHECK(x > 89 && x < 91 && taken_motions == 2 && inputwire_host_get_last_activity(host) > 0);
  CHECK(inputwire_host_get_window_at(host, 0, 10, 10) == left.channel);
  SAW("", "");
}

int main(void) {
  run(a_turned_screens_touch_is_taken_and_is_activity);
  run(the_host_states_its_keymap_and_keyboard);
  run(a_client_that_does_not_ask_gets_no_new_kind_of_event);
  run(a_taken_key_repeats_for_the_host);
  run(a_gamepad_comes_is_tied_rumbles_and_goes);
  run(a_callback_can_remove_the_device_that_is_sending);
  run(windows_hear_their_size_and_displays_have_a_focus_each);
  run(the_host_sets_modes_and_takes_over);
  return 0;
}
