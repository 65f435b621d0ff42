// From wlroots' input signals to inputwire's calls. wlroots tells time in whole milliseconds that
// wrap, so events are stamped as they arrive.

#include <stdlib.h>
#include <wlr/types/wlr_keyboard.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_touch.h>

#include "compositor.h"

enum { MAX_LISTENERS = 5, DETENT = 120, DISTANCE_PER_DETENT = 15 };

struct device;
typedef void (*handler)(struct device* device, void* event);

struct subscription {
  struct wl_listener listener;
  struct device* device;
  handler handle;
};

struct device {
  struct compositor* compositor;
  struct inputwire_host* host;
  int32_t id;
  struct subscription subscriptions[MAX_LISTENERS];
  int count;
};

static void notify(struct wl_listener* listener, void* event) {
  const struct subscription* subscription = wl_container_of(listener, subscription, listener);
  subscription->handle(subscription->device, event);
}

static void subscribe(struct device* device, struct wl_signal* signal, handler handle) {
  struct subscription* subscription = &device->subscriptions[device->count++];
  *subscription =
      (struct subscription){.listener.notify = notify, .device = device, .handle = handle};
  wl_signal_add(signal, &subscription->listener);
}

static void on_key(struct device* d, void* data) {
  const struct wlr_event_keyboard_key* event = data;
  inputwire_host_key(d->host, d->id, event->keycode, event->state == WL_KEYBOARD_KEY_STATE_PRESSED,
                     0);
}

static float clamp(double value, int size) {
  return (float)(value < 0 ? 0 : value > size - 1 ? size - 1 : value);
}

static void move_cursor(struct device* d, double x, double y, double relative_x,
                        double relative_y) {
  struct compositor* c = d->compositor;
  c->cursor_x = clamp(x, WIDTH);
  c->cursor_y = clamp(y, HEIGHT);
  inputwire_host_mouse_move(d->host, d->id, c->cursor_x, c->cursor_y, (float)relative_x,
                            (float)relative_y, 0);
}

static void on_motion(struct device* d, void* data) {
  const struct wlr_event_pointer_motion* event = data;
  move_cursor(d, d->compositor->cursor_x + event->delta_x, d->compositor->cursor_y + event->delta_y,
              event->unaccel_dx, event->unaccel_dy);
}

static void on_absolute_motion(struct device* d, void* data) {
  const struct wlr_event_pointer_motion_absolute* event = data;
  move_cursor(d, event->x * WIDTH, event->y * HEIGHT, 0, 0);
}

static void on_button(struct device* d, void* data) {
  const struct wlr_event_pointer_button* event = data;
  inputwire_host_mouse_button(d->host, d->id, event->button, event->state == WLR_BUTTON_PRESSED, 0);
}

static void on_axis(struct device* d, void* data) {
  const struct wlr_event_pointer_axis* event = data;
  const float amount = (float)event->delta * DETENT / DISTANCE_PER_DETENT;
  const bool vertical = event->orientation == WLR_AXIS_ORIENTATION_VERTICAL;
  inputwire_host_mouse_scroll(d->host, d->id, vertical ? 0 : amount, vertical ? -amount : 0, 0);
}

static void on_touch_down(struct device* d, void* data) {
  const struct wlr_event_touch_down* event = data;
  inputwire_host_touch_down(d->host, d->id, event->touch_id, (float)event->x * WIDTH,
                            (float)event->y * HEIGHT, 0);
}

static void on_touch_motion(struct device* d, void* data) {
  const struct wlr_event_touch_motion* event = data;
  inputwire_host_touch_move(d->host, d->id, event->touch_id, (float)event->x * WIDTH,
                            (float)event->y * HEIGHT, 0);
}

static void on_touch_up(struct device* d, void* data) {
  inputwire_host_touch_up(d->host, d->id, ((struct wlr_event_touch_up*)data)->touch_id, 0);
}

static void on_cancel(struct device* d, void* data) {
  (void)data;
  inputwire_host_reset_device(d->host, d->id);
}

static void on_unplug(struct device* d, void* data) {
  on_cancel(d, data);
  for (int i = 0; i < d->count; ++i) wl_list_remove(&d->subscriptions[i].listener.link);
  free(d);
}

void add_device(struct compositor* compositor, struct wlr_input_device* device) {
  struct device* d = malloc(sizeof *d);
  if (d == NULL) abort();
  *d = (struct device){
      .compositor = compositor, .host = compositor->host, .id = compositor->next_device++};
  subscribe(d, &device->events.destroy, on_unplug);
  if (device->type == WLR_INPUT_DEVICE_KEYBOARD) {
    subscribe(d, &device->keyboard->events.key, on_key);
  } else if (device->type == WLR_INPUT_DEVICE_POINTER) {
    subscribe(d, &device->pointer->events.motion, on_motion);
    subscribe(d, &device->pointer->events.motion_absolute, on_absolute_motion);
    subscribe(d, &device->pointer->events.button, on_button);
    subscribe(d, &device->pointer->events.axis, on_axis);
  } else if (device->type == WLR_INPUT_DEVICE_TOUCH) {
    subscribe(d, &device->touch->events.down, on_touch_down);
    subscribe(d, &device->touch->events.motion, on_touch_motion);
    subscribe(d, &device->touch->events.up, on_touch_up);
    subscribe(d, &device->touch->events.cancel, on_cancel);
  }
}
