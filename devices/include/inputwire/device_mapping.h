#pragma once

#include "inputwire/events.h"

namespace inputwire {

/// Where a device's positions land. Absolute axes are stretched over the whole area. A mouse moves
/// the sink's cursor a pixel for each count. Unless the host has laid displays out, the first
/// mouse that is there starts the cursor at the area's centre, and it stops at the area's edges.
struct DeviceMapping {
  int width = 1920;   ///< In pixels, from 1 to 1,000,000.
  int height = 1080;  ///< Likewise.
  DisplayId display = kFocusedDisplay;
};

}  // namespace inputwire
