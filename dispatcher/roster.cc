#include "dispatcher/roster.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxDevices = 256;

}  // namespace

void Roster::AddDevice(DeviceId device, const DeviceInfo& info) {
  DeviceEvent event{.info = info};
  event.info.name = std::string(Utf8Prefix(SafeText(info.name), wire::kMaxName));
  Problem problem = Validate(event);
  if (device < DeviceId{0}) problem = "its id is negative";
  if (devices_.size() == kMaxDevices && !devices_.contains(device))
    problem = "256 are listed already";
  if (problem != nullptr) {
    return context_.Diagnose(Culprit::kHost, absl::StrCat("device ", static_cast<int>(device),
                                                          " is not listed: ", problem));
  }
  event.info.identity = identities_.Assign(device, info.identity);
  devices_[device] = std::move(event.info);
  TellEveryone(device);
}

void Roster::RemoveDevice(DeviceId device) {
  identities_.Release(device);
  if (devices_.erase(device) != 0) TellEveryone(device);
}

void Roster::AddInjected(DeviceId device, DeviceInfo info, std::optional<OwnerId> owner) {
  injected_[device] = {std::move(info), owner};
  TellEveryone(device);
}

void Roster::RemoveInjected(DeviceId device) {
  injected_.erase(device);
  TellEveryone(device);
}

void Roster::TellOfConfined() const {
  for (const auto& [device, injected] : injected_) {
    if (injected.owner) TellEveryone(device);
  }
}

void Roster::SetHasMotor(DeviceId device, bool has_motor) {
  std::erase(with_motors_, device);
  if (has_motor) with_motors_.push_back(device);
  TellEveryone(device);
}

absl::Status Roster::SetKeymap(std::string keymap) {
  if (keymap.empty() || keymap.size() > kMaxKeymap || keymap.find('\0') != std::string::npos) {
    return absl::InvalidArgumentError("the keymap is empty, is over 1 MiB, or holds a zero byte");
  }
  if (keymap_ && *keymap_ == keymap) return absl::OkStatus();
  keymap_ = std::make_shared<const std::string>(std::move(keymap));
  for (const std::unique_ptr<Connection>& connection : connections_.all()) {
    connection->SendKeymap(keymap_);
  }
  return absl::OkStatus();
}

void Roster::TellEveryone(DeviceId device) const {
  for (const std::unique_ptr<Connection>& connection : connections_.all())
    Tell(*connection, device);
}

void Roster::TellEverything(Connection& connection) const {
  if (keymap_) connection.SendKeymap(keymap_);
  for (const auto& entry : devices_) Tell(connection, entry.first);
  for (const auto& entry : injected_) Tell(connection, entry.first);
}

const DeviceInfo* Roster::FindFor(Token channel, DeviceId device) const {
  if (const auto found = injected_.find(device); found != injected_.end()) {
    const auto& [info, owner] = found->second;
    return !owner || owners_.HasWindowOf(channel, *owner) ? &info : nullptr;
  }
  const auto found = devices_.find(device);
  const Token tie = owners_.TieOf(device);
  if (found == devices_.end() || (tie && connections_.ChannelOf(tie) != channel)) return nullptr;
  return &found->second;
}

void Roster::Tell(Connection& connection, DeviceId device) const {
  const DeviceInfo* found = FindFor(connection.token(), device);
  if (found == nullptr) return connection.SendDevice(device, nullptr);
  DeviceInfo info = *found;
  info.has_rumble |= std::count(with_motors_.begin(), with_motors_.end(), device) != 0;
  connection.SendDevice(device, &info);
}

}  // namespace inputwire::internal
