#pragma once

/// \file
/// Real motors, for a `VibratorService`. A driver may sleep inside a call, so each motor has a
/// thread of its own, with all signals blocked. `Run` and `Stop` never wait for that thread. A
/// command that the thread has not yet begun is replaced by the next command.
///
/// Destroying a motor stops it. The destructor waits at most 20 ms, and not at all if the driver is
/// busy; the thread then finishes by itself. A driver's failure goes to `on_diagnostic` from within
/// a later command, on that command's thread.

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

/// A vibrator in sysfs, which has no amplitude. `path` is the folder of an LED-class vibrator, such
/// as `/sys/class/leds/vibrator`, or a file in such a folder. It may also be a file to which one
/// writes a number of milliseconds to run, or 0 to stop.
INPUTWIRE_API absl::StatusOr<std::unique_ptr<Motor>> OpenSysfsMotor(
    const std::string& path, DiagnosticCallback on_diagnostic = {});

}  // namespace inputwire
