#include "cli/input/live_input.h"

#include "absl/strings/str_format.h"
#include "cli/common_options.h"
#include "cli/input/libinput_input.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

// Above those of a recording that plays beside them.
constexpr int kFirstLiveDevice = 100;

}  // namespace

absl::Status LiveInput::Open(const Arguments& arguments, const DeviceMapping& mapping,
                             Dispatcher& dispatcher, VibratorService& vibration, Pacer* pacer) {
  if (arguments.Has("libinput")) {
    auto seat = OpenLibinput(arguments, mapping, DeviceId{kFirstLiveDevice}, dispatcher, pacer);
    if (seat.ok()) libinput_ = std::move(*seat);
    return seat.status();
  }
  const auto add = [&vibration](LiveDevice& device) {
    vibration.SetMotor(device.id(), device.motor());
    Say(absl::StrFormat("device %d added: %s", static_cast<int>(device.id()),
                        internal::SafeText(device.info().name)));
  };
  const auto remove = [&vibration](DeviceId id) {
    vibration.SetMotor(id, nullptr);
    Say(absl::StrFormat("device %d removed", static_cast<int>(id)));
  };
  const bool grab = arguments.Has("grab");
  const std::string gamepads = arguments.Text(kGamepadsOption.name);
  for (const std::string& path : arguments.All("device")) {
    const DeviceId id{kFirstLiveDevice + static_cast<int>(devices_.size())};
    auto device = LiveDevice::Open(
        dispatcher.looper(), dispatcher, path,
        {id, mapping, grab, [=] { remove(id); }, PrintDiagnostic, gamepads, pacer});
    if (!device.ok()) return device.status();
    add(*devices_.emplace_back(std::move(*device)));
  }
  if (!arguments.Has("all-devices")) return absl::OkStatus();
  auto watcher =
      DeviceWatcher::Create(dispatcher.looper(), dispatcher,
                            {.first_device = DeviceId{kFirstLiveDevice},
                             .mapping = mapping,
                             .grab = grab,
                             .on_added = add,
                             .on_removed = [=](LiveDevice& device) { remove(device.id()); },
                             .on_diagnostic = PrintDiagnostic,
                             .gamepad_mappings = gamepads,
                             .pacer = pacer});
  if (watcher.ok()) watcher_ = std::move(*watcher);
  return watcher.status();
}

}  // namespace inputwire::cli
