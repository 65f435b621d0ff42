#pragma once

#include "inputwire/virtual_devices.h"
#include "integrations/libinput/common.h"

namespace inputwire::from_libinput {

// Whichever tool is over a tablet.
class Tablet {
 public:
  Tablet(EventSink& sink, const VirtualDeviceOptions& options)
      : sink_(sink), options_(options), stylus_(sink, options) {}

  // False for what a stylus cannot stand for.
  bool Handle(libinput_event* event, For whom, const Rect& area);

 private:
  void SendWheel(libinput_event_tablet_tool* event, Pointer pen, Timestamp time);

  EventSink& sink_;
  VirtualDeviceOptions options_;
  VirtualStylus stylus_;
  bool touching_ = false;  // Not if the host kept the tip's landing.
};

}  // namespace inputwire::from_libinput
