#include "consumer/ticks/touches.h"

#include <algorithm>

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxTouches = 256;

}  // namespace

void Touches::Tell(Touch& touch, std::optional<Turn> turn, Timestamp time) {
  touch.last.turn = turn;
  touch.time = std::max(touch.time, time);
  ticks_.Add({touch.time, touch.last});
}

template <typename Predicate>
void Touches::End(Predicate ends, Turn turn, Timestamp time) {
  for (Touch& touch : down_) {
    if (ends(touch)) Tell(touch, turn, time);
  }
  std::erase_if(down_, ends);
}

void Touches::Add(const MotionEvent& motion, std::span<const Pointer> pointers, Timestamp time) {
  using enum MotionAction;
  const MotionAction action = motion.action;
  const auto is_its = [&](const Touch& touch) { return touch.stream == StreamOf(motion); };
  if (action == kDown) End(is_its, Turn::kCancel, time);
  for (const Pointer& pointer : pointers) {
    const float pressure = pointer.axes.Get(Axis::kPressure);
    const auto touch = std::ranges::find_if(
        down_, [&](const Touch& each) { return is_its(each) && each.pointer == pointer.id; });
    if (touch != down_.end()) {
      const FingerChange was = std::exchange(
          touch->last, {touch->last.id, pointer.tool, {}, pointer.position(), pressure});
      if (was.position != pointer.position() || was.pressure != pressure) Tell(*touch, {}, time);
    } else if ((action == kDown || action == kPointerDown) && down_.size() < kMaxTouches) {
      const FingerChange finger{++last_id_, pointer.tool, {}, pointer.position(), pressure};
      down_.push_back({StreamOf(motion), pointer.id, finger, time});
      Tell(down_.back(), Turn::kPress, time);
    }
  }
  if (action == kUp) End(is_its, EndingOf(motion.flags), time);
  if (action == kCancel) End(is_its, Turn::kCancel, time);
  if (action == kPointerUp) {
    End([&](const Touch& touch) { return is_its(touch) && touch.pointer == motion.action_pointer; },
        EndingOf(motion.flags), time);
  }
}

void Touches::CancelAll(Timestamp time) {
  End([](const Touch& /*touch*/) { return true; }, Turn::kCancel, time);
}

}  // namespace inputwire::internal
