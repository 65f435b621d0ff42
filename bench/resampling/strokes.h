#pragma once

// Contacts, as the programs that fit and score motion estimates need them.

#include <cmath>
#include <complex>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "inputwire/clock.h"

namespace inputwire::bench {

// In milliseconds from its recording's start, and in pixels.
struct StrokePoint {
  double time = 0;
  std::complex<float> position;
};

inline Timestamp TimestampOf(double milliseconds) {
  return Timestamp(Duration(std::llround(milliseconds * 1e6)));
}

// One pointer from its down to its lift.
using Stroke = std::vector<StrokePoint>;

// Of one recording, in the order in which they began.
using Strokes = std::vector<Stroke>;

// One or more recordings, on a display of 1920×1080.
absl::StatusOr<std::vector<Strokes>> ReadAll(const std::vector<std::string>& paths);

// On the line between the samples on either side.
std::complex<float> PositionAt(const Stroke& stroke, double time);

}  // namespace inputwire::bench
