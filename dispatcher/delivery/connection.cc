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
      port_(std::move(port)),
      state_(std::move(identity)),
      opened_by_(getpid()),
      bell_(bells, *port_),
      waking_(context, *port_, [this](Waking::Cause cause) { OnWake(cause); }),
      timeout_timer_(context.looper().AddTimer([this] {
        const Context::Turn turn(context_);
        // If it was the host that stalled, the answers are waiting, and there is room.
        Poll();
        if (backlog_stuck_since_ != kNever) {
          WriteBacklog();
          MarkUnsettled();
        }
        CheckTimeout();
      })) {
  AddWindow(token(), {});
}

// Closing would not do while a forked child has a copy. That child's own exit must end nothing.
Connection::~Connection() {
  if (getpid() == opened_by_) port_->Shutdown();
}

Recipient* Connection::AddWindow(Token token, WindowId id) {
  if (FindWindow(id) != nullptr) return nullptr;
  return windows_.emplace_back(std::make_unique<Recipient>(Recipient{token, id})).get();
}

// It is kept until the queue has no more of its events, beside any later window with its id.
void Connection::RemoveWindow(Recipient& window) {
  if (queue_.empty() || !IsKnownToClient(window)) {
    std::erase_if(windows_, [&](const auto& each) { return each.get() == &window; });
    return;
  }
  window.token = {};
  has_removed_windows_ = true;
  MarkUnsettled();
}

bool Connection::IsKnownToClient(const Recipient& window) const {
  return window.id == WindowId{} || handshake_.extras().Has(Extra::kWindows);
}

Recipient* Connection::FindWindow(WindowId id) const {
  for (const std::unique_ptr<Recipient>& window : windows_) {
    if (window->id == id && window->token) return window.get();
  }
  return nullptr;
}

bool Connection::IsNeedless(const KeyEvent& event) {
  if (event.repeat == 0 || (unfinished_keys_.empty() && !queue_.has_urgent())) return false;
  return Skip(event.id, "the client has not finished the key before");
}

// A client has one state for all of its windows, so an earlier one must not be told again after
// this.
bool Connection::IsNeedless(const KeyboardEvent& event) {
  for (const std::unique_ptr<Recipient>& window : windows_) {
    if (window->id != event.window) window->latest.ForgetKeyboardUnlessFocused();
  }
  return !seat_.SetKeyboard(event);
}

void Connection::SendKeymap(const std::shared_ptr<const std::string>& keymap) {
  if (!Takes(Extra::kKeyboard)) return;
  if (const auto event = seat_.SetKeymap(keymap)) SendToChannel(*event);
}

void Connection::SendDevice(DeviceId device, const DeviceInfo* info) {
  if (!Takes(Extra::kDevices)) return;
  if (const auto event = seat_.SetDevice(device, info)) SendToChannel(*event);
}

[[gnu::noinline]] void Connection::OnQueued(std::optional<EventId> replaced) {
  if (replaced) {
    ++state_.merged;
    context_.ObserveDrop(token(), *replaced, "it was merged into a later move");
  }
  // Behind moves that the client has batched, there may be room for this.
  if (queue_.has_urgent() && !waking_.channel_full()) MarkUnsettled();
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
  std::erase_if(windows_, [](const auto& window) {
    const auto& mode = std::get<std::optional<TouchModeEvent>>(window->told);
    return !window->token && window->held.idle() && !(mode && mode->touch_mode);
  });

  // Every end comes before any start, since the focus may have gone from one window to another.
  for (const std::unique_ptr<Recipient>& window : windows_) {
    if (!IsKnownToClient(*window)) continue;
    const auto focus = window->latest.Get<FocusEvent>();
    const bool captured = window->latest.Get<CaptureEvent>().captured;
    const HeldInput& held = window->held;
    const auto push = [&](auto event) {
      event.window = window->id;
      queue_.Push(window.get(), context_.Stamped(event));
    };
    push(Cancellation{.modifiers = context_.modifiers()});
    const bool keeps_focus = focus.focused && held.focused_on() == focus.display;
    if (held.captured() && !(captured && keeps_focus)) push(CaptureEvent{});
    if (held.focused_on() && !keeps_focus) {
      FocusEvent loss{.display = *held.focused_on(), .modifiers = context_.modifiers()};
      loss.modifiers.Set(kHeldModifiers, false);
      push(loss);
    }
    if (held.has_gamepads() && !window->latest.Get<GamepadFocusEvent>().focused) {
      push(GamepadFocusEvent{});
    }
  }
  if (const auto keymap = seat_.RestartKeymap()) queue_.Push(nullptr, context_.Stamped(*keymap));
  for (const DeviceEvent& device : seat_.MissedDevices()) {
    queue_.Push(nullptr, context_.Stamped(device));
  }
  for (const std::unique_ptr<Recipient>& window : windows_) QueueState(*window);
  state_bytes_ = queue_.bytes();
  owner_.OnOverflow(token());
}

// What the client was told may yet be undone by what waits, so Write has the last word on news.
void Connection::QueueState(Recipient& window, std::optional<Extras> only_for) {
  const auto push = [&]<typename Event>(std::optional<Event> event) {
    if (!event || !handshake_.extras().Has(NeedsOf(window, *event))) return;
    if (only_for && (*only_for & NeedsOf(window, *event)).empty()) return;
    const auto& told = std::get<std::optional<Event>>(window.told);
    if (!Kind<Event>::IsNews(told, *event) && !Kind<Event>::IsNews({}, *event)) return;
    if constexpr (requires { event->modifiers; }) event->modifiers = context_.modifiers();
    queue_.Push(&window, context_.Stamped(*event));
  };
  std::apply([&](const auto&... states) { (push(states), ...); }, window.latest.all());
}

void Connection::Drain() {
  if ((!unsent_replies_.empty() || !queue_.empty() || backlog_stuck_since_ != kNever) &&
      !WriteBacklog())
    return;
  state_bytes_ = 0;
  ReportDrops();
  if (std::exchange(has_removed_windows_, false)) {
    std::erase_if(windows_, [](const auto& window) { return !window->token; });
  }
}

// The timeout runs while it does not move, even with nothing unfinished, as behind a long keymap.
[[gnu::noinline]] bool Connection::WriteBacklog() {
  const auto write = [this]<typename Event>([[maybe_unused]] Recipient* to, Event& event) {
    if constexpr (requires { event.window; }) {
      return Write(*to, event);
    } else {
      return Write(event);
    }
  };
  const auto backlog = [this] { return unsent_replies_.size() + queue_.size(); };
  const std::size_t before = backlog();
  if (WriteReplies()) {
    while (!queue_.empty() && queue_.WriteFront(write)) {
    }
  }
  if (backlog() < before || backlog() == 0 || backlog_stuck_since_ == kNever) {
    backlog_stuck_since_ = backlog() != 0 ? context_.now() : kNever;
    if (!responding()) CheckTimeout();
    if (responding() && backlog() != 0) StartTimeout();
  }
  return backlog() == 0;
}

const absl::Status& Connection::Settle() {
  write_blocked_ = false;
  Drain();
  // A write that found no room will bring a wake-up. A second try that found some would undo that.
  const bool full = write_blocked_ || port_->Flush() == IoResult::kWouldBlock;
  unsettled_ = false;
  waking_.SetChannelFull(full);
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
