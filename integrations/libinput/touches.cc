#include "integrations/libinput/touches.h"

#include <algorithm>

namespace inputwire::from_libinput {

void Touches::Handle(libinput_event* event, For whom, const Rect& area) {
  libinput_event_touch* touch = libinput_event_get_touch_event(event);
  const libinput_event_type type = libinput_event_get_type(event);
  if (type == LIBINPUT_EVENT_TOUCH_FRAME) {
    return SendFrame(TimeOf(libinput_event_touch_get_time_usec(touch)));
  }
  TouchPoint point{.contact = libinput_event_touch_get_slot(touch)};
  if (whom == For::kHost) return changes_.push_back({LIBINPUT_EVENT_TOUCH_CANCEL, point});
  if (type == LIBINPUT_EVENT_TOUCH_DOWN || type == LIBINPUT_EVENT_TOUCH_MOTION) {
    point.position = Stretch(libinput_event_touch_get_x_transformed(touch, 1),
                             libinput_event_touch_get_y_transformed(touch, 1), area);
  }
  if (type != LIBINPUT_EVENT_TOUCH_MOTION) {
    changes_.push_back({type, point});
  } else if (IsDown(point.contact)) {
    moves_.push_back(point);
  }
}

void Touches::SendFrame(Timestamp time) {
  const EventSink::Batch batch(sink_);
  if (!moves_.empty()) screen_.MoveTogether(moves_, time);
  for (const auto& [type, touch] : changes_) {
    if (type == LIBINPUT_EVENT_TOUCH_DOWN) {
      const SendResult result = screen_.Down(touch.contact, touch.position, time);
      if (result != SendResult::kRefused) down_.push_back(touch.contact);
    } else if (std::erase(down_, touch.contact) == 0) {
      continue;
    } else if (type == LIBINPUT_EVENT_TOUCH_UP) {
      screen_.Up(touch.contact, time);
    } else {
      screen_.Cancel(touch.contact, time);
    }
  }
  moves_.clear();
  changes_.clear();
}

bool Touches::IsDown(std::int64_t contact) const {
  return std::find(down_.begin(), down_.end(), contact) != down_.end();
}

}  // namespace inputwire::from_libinput
