#pragma once

#include <memory>

#include "inputwire/live_device.h"
#include "inputwire/vibrator_service.h"
#include "integrations/wayland/compositor/compositor.h"

namespace inputwire::compositor {

// wlroots has no gamepads, so these come from evdev.
class Gamepads final : private EventSink {
 public:
  explicit Gamepads(Compositor& compositor)
      : dispatcher_(compositor.dispatcher()),
        pacer_(compositor.pacer()),
        vibration_(VibrationOf(compositor.host())) {}
  absl::Status Open();

 private:
  // A gamepad's node may have keys and buttons that wlroots reads too, and these keep those out.
  SendResult SendKey(const KeyEvent& event) override;
  SendResult SendMotion(const MotionEvent& event) override;
  void AddDevice(DeviceId device, const DeviceInfo& info) override {
    dispatcher_.AddDevice(device, info);
  }
  void RemoveDevice(DeviceId device) override { dispatcher_.RemoveDevice(device); }
  void ResetDevice(DeviceId device) override { dispatcher_.ResetDevice(device); }

  Dispatcher& dispatcher_;
  Pacer& pacer_;
  VibratorService& vibration_;
  std::unique_ptr<DeviceWatcher> watcher_;
};

}  // namespace inputwire::compositor
