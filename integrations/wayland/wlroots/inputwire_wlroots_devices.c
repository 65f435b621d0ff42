// Sends the input of wlroots' devices to a host. Compile it into the compositor.
// wlroots' times are whole milliseconds, and nested they are another clock's, so each is "now".

#ifndef WLR_USE_UNSTABLE
#define WLR_USE_UNSTABLE
#endif

#include <stdlib.h>
#include <wlr/backend.h>
#include <wlr/types/wlr_input_device.h>
#include <wlr/types/wlr_keyboard.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_tablet_tool.h>
#include <wlr/types/wlr_touch.h>

#include "inputwire_wlroots.h"
#include "inputwire_wlroots_layout.h"

// What differs between versions.
#if WLR_VERSION_MINOR >= 18
#define EVENT(name) const struct wlr_##name##_event
#define AS(kind, device) wlr_##kind##_from_input_device(device)
#define TABLET WLR_INPUT_DEVICE_TABLET
#define STEPS_PER_DISCRETE 1
#else
#define EVENT(name) const struct wlr_event_##name
#define AS(kind, device) ((device)->kind)
#define TABLET WLR_INPUT_DEVICE_TABLET_TOOL
#define STEPS_PER_DISCRETE 120
#endif

static const double radians_per_degree = 3.14159265358979323846 / 180;

enum { MAX_HOOKS = 16 };

struct inputwire_wlroots_devices {
  struct inputwire_host* host;
  struct wlr_output_layout* layout;
  int32_t next_id;
  struct wl_list devices;
  struct wl_listener new_input, backend_destroy;
};

struct device;
typedef void (*handler)(struct device* device, const void* event);

struct hook {
  struct wl_listener listener;
  struct device* device;
  handler handle;
};

struct device {
  struct inputwire_host* host;
  struct wlr_output_layout* layout;
  int32_t id;
  struct wl_list link;
  struct hook hooks[MAX_HOOKS];
  size_t hook_count;
  struct inputwire_scroll scroll;  // Of the frame that is under way, unless its size is 0.
  struct inputwire_pointer pen;
  bool touching;
};

static void call_hook(struct wl_listener* listener, void* event) {
  const struct hook* hook = wl_container_of(listener, hook, listener);
  hook->handle(hook->device, event);
}

static void on(struct device* device, struct wl_signal* signal, handler handle) {
  struct hook* hook = &device->hooks[device->hook_count++];
  *hook = (struct hook){.listener.notify = call_hook, .device = device, .handle = handle};
  wl_signal_add(signal, &hook->listener);
}

static float across(const struct device* device, double fraction) {
  return (float)(fraction * inputwire_wlroots_box_of(device->layout).width);
}

static float down(const struct device* device, double fraction) {
  return (float)(fraction * inputwire_wlroots_box_of(device->layout).height);
}

// Keyboards and mice. Each version's enums have the values of the protocol's.

static void key(struct device* device, const void* data) {
  EVENT(keyboard_key)* event = data;
  inputwire_host_key(device->host, device->id, event->keycode, event->state != 0, 0);
}

static void move_by(struct device* device, const void* data) {
  EVENT(pointer_motion)* by = data;
  inputwire_host_mouse_move_by(device->host, device->id, (float)by->delta_x, (float)by->delta_y,
                               (float)by->unaccel_dx, (float)by->unaccel_dy, 0);
}

static void move_to(struct device* device, const void* data) {
  EVENT(pointer_motion_absolute)* to = data;
  inputwire_host_mouse_move(device->host, device->id, across(device, to->x), down(device, to->y), 0,
                            0, 0);
}

static void button(struct device* device, const void* data) {
  EVENT(pointer_button)* event = data;
  inputwire_host_mouse_button(device->host, device->id, event->button, event->state != 0, 0);
}

