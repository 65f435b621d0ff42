#include "inputwire/dispatcher.h"

#include "dispatcher/delivery/signing.h"
#include "dispatcher/dispatcher_core.h"

namespace inputwire {
namespace {

using Turn = internal::Context::Turn;

template <typename Event>
SendResult Admit(internal::DispatcherCore& core, const Event& event) {
  const Turn turn(core.context);
  if (event.device >= DeviceId{0}) return core.admission.Send(event);
  return core.admission.Refuse(event, "device is negative, as only injectors' may be");
}

absl::Status NoSuchChannel() { return absl::NotFoundError("no channel has that token"); }

absl::Status NoPointerDown() {
  return absl::FailedPreconditionError("the window has no pointer down");
}

}  // namespace

Dispatcher::Dispatcher(Looper& looper, const DispatcherOptions& options)
    : core_(std::make_unique<internal::DispatcherCore>(*this, looper, options)) {}

Dispatcher::~Dispatcher() = default;

Looper& Dispatcher::looper() const { return core_->context.looper(); }

void Dispatcher::BeginBatch() { core_->context.Enter(); }

void Dispatcher::EndBatch() { core_->context.Leave(); }

absl::StatusOr<InputChannel> Dispatcher::CreateChannel(const ChannelOptions& options) {
  absl::StatusOr<ChannelPair> pair = InputChannel::OpenPair(options);
  if (!pair.ok()) return pair.status();
  if (absl::Status status = AddChannel(std::move(pair->host)); !status.ok()) return status;
  return std::move(pair->client);
}

absl::Status Dispatcher::AddChannel(InputChannel host_end) {
  const Token token = host_end.token();
  if (core_->router.windows.Find(token) != nullptr)
    return absl::FailedPreconditionError("add a channel before its window");
  return core_->connections.Add(*core_, std::move(host_end));
}

absl::StatusOr<Token> Dispatcher::ShareChannel(Token channel, WindowId id) {
  return core_->connections.AddWindow(channel, id);
}

absl::Status Dispatcher::RemoveChannel(Token token, std::string_view reason) {
  const Turn turn(core_->context);
  internal::Connection* connection = core_->connections.Find(token);
  if (connection == nullptr) return NoSuchChannel();
  if (token == connection->token()) {
    if (connection->is_local()) return absl::FailedPreconditionError("destroy its LocalChannel");
    connection->Close(reason);
  }
  core_->RemoveConnection(token);
  return absl::OkStatus();
}

absl::Status Dispatcher::AddMonitor(Token token, DisplayId display) {
  if (core_->connections.Find(token) == nullptr) return NoSuchChannel();
  if (core_->router.windows.Find(token) != nullptr || core_->connections.IsMonitor(token)) {
    return absl::FailedPreconditionError("the channel is a window's or a monitor already");
  }
  core_->connections.AddMonitor(token, core_->router.focus.Resolve(display));
  return absl::OkStatus();
}

bool Dispatcher::IsCaughtUp(Token token) const {
  const internal::Connection* connection = core_->connections.Find(token);
  return connection == nullptr || connection->HasFinishedUpTo(core_->context.last_id());
}

void Dispatcher::Poll() {
  const Turn turn(core_->context);
  core_->connections.PollAll();
}

absl::Status Dispatcher::SetWindows(std::vector<Window> windows) {
  const Turn turn(core_->context);
  return core_->scene.SetWindows(std::move(windows));
}

void Dispatcher::SetFocus(Token token, std::optional<DisplayId> display) {
  const Turn turn(core_->context);
  core_->scene.SetFocus(token, display);
}

Token Dispatcher::focus(DisplayId display) const { return core_->router.focus.Focus(display); }

Token Dispatcher::WindowAt(Point point, DisplayId display) const {
  const Window* window =
      core_->router.windows.Hit(core_->router.focus.Resolve(display), point, nullptr);
  return window != nullptr ? window->token : Token();
}

absl::Status Dispatcher::RotateDevice(DeviceId device, Rotation rotation, const Rect& area) {
  if (static_cast<int>(rotation) % 90 != 0 || rotation > Rotation::k270) {
    return absl::InvalidArgumentError("a rotation is 0, 90, 180 or 270 degrees");
  }
  if (!internal::InRange(area) || area.width < 1 || area.height < 1) {
    return absl::InvalidArgumentError("the area is empty, or not numbers within 1e9");
  }
  const Turn turn(core_->context);
  if (core_->admission.rotations.Set(device, rotation, area)) {
    for (const Source source : {Source::kTouchscreen, Source::kStylus}) {
      core_->Cancel(internal::CancelScope::Of({device, source}));
    }
  }
  return absl::OkStatus();
}

Timestamp Dispatcher::last_activity() const { return core_->admission.last_activity(); }

void Dispatcher::SetFocusedDisplay(DisplayId display) {
  const Turn turn(core_->context);
  core_->scene.SetFocusedDisplay(display);
}

absl::Status Dispatcher::SetGamepadFocus(Token token) {
  const Turn turn(core_->context);
  if (token && core_->router.windows.FindVisible(token) == nullptr)
    return absl::NotFoundError("no visible window has that token");
  core_->scene.SetGamepadFocus(token);
  return absl::OkStatus();
}

SendResult Dispatcher::SendKey(const KeyEvent& event) { return Admit(*core_, event); }

[[gnu::noinline, gnu::flatten]] SendResult Dispatcher::SendMotion(const MotionEvent& event) {
  return Admit(*core_, event);
}

Cursor& Dispatcher::BeforePress(Cursor& cursor, DeviceId mouse) {
  if (!core_->router.has_unreported_clicks()) return cursor;
  const Turn turn(core_->context);
  const bool is_the_seats_choice = &core_->CursorFor(mouse) == &cursor;
  core_->router.ReportClicks();
  return is_the_seats_choice ? core_->CursorFor(mouse) : cursor;
}

bool Dispatcher::OfferPress(const MotionEvent& press) {
  const Turn turn(core_->context);
  return core_->admission.Offer(press);
}

SendResult Dispatcher::SendOffered(const MotionEvent& press, bool taken) {
  const Turn turn(core_->context);
  return core_->admission.SendOffered(press, taken);
}

[[gnu::flatten]] SendResult Dispatcher::SendCursorMove(MotionEvent& move) {
  // A cursor takes these two as they are given.
  if (!internal::kShortWays || move.device < DeviceId{0} || move.display < kFocusedDisplay)
    return SendMotion(move);
  const Turn turn(core_->context);
  return core_->admission.SendValid(move);
}

SendResult Dispatcher::SendGesture(const GestureEvent& event) { return Admit(*core_, event); }

SendResult Dispatcher::SendText(const TextEvent& event) { return Admit(*core_, event); }

SendResult Dispatcher::SendSensor(const SensorEvent& event) { return Admit(*core_, event); }

void Dispatcher::ResetDevice(DeviceId device) {
  const Turn turn(core_->context);
  core_->ResetDevice(device);
}

void Dispatcher::CancelInput(std::optional<DeviceId> device) {
  const Turn turn(core_->context);
  core_->CancelInput(device);
}

void Dispatcher::SetEnabled(bool enabled) {
  const Turn turn(core_->context);
  core_->router.SetEnabled(enabled);
  if (!enabled) core_->admission.CancelTaken({});
}

void Dispatcher::SetKeyRepeat(std::optional<KeyRepeat> repeat) {
  core_->router.keys.SetRepeat(repeat);
}

Cursor& Dispatcher::cursor() { return core_->cursor; }

Cursor* Dispatcher::CursorFor(DeviceId mouse) { return &core_->CursorFor(mouse); }

void Dispatcher::SetKeyboardState(const KeyboardState& state) {
  const Turn turn(core_->context);
  core_->keyboard.State(state);
  core_->router.OnModifiersChanged();
}

absl::Status Dispatcher::SetKeymap(std::string keymap) {
  const Turn turn(core_->context);
  absl::Status status = core_->roster.SetKeymap(std::move(keymap));
  if (status.ok()) core_->router.keys.RetellState();
  return status;
}

void Dispatcher::AddDevice(DeviceId device, const DeviceInfo& info) {
  const Turn turn(core_->context);
  core_->roster.AddDevice(device, info);
}

void Dispatcher::RemoveDevice(DeviceId device) {
  const Turn turn(core_->context);
  core_->RemoveDevice(device);
}

absl::Status Dispatcher::TieDevice(DeviceId device, Token token) {
  const Turn turn(core_->context);
  if (device < DeviceId{0}) return absl::InvalidArgumentError("an injector cannot be tied");
  if (token && core_->connections.Find(token) == nullptr) return NoSuchChannel();
  core_->Tie(device, token);
  return absl::OkStatus();
}

absl::Status Dispatcher::TransferGesture(Token from, Token to) {
  const Turn turn(core_->context);
  const Window* source = core_->router.windows.Find(from);
  const Window* target = core_->router.windows.Find(to);
  if (source == nullptr || target == nullptr)
    return absl::NotFoundError("no window has that token");
  if (source == target || source->display != target->display || !target->visible) {
    return absl::InvalidArgumentError(
        "a gesture can go only to another visible window on its display");
  }
  return core_->router.pointers.Transfer(from, *target) ? absl::OkStatus() : NoPointerDown();
}

absl::Status Dispatcher::PilferPointers(Token token) {
  const Turn turn(core_->context);
  return token && core_->router.pointers.Pilfer(token) ? absl::OkStatus() : NoPointerDown();
}

absl::Status Dispatcher::StartDrag(Token source) {
  const Turn turn(core_->context);
  return core_->scene.StartDrag(source);
}

absl::Status Dispatcher::SetPointerCapture(Token token, bool capture) {
  const Turn turn(core_->context);
  if (capture) return core_->scene.GrantCapture(token);
  core_->scene.EndCapture(token);
  return absl::OkStatus();
}

void Dispatcher::SetTouchMode(bool touch_mode, DisplayId display) {
  const Turn turn(core_->context);
  core_->router.touch_modes.Set(core_->router.focus.Resolve(display), touch_mode);
}

DispatcherState Dispatcher::State() const {
  DispatcherState state{.enabled = core_->router.enabled(),
                        .focused_display = core_->router.focus.Resolve(kFocusedDisplay),
                        .capture_holder = core_->router.owners.capture_holder()};
  for (const auto& connection : core_->connections.all()) {
    state.connections.push_back(connection->State());
  }
  for (const Window& window : core_->router.windows.all()) {
    state.windows.push_back({window, window.token && window.token == focus(window.display)});
  }
  return state;
}

std::optional<ConnectionState> Dispatcher::State(Token token) const {
  const internal::Connection* connection = core_->connections.Find(token);
  return connection != nullptr ? std::optional(connection->State()) : std::nullopt;
}

void Dispatcher::AddObserver(DispatcherObserver& observer) {
  core_->context.observers().push_back(&observer);
}

void Dispatcher::RemoveObserver(DispatcherObserver& observer) {
  std::erase(core_->context.observers(), &observer);
}

Verdict Dispatcher::Verify(const KeyEvent& event) const {
  return internal::Verify(core_->context.options().signer, event);
}

Verdict Dispatcher::Verify(const MotionEvent& event) const {
  return internal::Verify(core_->context.options().signer, event);
}

}  // namespace inputwire
