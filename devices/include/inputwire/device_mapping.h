#pragma once

#include "inputwire/events.h"

namespace inputwire {

/// The area of a display, `width` by `height`, in which a device's positions land. Absolute axes
/// are stretched over the whole area. A mouse moves the sink's cursor a pixel for each count.
/// Unless the host has called `Cursor::SetLayout`, the first mouse's area is used as the layout:
/// the cursor starts at the area's centre, and stops at its edges.
struct DeviceMapping {
  int width = 1920;   ///< In pixels, from 1 to 1,000,000.
  int height = 1080;  ///< In pixels, from 1 to 1,000,000.
  DisplayId display = kFocusedDisplay;
};

}  // namespace inputwire
