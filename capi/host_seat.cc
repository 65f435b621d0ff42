// The host's cursor, keyboard, devices and injectors.

#include "capi/mice.h"
#include "transport/wire/message.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

namespace {

// For the functions that release 0.1 lacked.
template <typename Body>
auto WithSeat(inputwire_host* host, Body body) {
  UseSeat(host);
  return WithHost(host, body);
}

// Any number from 0 up is. If it is not, the message says so.
bool IsDevice(const inputwire_host* host, int32_t device) {
  return WithHost(host, [&] {
    if (device >= 0 || host->devices.contains(DeviceId{device})) return true;
    return Failure<bool>(Invalid("device is negative, and is no injector's"));
  });
}

// Cancels what the device holds, and forgets it. Callbacks must wait, in a batch.
std::shared_ptr<Device> TakeDevice(inputwire_host& host, DeviceId id) {
  auto node = host.devices.extract(id);
  if (node.empty()) {
    if (id >= DeviceId{0}) host.dispatcher.ResetDevice(id);
    return nullptr;
  }
  Device& device = *node.mapped();
  device.Reset();
  LeaveCursor(host, device);
  return std::move(node.mapped());
}

// Gives the number a fresh device, unless there is nothing to remember of it.
void RenewDevice(inputwire_host& host, DeviceId id, std::optional<DisplayId> display) {
  const EventSink::Batch batch(host.dispatcher);
  const std::shared_ptr<Device> old = TakeDevice(host, id);
  if (!old && id < DeviceId{0}) return;
  auto fresh = std::make_shared<Device>(id, old ? old->sink : host.dispatcher);
  if (old) fresh->injector = old->injector;
  fresh->display = display.value_or(old ? old->display : kFocusedDisplay);
  if (fresh->injector || fresh->display != kFocusedDisplay) host.devices[id] = std::move(fresh);
}

int InjectionResult(const absl::Status& status) {
  const int code = Report(status);
  if (absl::IsDeadlineExceeded(status)) return INPUTWIRE_ERROR_TIMED_OUT;
  return absl::IsDataLoss(status) ? INPUTWIRE_ERROR_LOST : code;
}

}  // namespace

std::shared_ptr<Device> capi::DeviceOf(inputwire_host& host, int32_t device) {
  const DeviceId id{device};
  if (const auto found = host.devices.find(id); found != host.devices.end()) return found->second;
  return host.devices[id] = std::make_shared<Device>(id, host.dispatcher);
}

void inputwire_host_get_cursor(inputwire_host* host, float* x, float* y, int32_t* display) {
  WithSeat(host, [&] {
    const Cursor& cursor = host->dispatcher.cursor();
    if (x != nullptr) *x = cursor.position().x;
    if (y != nullptr) *y = cursor.position().y;
    if (display != nullptr) *display = static_cast<int32_t>(cursor.display());
  });
}

int inputwire_host_warp_cursor(inputwire_host* host, float x, float y, int32_t display) {
  return WithSeat(host, [&]() -> int {
    if (!internal::InRange(Point{x, y})) return Invalid("x or y is not a number within 1e9");
    if (!IsDisplay(display)) return INPUTWIRE_ERROR_INVALID;
    const auto to = display >= 0 ? std::optional(DisplayId{display}) : std::nullopt;
    const SendResult result = host->dispatcher.cursor().Warp({x, y}, to);
    return result == SendResult::kRefused ? Invalid("display is not in the layout")
                                          : static_cast<int>(result);
  });
}

int inputwire_host_confine_cursor(inputwire_host* host, const inputwire_rect* region,
                                  size_t count) {
  return WithSeat(host, [&] {
    if (region == nullptr && count > 0) return IsNull("region");
    std::vector<Rect> rects(count);
    std::transform(region, region + count, rects.begin(), RectOf);
    return Report(host->dispatcher.cursor().Confine(std::move(rects)));
  });
}

int inputwire_host_set_layout(inputwire_host* host, const inputwire_display_area* displays,
                              size_t count) {
  return WithSeat(host, [&]() -> int {
    std::vector<DisplayArea> layout;
    const auto add = [&](const inputwire_display_area& each) {
      layout.push_back({DisplayId{each.display}, RectOf(each.area)});
    };
    if (!ReadEach(displays, count, "displays", add)) return INPUTWIRE_ERROR_INVALID;
    return Report(host->dispatcher.cursor().SetLayout(std::move(layout)));
  });
}

int inputwire_host_set_keymap(inputwire_host* host, const char* keymap) {
  if (keymap == nullptr) return IsNull("keymap");
  return WithSeat(host, [&] { return Report(host->dispatcher.SetKeymap(keymap)); });
}

int inputwire_host_set_keyboard_state(inputwire_host* host, const inputwire_keyboard_state* state) {
  return WithSeat(host, [&]() -> int {
    const auto known = Read(state, "state");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    host->dispatcher.SetKeyboardState(StateOf(*known));
    return INPUTWIRE_OK;
  });
}

