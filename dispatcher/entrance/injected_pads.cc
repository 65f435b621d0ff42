#include "dispatcher/entrance/injected_pads.h"

#include "absl/strings/str_cat.h"
#include "inputwire/injector.h"

namespace inputwire::internal {
namespace {

// Of all injectors together. A pushed stick takes one of the 64 streams that the user needs too.
constexpr std::size_t kMaxInjectedPads = 16;

// Ids count down and never repeat, so endless plugging must not wrap them into the host's.
constexpr DeviceId kLowestPadId{-(1 << 30)};

absl::Status NotPluggedIn(int number) {
  return absl::NotFoundError(absl::StrCat("gamepad ", number, " is not plugged in"));
}

}  // namespace

absl::StatusOr<DeviceId> InjectedPads::Plug(int number, DisplayId display) {
  if (number < 1 || number > kMaxInjectedGamepads) {
    return absl::InvalidArgumentError(
        absl::StrCat("a gamepad's number is from 1 to ", kMaxInjectedGamepads));
  }
  if (display < kFocusedDisplay) return absl::InvalidArgumentError("the display is negative");
  if (pads_.contains(number)) {
    return absl::AlreadyExistsError(absl::StrCat("gamepad ", number, " is plugged in already"));
  }
  if (core_.roster.injected_count() == kMaxInjectedPads) {
    return absl::ResourceExhaustedError(
        absl::StrCat("the host has ", kMaxInjectedPads, " injected gamepads already"));
  }
  if (core_.last_injected_device <= kLowestPadId) {
    return absl::ResourceExhaustedError("the host has no device id left for a gamepad");
  }
  const DeviceId device = core_.NextInjectedDevice();
  core_.connections.injected_devices()[device] = record_;
  pads_.try_emplace(number, static_cast<EventSink&>(*this), VirtualDeviceOptions{device, display});
  // With no identity, it is by its name that a game gives a returning pad to the same player.
  core_.roster.AddInjected(
      device, {.name = absl::StrCat("Injected gamepad ", number), .sources = {Source::kGamepad}},
      record_->owner);
  return device;
}

absl::Status InjectedPads::Unplug(int number) {
  const auto found = pads_.find(number);
  if (found == pads_.end()) return NotPluggedIn(number);
  const DeviceId device = found->second.device;
  pads_.erase(found);  // This cancels what it holds, which has to come before it goes.
  core_.roster.RemoveInjected(device);
  core_.connections.injected_devices().erase(device);
  return absl::OkStatus();
}

void InjectedPads::UnplugAll() {
  while (!pads_.empty()) Unplug(pads_.begin()->first).IgnoreError();
}

absl::StatusOr<SendResult> InjectedPads::SetButton(int number, KeyCode button, bool pressed) {
  VirtualGamepad* pad = FindForInput(number);
  if (pad == nullptr) return NotPluggedIn(number);
  return pad->SetButton(button, pressed);
}

absl::StatusOr<SendResult> InjectedPads::SetAxes(int number, const Axes& changed) {
  VirtualGamepad* pad = FindForInput(number);
  if (pad == nullptr) return NotPluggedIn(number);
  return pad->SetAxes(changed);
}

VirtualGamepad* InjectedPads::FindForInput(int number) {
  // Admission would do this in mid-event, and the policy that it calls may unplug the pad.
  core_.router.ReportClicks();
  const auto found = pads_.find(number);
  return found != pads_.end() ? &found->second.controls : nullptr;
}

}  // namespace inputwire::internal
