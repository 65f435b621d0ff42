#pragma once

#include <vector>

#include "inputwire/virtual_devices.h"
#include "integrations/libinput/common.h"

namespace inputwire::from_libinput {

// A touchscreen. It gathers each of libinput's frames, so that fingers move in one event.
class Touches {
 public:
  Touches(EventSink& sink, const VirtualDeviceOptions& options)
      : sink_(sink), screen_(sink, options) {}

  void Handle(libinput_event* event, For whom, const Rect& area);

 private:
  struct Change {
    libinput_event_type type;
    TouchPoint touch;
  };

  void SendFrame(Timestamp time);
  bool IsDown(std::int64_t contact) const;

  EventSink& sink_;
  VirtualTouchscreen screen_;
  std::vector<std::int64_t> down_;  // Not those that the host kept, or that found no room.
  std::vector<TouchPoint> moves_;
  std::vector<Change> changes_;
};

}  // namespace inputwire::from_libinput
