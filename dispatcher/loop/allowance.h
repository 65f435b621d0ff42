#pragma once

#include <algorithm>
#include <cstdint>

#include "inputwire/clock.h"

namespace inputwire::internal {

// A token bucket: `burst` at once, and then one for each `interval`.
class Allowance {
 public:
  Allowance(std::int64_t burst, Duration interval)
      : burst_(burst), interval_(interval), balance_(burst) {}

  // A grant that is not for time passed. The balance stays within `cap`.
  void Earn(std::int64_t amount, std::int64_t cap) {
    balance_ = std::min(balance_, cap - amount) + amount;
  }

  // Takes one, into debt if need be. Returns whether there was one to take.
  bool Spend(Timestamp now) {
    Refill(now);
    if (balance_ > -burst_) --balance_;
    return balance_ >= 0;
  }

  // Takes one only if there is one.
  bool TrySpend(Timestamp now) {
    Refill(now);
    return balance_ > 0 && Spend(now);
  }

  // How long it takes to pay off the debt.
  Duration debt() const { return balance_ < 0 ? -balance_ * interval_ : Duration::zero(); }

  void Refill(Timestamp now) {
    const std::int64_t earned = (now - refilled_) / interval_;
    refilled_ += earned * interval_;
    if (balance_ < burst_) Earn(earned, burst_);
  }

 private:
  std::int64_t burst_;
  Duration interval_;
  std::int64_t balance_;
  Timestamp refilled_;
};

}  // namespace inputwire::internal
