#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "consumer/ticks/player_pad.h"

namespace inputwire::internal {

// Which gamepad is which player's.
class Players {
 public:
  explicit Players(TickBuilder& ticks);

  void OnDevice(const DeviceEvent& event, Timestamp time);

  // Gives the gamepad a slot if it has none. Null if all are taken.
  PlayerPad* PadOf(DeviceId device, Timestamp time);

  // Null if the gamepad has no slot.
  PlayerPad* Find(DeviceId device);

  // By player, as far as there have been any.
  std::span<PlayerPad> all() { return pads_; }

 private:
  PlayerPad* ChooseSlot(DeviceId device, const DeviceInfo* info);

  TickBuilder& ticks_;
  std::vector<PlayerPad> pads_;
  std::set<DeviceIdentity> seen_;
  std::map<DeviceId, DeviceInfo> listed_;  // Those with no slot too.
};

}  // namespace inputwire::internal
