// The cursor, scrolls, gestures, fingers and pens.

#include "rig.h"

// Of the latest motion.
static struct inputwire_pointer pointer;
static uint32_t held[3];
static int64_t down_time;
static enum inputwire_scroll_source scroll_source;
static size_t pointer_count;
static int32_t display;
static struct inputwire_gesture gesture = {.size = sizeof gesture};

static void look(const struct inputwire_event* event) {
  inputwire_event_get_gesture(event, &gesture);
  inputwire_event_get_pointer(event, INPUTWIRE_SAMPLE_BEST, 0, &pointer);
  for (size_t i = 0; i < 3; ++i) held[i] = inputwire_event_get_held_button(event, i);
  down_time = inputwire_event_get_down_time(event);
  scroll_source = inputwire_event_get_scroll_source(event);
  pointer_count = inputwire_event_get_pointer_count(event);
  display = inputwire_event_get_display(event);
}

static void set_up_looking(uint32_t extras) {
  set_up(NULL, &(struct inputwire_client_options){.extras = extras});
  left.on_event = right.on_event = look;
}

static bool cursor_is_at(float x, float y, int32_t on) {
  float real_x = 0;
  float real_y = 0;
  int32_t real_display = 0;
  inputwire_host_get_cursor(host, &real_x, &real_y, &real_display);
  return real_x == x && real_y == y && real_display == on;
}

static void put_right_window_on_display_1(void) {
  const struct inputwire_window windows[] = {
      {.size = sizeof *windows, .channel = left.channel, .bounds = {0, 0, 100, 100}},
      {.size = sizeof *windows,
       .channel = right.channel,
       .display = 1,
       .bounds = {0, 0, 100, 100}}};
  OK(inputwire_host_set_windows(host, windows, 2));
}

static void mice_share_one_cursor(void) {
  set_up_looking(0);
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 90, 20, 0, 0, 0));
  SAW("hover_enter 90,20", "");
  ROUTED(inputwire_host_mouse_move_by(host, TOUCHPAD, 30, 0, 12, 0, 0));
  SAW("hover_exit 90,20", "hover_enter 20,20");
  CHECK(pointer.axes[INPUTWIRE_AXIS_ACCELERATED_X] == 30 &&
        pointer.axes[INPUTWIRE_AXIS_RELATIVE_X] == 12);
  const int64_t pressed = inputwire_now();
  ROUTED(inputwire_host_mouse_button(host, MOUSE, BTN_RIGHT, true, pressed));
  ROUTED(inputwire_host_mouse_button(host, TOUCHPAD, BTN_LEFT, true, 0));
  ROUTED(inputwire_host_mouse_move_by(host, TOUCHPAD, 5, 5, 2, 2, 0));
  SAW("",
      "hover_exit 20,20 for a press; down 20,20; button_press 20,20; button_press 20,20; move "
      "25,25");
  CHECK(held[0] == BTN_LEFT && held[1] == BTN_RIGHT && held[2] == 0 && down_time == pressed);
  CHECK(cursor_is_at(125, 25, INPUTWIRE_FOCUSED_DISPLAY));
}

static void mice_are_apart_until_the_host_uses_the_seat(void) {
  set_up_looking(0);
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 10, 10, 0, 0, 0));
  ROUTED(inputwire_host_mouse_move(host, TOUCHPAD, 150, 20, 0, 0, 0));
  ROUTED(inputwire_host_mouse_scroll(host, MOUSE, 0, 120, 0));
  ROUTED(inputwire_host_touch_down(host, TOUCHPAD, 0, 5, 5, 0));
  SAW("hover_enter 10,10; scroll 10,10; down 5,5", "hover_enter 50,20");
  CHECK(cursor_is_at(150, 20, INPUTWIRE_FOCUSED_DISPLAY));
  ROUTED(inputwire_host_mouse_scroll(host, MOUSE, 0, 120, 0));
  ROUTED(inputwire_host_touch_up(host, TOUCHPAD, 0, 0));
  SAW("hover_exit 10,10; up 5,5", "hover_exit 50,20; hover_enter 50,20 warped; scroll 50,20");
}

