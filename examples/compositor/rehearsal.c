// Synthetic input, raised through wlroots' own signals once the first frame has been drawn.

#include <linux/input-event-codes.h>
#include <wlr/backend/headless.h>
#include <wlr/types/wlr_keyboard.h>
#include <wlr/types/wlr_output.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_touch.h>

#include "compositor.h"

static struct wlr_backend* backend;

static void type(struct wlr_keyboard* keyboard, uint32_t code, enum wl_keyboard_key_state state) {
  wl_signal_emit(&keyboard->events.key,
                 &(struct wlr_event_keyboard_key){.keycode = code, .state = state});
}

static void play(struct wl_listener* listener, void* output) {
  (void)output;
  wl_list_remove(&listener->link);
  struct wlr_keyboard* keyboard =
      wlr_headless_add_input_device(backend, WLR_INPUT_DEVICE_KEYBOARD)->keyboard;
  struct wlr_pointer* pointer =
      wlr_headless_add_input_device(backend, WLR_INPUT_DEVICE_POINTER)->pointer;
  struct wlr_touch* touch = wlr_headless_add_input_device(backend, WLR_INPUT_DEVICE_TOUCH)->touch;

  wl_signal_emit(&touch->events.down, &(struct wlr_event_touch_down){.x = 0.25, .y = 0.5});
  wl_signal_emit(&touch->events.motion, &(struct wlr_event_touch_motion){.x = 0.75, .y = 0.5});
  wl_signal_emit(&touch->events.up, &(struct wlr_event_touch_up){0});
  type(keyboard, KEY_A, WL_KEYBOARD_KEY_STATE_PRESSED);
  type(keyboard, KEY_A, WL_KEYBOARD_KEY_STATE_RELEASED);

  wl_signal_emit(&pointer->events.motion,
                 &(struct wlr_event_pointer_motion){.delta_x = 450, .delta_y = 20});
  wl_signal_emit(&pointer->events.button, &(struct wlr_event_pointer_button){
                                              .button = BTN_LEFT, .state = WLR_BUTTON_PRESSED});
  type(keyboard, KEY_LEFTMETA, WL_KEYBOARD_KEY_STATE_PRESSED);
  type(keyboard, KEY_ESC, WL_KEYBOARD_KEY_STATE_PRESSED);
}

void rehearse(struct compositor* compositor) {
  static struct wl_listener first_frame = {.notify = play};
  backend = compositor->backend;
  wl_signal_add(&wlr_headless_add_output(backend, WIDTH, HEIGHT)->events.frame, &first_frame);
}
