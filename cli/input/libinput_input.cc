#include "cli/input/libinput_input.h"

#ifdef INPUTWIRE_LIBINPUT

#include <libinput.h>

#include "absl/strings/str_format.h"
#include "cli/common_options.h"
#include "inputwire/libinput.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

void OnLibinputAdded(DeviceId id, libinput_device* device) {
  libinput_device_config_tap_set_enabled(device, LIBINPUT_CONFIG_TAP_ENABLED);
  Say(absl::StrFormat("device %d added: %s", static_cast<int>(id),
                      internal::SafeText(libinput_device_get_name(device))));
}

void OnLibinputRemoved(DeviceId id, libinput_device* /*device*/) {
  Say(absl::StrFormat("device %d removed", static_cast<int>(id)));
}

void SaySwitch(libinput_event* event) {
  if (libinput_event_get_type(event) != LIBINPUT_EVENT_SWITCH_TOGGLE) return;
  libinput_event_switch* toggle = libinput_event_get_switch_event(event);
  const bool on = libinput_event_switch_get_switch_state(toggle) == LIBINPUT_SWITCH_STATE_ON;
  const libinput_switch which = libinput_event_switch_get_switch(toggle);
  if (which == LIBINPUT_SWITCH_LID) Say(on ? "the lid is closed" : "the lid is open");
  if (which == LIBINPUT_SWITCH_TABLET_MODE) Say(on ? "tablet mode is on" : "tablet mode is off");
}

}  // namespace

absl::StatusOr<std::shared_ptr<void>> OpenLibinput(const Arguments& arguments,
                                                   const DeviceMapping& mapping, DeviceId first,
                                                   Dispatcher& dispatcher, Pacer* pacer) {
  const Rect area{0, 0, static_cast<float>(mapping.width), static_cast<float>(mapping.height)};
  auto seat = LibinputSeat::Create(dispatcher.looper(), dispatcher,
                                   {.bridge = {.first_device = first,
                                               .display = {mapping.display, area},
                                               .on_added = OnLibinputAdded,
                                               .on_removed = OnLibinputRemoved},
                                    .paths = arguments.All("device"),
                                    .grab = arguments.Has("grab"),
                                    .on_unhandled = SaySwitch,
                                    .on_diagnostic = PrintDiagnostic,
                                    .pacer = pacer});
  if (!seat.ok()) return seat.status();
  return std::shared_ptr<void>(std::move(*seat));
}

}  // namespace inputwire::cli

#else

absl::StatusOr<std::shared_ptr<void>> inputwire::cli::OpenLibinput(const Arguments&,
                                                                   const DeviceMapping&, DeviceId,
                                                                   Dispatcher&, Pacer*) {
  return absl::UnimplementedError(
      "this build has no libinput: install libinput-dev, and configure with "
      "-DINPUTWIRE_LIBINPUT=ON");
}

#endif
