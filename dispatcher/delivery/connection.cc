// The way in: what a client takes, what waits for it, and what becomes of that if it overflows.

#include "dispatcher/delivery/connection.h"

#include <unistd.h>

#include "transport/events/modifiers.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {

Connection::Connection(Context& context, Owner& owner, BellQuota& bells,
                       std::unique_ptr<MessagePort> port, ConnectionState identity)
    : context_(context),
      owner_(owner),
      bells_(bells),
      port_(std::move(port)),
      state_(std::move(identity)),
      opened_by_(getpid()),
      timeout_timer_(context.looper().AddTimer([this] {
        const Context::Turn turn(context_);
        // If it was the host that stalled, the answers are waiting.
        Poll();
        CheckTimeout();
      })),
      resume_timer_(context.looper().AddTimer([this] {
        const Context::Turn turn(context_);
        allowance_.Refill(context_.now());
        paused_ = false;
        UpdateWatches();
        OnWake(true);
      })) {
  AddWindow(token(), {});
}

// Closing would not do while a forked child has a copy. That child's own exit must end nothing.
Connection::~Connection() {
  if (getpid() == opened_by_) port_->Shutdown();
  socket_watch_.reset();
  if (bell_ == BellState::kSent) bells_.ReturnWhenDrained(port_->ReleaseSocket());
  if (bell_ == BellState::kArrived) bells_.Return();
}

Recipient* Connection::AddWindow(Token token, WindowId id) {
  Recipient* window = FindWindow(id);
  if (window == nullptr) {
    return windows_.emplace_back(std::make_unique<Recipient>(Recipient{token, id})).get();
  }
  if (window->token) return nullptr;
  window->token = token;
  return window;
}

// It is kept until the queue has no more of its events.
void Connection::RemoveWindow(Recipient& window) {
  window.token = {};
  has_removed_windows_ = true;
  MarkUnsettled();
}

Recipient* Connection::FindWindow(WindowId id) const {
  for (const std::unique_ptr<Recipient>& window : windows_) {
    if (window->id == id) return window.get();
  }
  return nullptr;
}

bool Connection::IsHeldBack(const KeyEvent& event) {
  if (event.repeat == 0 || (unfinished_keys_.empty() && !queue_.has_urgent())) return false;
  return Skip(event.id, "the client has not finished the key before");
}

void Connection::SendKeymap(const std::shared_ptr<const std::string>& keymap) {
  if (!Takes(Extra::kKeyboard) || std::exchange(latest_keymap_, keymap) == keymap) return;
  KeymapEvent event = context_.Stamped(KeymapEvent{.keymap = keymap});
  WriteOrQueue(event);
}

void Connection::SendDevice(DeviceId device, const DeviceInfo* info) {
  if (!Takes(Extra::kDevices)) return;
  const auto known = latest_devices_.find(device);
  if (known == latest_devices_.end() ? info == nullptr
                                     : info != nullptr && *info == known->second) {
    return;
  }
  DeviceEvent event =
      context_.Stamped(DeviceEvent{.device = device,
                                   .present = info != nullptr,
                                   .info = info != nullptr ? *info : known->second});
  if (info != nullptr) {
    latest_devices_[device] = *info;
  } else {
    latest_devices_.erase(known);
  }
  WriteOrQueue(event);
}

[[gnu::noinline]] void Connection::OnQueued(std::optional<EventId> replaced) {
  if (replaced) {
    ++state_.merged;
    context_.ObserveDrop(token(), *replaced, "it was merged into a later move");
  }
  // Behind moves that the client holds, there may be room for this.
  if (queue_.has_urgent() && !channel_full_) MarkUnsettled();
  const DeliveryOptions& limits = context_.options().delivery;
  const std::size_t room = limits.max_bytes - limits.max_unfinished * WaitQueue::kBytesPerEvent;
  if (queue_.bytes() > std::max(room, 2 * state_bytes_)) Overflow();
}