static void a_mouse_finishes_its_drag_before_it_joins_the_others(void) {
  set_up_looking(0);
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 10, 10, 0, 0, 0));
  ROUTED(inputwire_host_mouse_move(host, TOUCHPAD, 150, 20, 0, 0, 0));
  ROUTED(inputwire_host_mouse_button(host, TOUCHPAD, BTN_LEFT, true, 0));
  forget();
  OK(inputwire_host_set_keymap(host, "xkb_keymap {};"));
  ROUTED(inputwire_host_mouse_move(host, TOUCHPAD, 160, 20, 0, 0, 0));
  ROUTED(inputwire_host_mouse_button(host, TOUCHPAD, BTN_LEFT, false, 0));
  SAW("", "move 60,20; button_release 60,20; up 60,20; hover_enter 60,20");
  CHECK(cursor_is_at(160, 20, INPUTWIRE_FOCUSED_DISPLAY));
}

static void a_reset_leaves_each_mouse_where_it_was(void) {
  set_up_looking(0);
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 10, 10, 0, 0, 0));
  ROUTED(inputwire_host_mouse_move(host, TOUCHPAD, 150, 20, 0, 0, 0));
  for (int i = 0; i < 2; ++i) {
    inputwire_host_reset_device(host, MOUSE);
    inputwire_host_reset_device(host, TOUCHPAD);
  }
  forget();
  ROUTED(inputwire_host_mouse_scroll(host, TOUCHPAD, 0, 120, 0));
  ROUTED(inputwire_host_mouse_scroll(host, MOUSE, 0, 120, 0));
  SAW("scroll 10,10", "scroll 50,20");
}

static void a_mouse_does_not_start_where_a_reset_mouse_was(void) {
  set_up_looking(0);
  ROUTED(inputwire_host_mouse_move(host, TOUCHPAD, 150, 20, 0, 0, 0));
  inputwire_host_reset_device(host, TOUCHPAD);
  forget();
  ROUTED(inputwire_host_mouse_scroll(host, MOUSE, 0, 120, 0));
  SAW("scroll 0,0", "");
}

static void mice_can_keep_their_own_cursors(void) {
  set_up(&(struct inputwire_host_options){.separate_cursors = true}, NULL);
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 10, 10, 0, 0, 0));
  ROUTED(inputwire_host_mouse_move_by(host, TOUCHPAD, 150, 10, 0, 0, 0));
  forget();
  ROUTED(inputwire_host_mouse_scroll(host, MOUSE, 0, 120, 0));
  SAW("scroll 10,10", "");
}

static void a_lone_mouse_follows_its_display(void) {
  set_up_looking(0);
  put_right_window_on_display_1();
  inputwire_host_set_device_display(host, MOUSE, 1);
  ROUTED(inputwire_host_mouse_scroll(host, MOUSE, 0, 120, 0));
  SAW("", "scroll 0,0");
  CHECK(display == 1);
  inputwire_host_set_device_display(host, MOUSE, INPUTWIRE_FOCUSED_DISPLAY);
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 5, 5, 0, 0, 0));
  SAW("hover_enter 5,5", "");
  inputwire_host_reset_device(host, MOUSE);
  forget();
  ROUTED(inputwire_host_mouse_scroll(host, MOUSE, 0, 120, 0));
  SAW("scroll 5,5", "");
}

static void mice_on_unconnected_displays_stay_apart(void) {
  set_up_looking(0);
  put_right_window_on_display_1();
  inputwire_host_set_device_display(host, MOUSE, 0);
  inputwire_host_set_device_display(host, TOUCHPAD, 1);
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 5, 5, 0, 0, 0));
  ROUTED(inputwire_host_mouse_move(host, TOUCHPAD, 7, 7, 0, 0, 0));
  ROUTED(inputwire_host_mouse_scroll(host, MOUSE, 0, 120, 0));
  SAW("hover_enter 5,5; scroll 5,5", "hover_enter 7,7");
}

