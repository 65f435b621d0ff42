#include "consumer/ticks/player_pad.h"

#include <linux/input-event-codes.h>

#include <algorithm>
#include <array>

namespace inputwire::internal {
namespace {

struct Direction {
  KeyCode place;
  Axis hat;
  float sign;
  KeyCode alias;  // What a wireless Xbox 360 pad sends for it.
};

constexpr std::array kDirections{
    Direction{KeyCode{BTN_DPAD_LEFT}, Axis::kHatX, -1, KeyCode{BTN_TRIGGER_HAPPY1}},
    Direction{KeyCode{BTN_DPAD_RIGHT}, Axis::kHatX, 1, KeyCode{BTN_TRIGGER_HAPPY2}},
    Direction{KeyCode{BTN_DPAD_UP}, Axis::kHatY, -1, KeyCode{BTN_TRIGGER_HAPPY3}},
    Direction{KeyCode{BTN_DPAD_DOWN}, Axis::kHatY, 1, KeyCode{BTN_TRIGGER_HAPPY4}}};

constexpr float kHatPushed = 0.5F;
constexpr std::uint16_t kMicrosoft = 0x045e;

}  // namespace

PlayerPad::PlayerPad(Player player, TickBuilder& ticks) : player_(player), ticks_(ticks) {
  constexpr std::size_t kUsualHolds = 16;
  held_.reserve(kUsualHolds);
}

void PlayerPad::Connect(DeviceId device, Timestamp time) {
  connected_ = true;
  device_ = device;
  info_.reset();
  has_analogue_triggers_ = false;
  ForgetCancel();
  sensor_time_ = InOrder(time);
  ticks_.Add({sensor_time_, PlugChange{player_, device_, true}});
}

void PlayerPad::Disconnect(Timestamp time) {
  Rest(time);
  connected_ = false;
  ticks_.Add({InOrder(std::max(time, sensor_time_)), PlugChange{player_, device_, false}});
}

void PlayerPad::Rest(Timestamp time) {
  while (!held_.empty()) Set(Hold(held_.back()), Turn::kCancel, time);
  reported_ = {};
  ShowAxes(time);
}

KeyCode PlayerPad::PlaceOf(KeyCode code) const {
  if (!info_ || !info_->swaps_north_and_west) return code;
  if (code == KeyCode{BTN_NORTH}) return KeyCode{BTN_WEST};
  if (code == KeyCode{BTN_WEST}) return KeyCode{BTN_NORTH};
  // On a joystick, the aliases are its buttons from the seventeenth on.
  if (info_->vendor != kMicrosoft) return code;
  const auto* direction = std::ranges::find(kDirections, code, &Direction::alias);
  return direction != kDirections.end() ? direction->place : code;
}

void PlayerPad::SetButton(KeyCode code, Turn turn, Timestamp time) {
  Set({code, false, PlaceOf(code)}, turn, time);
  ShowAxes(time);
}

void PlayerPad::SetAxes(const Axes& axes, EventFlags flags, Timestamp time) {
  const PadAxes before =
      std::exchange(reported_, {{axes.Get(Axis::kLeftStickX), axes.Get(Axis::kLeftStickY)},
                                {axes.Get(Axis::kRightStickX), axes.Get(Axis::kRightStickY)},
                                std::clamp(axes.Get(Axis::kLeftTrigger), 0.F, 1.F),
                                std::clamp(axes.Get(Axis::kRightTrigger), 0.F, 1.F)});
  // Every move has the hat. If a stick's move brings back what was cancelled, it was never let go.
  const HatCancel cancel = std::exchange(hat_cancel_, {.axes = before});
  for (std::size_t i = 0; i < kDirections.size(); ++i) {
    const auto& [place, hat, sign, alias] = kDirections[i];
    hat_cancel_.directions[i] = flags.Has(EventFlag::kCanceled) && IsDown(place);
    const bool was_held =
        flags.Has(EventFlag::kRestated) || (cancel.directions[i] && cancel.axes != reported_);
    const Turn push = was_held ? Turn::kFoundHeld : Turn::kPress;
    Set({place, true, place}, axes.Get(hat) * sign > kHatPushed ? push : EndingOf(flags), time);
  }
  has_analogue_triggers_ |= reported_.left_trigger > 0 || reported_.right_trigger > 0;
  ShowAxes(time);
}

void PlayerPad::Sense(const SensorEvent& sample, Timestamp time) {
  const float seconds = std::chrono::duration<float>(sample.span).count();
  const auto [x, y, z] = sample.angular_velocity;
  sensor_time_ = std::max(sensor_time_, time);
  ticks_.Add({sensor_time_,
              SensorChange{player_, {x * seconds, y * seconds, z * seconds}, sample.acceleration}});
}

// A hold ends in the place where it began, even if the pad has been described anew since.
void PlayerPad::Set(const Hold& hold, Turn turn, Timestamp time) {
  const auto known = std::ranges::find_if(held_, [&](const Hold& each) {
    return each.code == hold.code && each.by_hat == hold.by_hat;
  });
  if ((known != held_.end()) == GoesDown(turn)) return;
  const KeyCode place = GoesDown(turn) ? hold.place : known->place;
  const bool was_down = IsDown(place);
  if (GoesDown(turn)) {
    held_.push_back(hold);
  } else {
    held_.erase(known);
  }
  if (IsDown(place) != was_down) ticks_.Add({InOrder(time), ButtonChange{place, turn, player_}});
}

bool PlayerPad::IsDown(KeyCode place) const {
  return std::ranges::find(held_, place, &Hold::place) != held_.end();
}

void PlayerPad::ShowAxes(Timestamp time) {
  PadAxes axes = reported_;
  if (!has_analogue_triggers_) {
    axes.left_trigger = IsDown(KeyCode{BTN_TL2}) ? 1 : 0;
    axes.right_trigger = IsDown(KeyCode{BTN_TR2}) ? 1 : 0;
  }
  if (std::exchange(shown_, axes) != axes) ticks_.Add({InOrder(time), AxesChange{player_, axes}});
}

}  // namespace inputwire::internal
