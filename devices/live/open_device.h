#pragma once

#include <memory>

#include "devices/live/evdev.h"
#include "devices/translation/translator.h"
#include "inputwire/live_device.h"

namespace inputwire::internal {

// LiveDevice::Open, for a caller that has checked `options` and has read the mappings.
absl::StatusOr<std::unique_ptr<LiveDevice>> OpenDevice(
    Looper& looper, EventSink& sink, absl::StatusOr<Evdev> device, const LiveDeviceOptions& options,
    const std::shared_ptr<Translator::Family>& family);

}  // namespace inputwire::internal
