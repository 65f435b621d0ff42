#include <linux/input-event-codes.h>

#include <utility>

#include "capi/host.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

namespace {

int Outcome(inputwire_host* host, SendResult result) {
  // Within a batch, the diagnostic has yet to come.
  const std::string mistake = std::exchange(host->callbacks.last_mistake, {});
  if (result != SendResult::kRefused) return static_cast<int>(result);
  return Invalid(!mistake.empty()
                     ? mistake.c_str()
                     : "the event is out of range, or does not follow from those before");
}

DisplayId DisplayOf(inputwire_host* host, int32_t device) {
  return host->devices[DeviceId{device}].display;
}

template <typename Virtual>
Virtual& Get(inputwire_host* host, int32_t device, std::optional<Virtual> Device::* kind) {
  Device& entry = host->devices[DeviceId{device}];
  if (!(entry.*kind))
    (entry.*kind).emplace(host->dispatcher, VirtualDeviceOptions{DeviceId{device}, entry.display});
  return *(entry.*kind);
}

bool IsGamepadButton(uint32_t code) {
  return (code >= BTN_JOYSTICK && code <= BTN_THUMBR) ||
         (code >= BTN_DPAD_UP && code <= BTN_DPAD_RIGHT) ||
         (code >= BTN_TRIGGER_HAPPY1 && code <= BTN_TRIGGER_HAPPY40);
}

}  // namespace

int inputwire_host_key(inputwire_host* host, int32_t device, uint32_t code, bool pressed,
                       int64_t time) {
  return Outcome(host, host->dispatcher.SendKey(
                           {.time = TimeOf(time),
                            .device = DeviceId{device},
                            .source = IsGamepadButton(code) ? Source::kGamepad : Source::kKeyboard,
                            .display = DisplayOf(host, device),
                            .action = pressed ? KeyAction::kDown : KeyAction::kUp,
                            .code = Narrow<KeyCode>(code)}));
}

int inputwire_host_mouse_move(inputwire_host* host, int32_t device, float x, float y,
                              float relative_x, float relative_y, int64_t time) {
  return Outcome(
      host, Get(host, device, &Device::mouse).Move({x, y}, {relative_x, relative_y}, TimeOf(time)));
}

int inputwire_host_mouse_button(inputwire_host* host, int32_t device, uint32_t button, bool pressed,
                                int64_t time) {
  return Outcome(
      host,
      Get(host, device, &Device::mouse).SetButton(Narrow<Button>(button), pressed, TimeOf(time)));
}

int inputwire_host_mouse_scroll(inputwire_host* host, int32_t device, float x, float y,
                                int64_t time) {
  return Outcome(host, Get(host, device, &Device::mouse).Scroll({x, y}, TimeOf(time)));
}

int inputwire_host_touch_down(inputwire_host* host, int32_t device, int32_t contact, float x,
                              float y, int64_t time) {
  return Outcome(host, Get(host, device, &Device::touchscreen).Down(contact, {x, y}, TimeOf(time)));
}

int inputwire_host_touch_move(inputwire_host* host, int32_t device, int32_t contact, float x,
                              float y, int64_t time) {
  return Outcome(host, Get(host, device, &Device::touchscreen).Move(contact, {x, y}, TimeOf(time)));
}

int inputwire_host_touch_up(inputwire_host* host, int32_t device, int32_t contact, int64_t time) {
  return Outcome(host, Get(host, device, &Device::touchscreen).Up(contact, TimeOf(time)));
}

int inputwire_host_motion(inputwire_host* host, const inputwire_motion* motion) {
  const auto known = Read(motion);
  if (!known) return Invalid(kNoSize);
  MotionEvent event{.time = TimeOf(known->time),
                    .device = DeviceId{known->device},
                    .source = Narrow<Source>(known->source),
                    .display = DisplayOf(host, known->device),
                    .action = Narrow<MotionAction>(known->action)};
  if (event.action == MotionAction::kButtonPress || event.action == MotionAction::kButtonRelease) {
    event.action_button = Narrow<Button>(known->code);
  } else {
    event.action_pointer = Narrow<PointerId>(known->code);
  }
  for (const inputwire_pointer& given : std::span(known->pointers, known->pointer_count)) {
    Pointer pointer{Narrow<PointerId>(given.id), Narrow<Tool>(given.tool), given.x, given.y};
    for (size_t axis = 0; axis < Axes::kSlots; ++axis) {
      if ((given.axis_mask >> axis & 1) != 0)
        pointer.axes.Set(static_cast<Axis>(axis), given.axes[axis]);
    }
    event.pointers.push_back(pointer);
  }
  return Outcome(host, host->dispatcher.SendMotion(event));
}

void inputwire_host_set_device_display(inputwire_host* host, int32_t device, int32_t display) {
  const EventSink::Batch batch(host->dispatcher);
  host->dispatcher.ResetDevice(DeviceId{device});
  host->devices[DeviceId{device}].display = DisplayId{display};
  host->devices[DeviceId{device}].mouse.reset();
  host->devices[DeviceId{device}].touchscreen.reset();
}

void inputwire_host_reset_device(inputwire_host* host, int32_t device) {
  const EventSink::Batch batch(host->dispatcher);
  Device& entry = host->devices[DeviceId{device}];
  if (entry.mouse) entry.mouse->Reset();
  if (entry.touchscreen) entry.touchscreen->Reset();
  host->dispatcher.ResetDevice(DeviceId{device});
}

void inputwire_host_cancel_input(inputwire_host* host) { host->dispatcher.CancelInput(); }

void inputwire_host_begin_batch(inputwire_host* host) {
  if (host->batch_depth++ == 0) host->batch.emplace(host->dispatcher);
}

void inputwire_host_end_batch(inputwire_host* host) {
  if (host->batch_depth == 0) return;
  // This holds the callbacks back until `batch` is free for them to use.
  const EventSink::Batch outer(host->dispatcher);
  if (--host->batch_depth == 0) host->batch.reset();
}