// wlroots splits a slanted scroll by its axes. Sent apart, the end of one would stop both.
static void add_to_scroll(struct device* device, const void* data) {
  EVENT(pointer_axis)* axis = data;
  struct inputwire_scroll* scroll = &device->scroll;
  const int source = (int)axis->source;
  scroll->size = sizeof *scroll;
  scroll->device = device->id;
  scroll->source = source == WL_POINTER_AXIS_SOURCE_FINGER       ? INPUTWIRE_SCROLL_FINGER
                   : source == WL_POINTER_AXIS_SOURCE_CONTINUOUS ? INPUTWIRE_SCROLL_CONTINUOUS
                                                                 : INPUTWIRE_SCROLL_WHEEL;
  const float steps = (float)axis->delta_discrete * STEPS_PER_DISCRETE;
  if ((int)axis->orientation == WL_POINTER_AXIS_VERTICAL_SCROLL) {
    scroll->y -= steps;
    scroll->pixels_y -= (float)axis->delta;
  } else {
    scroll->x += steps;
    scroll->pixels_x += (float)axis->delta;
  }
}

static void end_frame(struct device* device, const void* data) {
  (void)data;
  const struct inputwire_scroll scroll = device->scroll;
  device->scroll = (struct inputwire_scroll){0};
  if (scroll.size != 0) inputwire_host_scroll(device->host, &scroll);
}

// Gestures.

static void send_gesture(const struct device* device, struct inputwire_gesture gesture) {
  gesture.size = sizeof gesture;
  gesture.device = device->id;
  if (gesture.fingers == 0) gesture.fingers = 1;  // Only a begin's count matters.
  inputwire_host_gesture(device->host, &gesture);
}

static void begin(const struct device* device, uint32_t kind, uint32_t fingers) {
  send_gesture(device, (struct inputwire_gesture){
                           .kind = kind, .action = INPUTWIRE_ACTION_DOWN, .fingers = fingers});
}

static void end(const struct device* device, uint32_t kind, bool cancelled) {
  send_gesture(device, (struct inputwire_gesture){
                           .kind = kind,
                           .action = cancelled ? INPUTWIRE_ACTION_CANCEL : INPUTWIRE_ACTION_UP});
}

static void swipe_begin(struct device* device, const void* event) {
  begin(device, INPUTWIRE_GESTURE_SWIPE, ((EVENT(pointer_swipe_begin)*)event)->fingers);
}
static void pinch_begin(struct device* device, const void* event) {
  begin(device, INPUTWIRE_GESTURE_PINCH, ((EVENT(pointer_pinch_begin)*)event)->fingers);
}
static void hold_begin(struct device* device, const void* event) {
  begin(device, INPUTWIRE_GESTURE_HOLD, ((EVENT(pointer_hold_begin)*)event)->fingers);
}
static void swipe_end(struct device* device, const void* event) {
  end(device, INPUTWIRE_GESTURE_SWIPE, ((EVENT(pointer_swipe_end)*)event)->cancelled);
}
static void pinch_end(struct device* device, const void* event) {
  end(device, INPUTWIRE_GESTURE_PINCH, ((EVENT(pointer_pinch_end)*)event)->cancelled);
}
static void hold_end(struct device* device, const void* event) {
  end(device, INPUTWIRE_GESTURE_HOLD, ((EVENT(pointer_hold_end)*)event)->cancelled);
}

static void swipe(struct device* device, const void* data) {
  EVENT(pointer_swipe_update)* event = data;
  send_gesture(device, (struct inputwire_gesture){.kind = INPUTWIRE_GESTURE_SWIPE,
                                                  .action = INPUTWIRE_ACTION_MOVE,
                                                  .dx = (float)event->dx,
                                                  .dy = (float)event->dy});
}

static void pinch(struct device* device, const void* data) {
  EVENT(pointer_pinch_update)* event = data;
  send_gesture(device,
               (struct inputwire_gesture){.kind = INPUTWIRE_GESTURE_PINCH,
                                          .action = INPUTWIRE_ACTION_MOVE,
                                          .dx = (float)event->dx,
                                          .dy = (float)event->dy,
                                          .scale = (float)event->scale,
                                          .angle = (float)(event->rotation * radians_per_degree)});
}

