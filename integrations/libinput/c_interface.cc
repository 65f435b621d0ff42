#include <memory>

#include "capi/boundary.h"
#include "inputwire/c_host.h"
#include "inputwire/libinput.h"
#include "inputwire/libinput_c.h"

struct inputwire_libinput {
  inputwire::LibinputBridge& bridge() const { return seat ? seat->bridge() : *own_bridge; }

  std::unique_ptr<inputwire::LibinputBridge> own_bridge{};
  std::unique_ptr<inputwire::LibinputSeat> seat{};
};

namespace inputwire::from_libinput {
namespace {

LibinputSeatOptions OptionsFrom(inputwire_libinput_options c) {
  const auto bind = [data = c.data](auto& callback, auto* function) {
    if (function != nullptr) callback = [=](auto... rest) { return function(data, rest...); };
  };
  const auto bind_device = [data = c.data](auto& callback, auto* function) {
    if (function == nullptr) return;
    callback = [=](DeviceId id, libinput_device* device) {
      function(data, static_cast<std::int32_t>(id), device);
    };
  };
  LibinputSeatOptions options{.grab = c.grab};
  if (c.first_device != 0) options.bridge.first_device = DeviceId{c.first_device};
  if (c.width != 0) options.bridge.display.area.width = c.width;
  if (c.height != 0) options.bridge.display.area.height = c.height;
  if (c.seat != nullptr) options.seat = c.seat;
  for (; c.paths != nullptr && *c.paths != nullptr; ++c.paths) options.paths.emplace_back(*c.paths);
  bind_device(options.bridge.on_added, c.device_added);
  bind_device(options.bridge.on_removed, c.device_removed);
  bind(options.open, c.open_device);
  bind(options.close, c.close_device);
  bind(options.intercept, c.intercept);
  bind(options.on_unhandled, c.unhandled);
  if (c.diagnostic != nullptr) {
    options.on_diagnostic = [data = c.data, tell = c.diagnostic](const Diagnostic& diagnostic) {
      tell(data, diagnostic.message.c_str());
    };
  }
  return options;
}

}  // namespace
}  // namespace inputwire::from_libinput

int inputwire_libinput_create(inputwire_host* host, const inputwire_libinput_options* options,
                              inputwire_libinput** input) {
  return inputwire::GuardForC([&]() -> int {
    const auto known = inputwire::capi::ReadOrDefault(options, "options");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    const auto own = inputwire::from_libinput::OptionsFrom(*known);
    auto bridge = inputwire::LibinputBridge::Create(inputwire::DispatcherOf(*host), own.bridge);
    if (bridge.ok()) *input = new inputwire_libinput{.own_bridge = std::move(*bridge)};
    return inputwire::ReportToC(bridge.status());
  });
}

int inputwire_libinput_open(inputwire_host* host, const inputwire_libinput_options* options,
                            inputwire_libinput** input) {
  return inputwire::GuardForC([&]() -> int {
    const auto known = inputwire::capi::ReadOrDefault(options, "options");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    auto own = inputwire::from_libinput::OptionsFrom(*known);
    own.pacer = &inputwire::PacerOf(*host);
    inputwire::Dispatcher& dispatcher = inputwire::DispatcherOf(*host);
    auto seat = inputwire::LibinputSeat::Create(dispatcher.looper(), dispatcher, own);
    if (seat.ok()) *input = new inputwire_libinput{.seat = std::move(*seat)};
    return inputwire::ReportToC(seat.status());
  });
}

void inputwire_libinput_destroy(inputwire_libinput* input) { delete input; }

bool inputwire_libinput_send(inputwire_libinput* input, libinput_event* event) {
  return inputwire::GuardForC([&] { return input->bridge().Send(event) ? 1 : 0; }) == 1;
}

void inputwire_libinput_withhold(inputwire_libinput* input, libinput_event* event) {
  inputwire::capi::Guard(input, "input", [&] {
    inputwire::capi::Guard(event, "event", [&] { input->bridge().Withhold(event); });
  });
}

int inputwire_libinput_get_device_id(const inputwire_libinput* input, libinput_device* device) {
  return inputwire::GuardForC([&]() -> int {
    if (const auto id = input->bridge().IdOf(device)) return static_cast<int>(*id);
    return inputwire::ReportToC(absl::NotFoundError("that device was not added, or was removed"));
  });
}

int inputwire_libinput_map_device(inputwire_libinput* input, int32_t device, int32_t display,
                                  const inputwire_rect* area) {
  return inputwire::GuardForC([&]() -> int {
    return inputwire::ReportToC(input->bridge().MapDevice(
        inputwire::DeviceId{device},
        {inputwire::DisplayId{display}, {area->x, area->y, area->width, area->height}}));
  });
}

libinput* inputwire_libinput_get_context(const inputwire_libinput* input) {
  return input->seat ? input->seat->context() : nullptr;
}

int inputwire_libinput_suspend(inputwire_libinput* input, bool suspended) {
  return inputwire::GuardForC([&]() -> int {
    if (!input->seat) {
      return inputwire::ReportToC(
          absl::FailedPreconditionError("the context is the host's: use libinput_suspend()"));
    }
    if (!suspended) return inputwire::ReportToC(input->seat->Resume());
    input->seat->Suspend();
    return INPUTWIRE_OK;
  });
}
