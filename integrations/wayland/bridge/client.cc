#include "integrations/wayland/bridge/client.h"

#include <fcntl.h>
#include <poll.h>

#include <fstream>

#include "integrations/wayland/bridge/bridge.h"

namespace inputwire::wayland {
namespace {

// A Unix socket stops polling as writable when a quarter full, which by default leaves room for
// 200 more writes. So it is enough to look this often, and the compositor's own events fit too.
constexpr int kEventsBetweenChecks = 16;

// The dispatcher walks a channel's windows as each comes and goes.
constexpr std::size_t kMaxWindows = 4096;

std::string ProgramOf(wl_client* client) {
  pid_t pid = 0;
  wl_client_get_credentials(client, &pid, nullptr, nullptr);
  std::string name;
  std::getline(std::ifstream("/proc/" + std::to_string(pid) + "/comm"), name);
  return name + " (" + std::to_string(pid) + ")";
}

}  // namespace

Client::Client(Bridge& bridge, wl_client* client)
    : wl_listener{{}, OnDestroyed},
      bridge_(bridge),
      client_(client),
      name_(ProgramOf(client)),
      resource_created_([this](void* resource) { Offer(static_cast<wl_resource*>(resource)); }) {
  wl_client_add_destroy_listener(client, this);
}

Client::~Client() {
  wl_list_remove(&link);
  native_.CloseAll();
  for (const auto& [resource, surface] : surfaces_) {
    bridge_.constraints.Set(resource, std::nullopt);
    if (surface.token) bridge_.Remove(surface.token);
  }
  if (channel_) bridge_.Remove(token());
}

Client* Client::Of(wl_client* client) {
  return static_cast<Client*>(wl_client_get_destroy_listener(client, OnDestroyed));
}

void Client::OnDestroyed(wl_listener* listener, void* /*data*/) {
  const auto* self = static_cast<Client*>(listener);
  self->bridge_.Drop(*self);
}

absl::Status Client::Open() {
  if (bridge_.gamepads_only()) return absl::OkStatus();
  wl_client_add_resource_created_listener(client_, &resource_created_);
  Dispatcher& dispatcher = bridge_.dispatcher;
  socket_.Reset(fcntl(wl_client_get_fd(client_), F_DUPFD_CLOEXEC, 0));
  auto watch = dispatcher.looper().AddWatch(socket_.get(), {}, [this] { Resume(); });
  if (!watch.ok()) return watch.status();
  writable_ = std::move(*watch);
  const EventSink::Batch batch(dispatcher);  // No event comes before there is a channel to pause.
  absl::StatusOr<LocalChannel> channel = LocalChannel::Create(
      dispatcher, {.name = name_,
                   .extras = {Extra::kWindows, Extra::kGestures, Extra::kKeyboard},
                   .on_event = [this](const InputEvent& event) {
                     const bool handled = Deliver(event);
                     if (++unchecked_events_ == kEventsBetweenChecks) HasRoom();
                     return handled;
                   }});
  if (!channel.ok()) return channel.status();
  channel_ = std::move(*channel);
  bridge_.Add(token(), {.client = this});
  return absl::OkStatus();
}

void Client::Review() {
  if (channel_) responding_ = bridge_.dispatcher.State(token())->responding;
  native_.Prune();
}

Token Client::TokenOf(wl_resource* surface) {
  const auto found = surfaces_.find(surface);
  if (found == surfaces_.end()) return {};
  if (const Token own = native_.TokenOf(surface)) return own;
  Surface& known = found->second;
  if (known.token || windows_.size() == kMaxWindows) return known.token;
  const WindowId id{++last_window_};
  const absl::StatusOr<Token> shared = bridge_.dispatcher.ShareChannel(token(), id);
  if (!shared.ok()) return {};
  known.token = *shared;
  known.window = id;
  windows_[id] = surface;
  bridge_.Add(*shared, {this, surface});
  return *shared;
}

Transform Client::TransformOf(wl_resource* surface) const {
  const Token token = surfaces_.at(surface).token;
  const DispatcherState state = bridge_.dispatcher.State();
  for (const auto& each : state.windows) {
    if (each.window.token == token) return each.window.transform.value_or(Transform());
  }
  return {};
}

// From its birth, since a compositor may first ask for it while it is being destroyed: libwayland
// runs a resource's destructor after its listeners.
void Client::AddSurface(wl_resource* surface) {
  const auto added = surfaces_.try_emplace(surface, [this, surface](void*) { Forget(surface); });
  wl_resource_add_destroy_listener(surface, &added.first->second.destroyed);
}

// What is still queued for the surface will find no window.
void Client::Forget(wl_resource* surface) {
  const EventSink::Batch batch(bridge_.dispatcher);
  const auto gone = surfaces_.extract(surface);
  windows_.erase(gone.mapped().window);
  pointer_.Forget(surface);
  keyboard_.Forget(surface);
  touch_.Forget(surface);
  for (WlTabletSeat& seat : tablet_seats_) seat.Forget(surface);
  bridge_.constraints.Set(surface, std::nullopt);
  if (gone.mapped().token) bridge_.Remove(gone.mapped().token);
}

// One that is paused may have yet to hear that the pointer has left.
bool Client::HasPointer() const {
  if (pointer_.surface() == nullptr || !paused_) return pointer_.surface() != nullptr;
  const Cursor& cursor = bridge_.dispatcher.cursor();
  return bridge_.Find(bridge_.dispatcher.WindowAt(cursor.position(), cursor.display())).client ==
         this;
}

std::uint32_t Client::NextSerial() const {
  const inputwire_wayland_seat& seat = bridge_.seat;
  return seat.next_serial != nullptr ? seat.next_serial(seat.data, client_)
                                     : wl_display_next_serial(wl_client_get_display(client_));
}

Timestamp Client::Now() const { return bridge_.dispatcher.looper().Now(); }

bool Client::HasRoom() {
  unchecked_events_ = 0;
  pollfd socket{.fd = socket_.get(), .events = POLLOUT, .revents = 0};
  if (paused_ || poll(&socket, 1, 0) > 0) return !paused_;
  Pause(Interest::kWritable);
  return false;
}

// A bridge for gamepads alone keeps no socket, and sends descriptors only in answer to a request.
bool Client::AdmitFd() { return fds_.Admit(socket_ ? socket_.get() : wl_client_get_fd(client_)); }

void Client::Pause(Flags<Interest> until) {
  paused_ = true;
  writable_->SetInterest(until);
  channel_->SetPaused(true);
}

void Client::SetBehind(bool behind) {
  if (!channel_ || std::exchange(behind_, behind) == behind) return;
  behind ? Pause({}) : Resume();
}

void Client::Resume() {
  if (!behind_ && !keyboard_.SendKeymapsThatAreDue()) return PauseUntilAllIsRead();
  writable_->SetInterest({});
  if (behind_) return;
  paused_ = false;
  bridge_.Reconsider();
  channel_->SetPaused(false);
}

void Client::Offer(wl_resource* resource) {
  if (Is(resource, wl_surface_interface)) return AddSurface(resource);
  pointer_.Offer(resource);
  keyboard_.Offer(resource);
  touch_.Offer(resource);
  if (!IsTabletSeat(resource)) return;
  tablet_seats_.remove_if([](const WlTabletSeat& seat) { return !seat.exists(); });
  if (tablet_seats_.size() == kMaxObjectsOfAKind) tablet_seats_.pop_front();
  tablet_seats_.emplace_back(*this, resource);
}

// Wayland clients never say whether they handled a key, so each counts as handled.
bool Client::Deliver(const InputEvent& event) {
  const auto with_surface = [&](const auto* specific, auto deliver) {
    if (specific == nullptr) return;
    const auto found = windows_.find(specific->window);
    if (found != windows_.end()) deliver(found->second, *specific);
  };
  const auto to = [](auto& device) {
    return [&device](wl_resource* surface, const auto& what) { device.Deliver(surface, what); };
  };
  with_surface(event.motion(), to(*this));
  with_surface(event.key(), [this](wl_resource* surface, const KeyEvent& key) {
    if (!pointer_.TakeAsButton(key)) keyboard_.Deliver(surface, key);
  });
  with_surface(event.focus(), to(keyboard_));
  with_surface(event.gesture(), to(pointer_));
  if (const KeyboardEvent* state = event.keyboard()) keyboard_.Deliver(*state);
  if (const KeymapEvent* keymap = event.keymap()) keyboard_.Deliver(*keymap);
  return true;
}

void Client::Deliver(wl_resource* surface, const MotionEvent& motion) {
  if (motion.action == MotionAction::kOutside) return;
  if (motion.source == Source::kTouchscreen) return touch_.Deliver(surface, motion);
  if (motion.source == Source::kStylus) {
    tablet_seats_.remove_if([](const WlTabletSeat& seat) { return !seat.exists(); });
    for (WlTabletSeat& seat : tablet_seats_) seat.Deliver(surface, motion);
    if (!tablet_seats_.empty()) return;
  } else if (motion.source != Source::kMouse) {
    return;
  }
  pointer_.Deliver(surface, motion);
  bridge_.constraints.OnPointer(surface);
}

}  // namespace inputwire::wayland