int inputwire_host_add_device(inputwire_host* host, int32_t device,
                              const inputwire_device_info* info) {
  return WithSeat(host, [&]() -> int {
    const auto known = Read(info, "info");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    if (device < 0) return Invalid("an injector cannot be listed");
    if (known->sources >> INPUTWIRE_SOURCE_GAMEPAD > 1) return Invalid("a source is unknown");
    DeviceInfo listed{StringOf(known->name), known->vendor,
                      known->product,        {},
                      known->has_rumble,     known->swaps_north_and_west};
    listed.has_sensors = known->has_sensors;
    listed.identity = DeviceIdentity{known->identity};
    for (unsigned source = 0; source <= INPUTWIRE_SOURCE_GAMEPAD; ++source) {
      if ((known->sources >> source & 1) != 0) listed.sources.push_back(Narrow<Source>(source));
    }
    host->dispatcher.AddDevice(DeviceId{device}, listed);
    return INPUTWIRE_OK;
  });
}

void inputwire_host_remove_device(inputwire_host* host, int32_t device) {
  if (!IsDevice(host, device)) return;
  WithSeat(host, [&] {
    const EventSink::Batch batch(host->dispatcher);
    TakeDevice(*host, DeviceId{device});
    TakeNoteOfMouse(*host, DeviceId{device});
    if (device < 0) return;
    host->dispatcher.RemoveDevice(DeviceId{device});
    host->vibration.SetMotor(DeviceId{device}, nullptr);
  });
}

void inputwire_host_reset_device(inputwire_host* host, int32_t device) {
  if (!IsDevice(host, device)) return;
  WithHost(host, [&] {
    NoteWhereMouseIs(*host, DeviceId{device});
    RenewDevice(*host, DeviceId{device}, std::nullopt);
  });
}

void inputwire_host_set_device_display(inputwire_host* host, int32_t device, int32_t display) {
  if (!IsDevice(host, device) || !IsDisplay(display)) return;
  WithHost(host, [&] {
    TakeNoteOfMouse(*host, DeviceId{device});
    RenewDevice(*host, DeviceId{device}, DisplayId{display});
  });
}

int inputwire_host_tie_device(inputwire_host* host, int32_t device, inputwire_channel channel) {
  return WithSeat(host, [&] {
    const Token token = host->channels.TokenOf(channel);
    if (channel != 0 && !token) return NoSuchChannel(channel);
    return Report(host->dispatcher.TieDevice(DeviceId{device}, token));
  });
}

int inputwire_host_set_gamepad_focus(inputwire_host* host, inputwire_channel channel) {
  return WithSeat(host, [&] {
    const Token token = host->channels.TokenOf(channel);
    if (channel != 0 && !token) return NoSuchChannel(channel);
    return Report(host->dispatcher.SetGamepadFocus(token));
  });
}

int inputwire_host_set_motor(inputwire_host* host, int32_t device, inputwire_run_motor run,
                             void* data) {
  return WithSeat(host, [&]() -> int {
    if (device < 0) return Invalid("an injector cannot have a motor");
    host->vibration.SetMotor(DeviceId{device},
                             run != nullptr ? std::make_shared<CallbackMotor>(run, data) : nullptr);
    return INPUTWIRE_OK;
  });
}

int inputwire_host_add_injector(inputwire_host* host, const inputwire_injector_options* options,
                                int32_t* device) {
  return WithHost(host, [&]() -> int {
    if (device == nullptr) return IsNull("device");
    const auto known = ReadOrDefault(options, "options");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    const auto owner = known->has_owner ? std::optional(OwnerId{known->owner}) : std::nullopt;
    auto injector = std::make_shared<Injector>(host->dispatcher, InjectorOptions{owner});
    auto made = std::make_shared<Device>(injector->device(), *injector);
    made->injector = std::move(injector);
    host->devices[made->id] = made;
    *device = static_cast<int32_t>(made->id);
    return INPUTWIRE_OK;
  });
}

int inputwire_host_when_finished(inputwire_host* host, int32_t injector, int64_t timeout,
                                 inputwire_injection_done done, void* data) {
  return WithHost(host, [&]() -> int {
    const auto found = host->devices.find(DeviceId{injector});
    if (found == host->devices.end() || !found->second->injector)
      return Invalid("the device is not an injector");
    if (done == nullptr) return IsNull("done");
    if (timeout < 0) return Invalid("timeout is negative");
    found->second->injector->WhenFinished(
        [=](const absl::Status& status) {
          host->callbacks.CallWith(data, done, InjectionResult(status));
        },
        timeout != 0 ? Duration(timeout) : std::chrono::seconds(5));
    return INPUTWIRE_OK;
  });
}
