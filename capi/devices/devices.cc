#include <set>

#include "capi/boundary.h"
#include "inputwire/c_host.h"
#include "inputwire/inputwire_devices.h"
#include "inputwire/live_device.h"
#include "inputwire/motors.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

struct inputwire_devices {
  inputwire_devices(inputwire_host& its_host, const inputwire_devices_options& given)
      : host(its_host), options(given) {}
  inputwire_devices(const inputwire_devices&) = delete;
  inputwire_devices& operator=(const inputwire_devices&) = delete;

  ~inputwire_devices() {
    const EventSink::Batch batch(DispatcherOf(host));
    watcher.reset();
    lone.reset();
    for (const int32_t device : present) inputwire_host_remove_device(&host, device);
  }

  DeviceMapping Mapping() const {
    DeviceMapping mapping;
    if (options.width != 0) mapping.width = options.width;
    if (options.height != 0) mapping.height = options.height;
    if (options.has_display) mapping.display = DisplayId{options.display};
    return mapping;
  }

  DiagnosticCallback Diagnostics() {
    return [this](const Diagnostic& diagnostic) { Diagnose(host, diagnostic); };
  }

  void Add(const LiveDevice& device) {
    const auto number = static_cast<int32_t>(device.id());
    present.insert(number);
    VibrationOf(host).SetMotor(device.id(), device.motor());
    const inputwire_device_info info = ToC(device.info());
    CallBack(options.added, options.data, number, &info);
  }

  void Remove(const LiveDevice& device) {
    const auto number = static_cast<int32_t>(device.id());
    present.erase(number);
    inputwire_host_remove_device(&host, number);
    CallBack(options.removed, options.data, number);
  }

  inputwire_host& host;
  const inputwire_devices_options options;
  std::set<int32_t> present;
  std::unique_ptr<DeviceWatcher> watcher;
  std::unique_ptr<LiveDevice> lone;
};

struct inputwire_motor {
  std::unique_ptr<Motor> value;
};

namespace {

template <typename Start>
int CreateDevices(inputwire_host* host, const inputwire_devices_options* options,
                  inputwire_devices** devices, Start start) {
  return Guard(devices, "devices", [&]() -> int {
    *devices = nullptr;
    if (host == nullptr) return IsNull("host");
    const auto known = ReadOrDefault(options, "options");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    auto made = std::make_unique<inputwire_devices>(*host, *known);
    const absl::Status status = start(*made, DispatcherOf(*host));
    if (status.ok()) *devices = made.release();
    return ReportToC(status);
  });
}

}  // namespace

int inputwire_devices_watch(inputwire_host* host, const char* folder,
                            const inputwire_devices_options* options, inputwire_devices** devices) {
  return CreateDevices(
      host, options, devices, [&](inputwire_devices& made, Dispatcher& dispatcher) {
        DeviceWatcherOptions wanted{
            .first_device = DeviceId{made.options.first_device},
            .mapping = made.Mapping(),
            .grab = made.options.grab,
            .on_added = [&made](LiveDevice& device) { made.Add(device); },
            .on_removed = [&made](LiveDevice& device) { made.Remove(device); },
            .on_diagnostic = made.Diagnostics(),
            .gamepad_mappings = StringOf(made.options.gamepad_mappings),
            .gamepads_only = made.options.gamepads_only,
            .pacer = &PacerOf(*host)};
        if (folder != nullptr) wanted.folder = folder;
        auto watcher = DeviceWatcher::Create(dispatcher.looper(), dispatcher, wanted);
        if (watcher.ok()) made.watcher = std::move(*watcher);
        return watcher.status();
      });
}

int inputwire_devices_open(inputwire_host* host, int fd, const inputwire_devices_options* options,
                           inputwire_devices** devices) {
  UniqueFd owned(fd);
  return CreateDevices(
      host, options, devices, [&](inputwire_devices& made, Dispatcher& dispatcher) {
        const auto on_removed = [&made] {
          const std::unique_ptr<LiveDevice> gone = std::move(made.lone);
          made.Remove(*gone);
        };
        auto device = LiveDevice::Open(dispatcher.looper(), dispatcher, std::move(owned),
                                       {.device = DeviceId{made.options.first_device},
                                        .mapping = made.Mapping(),
                                        .grab = made.options.grab,
                                        .on_removed = on_removed,
                                        .on_diagnostic = made.Diagnostics(),
                                        .gamepad_mappings = StringOf(made.options.gamepad_mappings),
                                        .pacer = &PacerOf(*host)});
        if (!device.ok()) return device.status();
        made.lone = std::move(*device);
        made.Add(*made.lone);
        return absl::OkStatus();
      });
}

void inputwire_devices_destroy(inputwire_devices* devices) { delete devices; }

int inputwire_motor_open(const char* path, inputwire_motor** motor) {
  return Guard(motor, "motor", [&] {
    *motor = nullptr;
    if (path == nullptr) return IsNull("path");
    auto opened = OpenSysfsMotor(path);
    if (opened.ok()) *motor = new inputwire_motor{std::move(*opened)};
    return ReportToC(opened.status());
  });
}

void inputwire_motor_run(void* motor, uint32_t milliseconds, float strong, float weak) {
  Guard(motor, "motor", [&] {
    Motor& real = *static_cast<inputwire_motor*>(motor)->value;
    if (milliseconds == 0) return real.Stop();
    if (!(strong >= 0 && strong <= 1 && weak >= 0 && weak <= 1))
      return Failure<void>(Invalid("strong or weak is not a number from 0 to 1"));
    real.Run(std::chrono::milliseconds(std::min(milliseconds, 1000U)), {strong, weak});
  });
}

void inputwire_motor_destroy(inputwire_motor* motor) { delete motor; }
