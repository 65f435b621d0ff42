#include "integrations/wayland/bridge/bridge.h"

#include "inputwire/c_host.h"

inputwire_wayland::inputwire_wayland(inputwire::Dispatcher& its_dispatcher, wl_display* display,
                                     inputwire::WaylandBridgeOptions options)
    : dispatcher(its_dispatcher),
      options_(std::move(options)),
      client_created_([this](void* client) { Admit(static_cast<wl_client*>(client)); }),
      review_(display, [this] { Review(); }) {
  if (!gamepads_only()) {
    globals_ = {inputwire::wayland::CreateRelativePointerGlobal(display),
                inputwire::wayland::CreateGesturesGlobal(display),
                inputwire::wayland::CreateTabletGlobal(display)};
  }
  if (options_.on_channels_changed || gamepads_only()) {
    globals_.push_back(inputwire::wayland::CreateNativeChannelsGlobal(display));
  }
  wl_display_add_client_created_listener(display, &client_created_);
  dispatcher.AddObserver(*this);
}

inputwire_wayland::~inputwire_wayland() {
  while (!clients_.empty()) Drop(clients_.front());
  SetSeat({});
  dispatcher.RemoveObserver(*this);
  for (wl_global* global : globals_) {
    if (global != nullptr) wl_global_destroy(global);
  }
}

bool inputwire_wayland::has_globals() const {
  return std::count(globals_.begin(), globals_.end(), nullptr) == 0;
}

void inputwire_wayland::SetSeat(const inputwire_wayland_seat& next) {
  SetSeatFocus(nullptr);
  const inputwire_wayland_seat before = std::exchange(seat, next);
  if (before.detach != nullptr) before.detach(before.data);
  Reconsider();
}

// The window has the gamepads' focus and not the focus, so no key of another device reaches it.
void inputwire_wayland::SetGamepadFocus(Client* client) {
  if (!gamepads_only()) return;
  gamepad_focus_ = client;
  const Token token = client != nullptr ? client->native().TokenOf(nullptr) : Token();
  const inputwire::EventSink::Batch batch(dispatcher);
  dispatcher.SetWindows({{.token = token, .title = "gamepads", .touchable = false}}).IgnoreError();
  dispatcher.SetGamepadFocus(token).IgnoreError();
}

void inputwire_wayland::Admit(wl_client* client) {
  Client& added = clients_.emplace_back(*this, client);
  if (added.Open().ok()) return;
  Drop(added);
  wl_client_post_no_memory(client);
}

// In a batch, so that no event or callback finds it half gone.
void inputwire_wayland::Drop(const Client& client) {
  const inputwire::EventSink::Batch batch(dispatcher);
  if (gamepad_focus_ == &client) gamepad_focus_ = nullptr;
  clients_.remove_if([&](const Client& each) { return &each == &client; });
}

void inputwire_wayland::Add(Token token, Owner owner) {
  owners_[token] = owner;
  if (host != nullptr) inputwire::AdoptToken(*host, token);
}

void inputwire_wayland::Remove(Token token) {
  const inputwire::EventSink::Batch batch(dispatcher);
  if (wl_resource* surface = Find(token).surface) {
    if (surface == seat_focus_) SetSeatFocus(nullptr);
    constraints.Release(surface);
    Reconsider();
  }
  owners_.erase(token);
  // This refuses a client's own channel, which goes with its LocalChannel.
  dispatcher.RemoveChannel(token).IgnoreError();
  if (host != nullptr) inputwire::ForgetToken(*host, token);
}

inputwire_wayland::Owner inputwire_wayland::Find(Token token) const {
  const auto found = owners_.find(token);
  return found != owners_.end() ? found->second : Owner();
}

void inputwire_wayland::TakeKeyboardFor(const Client* client) {
  for (Client& other : clients_) {
    if (&other != client && !other.paused()) other.keyboard().Yield();
  }
}

// A tied keyboard, or another display's, has the focus only while it holds a key.
void inputwire_wayland::ReturnKeyboard() {
  const auto borrower = std::ranges::find_if(clients_, [](Client& client) {
    return !client.paused() && client.keyboard().is_borrowing();
  });
  if (borrower != clients_.end()) return TakeKeyboardFor(&*borrower);
  const auto [focused, surface] = Find(dispatcher.focus());
  TakeKeyboardFor(focused);
  if (focused != nullptr && !focused->paused()) focused->keyboard().ReturnTo(surface);
}

// The seat sends the clipboard's offers at each change, which would fill a stalled client's socket.
void inputwire_wayland::ShareFocus() {
  const auto [client, surface] = Find(dispatcher.focus());
  if (surface == seat_focus_) return;
  SetSeatFocus(surface != nullptr && client->HasRoom() ? surface : nullptr);
}

void inputwire_wayland::SetSeatFocus(wl_resource* surface) {
  if (std::exchange(seat_focus_, surface) == surface || seat.focus == nullptr) return;
  seat.focus(seat.data, surface);
}

void inputwire_wayland::OnChannelsChanged() {
  channels_changed_ = true;
  Reconsider();
}

void inputwire_wayland::OnMotion(const inputwire::MotionEvent& event) {
  if (event.source != inputwire::Source::kStylus) return;
  pen_buttons = {event.device, event.buttons};
  if (event.action != inputwire::MotionAction::kButtonRelease) return;
  for (Client& client : clients_) {
    for (inputwire::wayland::WlTabletSeat& tablets : client.tablet_seats())
      tablets.ReleaseIfBroughtIn(event);
  }
}

void inputwire_wayland::OnConnectionChanged(Token token) {
  changed_.insert(token);
  Reconsider();
}

void inputwire_wayland::Review() {
  for (const Token token : std::exchange(changed_, {})) {
    if (Client* client = Find(token).client) client->Review();
  }
  if (std::exchange(channels_changed_, false)) {
    SetGamepadFocus(gamepad_focus_);
    if (options_.on_channels_changed) options_.on_channels_changed();
  }
  ReturnKeyboard();
  ShareFocus();
  constraints.Update();
}
