#pragma once

#include <map>
#include <vector>

#include "inputwire/events.h"
#include "inputwire/token.h"

namespace inputwire::internal {

// The devices whose input goes to one window, wherever the focus and the cursor are.
class Ties {
 public:
  // Empty if the device is not tied.
  Token Of(DeviceId device) const {
    if (windows_.empty()) return {};
    const auto found = windows_.find(device);
    return found != windows_.end() ? found->second : Token();
  }

  void Set(DeviceId device, Token window) {
    windows_.erase(device);
    if (window) windows_[device] = window;
  }

  std::vector<DeviceId> TiedTo(Token window) const {
    std::vector<DeviceId> devices;
    for (const auto& [device, token] : windows_) {
      if (token == window) devices.push_back(device);
    }
    return devices;
  }

 private:
  std::map<DeviceId, Token> windows_;
};

}  // namespace inputwire::internal
