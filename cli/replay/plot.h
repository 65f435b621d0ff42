#pragma once

#include <string>

#include "cli/replay/score.h"

namespace inputwire::cli {

// An SVG picture of the real paths, of where `resampler` puts them at each frame, and of its error
// over time. Unless it is `linear`, that is drawn beside it.
absl::StatusOr<std::string> Plot(const MotionLog& log, const FrameGrid& frames,
                                 std::string_view resampler);

}  // namespace inputwire::cli
