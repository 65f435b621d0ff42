#include "integrations/wayland/compositor/compositor.h"

#include <linux/input-event-codes.h>

#include "inputwire/outbox.h"
#include "integrations/wayland/wlroots/inputwire_wlroots.h"

namespace inputwire::compositor {
namespace {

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
  absl::StatusOr<std::unique_ptr<EpollLooper>> looper = EpollLooper::Create();
  if (!looper.ok()) return looper.status();
  std::unique_ptr<Compositor> self(new Compositor(std::move(options), std::move(*looper)));
  if (absl::Status status = self->Open(); !status.ok()) return status;
  return self;
}

Compositor::Compositor(Options options, std::unique_ptr<EpollLooper> looper)
    : options_(std::move(options)),
      display_(wl_display_create(), wl_display_destroy),
      looper_(std::move(looper)),
      pacer_(*looper_),
      dispatcher_(*looper_, {.policy = this}) {
  if (!options_.pace) pacer_.SetInterval(Duration::zero()).IgnoreError();
  screen_.before_frame = [this] { pacer_.ReadNow(); };
}

Compositor::~Compositor() {
  wl_display_destroy_clients(display());
  dispatcher_.RemoveObserver(*this);
  if (looper_source_ != nullptr) wl_event_source_remove(looper_source_);
}

absl::Status Compositor::Open() {
  if (!keymap_.ok()) return absl::InvalidArgumentError("no such keymap: see XKB_DEFAULT_LAYOUT");
  if (absl::Status status = dispatcher_.SetKeymap(keymap_.Text()); !status.ok()) return status;
  if (absl::Status status = screen_.Open(display(), options_.headless); !status.ok()) return status;

  // One event loop: the dispatcher's descriptor goes into the display's.
  const auto dispatch = [](int /*fd*/, std::uint32_t /*mask*/, void* looper) {
    static_cast<EpollLooper*>(looper)->Dispatch();
    return 0;
  };
  looper_source_ = wl_event_loop_add_fd(wl_display_get_event_loop(display()), looper_->fd(),
                                        WL_EVENT_READABLE, dispatch, looper_.get());
  dispatcher_.AddObserver(*this);

  absl::StatusOr<WaylandBridge> bridge = CreateWaylandBridge(
      dispatcher_, display(), {.on_channels_changed = [this] { shell_->Publish(); }});
  if (!bridge.ok()) return bridge.status();
  bridge_ = std::move(*bridge);
  AttachOutbox();
  wlr_seat* seat = wlr_seat_create(display(), "seat0");
  if (!inputwire_wlroots_attach(bridge_.get(), seat)) return absl::InternalError("out of memory");
  ServeSeat(*seat);

  if (options_.allow_screenshots) wlr_screencopy_manager_v1_create(display());
  wlr_xdg_output_manager_v1_create(display(), screen_.layout);
  return shell_
      .emplace(dispatcher_, *bridge_, screen_, *seat,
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
    dispatcher_.cursor().SetLayout({{DisplayId{0}, area}}).IgnoreError();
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

std::optional<KeyboardState> Compositor::UpdateKeyboard(const KeyEvent& key) {
  return keymap_.Apply(key);
}

bool Compositor::InterceptKey(const KeyEvent& key) {
  if (key.action != KeyAction::kDown || !key.modifiers.Has(Modifier::kSuper)) return false;
  if (key.code == KeyCode{KEY_ESC}) wl_display_terminate(display());
  if (key.code == KeyCode{KEY_TAB}) shell_->RaiseHindmost();
  return key.code == KeyCode{KEY_ESC} || key.code == KeyCode{KEY_TAB};
}

void Compositor::OnNotResponding(Token token, const OverdueEvent& /*event*/) {
  Say(ProcessOf(ClientOf(*bridge_, token)) + " is not responding");
}

void Compositor::OnResponding(Token token) {
  Say(ProcessOf(ClientOf(*bridge_, token)) + " is responding again");
}

void Compositor::OnDiagnostic(const Diagnostic& diagnostic) { Say(diagnostic.message); }

void Compositor::OnMotion(const MotionEvent& event) {
  if (event.source != Source::kMouse && event.source != Source::kStylus) return;
  wlr_cursor_warp_closest(screen_.cursor, nullptr, event.pointers[0].x, event.pointers[0].y);
}

}  // namespace inputwire::compositor