static void add_mouse(struct device* device, struct wlr_pointer* mouse) {
  on(device, &mouse->events.motion, move_by);
  on(device, &mouse->events.motion_absolute, move_to);
  on(device, &mouse->events.button, button);
  on(device, &mouse->events.axis, add_to_scroll);
  on(device, &mouse->events.frame, end_frame);
  on(device, &mouse->events.swipe_begin, swipe_begin);
  on(device, &mouse->events.swipe_update, swipe);
  on(device, &mouse->events.swipe_end, swipe_end);
  on(device, &mouse->events.pinch_begin, pinch_begin);
  on(device, &mouse->events.pinch_update, pinch);
  on(device, &mouse->events.pinch_end, pinch_end);
  on(device, &mouse->events.hold_begin, hold_begin);
  on(device, &mouse->events.hold_end, hold_end);
}

// Touchscreens.

static void touch_down(struct device* device, const void* data) {
  EVENT(touch_down)* at = data;
  inputwire_host_touch_down(device->host, device->id, at->touch_id, across(device, at->x),
                            down(device, at->y), 0);
}

static void touch_move(struct device* device, const void* data) {
  EVENT(touch_motion)* to = data;
  inputwire_host_touch_move(device->host, device->id, to->touch_id, across(device, to->x),
                            down(device, to->y), 0);
}

static void touch_up(struct device* device, const void* event) {
  inputwire_host_touch_up(device->host, device->id, ((EVENT(touch_up)*)event)->touch_id, 0);
}

static void touch_cancel(struct device* device, const void* event) {
  inputwire_host_touch_cancel(device->host, device->id, ((EVENT(touch_cancel)*)event)->touch_id, 0);
}

static void add_touchscreen(struct device* device, struct wlr_touch* screen) {
  on(device, &screen->events.down, touch_down);
  on(device, &screen->events.motion, touch_move);
  on(device, &screen->events.up, touch_up);
  on(device, &screen->events.cancel, touch_cancel);
}

// Tablets.

static void send_pen(struct device* device, const struct wlr_tablet_tool* tool) {
  const bool is_mouse =
      tool->type == WLR_TABLET_TOOL_TYPE_MOUSE || tool->type == WLR_TABLET_TOOL_TYPE_LENS;
  device->pen.tool = tool->type == WLR_TABLET_TOOL_TYPE_ERASER ? INPUTWIRE_TOOL_ERASER
                     : is_mouse                                ? INPUTWIRE_TOOL_MOUSE
                                                               : INPUTWIRE_TOOL_STYLUS;
  inputwire_host_stylus_move(device->host, device->id, &device->pen, device->touching, 0);
}

static void pen_proximity(struct device* device, const void* data) {
  EVENT(tablet_tool_proximity)* event = data;
  device->touching = false;
  device->pen =
      (struct inputwire_pointer){.x = across(device, event->x), .y = down(device, event->y)};
  if (event->state == WLR_TABLET_TOOL_PROXIMITY_IN) {
    send_pen(device, event->tool);
  } else {
    inputwire_host_stylus_leave(device->host, device->id, 0);
  }
}

static void pen_tip(struct device* device, const void* data) {
  EVENT(tablet_tool_tip)* event = data;
  device->touching = event->state == WLR_TABLET_TOOL_TIP_DOWN;
  device->pen.x = across(device, event->x);
  device->pen.y = down(device, event->y);
  send_pen(device, event->tool);
}

static void set_axis(struct inputwire_pointer* pen, enum inputwire_axis axis, double value) {
  pen->axis_mask |= 1U << axis;
  pen->axes[axis] = (float)value;
}

