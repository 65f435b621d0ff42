#pragma once

#include <optional>
#include <vector>

#include "consumer/ticks/players.h"
#include "consumer/ticks/tick_builder.h"
#include "consumer/ticks/touches.h"
#include "inputwire/input_event.h"

namespace inputwire::internal {

// Says what each event changes, and when. Whatever a host sends, each press that it passes on gets
// one end, which is timed no earlier.
class Interpreter {
 public:
  explicit Interpreter(TickBuilder& ticks);

  void Add(const InputEvent& event, Timestamp read_time);

  // For the channel's end.
  void CancelAll(Timestamp read_time);

  // As things stand after all that has been added.
  LatestInput Latest(float dead_zone);

 private:
  struct Hold {
    DeviceId device;
    KeyCode code;
    Timestamp since;
    bool ends_with_focus;
  };

  void On(const KeyEvent& key);
  void On(const MotionBatch& motion);
  void On(const TextEvent& text) { ticks_.AddText(TimeFor(text.time), text.text); }
  void On(const SensorEvent& sample);
  void On(const FocusEvent& focus);
  void On(const CaptureEvent& capture);
  void On(const GamepadFocusEvent& focus);
  void On(const DeviceEvent& device) { players_.OnDevice(device, TimeFor(device.time)); }
  void On(const DroppedEvent& loss);

  void MoveMouse(const MotionBatch& motion);
  void SetButton(const HeldKey& key, Turn turn, Timestamp time, bool ends_with_focus = false);
  void Cancel(Hold hold, Timestamp time);
  void SetWindow(Timestamp time);
  Timestamp TimeFor(Timestamp event_time) const;

  TickBuilder& ticks_;
  Players players_{ticks_};
  Touches touches_{ticks_};
  std::vector<Hold> held_;  // But for gamepads' buttons.
  Delta total_motion_;
  Timestamp read_time_;
  bool focused_ = false;
  bool captured_ = false;
  std::optional<bool> has_gamepads_;
  WindowChange window_;
  Timestamp window_time_;
};

}  // namespace inputwire::internal
