#pragma once

#include <optional>

#include "inputwire/injector.h"
#include "inputwire/virtual_devices.h"

namespace inputwire::capi {

// What a C host keeps for one device number. Each part is made when it is first needed.
struct Device {
  Device(DeviceId own_id, EventSink& own_sink) : id(own_id), sink(own_sink) {}

  template <typename Part>
  Part& Get(std::optional<Part>& part) {
    if (!part) part.emplace(sink, VirtualDeviceOptions{id, display, shares_cursor});
    return *part;
  }

  // Cancels what it holds.
  void Reset() {
    contacts = 0;
    pen_is_near = false;
    if (mouse) mouse->Reset();
    if (touchscreen) touchscreen->Reset();
    if (stylus) stylus->Reset();
    if (gamepad) gamepad->Reset();
    sink.ResetDevice(id);
  }

  const DeviceId id;
  EventSink& sink;
  std::shared_ptr<Injector> injector;  // The sink, for a negative id.
  DisplayId display = kFocusedDisplay;
  bool shares_cursor = false;
  // The parts refuse without a reason. These two tell their reasons apart.
  std::size_t contacts = 0;
  bool pen_is_near = false;
  std::optional<VirtualMouse> mouse;
  std::optional<VirtualTouchscreen> touchscreen;
  std::optional<VirtualStylus> stylus;
  std::optional<VirtualGamepad> gamepad;
};

}  // namespace inputwire::capi
