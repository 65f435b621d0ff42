#pragma once

#include "consumer/resampling/trail.h"

namespace inputwire::internal {

// The velocity at the trail's last report, in its units a millisecond. Zero if it has no step.
Vector FitVelocity(const Trail& trail);

}  // namespace inputwire::internal
