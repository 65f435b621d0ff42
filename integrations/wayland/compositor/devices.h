#pragma once

#include <memory>

#include "inputwire/live_device.h"
#include "inputwire/vibrator_service.h"
#include "integrations/wayland/compositor/compositor.h"

namespace inputwire::compositor {

// Real devices. wlroots supplies what libinput does, on a console or in another desktop's window.
// It has no gamepads, which come from evdev.
class Devices final : private EventSink {
 public:
  explicit Devices(Compositor& compositor);
  absl::Status OpenGamepads();

 private:
  void Add(wlr_input_device& device);
  void AddKeyboard(wlr_keyboard& keyboard, DeviceId id, Signals& signals);
  void AddMouse(wlr_pointer& mouse, DeviceId id, Signals& signals);
  void AddGestures(wlr_pointer& touchpad, DeviceId id, Signals& signals);
  void AddTouchscreen(wlr_touch& touch, DeviceId id, Signals& signals);
  void AddTablet(wlr_tablet& tablet, DeviceId id, Signals& signals);
  Point OnScreen(double x, double y) const;

  // A gamepad's node may have keys and buttons that wlroots reads too, and these keep those out.
  SendResult SendKey(const KeyEvent& event) override;
  SendResult SendMotion(const MotionEvent& event) override;
  void AddDevice(DeviceId device, const DeviceInfo& info) override {
    dispatcher_.AddDevice(device, info);
  }
  void RemoveDevice(DeviceId device) override { dispatcher_.RemoveDevice(device); }
  void ResetDevice(DeviceId device) override { dispatcher_.ResetDevice(device); }

  Dispatcher& dispatcher_;
  Screen& screen_;
  Pacer& pacer_;
  VibratorService vibration_;
  std::int32_t last_id_;
  std::unique_ptr<DeviceWatcher> gamepads_;
  Signals signals_;
};

}  // namespace inputwire::compositor
