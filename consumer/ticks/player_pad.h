#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "consumer/ticks/tick_builder.h"
#include "inputwire/extra_events.h"

namespace inputwire::internal {

// One player's slot. It makes any gamepad's buttons and axes into the one form that ticks have.
class PlayerPad {
 public:
  PlayerPad(Player player, TickBuilder& ticks);

  void Connect(DeviceId device, Timestamp time);
  void Disconnect(Timestamp time);
  void Describe(const DeviceInfo& description) { info_ = description; }

  void SetButton(KeyCode code, Turn turn, Timestamp time);
  void SetAxes(const Axes& axes, EventFlags flags, Timestamp time);
  void Sense(const SensorEvent& sample, Timestamp time);

  // Cancels what is held, and centres the sticks.
  void Rest(Timestamp time);

  // For when the host restates whatever is held, as it does with the focus.
  void ForgetCancel() { hat_cancel_ = {}; }

  bool connected() const { return connected_; }
  DeviceId device() const { return device_; }
  const std::optional<DeviceInfo>& info() const { return info_; }  // None if it is not listed.
  const PadAxes& axes() const { return shown_; }
  bool is_at_rest() const { return held_.empty() && shown_ == PadAxes(); }

 private:
  // A pad may report a place twice, as with a hat and a button for the same direction.
  struct Hold {
    KeyCode code;
    bool by_hat;
    KeyCode place;
  };

  // What the last move cancelled, and where the other axes had been.
  struct HatCancel {
    std::bitset<4> directions{};
    PadAxes axes{};
  };

  KeyCode PlaceOf(KeyCode code) const;
  void Set(const Hold& hold, Turn turn, Timestamp time);
  bool IsDown(KeyCode place) const;
  void ShowAxes(Timestamp time);
  Timestamp InOrder(Timestamp time) { return time_ = std::max(time_, time); }

  Player player_;
  TickBuilder& ticks_;
  Timestamp time_;
  Timestamp sensor_time_;  // Apart, so that a sample holds back no older press.
  bool connected_ = false;
  DeviceId device_{};
  std::optional<DeviceInfo> info_;
  std::vector<Hold> held_;
  bool has_analogue_triggers_ = false;
  HatCancel hat_cancel_;
  PadAxes reported_;
  PadAxes shown_;
};

}  // namespace inputwire::internal
