#pragma once

#include <map>
#include <memory>

#include "absl/status/statusor.h"
#include "dispatcher/dispatcher_core.h"
#include "inputwire/virtual_devices.h"

namespace inputwire::internal {

// One injector's gamepads. Callers name them by number and never by device id, so that they have no
// way to name anyone else's. Call it within a turn, and empty it before it is destroyed.
class InjectedPads final : private EventSink {
 public:
  // The pads share the injector's record, and so its confinement and its waits.
  InjectedPads(DispatcherCore& core, std::shared_ptr<InjectedDevice> record)
      : core_(core), record_(std::move(record)) {}

  absl::StatusOr<DeviceId> Plug(int number, DisplayId display);
  absl::Status Unplug(int number);
  void UnplugAll();
  absl::StatusOr<SendResult> SetButton(int number, KeyCode button, bool pressed);
  absl::StatusOr<SendResult> SetAxes(int number, const Axes& changed);

 private:
  struct Pad {
    Pad(EventSink& sink, const VirtualDeviceOptions& options)
        : device(options.device), controls(sink, options) {}

    DeviceId device;
    VirtualGamepad controls;
  };

  VirtualGamepad* FindForInput(int number);

  SendResult SendKey(const KeyEvent& event) override { return core_.admission.Send(event); }
  SendResult SendMotion(const MotionEvent& event) override { return core_.admission.Send(event); }
  void ResetDevice(DeviceId device) override { core_.admission.Reset({.device = device}); }

  DispatcherCore& core_;
  std::shared_ptr<InjectedDevice> record_;
  std::map<int, Pad> pads_;
};

}  // namespace inputwire::internal
