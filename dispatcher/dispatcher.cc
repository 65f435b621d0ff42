#include "inputwire/dispatcher.h"

#include "dispatcher/delivery/signing.h"
#include "dispatcher/dispatcher_core.h"

namespace inputwire {
namespace {

using Turn = internal::Context::Turn;

constexpr internal::Problem kNegativeDevice = "device is negative, as only injectors' may be";

absl::Status NoSuchChannel() { return absl::NotFoundError("no channel has that token"); }

absl::Status NoGesture() { return absl::FailedPreconditionError("the window has no pointer down"); }

}  // namespace

Dispatcher::Dispatcher(Looper& looper, const DispatcherOptions& options)
    : core_(std::make_unique<internal::DispatcherCore>(looper, options)) {}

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
  if (core_->windows.Find(token) != nullptr)
    return absl::FailedPreconditionError("add a channel before its window");
  return core_->connections.Add(*core_, std::move(host_end));
}

absl::Status Dispatcher::RemoveChannel(Token token, std::string_view reason) {
  const Turn turn(core_->context);
  internal::Connection* connection = core_->connections.Find(token);
  if (connection == nullptr) return NoSuchChannel();
  connection->Close(reason);
  core_->RemoveConnection(token);
  return absl::OkStatus();
}

absl::Status Dispatcher::AddMonitor(Token token, DisplayId display) {
  internal::Connection* connection = core_->connections.Find(token);
  if (connection == nullptr) return NoSuchChannel();
  if (core_->windows.Find(token) != nullptr || core_->connections.IsMonitor(token)) {
    return absl::FailedPreconditionError("the channel is a window's or a monitor already");
  }
  core_->connections.AddMonitor(*connection, core_->focus.Resolve(display));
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
  return core_->SetWindows(std::move(windows));
}

void Dispatcher::SetFocus(Token token, std::optional<DisplayId> display) {
  const Turn turn(core_->context);
  const Window* window = core_->windows.Find(token);
  if (!display && window != nullptr) core_->SetFocusedDisplay(window->display);
  core_->focus.Request(core_->focus.Resolve(display.value_or(kFocusedDisplay)), token);
  core_->UpdateFocus();
}

Token Dispatcher::focus(DisplayId display) const { return core_->focus.Focus(display); }

void Dispatcher::SetFocusedDisplay(DisplayId display) {
  const Turn turn(core_->context);
  core_->SetFocusedDisplay(display);
}

SendResult Dispatcher::SendKey(const KeyEvent& event) {
  const Turn turn(core_->context);
  return event.device < DeviceId{0} ? core_->Refuse(event, kNegativeDevice) : core_->SendKey(event);
}

SendResult Dispatcher::SendMotion(const MotionEvent& event) {
  const Turn turn(core_->context);
  return event.device < DeviceId{0} ? core_->Refuse(event, kNegativeDevice)
                                    : core_->SendMotion(event);
}

void Dispatcher::ResetDevice(DeviceId device) {
  const Turn turn(core_->context);
  core_->Reset({.device = device});
}

void Dispatcher::CancelInput(std::optional<DeviceId> device) {
  const Turn turn(core_->context);
  core_->Cancel({.device = device});
}

void Dispatcher::SetEnabled(bool enabled) {
  const Turn turn(core_->context);
  core_->enabled = enabled;
  if (!enabled) core_->Cancel({});
}

void Dispatcher::SetKeyRepeat(std::optional<KeyRepeat> repeat) { core_->keys.SetRepeat(repeat); }

absl::Status Dispatcher::TransferGesture(Token from, Token to) {
  const Turn turn(core_->context);
  const Window* source = core_->windows.Find(from);
  const Window* target = core_->windows.Find(to);
  if (source == nullptr || target == nullptr)
    return absl::NotFoundError("no window has that token");
  if (source == target || source->display != target->display || !target->visible) {
    return absl::InvalidArgumentError(
        "a gesture can go only to another visible window on its display");
  }
  const bool moved =
      core_->pointers.Transfer(from, *target, core_->context.NextId(), core_->context.now());
  return moved ? absl::OkStatus() : NoGesture();
}

absl::Status Dispatcher::PilferPointers(Token token) {
  const Turn turn(core_->context);
  const bool taken =
      token && core_->pointers.Pilfer(token, core_->context.NextId(), core_->context.now());
  return taken ? absl::OkStatus() : NoGesture();
}

absl::Status Dispatcher::StartDrag(Token source) {
  const Turn turn(core_->context);
  return core_->StartDrag(source);
}

absl::Status Dispatcher::SetPointerCapture(Token token, bool capture) {
  const Turn turn(core_->context);
  return core_->SetCapture(token, capture);
}

void Dispatcher::SetTouchMode(bool touch_mode, DisplayId display) {
  const Turn turn(core_->context);
  core_->SetTouchMode(core_->focus.Resolve(display), touch_mode);
}

DispatcherState Dispatcher::State() const {
  DispatcherState state{.enabled = core_->enabled,
                        .focused_display = core_->focus.Resolve(kFocusedDisplay),
                        .capture_holder = core_->capture_holder,
                        .connections = core_->connections.States()};
  for (const Window& window : core_->windows.all()) {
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
