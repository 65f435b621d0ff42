#pragma once

#include <linux/input-event-codes.h>

#include <cstdint>
#include <utility>

namespace inputwire::internal {

// Finds the evdev frame in which the kernel lets go of a device's keys for it, as the device is
// unplugged, inhibited or put to sleep. Its SYN_REPORT has the value 1, but so has an
// auto-repeat's, and every frame of some programs that write to uinput.
class ForcedReleaseFinder {
 public:
  // Takes each event in turn, and is true for the one that ends such a frame.
  bool Take(unsigned type, unsigned code, std::int32_t value) {
    if (type == EV_KEY)
      (value == 0 ? frame_.releases : value == 1 ? frame_.presses : frame_.repeats) = true;
    if (type == EV_SYN && code == SYN_DROPPED)
      frame_ = {.releases = true};  // It may have been lost.
    if (type != EV_SYN || code != SYN_REPORT) return false;
    const Frame frame = std::exchange(frame_, {});
    if (frame.repeats) return false;
    if (frame.presses) marks_every_frame_ = value == 1;
    return value == 1 && frame.releases && !marks_every_frame_;
  }

 private:
  struct Frame {
    bool releases = false;
    bool presses = false;
    bool repeats = false;
  };

  Frame frame_;
  bool marks_every_frame_ = false;
};

}  // namespace inputwire::internal
