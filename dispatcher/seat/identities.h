#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "inputwire/extra_events.h"

namespace inputwire::internal {

// The numbers that clients get in place of the host's identities, which may be hardware addresses.
// They only count up, since even a hash of an address could be undone by trying every address.
class Identities {
 public:
  // Devices that are there at once get different numbers, even if they claim one identity.
  DeviceIdentity Assign(DeviceId device, DeviceIdentity hosts) {
    const auto has_it = [&](const Entry& entry) {
      return entry.hosts == hosts && entry.holder == device;
    };
    const auto is_free = [&](const Entry& entry) { return entry.hosts == hosts && !entry.holder; };
    auto entry = std::ranges::find_if(entries_, has_it);
    if (entry != entries_.end()) return entry->clients;
    Release(device);
    if (hosts == DeviceIdentity{}) return {};
    entry = std::ranges::find_if(entries_, is_free);
    if (entry == entries_.end()) entry = Add(hosts);
    entry->holder = device;
    return entry->clients;
  }

  void Release(DeviceId device) {
    const auto entry = std::ranges::find(entries_, device, &Entry::holder);
    if (entry != entries_.end()) entry->holder.reset();
  }

 private:
  // More than can be listed at once.
  static constexpr std::size_t kMaxEntries = 1024;

  struct Entry {
    DeviceIdentity hosts;
    DeviceIdentity clients;
    std::optional<DeviceId> holder{};
  };

  std::vector<Entry>::iterator Add(DeviceIdentity hosts) {
    if (entries_.size() == kMaxEntries) {
      entries_.erase(
          std::ranges::find_if(entries_, [](const Entry& entry) { return !entry.holder; }));
    }
    return entries_.insert(entries_.end(), {hosts, DeviceIdentity{++last_}});
  }

  std::vector<Entry> entries_;  // Oldest first.
  std::uint64_t last_ = 0;
};

}  // namespace inputwire::internal