static void the_host_lays_out_warps_and_confines(void) {
  set_up_looking(0);
  put_right_window_on_display_1();
  const struct inputwire_display_area layout[] = {
      {.size = sizeof *layout, .area = {0, 0, 100, 100}, .display = 0},
      {.size = sizeof *layout, .area = {100, 0, 100, 100}, .display = 1}};
  OK(inputwire_host_set_layout(host, layout, 2));
  CHECK(cursor_is_at(50, 50, 0));
  ROUTED(inputwire_host_mouse_move_by(host, MOUSE, 60, 0, 60, 0, 0));
  SAW("", "hover_enter 10,50");
  ROUTED(inputwire_host_warp_cursor(host, 30, 40, -1));
  SAW("", "hover_move 30,40 warped");
  OK(inputwire_host_confine_cursor(host, &(struct inputwire_rect){30, 40, 0, 0}, 1));
  ROUTED(inputwire_host_mouse_move_by(host, MOUSE, -90, 0, -90, 0, 0));
  SAW("", "hover_move 30,40");
  CHECK(pointer.axes[INPUTWIRE_AXIS_RELATIVE_X] == -90);
  OK(inputwire_host_confine_cursor(host, NULL, 0));
  ROUTED(inputwire_host_mouse_move_by(host, MOUSE, -90, 0, -90, 0, 0));
  CHECK(cursor_is_at(40, 40, 0));
  INVALID(inputwire_host_warp_cursor(host, 0, 0, 2), "not in the layout");
}

static void a_scroll_has_a_source_pixels_and_a_stop(void) {
  set_up_looking(0);
  struct inputwire_scroll scroll = {
      .size = sizeof scroll, .device = TOUCHPAD, .source = INPUTWIRE_SCROLL_FINGER, .pixels_y = 3};
  ROUTED(inputwire_host_scroll(host, &scroll));
  SAW("scroll 0,0", "");
  CHECK(scroll_source == INPUTWIRE_SCROLL_FINGER &&
        pointer.axes[INPUTWIRE_AXIS_SCROLL_PIXELS_Y] == 3 &&
        pointer.axes[INPUTWIRE_AXIS_SCROLL_Y] == 24);
  scroll.pixels_y = 0;
  ROUTED(inputwire_host_scroll(host, &scroll));
  SAW("scroll 0,0 stop", "");
}

static void a_gesture_goes_to_the_window_under_the_cursor(void) {
  set_up_looking(INPUTWIRE_EXTRA_GESTURES);
  ROUTED(inputwire_host_mouse_move(host, MOUSE, 130, 10, 0, 0, 0));
  forget();
  struct inputwire_gesture pinch = {
      .size = sizeof pinch, .device = TOUCHPAD, .kind = INPUTWIRE_GESTURE_PINCH, .fingers = 2};
  ROUTED(inputwire_host_gesture(host, &pinch));
  SAW("", "gesture down 30,10");
  CHECK(gesture.scale == 1 && gesture.fingers == 2 && gesture.kind == INPUTWIRE_GESTURE_PINCH);
  pinch.action = INPUTWIRE_ACTION_MOVE;
  pinch.scale = 2;
  pinch.angle = 0.5F;
  pinch.dy = 4;
  ROUTED(inputwire_host_gesture(host, &pinch));
  SAW("", "gesture move 30,10");
  CHECK(gesture.scale == 2 && gesture.angle == 0.5F && gesture.dy == 4 &&
        gesture.device == TOUCHPAD);
  pinch.action = INPUTWIRE_ACTION_CANCEL;
  ROUTED(inputwire_host_gesture(host, &pinch));
  SAW("", "gesture cancel 30,10 canceled");
}

