#pragma once

#include <memory>

#include "cli/usage/command.h"
#include "inputwire/device_mapping.h"
#include "inputwire/dispatcher.h"
#include "inputwire/pacer.h"

namespace inputwire::cli {

// Reads the devices of `serve --libinput` for as long as the result lives. Its type is left out,
// since a build may lack libinput.
absl::StatusOr<std::shared_ptr<void>> OpenLibinput(const Arguments& arguments,
                                                   const DeviceMapping& mapping, DeviceId first,
                                                   Dispatcher& dispatcher, Pacer* pacer);

}  // namespace inputwire::cli
