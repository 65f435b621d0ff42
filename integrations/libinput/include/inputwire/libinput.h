#pragma once

/// \file
/// Input from libinput. See docs/libinput.md. These objects belong to their sink's thread, and
/// their sink and looper must outlive them. Do not destroy any of these objects from within a call
/// that it makes to its sink or to a callback.

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "inputwire/cursor.h"
#include "inputwire/diagnostic.h"
#include "inputwire/event_sink.h"
#include "inputwire/export.h"
#include "inputwire/looper.h"
#include "inputwire/pacer.h"

struct libinput;
struct libinput_device;
struct libinput_event;

namespace inputwire {

/// \since 0.2
struct LibinputOptions {
  DeviceId first_device{1};  ///< Ids count up from this, and none is used twice.
  /// The display that touchscreens, tablets and absolute mice cover: by default, the first display
  /// in the cursor's layout. `area` is used only while that layout lacks the display. If the layout
  /// is empty when a mouse or touchpad is added, this display becomes the layout.
  DisplayArea display{.area = {0, 0, 1920, 1080}};
  /// Called for each new device, before any of its input: configure the device here, or call
  /// `LibinputBridge::MapDevice` or `Dispatcher::TieDevice`. libinput owns the `libinput_device`.
  std::function<void(DeviceId, libinput_device*)> on_added{};
  /// Called when a device has gone, after whatever it had pressed has been cancelled. Destroying
  /// the bridge does not call this.
  std::function<void(DeviceId, libinput_device*)> on_removed{};
};

/// For a host that has a libinput context: turns libinput's events into calls to a sink. The bridge
/// takes no reference on any libinput object, and uses none of libinput's user data. \since 0.2
class INPUTWIRE_API LibinputBridge {
 public:
  static absl::StatusOr<std::unique_ptr<LibinputBridge>> Create(
      EventSink& sink, const LibinputOptions& options = {});

  /// Removes the bridge's devices from the sink, which cancels whatever they have pressed.
  virtual ~LibinputBridge() = default;

  /// Pass each of libinput's events to this, in order. The caller still destroys the event. Returns
  /// false for an event that is not for clients, which the host should handle itself: that of a
  /// switch, a tablet pad or a totem.
  virtual bool Send(libinput_event* event) = 0;

  /// Call this in place of `Send` for an event that the host keeps for itself. If the event begins
  /// a press, touch or gesture, clients get none of that press, touch or gesture. If it is part of
  /// a touch or gesture that is under way, clients get a cancel. A release still reaches a client
  /// that got the press, and devices are still added and removed.
  virtual void Withhold(libinput_event* event) = 0;

  /// The id that the bridge gave `device`. It is empty before the device's first event, and after
  /// its removal.
  virtual std::optional<DeviceId> IdOf(libinput_device* device) const = 0;

  /// Stretches a touchscreen, a tablet or an absolute mouse over an area of one display, in that
  /// display's own pixels.
  virtual absl::Status MapDevice(DeviceId device, const DisplayArea& to) = 0;
};

/// \since 0.2
struct LibinputSeatOptions {
  LibinputOptions bridge{};
  std::string seat = "seat0";  ///< udev's name for it. Its devices come and go.
  /// If not empty, only these devices are opened, and `seat` is ignored.
  std::vector<std::string> paths{};
  bool grab = false;  ///< Keeps the devices' events from every other reader, the console included.
  /// In place of open(2) and close(2), as for logind. Give both or neither. `open` returns a
  /// descriptor, or a negative errno.
  /// @{
  std::function<int(const char* path, int flags)> open{};
  std::function<void(int fd)> close{};
  /// @}
  /// Sees each event first, and returns true to keep it: see `LibinputBridge::Withhold`.
  std::function<bool(libinput_event*)> intercept{};
  /// Gets the events that are not for clients, such as a lid's. Neither this callback nor
  /// `intercept` may destroy the event, or keep it after the call.
  std::function<void(libinput_event*)> on_unhandled{};
  /// Hears libinput's errors, and of each device that cannot be opened.
  DiagnosticCallback on_diagnostic{};
  /// If set, limits how often a fast mouse is read. The pacer must be on the same looper.
  /// \since 0.3
  Pacer* pacer = nullptr;
};

/// For a host that has no libinput context: makes a context and a `LibinputBridge`, and reads the
/// context on a looper. \since 0.2
class INPUTWIRE_API LibinputSeat {
 public:
  /// The devices that are there already are added in the looper's next pass.
  static absl::StatusOr<std::unique_ptr<LibinputSeat>> Create(
      Looper& looper, EventSink& sink, const LibinputSeatOptions& options = {});

  virtual ~LibinputSeat() = default;

  /// The seat owns both. Do not change the context's user data, or take its events.
  /// @{
  virtual LibinputBridge& bridge() = 0;
  virtual libinput* context() const = 0;
  /// @}

  /// Closes and removes every device, as when the session is switched away from.
  virtual void Suspend() = 0;

  /// Opens the devices again. They are added with new ids, in the looper's next pass.
  virtual absl::Status Resume() = 0;
};

}  // namespace inputwire
