#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "devices/translation/device_state.h"

namespace inputwire::internal {

inline constexpr std::size_t kMaxSlots = 256;

// One finger, in the device's counts.
class Contact {
 public:
  // Never used twice, so a new finger in an old slot is told from the one before. 0 means lifted.
  std::uint64_t serial = 0;
  bool ignored = false;  // It was down before the device was opened.

  bool Has(unsigned code) const { return (known_ >> (code - kFirst) & 1) != 0; }
  std::int32_t Get(unsigned code) const { return values_[code - kFirst]; }
  void Set(unsigned code, std::int32_t value) {
    known_ |= 1U << (code - kFirst);
    values_[code - kFirst] = value;
  }

  static bool Holds(unsigned code) { return code >= kFirst && code <= ABS_MT_TOOL_Y; }

 private:
  static constexpr unsigned kFirst = ABS_MT_TOUCH_MAJOR;

  unsigned known_ = 0;
  std::array<std::int32_t, ABS_MT_TOOL_Y - kFirst + 1> values_{};
};

// Follows the fingers of a multi-touch device from frame to frame. Protocol B reports changes to
// numbered slots; protocol A lists every finger anew, often with nothing to tell them apart.
class ContactTracker {
 public:
  ContactTracker();

  // Learns where the slots stand. The fingers that are down stay unseen until they lift.
  void Seed(Frame frame);

  // From now on a position shows that a finger is down, since no landing will.
  void PresumeLandings() { presumes_landings_ = true; }

  void Apply(Frame frame, const DeviceState& state);

  // Lifts every finger. Positions stay, since the kernel does not repeat one that is unchanged.
  void Reset();

  std::span<const Contact> contacts() const { return contacts_; }

 private:
  void ApplySlots(Frame frame);
  void ApplyPackets(Frame frame, const DeviceState& state);
  void MatchPackets();

  bool uses_packets_ = false;
  bool presumes_landings_ = false;
  std::size_t slot_ = 0;
  std::uint64_t last_serial_ = 0;
  std::vector<Contact> contacts_;
  std::vector<Contact> packets_;
};

}  // namespace inputwire::internal
