#include "integrations/sdl/client/virtual_controller.h"

#include <tuple>

namespace inputwire::sdl {
namespace {

// A pad's first press often comes with the news of it, before the game can have opened it. A game
// that takes longer than this gets only the present state.
constexpr Duration kTimeToOpen = std::chrono::seconds(1);
constexpr std::size_t kMaxUnshown = 1024;

bool LooksLike(const DeviceInfo& shown, const DeviceInfo& info) {
  const auto looks = [](const DeviceInfo& pad) {
    return std::tie(pad.name, pad.vendor, pad.product, pad.sdl_mapping);
  };
  return looks(shown) == looks(info) && (shown.has_sensors || !info.has_sensors);
}

}  // namespace

void VirtualController::Describe(DeviceInfo info) {
  info.has_sensors &= SDL_MAJOR_VERSION > 2;
  if (joystick_ && info_ && LooksLike(*info_, info)) {
    info.has_sensors = info_->has_sensors;
  } else if (joystick_) {
    joystick_.reset();
    on_rumble_({0, 0});
  }
  info_ = std::move(info);
}

void VirtualController::Attach(JoystickLayout layout) {
  attached_at_ = clock_.Now();
  joystick_.emplace(info_.value_or(DeviceInfo()), std::move(layout), on_rumble_);
}

void VirtualController::SetButton(KeyCode code, bool pressed) {
  const auto place = static_cast<std::size_t>(code);
  if (place >= state_.keys.size() || state_.keys[place] == pressed) return;
  state_.keys[place] = pressed;
  OnChanged();
}

void VirtualController::SetAxes(const Axes& axes, bool restated) {
  state_.axes = axes;
  for (const Axis hat : {Axis::kHatX, Axis::kHatY}) {
    const bool is_found = restated || axes.Get(hat) == found_hat_.Get(hat);
    found_hat_.Set(hat, is_found ? axes.Get(hat) : 0);
    if (is_found) state_.axes.Set(hat, 0);
  }
  state_.has_analogue_triggers |=
      axes.Get(Axis::kLeftTrigger) > 0 || axes.Get(Axis::kRightTrigger) > 0;
  OnChanged();
}

void VirtualController::Sense(const SensorEvent& sample) {
  if (joystick_) joystick_->Show(sample);
}

void VirtualController::Rest() {
  state_.keys.reset();
  SetAxes({}, false);
}

void VirtualController::OnChanged() {
  if (unshown_.size() == kMaxUnshown) unshown_.pop_back();
  unshown_.push_back(state_);
  ShowWhatWaits();
}

void VirtualController::CatchUp() {
  if (joystick_ && !joystick_->is_listed()) joystick_.reset();
  if (!joystick_ || !joystick_->is_open()) on_rumble_({0, 0});
  ShowWhatWaits();
}

void VirtualController::ShowWhatWaits() {
  if (!joystick_ || !joystick_->is_open()) return;
  if (joystick_->TakeOpening() && (unshown_.empty() || clock_.Now() - attached_at_ > kTimeToOpen)) {
    unshown_ = {state_};
  }
  const bool swaps = info_ && info_->swaps_north_and_west;
  for (PadState& pad : std::exchange(unshown_, {})) {
    if (swaps && pad.keys[BTN_NORTH] != pad.keys[BTN_WEST]) {
      pad.keys.flip(BTN_NORTH).flip(BTN_WEST);
    }
    joystick_->Show(pad);
  }
}

}  // namespace inputwire::sdl
