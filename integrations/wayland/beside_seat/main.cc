// gamepads-beside-seat [RECORDING]: a compositor that keeps wlr_seat for its keyboard, and has
// inputwire give gamepads to the focused application. The newest window is in front, and has the
// focus. With a recording it is headless, and plays that in place of real gamepads.
//
// The three places that are marked are all that inputwire asks of it.

#include <iostream>

#include "inputwire/epoll_looper.h"
#include "inputwire/live_device.h"
#include "inputwire/playback.h"
#include "inputwire/vibrator_service.h"
#include "inputwire/wayland_bridge.h"
#include "integrations/wayland/compositor/screen.h"

namespace inputwire::compositor {
namespace {

// An ordinary wlroots shell and seat.
class Kiosk {
 public:
  Kiosk(wl_display* display, Screen& screen, inputwire_wayland& gamepads)
      : screen_(screen), gamepads_(gamepads), seat_(wlr_seat_create(display, "seat0")) {
    wlr_compositor_create(display, 4, screen.renderer);
    wlr_subcompositor_create(display);
    wlr_data_device_manager_create(display);
    OnInitialCommit(signals_, *wlr_xdg_shell_create(display, 2), [this](wlr_xdg_surface& window) {
      if (window.role == WLR_XDG_SURFACE_ROLE_TOPLEVEL) AddWindow(window);
    });
    auto& events = screen.backend->events;
    signals_.Until(events.destroy).On<wlr_input_device>(events.new_input, [this](auto& device) {
      if (device.type == WLR_INPUT_DEVICE_KEYBOARD) AddKeyboard(device);
    });
  }

 private:
  void AddWindow(wlr_xdg_surface& window) {
    wlr_xdg_toplevel_set_size(window.toplevel, screen_.size().width, screen_.size().height);
    if (window.data != nullptr) return;
    window.data = &AddToScene(RootOf(*screen_.scene), window);
    Signals& signals = signals_.Until(RoleEndSignal(window));
    signals.On(MapSignal(window), [this, &window] {
      stack_.push_back(window.surface);
      FocusTheFront();
    });
    signals.On(UnmapSignal(window), [this, &window] {
      std::erase(stack_, window.surface);
      FocusTheFront();
    });
  }

  void FocusTheFront() {
    wlr_surface* front = stack_.empty() ? nullptr : stack_.back();
    wlr_seat_keyboard_enter(seat_, front, nullptr, 0, nullptr);
    // inputwire, 1 of 3: the focus.
    inputwire_wayland_set_gamepad_focus(&gamepads_, front != nullptr ? front->resource : nullptr);
  }

  void AddKeyboard(wlr_input_device& device) {
    wlr_keyboard* keyboard = wlr_keyboard_from_input_device(&device);
    xkb_context* context = xkb_context_new(XKB_CONTEXT_NO_FLAGS);
    xkb_keymap* keymap = xkb_keymap_new_from_names(context, nullptr, XKB_KEYMAP_COMPILE_NO_FLAGS);
    if (keymap != nullptr) wlr_keyboard_set_keymap(keyboard, keymap);
    xkb_keymap_unref(keymap);
    xkb_context_unref(context);
    // Not before there is a keymap, since SDL crashes on a keyboard that has none.
    SetSeatKeyboard(*seat_, device);
    wlr_seat_set_capabilities(seat_, WL_SEAT_CAPABILITY_KEYBOARD);
    Signals& signals = signals_.Until(device.events.destroy);
    signals.On<wlr_keyboard_key_event>(keyboard->events.key, [this, &device](auto& key) {
      SetSeatKeyboard(*seat_, device);
      wlr_seat_keyboard_notify_key(seat_, key.time_msec, key.keycode, key.state);
    });
    signals.On(keyboard->events.modifiers, [this, keyboard] {
      wlr_seat_keyboard_notify_modifiers(seat_, &keyboard->modifiers);
    });
  }

  Screen& screen_;
  inputwire_wayland& gamepads_;
  wlr_seat* seat_;
  std::vector<wlr_surface*> stack_;
  Signals signals_;
};

template <typename T>
T OrExit(absl::StatusOr<T> result) {
  if (result.ok()) return std::move(*result);
  std::cerr << "gamepads-beside-seat: " << result.status().message() << "\n";
  std::exit(1);
}

void OrExit(const absl::Status& status) {
  if (!status.ok()) OrExit<bool>(status);
}

void Run(wl_display* display, const char* recording) {
  // inputwire, 2 of 3: a host in the display's loop, which offers inputwire-v1 and nothing else.
  const std::unique_ptr<EpollLooper> looper = OrExit(EpollLooper::Create());
  const auto dispatch = [](int /*fd*/, std::uint32_t /*mask*/, void* ready) {
    static_cast<EpollLooper*>(ready)->Dispatch();
    return 0;
  };
  wl_event_source* source = wl_event_loop_add_fd(wl_display_get_event_loop(display), looper->fd(),
                                                 WL_EVENT_READABLE, dispatch, looper.get());
  Dispatcher host(*looper);
  const WaylandBridge gamepads =
      OrExit(CreateWaylandBridge(host, display, {.gamepads_only = true}));

  // inputwire, 3 of 3: the gamepads, and their motors.
  VibratorService vibration(host);
  std::unique_ptr<DeviceWatcher> watcher;
  std::unique_ptr<Recording> recorded;
  std::unique_ptr<Playback> playback;
  if (recording != nullptr) {
    recorded = OrExit(Recording::Open(recording));
    playback = Playback::Start(*looper, *recorded, host,
                               {.on_end = [](const absl::Status& end) { OrExit(end); }});
  } else {
    watcher = OrExit(DeviceWatcher::Create(
        *looper, host,
        {.on_added = [&](LiveDevice& pad) { vibration.SetMotor(pad.id(), pad.motor()); },
         .on_removed = [&](LiveDevice& pad) { vibration.SetMotor(pad.id(), nullptr); },
         .gamepads_only = true}));
  }

  Screen screen;
  OrExit(screen.Open(display, recording != nullptr));
  const Kiosk kiosk(display, screen, *gamepads);
  OrExit(screen.Start(std::nullopt, [] {}));
  const char* socket = wl_display_add_socket_auto(display);
  if (socket == nullptr) OrExit(absl::UnavailableError("cannot listen: check XDG_RUNTIME_DIR"));
  std::cerr << "listening at WAYLAND_DISPLAY=" << socket << "\n";
  wl_display_run(display);
  wl_display_destroy_clients(display);
  wl_event_source_remove(source);
}

}  // namespace
}  // namespace inputwire::compositor

int main(int argc, char** argv) {
  wl_display* display = wl_display_create();
  inputwire::compositor::Run(display, argc > 1 ? argv[1] : nullptr);
  wl_display_destroy(display);
}
