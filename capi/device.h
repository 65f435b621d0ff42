#pragma once

#include <optional>

#include "inputwire/injector.h"
#include "inputwire/virtual_devices.h"

namespace inputwire::capi {

// All that is kept of a mouse between a reset and its next use.
struct ResetMouse {
  DeviceId id;
  Point position;
};

// What a C host keeps for one device number. Each part is made when it is first needed.
struct Device {
  Device(DeviceId own_id, EventSink& own_sink) : id(own_id), sink(own_sink) {}

  template <typename Part>
  Part& Get(std::optional<Part>& part) {
    if (!part) part.emplace(sink, VirtualDeviceOptions{id, display});
    return *part;
  }

  bool HasCursor() const { return shares_cursor || own_cursor; }

  // Cancels what it holds.
  void Reset() {
    contacts = 0;
    pen_is_near = false;
    if (own_cursor) own_cursor->Remove(id);
    if (touchscreen) touchscreen->Reset();
    if (stylus) stylus->Reset();
    if (gamepad) gamepad->Reset();
    sink.ResetDevice(id);
  }

  const DeviceId id;
  EventSink& sink;
  std::shared_ptr<Injector> injector;  // The sink, for a negative id.
  DisplayId display = kFocusedDisplay;
  // mice.h chooses between these two.
  bool shares_cursor = false;
  std::optional<Cursor> own_cursor;
  bool waits_to_share = false;
  // The parts refuse without a reason. These two tell their reasons apart.
  std::size_t contacts = 0;
  bool pen_is_near = false;
  std::optional<VirtualTouchscreen> touchscreen;
  std::optional<VirtualStylus> stylus;
  std::optional<VirtualGamepad> gamepad;
};

}  // namespace inputwire::capi
