#pragma once

#include <bitset>
#include <optional>

#include "inputwire/cursor.h"
#include "integrations/libinput/common.h"
#include "integrations/libinput/releases.h"
#include "integrations/libinput/tablet.h"
#include "integrations/libinput/touches.h"

namespace inputwire::from_libinput {

// One of libinput's devices, and what the sink knows it to hold. The rest of anything whose start
// the sink did not get goes no further.
class Device {
 public:
  Device(EventSink& sink, DeviceId id, libinput_device* device, const DisplayArea& display);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device();

  DeviceId id() const { return id_; }
  void Map(const DisplayArea& to) { mapping_ = to; }

  // False if clients can get no such event.
  bool Handle(libinput_event* event, For whom);

  // Cancels all that it holds.
  void Reset();

 private:
  Cursor& cursor();
  DisplayArea Area();
  DisplayArea PrepareSurface();

  void SendKey(std::uint32_t code, bool pressed, Timestamp time, For whom);
  void SendPointer(libinput_event_type type, libinput_event_pointer* event, For whom);
  void SendScroll(libinput_event_pointer* event, ScrollSource source, Timestamp time, For whom);
  void SendGesture(libinput_event* event, GestureKind kind, GestureAction action, For whom);

  EventSink& sink_;
  const DeviceId id_;
  ReleaseWitness witness_;
  const DisplayArea default_display_;
  std::optional<DisplayArea> mapping_;
  Cursor own_cursor_;  // For a sink that has none.

  std::bitset<static_cast<std::size_t>(kMaxKeyCode) + 1> keys_;
  bool scrolling_ = false;
  std::optional<float> gesture_scale_;  // Set during a gesture.
  DisplayId surface_display_ = kFocusedDisplay;
  std::optional<Touches> touches_;
  std::optional<Tablet> tablet_;
};

}  // namespace inputwire::from_libinput
