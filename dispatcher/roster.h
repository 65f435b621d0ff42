#pragma once

#include <map>
#include <memory>
#include <string>

#include "dispatcher/delivery/connection_set.h"
#include "dispatcher/routing/owners.h"
#include "dispatcher/seat/identities.h"

namespace inputwire::internal {

// What the seat is made of, as the clients that ask are told: its devices and its keymap.
class Roster {
 public:
  Roster(Context& context, const ConnectionSet& connections, const Owners& owners)
      : context_(context), connections_(connections), owners_(owners) {}

  void AddDevice(DeviceId device, const DeviceInfo& info);
  void RemoveDevice(DeviceId device);
  void SetHasMotor(DeviceId device, bool has_motor);
  absl::Status SetKeymap(std::string keymap);

  // A tied device is there for its window's client alone, so a change of tie calls for this.
  void TellEveryone(DeviceId device) const;
  void TellEverything(Connection& connection) const;

 private:
  void Tell(Connection& connection, DeviceId device) const;

  Context& context_;
  const ConnectionSet& connections_;
  const Owners& owners_;
  std::map<DeviceId, DeviceInfo> devices_;
  Identities identities_;
  std::vector<DeviceId> with_motors_;
  std::shared_ptr<const std::string> keymap_;
};

}  // namespace inputwire::internal
