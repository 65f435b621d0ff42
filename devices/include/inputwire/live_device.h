#pragma once

/// \file
/// The kernel's input devices, `/dev/input/event*`. Devices and watchers belong to their looper's
/// thread, and their looper and sink must outlive them. Do not destroy one from within a call that
/// it makes to its sink or to `on_diagnostic`.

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
  /// It was unplugged or revoked, and what it held has been cancelled. This may destroy it.
  std::function<void()> on_removed{};
  /// Also hears, once, of each axis, dial or switch that changes and is not carried.
  DiagnosticCallback on_diagnostic{};
  /// A file of gamepad mappings in SDL's format, or empty. Those that `SDL_GAMECONTROLLERCONFIG`
  /// and `SDL_GAMECONTROLLERCONFIG_FILE` give are always read, and win. \since 0.2
  std::string gamepad_mappings{};
  Pacer* pacer = nullptr;  ///< Paces a fast mouse. It must be on the same looper. \since 0.3
};

/// Adds one device to a sink, and sends its input there. Destroying it removes the device, which
/// cancels what it holds.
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

  /// Null unless it has `FF_RUMBLE` and is open for writing. It may outlive the device, and keeps
  /// the device's file open. See motors.h.
  virtual std::shared_ptr<Motor> motor() const = 0;
};

struct DeviceWatcherOptions {
  std::string folder = "/dev/input";  ///< It need not exist yet, but its parent must.
  DeviceId first_device{1};           ///< Ids count up from this, and none is used twice.
  DeviceMapping mapping{};
  bool grab = false;
  /// Each device is the watcher's, and lives from before `on_added` until after `on_removed`, or
  /// until the watcher is destroyed, which calls neither. They must not destroy the watcher.
  /// @{
  std::function<void(LiveDevice&)> on_added{};
  std::function<void(LiveDevice&)> on_removed{};
  /// @}
  /// Also hears, once, of each device that cannot be opened.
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
