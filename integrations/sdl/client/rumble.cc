#include "integrations/sdl/client/rumble.h"

#include <algorithm>
#include <utility>

namespace inputwire::sdl {

void Rumble::SetHasMotor(DeviceId device, bool has_motor) {
  if (std::exchange(devices_[device].has_motor, has_motor) == has_motor) return;
  // It changes where pads with no motor go, too.
  must_cancel_ |= uses_built_in_;
  Renew();
}

void Rumble::Remove(DeviceId device) {
  Set(device, {0, 0});
  SetHasMotor(device, false);
  devices_.erase(device);
}

bool Rumble::Set(DeviceId device, Amplitude level) {
  Device& known = devices_[device];
  if (level != Amplitude{0, 0}) {
    known.level = level;
    known.sent = false;
    return true;
  }
  if (!std::exchange(known.level, std::nullopt)) return false;
  must_cancel_ |= !known.has_motor && uses_built_in_;
  if (known.has_motor && std::ranges::count(stopped_, device) == 0) stopped_.push_back(device);
  return true;
}

void Rumble::Renew() {
  for (auto& [id, device] : devices_) device.sent = false;
}

void Rumble::NoteInput(bool canceled) {
  if (std::exchange(in_background_, canceled) && !canceled) Renew();
}

void Rumble::Send(Vibrator& vibrator, Timestamp now) {
  if (std::exchange(must_cancel_, false)) {
    vibrator.Cancel();
    uses_built_in_ = false;
    Renew();
  }
  for (const DeviceId device : std::exchange(stopped_, {})) {
    vibrator.CancelDevice(device);
    Renew();  // An older host has stopped them all.
  }
  for (auto& [id, device] : devices_) {
    if (!device.level || (device.sent && now - device.sent_at < kRenewal)) continue;
    device.sent = true;
    device.sent_at = now;
    // A pad with no motor gets the host's own, as on a handheld, but never another player's.
    const auto has_motor = [](const auto& entry) { return entry.second.has_motor; };
    if (!device.has_motor && std::ranges::any_of(devices_, has_motor)) continue;
    uses_built_in_ |= !device.has_motor;
    request_.amplitude = *device.level;
    request_.device = device.has_motor ? std::optional(id) : std::nullopt;
    vibrator.Play(request_, [this, pad = id](VibrationResult result) { OnAnswer(pad, result); });
  }
}

void Rumble::OnAnswer(DeviceId device, VibrationResult result) {
  in_background_ |= result == VibrationResult::kNotPermitted;
  const auto found = devices_.find(device);
  if (found != devices_.end() && result == VibrationResult::kTooManyRequests) {
    found->second.sent = false;
  }
}

}  // namespace inputwire::sdl
