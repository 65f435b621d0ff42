#pragma once

#include <cstddef>
#include <optional>

#include "inputwire/recording.h"

namespace inputwire::internal {

// What pacing needs to know of a frame that has yet to be played.
struct FramePreview {
  Timestamp time;                 // On the recording's own clock.
  std::optional<DeviceId> mouse;  // Set if the frame is this mouse's move and nothing else.
};

// Every recording that Recording::Open makes.
class PreviewedRecording : public Recording {
 public:
  // The frame that is `index` after the next. None at the end, at a fault, and where a pipe has not
  // brought the frame yet.
  virtual std::optional<FramePreview> Preview(std::size_t index) = 0;
};

}  // namespace inputwire::internal
