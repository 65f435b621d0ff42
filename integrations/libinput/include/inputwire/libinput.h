#pragma once

/// \file
/// Input from libinput. See docs/libinput.md. These objects belong to their sink's thread, and
/// their sink and looper must outlive them. Do not destroy one from within a call that it makes.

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
  /// The display that touchscreens, tablets and absolute mice cover: by default the first in the
  /// cursor's layout. Its area counts only while that layout lacks it, and fills an empty layout.
  DisplayArea display{.area = {0, 0, 1920, 1080}};
  /// The place to configure, map or tie a device, before any of its input. libinput owns it.
  std::function<void(DeviceId, libinput_device*)> on_added{};
  /// What it held has been cancelled. Destroying the bridge does not call this.
  std::function<void(DeviceId, libinput_device*)> on_removed{};
};

/// For a host that has a libinput context: turns its events into a sink's. It holds no reference
/// to anything of libinput's, and uses none of its user data. \since 0.2
class INPUTWIRE_API LibinputBridge {
 public:
  static absl::StatusOr<std::unique_ptr<LibinputBridge>> Create(
      EventSink& sink, const LibinputOptions& options = {});

  /// Removes its devices from the sink, which cancels what they hold.
  virtual ~LibinputBridge() = default;

  /// Takes each event, in order; the caller still destroys it. False means that it is not for
  /// clients, and so is the host's: a switch, a tablet pad or a totem.
  virtual bool Send(libinput_event* event) = 0;

  /// In place of `Send`, for an event that the host keeps. Clients get nothing of a press, touch or
  /// gesture that it begins, and a cancel for a touch or gesture that it is part of. A release
  /// whose press they got still reaches them, and devices still come and go.
  virtual void Withhold(libinput_event* event) = 0;

  /// None before the device's first event, and after its removal.
  virtual std::optional<DeviceId> IdOf(libinput_device* device) const = 0;

  /// Stretches a touchscreen, a tablet or an absolute mouse over an area of one display, in that
  /// display's own pixels.
  virtual absl::Status MapDevice(DeviceId device, const DisplayArea& to) = 0;
};

/// \since 0.2
struct LibinputSeatOptions {
  LibinputOptions bridge{};
  std::string seat = "seat0";        ///< udev's name for it. Its devices come and go.
  std::vector<std::string> paths{};  ///< If there are any, just these devices, and no `seat`.
  bool grab = false;  ///< Keeps their events from every other reader, the console included.
  /// In place of open(2) and close(2), as for logind. Give both or neither. `open` returns a
  /// descriptor, or a negative errno.
  /// @{
  std::function<int(const char* path, int flags)> open{};
  std::function<void(int fd)> close{};
  /// @}
  /// Sees each event first, and returns true to keep it: see `LibinputBridge::Withhold`.
  std::function<bool(libinput_event*)> intercept{};
  /// Gets the events that are not for clients, such as a lid's. Both only borrow the event.
  std::function<void(libinput_event*)> on_unhandled{};
  /// Hears libinput's errors, and of each device that cannot be opened.
  DiagnosticCallback on_diagnostic{};
  Pacer* pacer = nullptr;  ///< Paces a fast mouse. It must be on the same looper. \since 0.3
};

/// For a host that has none: a libinput context and its bridge, on a looper. \since 0.2
class INPUTWIRE_API LibinputSeat {
 public:
  /// The devices that are there already are added in the looper's next turn.
  static absl::StatusOr<std::unique_ptr<LibinputSeat>> Create(
      Looper& looper, EventSink& sink, const LibinputSeatOptions& options = {});

  virtual ~LibinputSeat() = default;

  /// Both are owned here. Leave the context's user data and its events alone.
  /// @{
  virtual LibinputBridge& bridge() = 0;
  virtual libinput* context() const = 0;
  /// @}

  /// Closes and removes every device, as when the session is switched away from.
  virtual void Suspend() = 0;

  /// Opens them again. They come with new ids, in the looper's next turn.
  virtual absl::Status Resume() = 0;
};

}  // namespace inputwire
