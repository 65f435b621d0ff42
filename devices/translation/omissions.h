#pragma once

#include <bitset>
#include <string>

#include "devices/translation/kind.h"

namespace inputwire::internal {

// Names what a device reports and no event carries, each thing once.
class Omissions {
 public:
  void SetSurface(const Description& device, Surface surface);

  // Learns how the switches stand.
  void Seed(Frame frame);

  // A button that reaches nobody was pressed.
  void AddButton(unsigned code);

  // `changed` is the axes that the frame moved, less those that a gamepad carries. The result is a
  // warning, or empty.
  std::string Check(Frame frame, const AxisSet& changed);

 private:
  template <std::size_t kCount>
  void Add(unsigned type, unsigned code, std::bitset<kCount>& told);

  Surface surface_ = Surface::kNone;
  AxisSet carried_axes_;
  std::bitset<KEY_CNT> lost_buttons_;
  AxisSet told_axes_;
  std::bitset<REL_CNT> told_dials_;
  std::bitset<32> told_switches_;
  std::bitset<KEY_CNT> told_buttons_;
  std::bitset<32> known_switches_;
  std::bitset<32> switches_;
  std::string names_;
};

}  // namespace inputwire::internal
