#pragma once

/// \file
/// The kernel's input devices, `/dev/input/event*`. Devices and watchers belong to their looper's
/// thread, and their looper and sink must outlive them. Do not destroy a device or a watcher from
/// within a call that it makes to its sink or to `on_diagnostic`.

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "inputwire/device_mapping.h"
#include "inputwire/diagnostic.h"
#include "inputwire/event_sink.h"
#include "inputwire/export.h"
#include "inputwire/looper.h"
#include "inputwire/motor.h"
#include "inputwire/pacer.h"
#include "inputwire/unique_fd.h"

namespace inputwire {

/// The paths of the evdev nodes in `folder`, in numerical order. Any thread.
INPUTWIRE_API absl::StatusOr<std::vector<std::string>> ListDevices(
    const std::string& folder = "/dev/input");

/// Opens a device just to ask what it is. Any thread.
INPUTWIRE_API absl::StatusOr<DeviceInfo> DescribeDevice(const std::string& path);

/// Writes a device's description and events to `output_fd` in evemu's format. It blocks until
/// `stop_fd` is readable or the device is unplugged, and closes neither descriptor. Any thread.
INPUTWIRE_API absl::Status RecordDevice(const std::string& path, int output_fd, int stop_fd);

struct LiveDeviceOptions {
  DeviceId device{};  ///< 0 or more.
  DeviceMapping mapping{};
  bool grab = false;  ///< Keeps its events from every other reader, the console included.
  /// Called when the device has been unplugged or revoked, after whatever it had pressed has been
  /// cancelled. The callback may destroy the `LiveDevice`.
  std::function<void()> on_removed{};
  /// Gets problems with the device. It is also told, once for each, of an axis, dial or switch that
  /// changes but that inputwire does not pass on.
  DiagnosticCallback on_diagnostic{};
  /// A file of gamepad mappings in SDL's format, or empty. The mappings from the environment's
  /// `SDL_GAMECONTROLLERCONFIG` and `SDL_GAMECONTROLLERCONFIG_FILE` are always read too, and
  /// override the file's. \since 0.2
  std::string gamepad_mappings{};
  /// If set, limits how often a fast mouse is read. The pacer must be on the device's looper.
  /// \since 0.3
  Pacer* pacer = nullptr;
};

/// Adds one device to a sink, and sends its input there. Destroying the `LiveDevice` removes the
/// device from the sink, which cancels whatever the device has pressed.
class INPUTWIRE_API LiveDevice {
 public:
  static absl::StatusOr<std::unique_ptr<LiveDevice>> Open(Looper& looper, EventSink& sink,
                                                          const std::string& path,
                                                          const LiveDeviceOptions& options = {});

  /// Takes a descriptor, such as one from logind, and makes it non-blocking.
  static absl::StatusOr<std::unique_ptr<LiveDevice>> Open(Looper& looper, EventSink& sink,
                                                          UniqueFd fd,
                                                          const LiveDeviceOptions& options = {});

  virtual ~LiveDevice() = default;

  virtual DeviceId id() const = 0;
  virtual const DeviceInfo& info() const = 0;

  /// Null unless the device has `FF_RUMBLE` and is open for writing. The motor may outlive the
  /// device, and keeps the device's file open. See motors.h.
  virtual std::shared_ptr<Motor> motor() const = 0;
};

struct DeviceWatcherOptions {
  std::string folder = "/dev/input";  ///< It need not exist yet, but its parent must.
  DeviceId first_device{1};           ///< Ids count up from this, and none is used twice.
  DeviceMapping mapping{};
  bool grab = false;
  /// The watcher owns each device, which lives from before `on_added` until after `on_removed`.
  /// Destroying the watcher destroys its devices without calling `on_removed`. Neither callback may
  /// destroy the watcher.
  /// @{
  std::function<void(LiveDevice&)> on_added{};
  std::function<void(LiveDevice&)> on_removed{};
  /// @}
  /// As in `LiveDeviceOptions`. It is also told, once for each, of a device that cannot be opened.
  DiagnosticCallback on_diagnostic{};
  /// As in `LiveDeviceOptions`. It is read once, by `Create`. \since 0.2
  std::string gamepad_mappings{};
  /// Opens only gamepads and their sensors, for a host that has other devices from elsewhere.
  /// \since 0.3
  bool gamepads_only = false;
  Pacer* pacer = nullptr;  ///< As in `LiveDeviceOptions`. \since 0.3
};

/// Keeps every device open, as they come and go.
class INPUTWIRE_API DeviceWatcher {
 public:
  /// The devices that are there already are added before it returns.
  static absl::StatusOr<std::unique_ptr<DeviceWatcher>> Create(
      Looper& looper, EventSink& sink, const DeviceWatcherOptions& options = {});

  virtual ~DeviceWatcher() = default;
};

}  // namespace inputwire
