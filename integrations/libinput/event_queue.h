#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "integrations/libinput/common.h"

namespace inputwire::from_libinput {

// Events that have been taken from libinput, which gives them device by device.
class EventQueue {
 public:
  void Push(OwnedEvent event) { events_.push_back(std::move(event)); }

  // Puts a key or a pointer's event before the newer ones of other devices. Ctrl would otherwise
  // follow a click that came after it, whenever that mouse had moves waiting.
  void PushInOrder(OwnedEvent event) {
    Push(std::move(event));
    for (std::size_t at = events_.size() - 1; at > next_; --at) {
      if (!Precedes(events_[at].get(), events_[at - 1].get())) return;
      std::swap(events_[at], events_[at - 1]);
    }
  }

  // Null if there is none.
  libinput_event* Pop() {
    if (events_.empty()) return nullptr;
    libinput_event* event = events_[next_++].release();
    if (next_ == events_.size()) events_.resize(next_ = 0);
    return event;
  }

 private:
  static std::optional<std::uint64_t> MicrosecondsOf(libinput_event* event) {
    const libinput_event_type type = libinput_event_get_type(event);
    if (type == LIBINPUT_EVENT_KEYBOARD_KEY) {
      return libinput_event_keyboard_get_time_usec(libinput_event_get_keyboard_event(event));
    }
    if (type < LIBINPUT_EVENT_POINTER_MOTION || type >= LIBINPUT_EVENT_TOUCH_DOWN)
      return std::nullopt;
    return libinput_event_pointer_get_time_usec(libinput_event_get_pointer_event(event));
  }

  // Two keys or two buttons keep libinput's order, in which it has counted them for the seat.
  static bool Precedes(libinput_event* a, libinput_event* b) {
    const libinput_event_type type = libinput_event_get_type(a);
    const bool is_counted =
        type == LIBINPUT_EVENT_KEYBOARD_KEY || type == LIBINPUT_EVENT_POINTER_BUTTON;
    if (libinput_event_get_device(a) == libinput_event_get_device(b) ||
        (is_counted && type == libinput_event_get_type(b))) {
      return false;
    }
    const std::optional<std::uint64_t> time = MicrosecondsOf(a);
    return time && time < MicrosecondsOf(b);
  }

  std::vector<OwnedEvent> events_;
  std::size_t next_ = 0;
};

}  // namespace inputwire::from_libinput
