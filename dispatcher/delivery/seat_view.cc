#include "dispatcher/delivery/seat_view.h"

#include <utility>

namespace inputwire::internal {

void SeatView::Seat::Apply(const DeviceEvent& event) {
  if (event.present) {
    devices[event.device] = event.info;
  } else {
    devices.erase(event.device);
  }
}

std::optional<KeymapEvent> SeatView::SetKeymap(const std::shared_ptr<const std::string>& keymap) {
  if (std::exchange(latest_.keymap, keymap) == keymap) return std::nullopt;
  ForgetKeyboard();
  return KeymapEvent{.keymap = keymap};
}

std::optional<DeviceEvent> SeatView::SetDevice(DeviceId device, const DeviceInfo* info) {
  const auto known = latest_.devices.find(device);
  const DeviceInfo* before = known != latest_.devices.end() ? &known->second : nullptr;
  if (before == nullptr ? info == nullptr : info != nullptr && *info == *before)
    return std::nullopt;
  DeviceEvent event{
      .device = device, .present = info != nullptr, .info = info != nullptr ? *info : *before};
  latest_.Apply(event);
  return event;
}

std::optional<KeymapPiece> SeatView::NextPiece(const KeymapEvent& event) const {
  if (keymap_bytes_written_ == event.keymap->size()) return std::nullopt;
  return KeymapPiece{static_cast<std::uint32_t>(keymap_bytes_written_),
                     event.keymap->substr(keymap_bytes_written_, wire::kMaxPiece)};
}

void SeatView::OnWritten(const KeymapEvent& event) {
  keymap_bytes_written_ = 0;
  told_.keymap = event.keymap;
}

void SeatView::OnWritten(const DeviceEvent& event) { told_.Apply(event); }

std::optional<KeymapEvent> SeatView::RestartKeymap() {
  ForgetKeyboard();
  keymap_bytes_written_ = 0;
  if (latest_.keymap == told_.keymap) return std::nullopt;
  return KeymapEvent{.keymap = latest_.keymap};
}

std::vector<DeviceEvent> SeatView::MissedDevices() const {
  std::vector<DeviceEvent> events;
  for (const auto& [device, info] : told_.devices) {
    if (!latest_.devices.contains(device)) events.push_back({.device = device, .info = info});
  }
  for (const auto& [device, info] : latest_.devices) {
    const auto known = told_.devices.find(device);
    if (known != told_.devices.end() && known->second == info) continue;
    events.push_back({.device = device, .present = true, .info = info});
  }
  return events;
}

}  // namespace inputwire::internal
