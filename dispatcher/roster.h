#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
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

  // Injectors' gamepads are kept apart, so that they neither replace nor crowd out the host's
  // devices. One with an `owner` is there only for clients that have a window of that owner.
  void AddInjected(DeviceId device, DeviceInfo info, std::optional<OwnerId> owner);
  void RemoveInjected(DeviceId device);
  std::size_t injected_count() const { return injected_.size(); }
  // For when the windows may have changed.
  void TellOfConfined() const;

  // A tied device is there for its window's client alone, so a change of tie calls for this.
  void TellEveryone(DeviceId device) const;
  void TellEverything(Connection& connection) const;

 private:
  struct Injected {
    DeviceInfo info;
    std::optional<OwnerId> owner;
  };

  // Null if the device is not there for that channel.
  const DeviceInfo* FindFor(Token channel, DeviceId device) const;
  void Tell(Connection& connection, DeviceId device) const;

  Context& context_;
  const ConnectionSet& connections_;
  const Owners& owners_;
  std::map<DeviceId, DeviceInfo> devices_;
  std::map<DeviceId, Injected, std::greater<>> injected_;  // Oldest first, as players are seated.
  Identities identities_;
  std::vector<DeviceId> with_motors_;
  std::shared_ptr<const std::string> keymap_;
};

}  // namespace inputwire::internal
