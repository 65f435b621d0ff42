#pragma once

#include <chrono>
#include <numeric>

#include "inputwire/clock.h"
#include "inputwire/vibration.h"

namespace inputwire::internal {

// A checked vibration, laid out in time from `start`.
class VibrationPattern {
 public:
  struct Step {
    bool on;
    Timestamp end;
  };

  VibrationPattern(const Vibration& vibration, Timestamp start)
      : repeat_(vibration.repeat), start_(start) {
    steps_.assign(vibration.pattern);
    first_end_ = start + std::accumulate(steps_.begin(), steps_.end(), Duration());
  }

  Timestamp end() const { return repeat_ ? kNever : first_end_; }

  // `now` is before end().
  Step At(Timestamp now) const {
    std::size_t index = 0;
    Timestamp time = start_;
    if (now >= first_end_) {
      index = static_cast<std::size_t>(*repeat_);
      const Duration lap = std::accumulate(steps_.begin() + *repeat_, steps_.end(), Duration());
      time = now - (now - first_end_) % lap;
    }
    for (time += steps_[index]; time <= now; time += steps_[index]) ++index;
    return {index % 2 == 1, time};
  }

 private:
  InlineVector<std::chrono::milliseconds, kMaxPatternSteps> steps_;
  std::optional<int> repeat_;
  Timestamp start_;
  Timestamp first_end_;
};

}  // namespace inputwire::internal
