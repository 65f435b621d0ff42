#include "consumer/ticks/players.h"

#include <algorithm>

namespace inputwire::internal {
namespace {

// As many devices as a dispatcher lists.
constexpr std::size_t kMaxListedPads = 256;

bool IsSameModel(const DeviceInfo& a, const DeviceInfo& b) {
  return a.vendor == b.vendor && a.product == b.product && a.name == b.name;
}

}  // namespace

Players::Players(TickBuilder& ticks) : ticks_(ticks) { pads_.reserve(kMaxPlayers); }

void Players::OnDevice(const DeviceEvent& event, Timestamp time) {
  listed_.erase(event.device);
  if (event.present && std::ranges::count(event.info.sources, Source::kGamepad) != 0) {
    if (listed_.size() < kMaxListedPads) listed_[event.device] = event.info;
    if (PlayerPad* pad = PadOf(event.device, time)) pad->Describe(event.info);
  } else if (PlayerPad* pad = Find(event.device); pad != nullptr && !event.present) {
    pad->Disconnect(time);
  }
}

PlayerPad* Players::Find(DeviceId device) {
  const auto found = std::ranges::find_if(
      pads_, [&](const PlayerPad& pad) { return pad.connected() && pad.device() == device; });
  return found != pads_.end() ? &*found : nullptr;
}

PlayerPad* Players::PadOf(DeviceId device, Timestamp time) {
  if (PlayerPad* pad = Find(device)) return pad;
  const auto listed = listed_.find(device);
  const DeviceInfo* info = listed != listed_.end() ? &listed->second : nullptr;
  PlayerPad* pad = ChooseSlot(device, info);
  if (pad == nullptr) return nullptr;
  pad->Connect(device, time);
  if (info != nullptr) pad->Describe(*info);
  return pad;
}

PlayerPad* Players::ChooseSlot(DeviceId device, const DeviceInfo* info) {
  const auto first = [&](auto fits) {
    const auto found = std::ranges::find_if(pads_, fits);
    return found != pads_.end() ? &*found : nullptr;
  };
  const DeviceIdentity identity = info != nullptr ? info->identity : DeviceIdentity{};
  const auto is_away = [&](const PlayerPad& pad) { return !pad.connected() && pad.info(); };
  const auto awaits_model = [&](const PlayerPad& pad) {
    return is_away(pad) && info != nullptr && IsSameModel(*pad.info(), *info);
  };
  // A pad's name may change with the way in which it is connected.
  const auto awaits_it = [&](const PlayerPad& pad) {
    if (identity != DeviceIdentity{}) return is_away(pad) && pad.info()->identity == identity;
    return awaits_model(pad) && pad.device() == device;
  };
  if (PlayerPad* own = first(awaits_it)) return own;
  // A pad whose own slot a spare has taken is no spare for the next player.
  if (seen_.size() == kMaxListedPads) seen_.clear();
  const bool is_new = identity == DeviceIdentity{} || seen_.insert(identity).second;
  if (PlayerPad* alike = is_new ? first(awaits_model) : nullptr) return alike;
  if (pads_.size() < kMaxPlayers) {
    return &pads_.emplace_back(static_cast<Player>(pads_.size()), ticks_);
  }
  if (PlayerPad* away = first([](const PlayerPad& pad) { return !pad.connected(); })) return away;
  // No host says when a pad that it never listed has gone, as an injector's own device does.
  return first([](const PlayerPad& pad) { return !pad.info() && pad.is_at_rest(); });
}

}  // namespace inputwire::internal
