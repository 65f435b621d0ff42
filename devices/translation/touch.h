#pragma once

#include <cstdint>
#include <vector>

#include "devices/translation/contact_tracker.h"
#include "devices/translation/device_state.h"

namespace inputwire::internal {

// The fingers on a touchscreen or touchpad, and a touchpad's buttons.
class Touch {
 public:
  Touch(const DeviceState& state, Source source);

  void Seed(Frame frame) { tracker_.Seed(frame); }
  void PresumeLandings() { tracker_.PresumeLandings(); }

  // While a pen is near, BTN_TOUCH is the pen's.
  void Apply(Frame frame, bool pen_is_near, const Output& out);
  void Reset();

  // Whether a finger has ever been left out for lack of room.
  bool overflowed() const { return overflowed_; }

 private:
  struct Finger {
    std::uint64_t serial;
    Pointer pointer;
  };

  Pointer ToPointer(const Contact& contact) const;
  Pointer SinglePointer() const;
  bool SingleTouches() const;
  void FindFingers(bool pen_is_near);
  const Finger* Find(std::uint64_t serial) const;
  void SendLifts(const Output& out);
  void SendMove(const Output& out);
  void SendLandings(const Output& out);

  const DeviceState& state_;
  const Source source_;
  ContactTracker tracker_;
  std::vector<Finger> fingers_;         // What the device reports now.
  std::vector<std::uint64_t> ignored_;  // Landed when 16 were down, and stay unseen until lifted.
  InlineVector<std::uint64_t, kMaxPointers> serials_;  // One for each of `pointers_`.
  PointerList pointers_;                               // What the sink takes to be down.
  Pointer last_lifted_;
  Buttons buttons_;
  bool overflowed_ = false;
};

}  // namespace inputwire::internal
