#include "consumer/resampling/trail.h"

#include <algorithm>
#include <utility>

namespace inputwire::internal {
namespace {

// Pixels a millisecond. No hand is faster: the device has jumped, or taken one finger for another.
constexpr float kMaxSpeed = 20;
// Even reports with one timestamp may have been measured this many milliseconds apart.
constexpr float kLeastWait = 4;

}  // namespace

bool Trail::Add(const Fix& fix) {
  const Fix& newest = steps_[newest_];
  const Duration wait = fix.time - newest.time;
  const float reach = kMaxSpeed * std::max(Milliseconds(wait), kLeastWait);
  if (size_ == 0 || fix.time < last_report_ || wait > kGap ||
      std::norm(fix.position - newest.position) > reach * reach) {
    Restart(fix);
    return false;
  }
  Extend(fix);
  return true;
}

void Trail::Restart(const Fix& fix) {
  size_ = 1;
  steps_[newest_] = {fix};
  step_began_ = last_report_ = fix.time;
  reports_ = 0;
}

void Trail::Extend(const Fix& fix, float moves) {
  const Fix before = steps_[newest_];
  // Fingers that are sent one by one with one timestamp are one report.
  if (std::exchange(last_report_, fix.time) < fix.time) ++reports_;
  if (fix.position == before.position) return;
  const Duration wait = fix.time - before.time;
  if (fix.time - step_began_ >= kStepSpan && wait > Duration::zero()) {
    newest_ = (newest_ + kCapacity - 1) % kCapacity;
    size_ = std::min(size_ + 1, kCapacity);
    steps_[newest_] = {};
    step_began_ = fix.time;
  }
  Step& step = steps_[newest_];
  step.time = fix.time;
  step.position = fix.position;
  step.longest_wait = std::max(step.longest_wait, Milliseconds(wait));
  step.repeats += std::max(std::exchange(reports_, 0.F) - 1, 0.F);
  step.moves += moves;
}

Fix Trail::At(Timestamp time) const {
  if (time >= (*this)[0].time) return (*this)[0];
  for (std::size_t age = 1; age < size_; ++age) {
    if ((*this)[age].time <= time) return {time, Between((*this)[age], (*this)[age - 1], time)};
  }
  return (*this)[size_ - 1];
}

}  // namespace inputwire::internal
