#include "integrations/wayland/compositor/gamepads.h"

#include <utility>

namespace inputwire::compositor {

absl::Status Gamepads::Open() {
  constexpr DeviceId kFirstGamepad{1 << 24};
  const auto on_added = [this](LiveDevice& device) {
    vibration_.SetMotor(device.id(), device.motor());
  };
  const auto on_removed = [this](LiveDevice& device) { vibration_.SetMotor(device.id(), nullptr); };
  auto watcher = DeviceWatcher::Create(dispatcher_.looper(), *this,
                                       {.first_device = kFirstGamepad,
                                        .on_added = on_added,
                                        .on_removed = on_removed,
                                        .gamepads_only = true,
                                        .pacer = &pacer_});
  if (watcher.ok()) watcher_ = std::move(*watcher);
  return watcher.status();
}

SendResult Gamepads::SendKey(const KeyEvent& event) {
  return event.source == Source::kGamepad ? dispatcher_.SendKey(event) : SendResult::kNoTarget;
}

SendResult Gamepads::SendMotion(const MotionEvent& event) {
  return event.source == Source::kGamepad ? dispatcher_.SendMotion(event) : SendResult::kNoTarget;
}

}  // namespace inputwire::compositor
