#pragma once

#include <memory>
#include <vector>

#include "cli/usage/command.h"
#include "inputwire/live_device.h"
#include "inputwire/vibrator_service.h"

namespace inputwire::cli {

// The devices that --device, --all-devices and --libinput name, with their motors.
class LiveInput {
 public:
  absl::Status Open(const Arguments& arguments, const DeviceMapping& mapping,
                    Dispatcher& dispatcher, VibratorService& vibration, Pacer* pacer);

 private:
  std::vector<std::unique_ptr<LiveDevice>> devices_;
  std::unique_ptr<DeviceWatcher> watcher_;
  std::shared_ptr<void> libinput_;
};

}  // namespace inputwire::cli
