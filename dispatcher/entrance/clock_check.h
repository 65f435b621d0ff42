#pragma once

#include <bitset>

#include "dispatcher/loop/context.h"

namespace inputwire::internal {

// Notices a host that stamps its events from the wrong clock, and says so once for each cause.
class ClockCheck {
 public:
  explicit ClockCheck(Context& context) : context_(context) {}

  // The time to give an event that the host stamped with `time`. It is never far in the future,
  // where it would hold up the events behind it.
  Timestamp Admit(Timestamp time, DeviceId device) {
    if (time == Timestamp()) return context_.now();
    const bool plausible = time - context_.now() <= kMaxLead && !context_.IsStale(time);
    return plausible ? time : Examine(time, device);
  }

 private:
  // Enough for a test rig that sends a whole swipe at once, each step with the time that it is due.
  static constexpr Duration kMaxLead = std::chrono::seconds(2);

  Timestamp Examine(Timestamp time, DeviceId device);

  Context& context_;
  std::bitset<8> reported_;
};

}  // namespace inputwire::internal
