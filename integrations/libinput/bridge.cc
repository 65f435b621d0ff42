#include "integrations/libinput/bridge.h"

#include <map>
#include <memory>

#include "integrations/libinput/device.h"

namespace inputwire {
namespace from_libinput {
namespace {

absl::Status Check(const DisplayArea& to) {
  const auto within = [](float value, float least) { return value >= least && value <= 1e6F; };
  if (!within(to.area.x, -1e6F) || !within(to.area.y, -1e6F) || !within(to.area.width, 1) ||
      !within(to.area.height, 1)) {
    return absl::InvalidArgumentError("the area is empty, or not numbers within 1,000,000");
  }
  if (to.display < kFocusedDisplay) return absl::InvalidArgumentError("the display is negative");
  return absl::OkStatus();
}

class Bridge final : public CancellingBridge {
 public:
  Bridge(EventSink& sink, const LibinputOptions& options)
      : sink_(sink), options_(options), next_id_(static_cast<std::int32_t>(options.first_device)) {}

  bool Send(libinput_event* event) override { return Handle(event, For::kClients); }
  void Withhold(libinput_event* event) override { Handle(event, For::kHost); }

  void Cancel(libinput_device* device) override {
    if (const auto found = devices_.find(device); found != devices_.end()) found->second.Reset();
  }

  std::optional<DeviceId> IdOf(libinput_device* device) const override {
    const auto found = devices_.find(device);
    return found != devices_.end() ? std::optional(found->second.id()) : std::nullopt;
  }

  absl::Status MapDevice(DeviceId device, const DisplayArea& to) override {
    if (absl::Status status = Check(to); !status.ok()) return status;
    for (auto& entry : devices_) {
      if (entry.second.id() != device) continue;
      entry.second.Map(to);
      return absl::OkStatus();
    }
    return absl::NotFoundError("no device of libinput's has that id");
  }

 private:
  bool Handle(libinput_event* event, For whom) {
    // The policy hears of it only when this ends, and so cannot find a device half changed.
    const EventSink::Batch batch(sink_);
    libinput_device* device = libinput_event_get_device(event);
    const libinput_event_type type = libinput_event_get_type(event);
    if (type == LIBINPUT_EVENT_DEVICE_REMOVED) {
      Remove(device);
      return true;
    }
    Device& known = FindOrAdd(device);
    return type == LIBINPUT_EVENT_DEVICE_ADDED || known.Handle(event, whom);
  }

  // A bridge that is younger than its context meets devices by their input.
  Device& FindOrAdd(libinput_device* device) {
    const DeviceId id{next_id_};
    const auto [entry, is_new] = devices_.try_emplace(device, sink_, id, device, options_.display);
    if (is_new) {
      ++next_id_;
      if (options_.on_added) options_.on_added(id, device);
    }
    return entry->second;
  }

  void Remove(libinput_device* device) {
    const std::optional<DeviceId> id = IdOf(device);
    if (!id) return;
    devices_.erase(device);
    if (options_.on_removed) options_.on_removed(*id, device);
  }

  EventSink& sink_;
  const LibinputOptions options_;
  std::int32_t next_id_;
  std::map<libinput_device*, Device> devices_;
};

}  // namespace
}  // namespace from_libinput

absl::StatusOr<std::unique_ptr<LibinputBridge>> LibinputBridge::Create(
    EventSink& sink, const LibinputOptions& options) {
  if (absl::Status status = from_libinput::Check(options.display); !status.ok()) return status;
  if (options.first_device < DeviceId{0} || options.first_device > DeviceId{1 << 30}) {
    return absl::InvalidArgumentError("the first device's id is out of range");
  }
  return std::make_unique<from_libinput::Bridge>(sink, options);
}

}  // namespace inputwire
