#include "integrations/wayland/compositor/compositor.h"

#include <linux/input-event-codes.h>

#include "inputwire/outbox.h"

namespace inputwire::compositor {
namespace {

// A recording's devices are below these.
constexpr std::int32_t kFirstWlrootsDevice = 101;

Compositor& From(void* self) { return *static_cast<Compositor*>(self); }

std::string ProcessOf(wl_client* client) {
  pid_t pid = 0;
  if (client != nullptr) wl_client_get_credentials(client, &pid, nullptr, nullptr);
  return "process " + std::to_string(pid);
}

}  // namespace

void Say(const std::string& message) {
  std::fprintf(stderr, "inputwire-compositor: %s\n", message.c_str());
}

absl::StatusOr<std::unique_ptr<Compositor>> Compositor::Create(Options options) {
  std::unique_ptr<Compositor> self(new Compositor(std::move(options)));
  if (absl::Status status = self->Open(); !status.ok()) return status;
  return self;
}

Compositor::Compositor(Options options)
    : options_(std::move(options)), display_(wl_display_create(), wl_display_destroy) {}

Compositor::~Compositor() {
  wl_display_destroy_clients(display());
  if (host_) dispatcher().RemoveObserver(*this);
  if (host_source_ != nullptr) wl_event_source_remove(host_source_);
}

absl::Status Compositor::CreateHost() {
  inputwire_host_options options{};
  options.size = sizeof options;
  options.data = this;
  options.update_keyboard = [](void* self, const inputwire_event* key,
                               inputwire_keyboard_state* state) {
    From(self).keymap_.Apply(key, *state);
    return true;
  };
  options.intercept_key = [](void* self, const inputwire_event* key) {
    return From(self).InterceptKey(key);
  };
  options.unfocused_down = [](void* self, inputwire_channel channel) {
    From(self).shell_->Raise(TokenOf(From(self).host(), channel));
  };
  options.responding_changed = [](void* self, inputwire_channel channel, bool responding) {
    Say(ProcessOf(inputwire_wayland_get_client(From(self).bridge_.get(), channel)) +
        (responding ? " is responding again" : " is not responding"));
  };
  options.diagnostic = [](void* /*self*/, const char* message) { Say(message); };
  inputwire_host* created = nullptr;
  if (inputwire_host_create(&options, &created) < 0)
    return absl::InternalError(inputwire_error_message());
  host_.reset(created);
  if (options_.pace) inputwire_host_set_pace(created, INPUTWIRE_PACE);
  screen_.before_frame = [created] { inputwire_host_read_now(created); };

  // One event loop: the host's descriptor goes into the display's.
  const auto dispatch = [](int /*fd*/, std::uint32_t /*mask*/, void* host) {
    inputwire_host_dispatch(static_cast<inputwire_host*>(host), 0);
    return 0;
  };
  host_source_ =
      wl_event_loop_add_fd(wl_display_get_event_loop(display()), inputwire_host_get_fd(created),
                           WL_EVENT_READABLE, dispatch, created);
  dispatcher().AddObserver(*this);
  return dispatcher().SetKeymap(keymap_.Text());
}

absl::Status Compositor::CreateBridge() {
  inputwire_wayland_options options{};
  options.size = sizeof options;
  options.data = this;
  options.channels_changed = [](void* self) { From(self).shell_->Publish(); };
  inputwire_wayland* created = nullptr;
  if (inputwire_wayland_create(host_.get(), display(), &options, &created) < 0)
    return absl::InternalError(inputwire_error_message());
  bridge_.reset(created);
  return absl::OkStatus();
}

absl::Status Compositor::Open() {
  if (!keymap_.ok()) return absl::InvalidArgumentError("no such keymap: see XKB_DEFAULT_LAYOUT");
  if (absl::Status status = CreateHost(); !status.ok()) return status;
  if (absl::Status status = screen_.Open(display(), options_.headless); !status.ok()) return status;
  if (absl::Status status = CreateBridge(); !status.ok()) return status;
  AttachOutbox();
  wlr_seat* seat = wlr_seat_create(display(), "seat0");
  devices_.reset(inputwire_wlroots_devices_create(host_.get(), screen_.backend, screen_.layout,
                                                  kFirstWlrootsDevice));
  if (!devices_ || !inputwire_wlroots_attach(bridge_.get(), seat))
    return absl::InternalError("out of memory");
  ServeSeat(*seat);

  if (options_.allow_screenshots) wlr_screencopy_manager_v1_create(display());
  wlr_xdg_output_manager_v1_create(display(), screen_.layout);
  return shell_
      .emplace(host(), *bridge_, screen_, *seat,
               ShellOptions{options_.fill_with_first_window, options_.on_window_mapped})
      .Open();
}

// The bridge keeps a stalled client's input, and the outbox all of the compositor's other events.
void Compositor::AttachOutbox() {
  inputwire_outbox_options outbox{};
  outbox.size = sizeof outbox;
  outbox.data = bridge_.get();
  outbox.pace = options_.pace ? INPUTWIRE_OUTBOX_PACE : 0;
  outbox.behind = [](void* bridge, wl_client* client, bool behind) {
    inputwire_wayland_set_behind(static_cast<inputwire_wayland*>(bridge), client, behind);
  };
  outbox.disconnecting = [](void* /*bridge*/, wl_client* client, const char* reason) {
    Say(ProcessOf(client) + " is disconnected: " + reason);
  };
  if (inputwire_outbox_attach(display(), &outbox) == nullptr && errno != EALREADY) {
    Say(std::string("going on without an outbox: ") + std::strerror(errno));
  }
}

absl::Status Compositor::Start() {
  return screen_.Start(options_.size, [this] {
    const auto [width, height] = screen_.size();
    const Rect area{0, 0, static_cast<float>(width), static_cast<float>(height)};
    dispatcher().cursor().SetLayout({{DisplayId{0}, area}}).IgnoreError();
    shell_->OnScreenResized();
  });
}

void Compositor::ServeSeat(wlr_seat& seat) {
  // Always all three, since a recording or an injector can be any device.
  wlr_seat_set_capabilities(
      &seat, WL_SEAT_CAPABILITY_POINTER | WL_SEAT_CAPABILITY_KEYBOARD | WL_SEAT_CAPABILITY_TOUCH);
  wlr_data_device_manager_create(display());
  signals_.On<wlr_seat_request_set_selection_event>(
      seat.events.request_set_selection,
      [&seat](auto& request) { wlr_seat_set_selection(&seat, request.source, request.serial); });
  signals_.On<wlr_seat_request_start_drag_event>(seat.events.request_start_drag, [](auto& request) {
    wlr_drag& drag = *request.drag;
    // The client hears that it is cancelled. A drag within one client has no source.
    if (drag.source != nullptr) return wlr_data_source_destroy(drag.source);
    drag.keyboard_grab.interface->cancel(&drag.keyboard_grab);
  });
  signals_.On<wlr_seat_pointer_request_set_cursor_event>(
      seat.events.request_set_cursor, [this](auto& request) {
        if (!inputwire_wayland_has_pointer(bridge_.get(), request.seat_client->client)) return;
        wlr_cursor_set_surface(screen_.cursor, request.surface, request.hotspot_x,
                               request.hotspot_y);
      });
}

bool Compositor::InterceptKey(const inputwire_event* key) {
  if (inputwire_event_get_action(key) != INPUTWIRE_ACTION_DOWN ||
      (inputwire_event_get_modifiers(key) & INPUTWIRE_MODIFIER_SUPER) == 0) {
    return false;
  }
  const std::uint32_t code = inputwire_event_get_code(key);
  if (code == KEY_ESC) wl_display_terminate(display());
  if (code == KEY_TAB) shell_->RaiseHindmost();
  return code == KEY_ESC || code == KEY_TAB;
}

void Compositor::OnMotion(const MotionEvent& event) {
  if (event.source != Source::kMouse && event.source != Source::kStylus) return;
  wlr_cursor_warp_closest(screen_.cursor, nullptr, event.pointers[0].x, event.pointers[0].y);
}

}  // namespace inputwire::compositor
