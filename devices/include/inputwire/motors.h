#pragma once

/// \file
/// Real motors, for a `VibratorService`. A driver may sleep inside a call, so each motor has a
/// thread of its own, which takes no signals. Commands never wait for it: one that it has not begun
/// gives way to the next.
///
/// Destroying a motor stops it. That waits at most 20 ms, and not at all for a driver that is busy;
/// the thread then finishes by itself. A driver's failure goes to `on_diagnostic` from within a
/// later command, on that command's thread.

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "inputwire/diagnostic.h"
#include "inputwire/export.h"
#include "inputwire/motor.h"
#include "inputwire/unique_fd.h"

namespace inputwire {

/// The `FF_RUMBLE` motors of an evdev device that is open for writing. It takes one effect slot.
INPUTWIRE_API absl::StatusOr<std::unique_ptr<Motor>> OpenRumbleMotor(
    UniqueFd device, DiagnosticCallback on_diagnostic = {});

/// A vibrator in sysfs, which has no amplitude. `path` is the folder of an LED-class one, such as
/// `/sys/class/leds/vibrator`, or a node in that; or a node that takes milliseconds, and 0 to stop.
INPUTWIRE_API absl::StatusOr<std::unique_ptr<Motor>> OpenSysfsMotor(
    const std::string& path, DiagnosticCallback on_diagnostic = {});

}  // namespace inputwire
