#include "dispatcher/routing/owners.h"

namespace inputwire::internal {

[[gnu::noinline]] Token Owners::LookUpTie(DeviceId device) const {
  const auto found = ties_.find(device);
  return found != ties_.end() ? found->second : Token();
}

std::vector<DeviceId> Owners::TiedTo(Token window) const {
  std::vector<DeviceId> devices;
  for (const auto& [device, token] : ties_) {
    if (token == window) devices.push_back(device);
  }
  return devices;
}

void Owners::SetTie(DeviceId device, Token window) {
  ties_.erase(device);
  if (window) ties_[device] = window;
}

Owners::Owner Owners::OwnerOf(DeviceId device, Source source, DisplayId display) const {
  const auto claim = [&](Right right, Token claimant) {
    const bool is_there = windows_.FindVisible(claimant) != nullptr;
    return Owner{.right = right, .claimant = claimant, .window = is_there ? claimant : Token()};
  };
  if (const Token tie = TieOf(device)) return claim(Right::kTie, tie);
  if (gamepad_holder_ && source == Source::kGamepad) {
    return claim(Right::kGamepadFocus, gamepad_holder_);
  }
  return {.claimant = {}, .display = display, .window = focus_.Focus(display)};
}

bool Owners::HasWindowOf(Token channel, OwnerId owner) const {
  return std::ranges::any_of(windows_.all(), [&](const Window& window) {
    return window.owner == owner && outlet_.ChannelOf(window.token) == channel;
  });
}

Owners::Standing Owners::StandingOf(Token channel, std::optional<DeviceId> device) const {
  const auto is_its = [&](Token window) { return outlet_.ChannelOf(window) == channel; };
  bool has_input = is_its(gamepad_holder_);
  focus_.ForEachFocus([&](Token window) { has_input |= is_its(window); });
  for (const auto& [tied, window] : ties_) has_input |= is_its(window);
  const Standing least = has_input ? Standing::kOtherInput : Standing::kNone;
  if (const Token tie = device ? TieOf(*device) : Token()) {
    return is_its(tie) ? Standing::kAll : least;
  }
  if (is_its(gamepad_holder_)) return Standing::kAll;
  if (!is_its(focus_.Focus(kFocusedDisplay))) return least;
  return outlet_.ChannelOf(gamepad_holder_) ? Standing::kBuiltInMotor : Standing::kAll;
}

}  // namespace inputwire::internal
