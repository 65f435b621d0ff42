#pragma once

#include <memory>

#include "inputwire/export.h"
#include "inputwire/motion_batch.h"

namespace inputwire {

/// Gives the velocities of pointers and scrolls, for flings and kinetic scrolling. One tracker
/// serves any number of devices. Use it from one thread at a time. See docs/resampling.md.
///
/// Each velocity is that of the newest real sample. It is zero if too little is known, after a
/// cancel, or if by `now` the motion has been at rest for over 40 ms. For a fling, add the lift or
/// the scroll's stop, and pass its `time` as `now`. \since 0.2
class INPUTWIRE_API VelocityTracker {
 public:
  VelocityTracker();
  VelocityTracker(VelocityTracker&&) noexcept;
  VelocityTracker& operator=(VelocityTracker&&) noexcept;
  ~VelocityTracker();

  /// Pass every motion, in the order received. It keeps no reference, and allocates only when more
  /// things move at once than ever before.
  void Add(const MotionBatch& motion);

  /// In the window's pixels a second. The window's own movement is no part of it.
  Point PointerVelocity(DeviceId device, Source source, PointerId pointer, Timestamp now) const;

  /// The velocity of a scroll axis, or of a relative axis as for a captured mouse: in that axis's
  /// units a second, with its sign. Zero for an axis that reports a state. A slowly turned wheel
  /// may pause for up to 150 ms, and not just 40 ms, before it counts as at rest.
  float AxisVelocity(DeviceId device, Source source, Axis axis, Timestamp now) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