// States outlast the input around them.
void Connection::Overflow() {
  if (unreported_drops_ == 0) {
    context_.Diagnose(Culprit::kClient,
                      "\"" + SafeText(name()) + "\" is too far behind: its input is dropped");
  }
  for (const EventId id : queue_.Clear()) Drop(id, "the client's queue overflowed");
  keymap_bytes_written_ = 0;
  std::erase_if(windows_, [](const auto& window) { return !window->token && window->held.idle(); });

  // Every end comes before any start, since the focus may have gone from one window to another.
  for (const std::unique_ptr<Recipient>& window : windows_) {
    const LatestState& latest = window->latest;
    const HeldInput& held = window->held;
    const auto push = [&](auto event) {
      event.window = window->id;
      queue_.Push(context_.Stamped(event));
    };
    push(Cancellation{.modifiers = context_.modifiers()});
    const bool keeps_focus = latest.focus.focused && held.focused_on() == latest.focus.display;
    if (held.captured() && !(latest.captured && keeps_focus)) push(CaptureEvent{});
    if (held.focused_on() && !keeps_focus) {
      FocusEvent loss{.display = *held.focused_on(), .modifiers = context_.modifiers()};
      loss.modifiers.Set(kHeldModifiers, false);
      push(loss);
    }
  }
  if (latest_keymap_ != keymap_)
    queue_.Push(context_.Stamped(KeymapEvent{.keymap = latest_keymap_}));
  QueueDevices();
  for (const std::unique_ptr<Recipient>& window : windows_) QueueState(*window);
  state_bytes_ = queue_.bytes();
  owner_.OnOverflow(token());
}

// Write leaves out those that are no news.
void Connection::QueueState(Recipient& window) {
  if (window.id != WindowId{} && !extras_.Has(Extra::kWindows)) return;
  const auto push = [&]<typename Event>(Event event) {
    event.window = window.id;
    if constexpr (requires { event.modifiers; }) event.modifiers = context_.modifiers();
    if (extras_.Has(kExtraFor<Event>)) queue_.Push(context_.Stamped(event));
  };
  const LatestState& latest = window.latest;
  if (latest.geometry) push(*latest.geometry);
  if (latest.focus.focused) push(latest.focus);
  if (latest.focus.focused && latest.keyboard) push(KeyboardEvent{.state = *latest.keyboard});
  if (latest.captured) push(CaptureEvent{.captured = true});
  if (latest.drag.action == DragAction::kMove || window.held.drag()) push(latest.drag);
  if (latest.touch_mode != window.held.touch_mode()) {
    push(TouchModeEvent{.touch_mode = latest.touch_mode});
  }
}

void Connection::QueueDevices() {
  for (const auto& [device, info] : devices_) {
    if (latest_devices_.contains(device)) continue;
    queue_.Push(context_.Stamped(DeviceEvent{.device = device, .info = info}));
  }
  for (const auto& [device, info] : latest_devices_) {
    const auto known = devices_.find(device);
    if (known != devices_.end() && known->second == info) continue;
    queue_.Push(context_.Stamped(DeviceEvent{.device = device, .present = true, .info = info}));
  }
}

void Connection::Drain() {
  if (!unsent_replies_.empty() && !WriteReplies()) return;
  if (!queue_.empty() && !WriteQueue()) return;
  state_bytes_ = 0;
  ReportDrops();
  if (std::exchange(has_removed_windows_, false)) {
    std::erase_if(windows_, [](const auto& window) { return !window->token; });
  }
}

[[gnu::noinline]] bool Connection::WriteQueue() {
  const auto write = [this](auto& event) -> decltype(this->Write(event)) { return Write(event); };
  while (!queue_.empty()) {
    if (!queue_.WriteFront(write)) return false;
  }
  return true;
}

const absl::Status& Connection::Settle() {
  bool full = false;
  do {
    write_blocked_ = false;
    Drain();
    full = port_->Flush() == IoResult::kWouldBlock;
    // The client may have made room between the two, in which case nothing would wake us.
  } while (write_blocked_ && !full);
  unsettled_ = false;
  if (std::exchange(channel_full_, full) != full) UpdateWatches();
  return failure_;
}

void Connection::Close(std::string_view reason) {
  port_->Close(IoResult::kPeerClosed, absl::AbortedError(std::string(reason)));
}

bool Connection::HasFinishedUpTo(EventId id) const {
  return (unfinished_.empty() || unfinished_.oldest().id > id) &&
         (queue_.empty() || queue_.oldest_id() > id);
}

ConnectionState Connection::State() const {
  ConnectionState state = state_;
  for (const std::unique_ptr<Recipient>& window : windows_) {
    if (window->token && window->token != token()) state.shared_with.push_back(window->token);
  }
  state.queued = queue_.size();
  state.queued_bytes =
      queue_.bytes() + std::min(unfinished_.size(), context_.options().delivery.max_unfinished) *
                           WaitQueue::kBytesPerEvent;
  state.unfinished = unfinished_.size();
  state.sent = sent_.Summary();
  state.read = read_.Summary();
  state.finished = finished_.Summary();
  state.presented = presented_.Summary();
  return state;
}

}  // namespace inputwire::internal