static void pen_axes(struct device* device, const void* data) {
  EVENT(tablet_tool_axis)* event = data;
  struct inputwire_pointer* pen = &device->pen;
  const uint32_t changed = event->updated_axes;
  if (changed & WLR_TABLET_TOOL_AXIS_X) pen->x = across(device, event->x);
  if (changed & WLR_TABLET_TOOL_AXIS_Y) pen->y = down(device, event->y);
  if (changed & WLR_TABLET_TOOL_AXIS_PRESSURE)
    set_axis(pen, INPUTWIRE_AXIS_PRESSURE, event->pressure);
  if (changed & WLR_TABLET_TOOL_AXIS_DISTANCE)
    set_axis(pen, INPUTWIRE_AXIS_DISTANCE, event->distance);
  if (changed & WLR_TABLET_TOOL_AXIS_TILT_X)
    set_axis(pen, INPUTWIRE_AXIS_TILT_X, event->tilt_x * radians_per_degree);
  if (changed & WLR_TABLET_TOOL_AXIS_TILT_Y)
    set_axis(pen, INPUTWIRE_AXIS_TILT_Y, event->tilt_y * radians_per_degree);
  send_pen(device, event->tool);
}

static void pen_button(struct device* device, const void* data) {
  EVENT(tablet_tool_button)* event = data;
  inputwire_host_stylus_button(device->host, device->id, event->button, event->state != 0, 0);
}

static void add_tablet(struct device* device, struct wlr_tablet* tablet) {
  on(device, &tablet->events.proximity, pen_proximity);
  on(device, &tablet->events.tip, pen_tip);
  on(device, &tablet->events.axis, pen_axes);
  on(device, &tablet->events.button, pen_button);
}

// Devices as they come and go.

static void remove_device(struct device* device, const void* data) {
  (void)data;
  for (size_t i = 0; i < device->hook_count; ++i) wl_list_remove(&device->hooks[i].listener.link);
  wl_list_remove(&device->link);
  inputwire_host_remove_device(device->host, device->id);
  free(device);
}

static void add_device(struct wl_listener* listener, void* data) {
  struct inputwire_wlroots_devices* all = wl_container_of(listener, all, new_input);
  struct wlr_input_device* from = data;
  struct device* device = malloc(sizeof *device);
  if (device == NULL) return;
  *device = (struct device){.host = all->host, .layout = all->layout, .id = all->next_id++};
  wl_list_insert(&all->devices, &device->link);
  on(device, &from->events.destroy, remove_device);
  if (from->type == WLR_INPUT_DEVICE_KEYBOARD) on(device, &AS(keyboard, from)->events.key, key);
  if (from->type == WLR_INPUT_DEVICE_POINTER) add_mouse(device, AS(pointer, from));
  if (from->type == WLR_INPUT_DEVICE_TOUCH) add_touchscreen(device, AS(touch, from));
  if (from->type == TABLET) add_tablet(device, AS(tablet, from));
}

static void stop_listening(struct wl_listener* listener, void* data) {
  (void)data;
  struct inputwire_wlroots_devices* all = wl_container_of(listener, all, backend_destroy);
  wl_list_remove(&all->new_input.link);
  wl_list_remove(&all->backend_destroy.link);
  wl_list_init(&all->new_input.link);
  wl_list_init(&all->backend_destroy.link);
}

struct inputwire_wlroots_devices* inputwire_wlroots_devices_create(struct inputwire_host* host,
                                                                   struct wlr_backend* backend,
                                                                   struct wlr_output_layout* layout,
                                                                   int32_t first_device) {
  struct inputwire_wlroots_devices* all = malloc(sizeof *all);
  if (all == NULL) return NULL;
  *all = (struct inputwire_wlroots_devices){.host = host,
                                            .layout = layout,
                                            .next_id = first_device,
                                            .new_input.notify = add_device,
                                            .backend_destroy.notify = stop_listening};
  wl_list_init(&all->devices);
  wl_signal_add(&backend->events.new_input, &all->new_input);
  wl_signal_add(&backend->events.destroy, &all->backend_destroy);
  return all;
}

void inputwire_wlroots_devices_destroy(struct inputwire_wlroots_devices* devices) {
  if (devices == NULL) return;
  stop_listening(&devices->backend_destroy, NULL);
  // The host's callbacks may destroy other devices meanwhile.
  while (!wl_list_empty(&devices->devices)) {
    struct device* first = wl_container_of(devices->devices.next, first, link);
    remove_device(first, NULL);  // NOLINT(clang-analyzer-unix.Malloc): that unlinks it.
  }
  free(devices);
}