static void fingers_have_pressure_and_one_can_be_cancelled(void) {
  set_up_looking(0);
  struct inputwire_pointer fingers[] = {{.id = 700,
                                         .x = 10,
                                         .y = 10,
                                         .axis_mask = 1 << INPUTWIRE_AXIS_PRESSURE,
                                         .axes[INPUTWIRE_AXIS_PRESSURE] = 0.5F},
                                        {.id = (uint32_t)-4, .x = 25, .y = 25}};
  ROUTED(inputwire_host_touch_down_with_axes(host, SCREEN, &fingers[0], 0));
  ROUTED(inputwire_host_touch_down(host, SCREEN, -4, 20, 20, 0));
  fingers[0] = (struct inputwire_pointer){.id = 700, .x = 11, .y = 11};
  ROUTED(inputwire_host_touch_move_with_axes(host, SCREEN, fingers, 2, 0));
  SAW("down 10,10; pointer_down 10,10; move 11,11", "");
  CHECK(pointer_count == 2 && pointer.axes[INPUTWIRE_AXIS_PRESSURE] == 0.5F);
  ROUTED(inputwire_host_touch_cancel(host, SCREEN, 700, 0));
  ROUTED(inputwire_host_touch_up(host, SCREEN, -4, 0));
  SAW("pointer_up 11,11 canceled; up 25,25", "");
}

static void a_pen_lets_go_as_it_leaves(void) {
  set_up_looking(0);
  const struct inputwire_pointer pen = {.tool = INPUTWIRE_TOOL_ERASER, .x = 3, .y = 4};
  ROUTED(inputwire_host_stylus_move(host, PEN, &pen, true, 0));
  ROUTED(inputwire_host_stylus_button(host, PEN, BTN_STYLUS, true, 0));
  SAW("down 3,4; button_press 3,4", "");
  CHECK(held[0] == BTN_STYLUS && pointer.tool == INPUTWIRE_TOOL_ERASER);
  ROUTED(inputwire_host_stylus_leave(host, PEN, 0));
  SAW("button_release 3,4; up 3,4; hover_enter 3,4; hover_exit 3,4", "");
}

static void a_gesture_changes_hands_and_a_drag_has_the_modifiers(void) {
  set_up(NULL, NULL);
  ROUTED(inputwire_host_touch_down(host, SCREEN, 0, 10, 10, 0));
  OK(inputwire_host_pilfer_pointers(host, left.channel));
  OK(inputwire_host_transfer_gesture(host, left.channel, right.channel));
  SAW("down 10,10; cancel 10,10 canceled", "down -90,10");
  OK(inputwire_host_start_drag(host, right.channel));
  ROUTED(inputwire_host_key(host, KEYBOARD, KEY_LEFTCTRL, true, 0));
  forget();
  inputwire_host_touch_up(host, SCREEN, 0, 0);
  SAW("drag up with 2", "");
}

int main(void) {
  run(mice_share_one_cursor);
  run(mice_are_apart_until_the_host_uses_the_seat);
  run(a_mouse_finishes_its_drag_before_it_joins_the_others);
  run(a_reset_leaves_each_mouse_where_it_was);
  run(a_mouse_does_not_start_where_a_reset_mouse_was);
  run(mice_can_keep_their_own_cursors);
  run(a_lone_mouse_follows_its_display);
  run(mice_on_unconnected_displays_stay_apart);
  run(the_host_lays_out_warps_and_confines);
  run(a_scroll_has_a_source_pixels_and_a_stop);
  run(a_gesture_goes_to_the_window_under_the_cursor);
  run(fingers_have_pressure_and_one_can_be_cancelled);
  run(a_pen_lets_go_as_it_leaves);
  run(a_gesture_changes_hands_and_a_drag_has_the_modifiers);
  return 0;
}
