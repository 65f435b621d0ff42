#include "integrations/libinput/releases.h"

#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>

#include <array>
#include <ctime>
#include <span>
#include <utility>

namespace inputwire::from_libinput {
namespace {

std::optional<Timestamp> TimeIf(bool is_release, std::uint64_t microseconds) {
  return is_release ? std::optional(TimeOf(microseconds)) : std::nullopt;
}

// With only keys and buttons in its queue, and libinput's clock.
UniqueFd OpenForKeys(libinput_device* device) {
  const Owned<udev_device, udev_device_unref> node(libinput_device_get_udev_device(device));
  const char* path = node ? udev_device_get_devnode(node.get()) : nullptr;
  if (path == nullptr) return {};
  UniqueFd fd(open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY));
  const unsigned long types = 1UL << EV_KEY;
  const input_mask mask{EV_SYN, sizeof types, reinterpret_cast<std::uintptr_t>(&types)};
  const int clock = CLOCK_MONOTONIC;
  if (!fd || ioctl(fd.get(), EVIOCSMASK, &mask) != 0 || ioctl(fd.get(), EVIOCSCLOCKID, &clock) != 0)
    return {};
  return fd;
}

}  // namespace

std::optional<Timestamp> TimeOfRelease(libinput_event* event) {
  switch (libinput_event_get_type(event)) {
    case LIBINPUT_EVENT_KEYBOARD_KEY: {
      libinput_event_keyboard* key = libinput_event_get_keyboard_event(event);
      return TimeIf(libinput_event_keyboard_get_key_state(key) == LIBINPUT_KEY_STATE_RELEASED,
                    libinput_event_keyboard_get_time_usec(key));
    }
    case LIBINPUT_EVENT_POINTER_BUTTON: {
      libinput_event_pointer* button = libinput_event_get_pointer_event(event);
      return TimeIf(
          libinput_event_pointer_get_button_state(button) == LIBINPUT_BUTTON_STATE_RELEASED,
          libinput_event_pointer_get_time_usec(button));
    }
    case LIBINPUT_EVENT_TABLET_TOOL_BUTTON: {
      libinput_event_tablet_tool* tool = libinput_event_get_tablet_tool_event(event);
      return TimeIf(
          libinput_event_tablet_tool_get_button_state(tool) == LIBINPUT_BUTTON_STATE_RELEASED,
          libinput_event_tablet_tool_get_time_usec(tool));
    }
    case LIBINPUT_EVENT_TABLET_TOOL_TIP: {
      libinput_event_tablet_tool* tool = libinput_event_get_tablet_tool_event(event);
      return TimeIf(libinput_event_tablet_tool_get_tip_state(tool) == LIBINPUT_TABLET_TOOL_TIP_UP,
                    libinput_event_tablet_tool_get_time_usec(tool));
    }
    case LIBINPUT_EVENT_TOUCH_UP:
      return TimeOf(libinput_event_touch_get_time_usec(libinput_event_get_touch_event(event)));
    case LIBINPUT_EVENT_GESTURE_SWIPE_END:
    case LIBINPUT_EVENT_GESTURE_PINCH_END:
    case LIBINPUT_EVENT_GESTURE_HOLD_END:
      return TimeOf(libinput_event_gesture_get_time_usec(libinput_event_get_gesture_event(event)));
    default:
      return std::nullopt;
  }
}

ReleaseWitness::ReleaseWitness(libinput_device* device)
    : sysfs_(device), fd_(OpenForKeys(device)) {}

bool ReleaseWitness::IsForced(Timestamp release) {
  CatchUp();
  return release == forced_at_ || unplugged_ || sysfs_.IsGone();
}

void ReleaseWitness::CatchUp() {
  if (!fd_) return;
  // This waits for the lock under which the kernel hands a frame to one reader after another.
  unsigned long lights = 0;
  ioctl(fd_.get(), EVIOCGLED(sizeof lights), &lights);
  std::array<input_event, 64> events;
  ssize_t size = 0;
  do {
    size = read(fd_.get(), events.data(), sizeof events);
    const std::size_t count =
        static_cast<std::size_t>(std::max<ssize_t>(size, 0)) / sizeof(input_event);
    for (const input_event& event : std::span(events).first(count)) {
      if (!finder_.Take(event.type, event.code, event.value)) continue;
      forced_at_ = Timestamp(std::chrono::seconds(event.input_event_sec) +
                             std::chrono::microseconds(event.input_event_usec));
    }
  } while (std::cmp_equal(size, sizeof events));
  unplugged_ |= size < 0 && errno == ENODEV;
}

}  // namespace inputwire::from_libinput
