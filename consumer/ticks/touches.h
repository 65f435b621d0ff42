#pragma once

#include <vector>

#include "consumer/ticks/tick_builder.h"
#include "inputwire/motion_batch.h"
#include "transport/events/motion.h"

namespace inputwire::internal {

// Makes the contacts of touchscreens and pens into fingers, each with a number of its own.
class Touches {
 public:
  explicit Touches(TickBuilder& ticks) : ticks_(ticks) { down_.reserve(kMaxPointers); }

  void Add(const MotionEvent& motion, std::span<const Pointer> pointers, Timestamp time);
  void CancelAll(Timestamp time);

 private:
  struct Touch {
    StreamId stream;
    PointerId pointer;
    FingerChange last;
    Timestamp time;
  };

  void Tell(Touch& touch, std::optional<Turn> turn, Timestamp time);
  template <typename Predicate>
  void End(Predicate ends, Turn turn, Timestamp time);

  TickBuilder& ticks_;
  std::vector<Touch> down_;
  std::uint32_t last_id_ = 0;
};

}  // namespace inputwire::internal
