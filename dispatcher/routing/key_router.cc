#include "dispatcher/routing/key_router.h"

#include <linux/input-event-codes.h>

#include <algorithm>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

Modifiers ModifierOf(KeyCode code) {
  switch (static_cast<int>(code)) {
    case KEY_LEFTSHIFT:
    case KEY_RIGHTSHIFT:
      return Modifier::kShift;
    case KEY_LEFTCTRL:
    case KEY_RIGHTCTRL:
      return Modifier::kControl;
    case KEY_LEFTALT:
    case KEY_RIGHTALT:
      return Modifier::kAlt;
    case KEY_LEFTMETA:
    case KEY_RIGHTMETA:
      return Modifier::kSuper;
    default:
      return {};
  }
}

Modifiers LockOf(KeyCode code) {
  switch (static_cast<int>(code)) {
    case KEY_CAPSLOCK:
      return Modifier::kCapsLock;
    case KEY_NUMLOCK:
      return Modifier::kNumLock;
    case KEY_SCROLLLOCK:
      return Modifier::kScrollLock;
    default:
      return {};
  }
}

bool IsInjected(const KeyEvent& event) { return event.device < DeviceId{0}; }

bool Repeats(const KeyEvent& event) {
  return event.source == Source::kKeyboard && !IsInjected(event) &&
         (ModifierOf(event.code) | LockOf(event.code)).empty();
}

CancelScope ScopeOf(const KeyEvent& event) {
  return {.pointers = false, .focused_motions = false, .device = event.device, .code = event.code};
}

}  // namespace

KeyRouter::KeyRouter(Context& context, const FocusRouter& focus, ConnectionSet& connections)
    : context_(context),
      focus_(focus),
      connections_(connections),
      repeat_timer_(context.looper().AddTimer([this] { Repeat(); })) {
  SetRepeat(context.options().key_repeat);
}

Problem KeyRouter::Misfit(const KeyEvent& event) const {
  const CancelScope same = ScopeOf(event);
  const bool held = std::any_of(held_.begin(), held_.end(),
                                [&](const Held& key) { return same.Covers(key.down); });
  if (event.action == KeyAction::kUp) return held ? nullptr : "the key is not down";
  if (held) return "the key is down already";
  return held_.size() < HeldInput::kMaxKeys ? nullptr : "256 keys are down already";
}

SendResult KeyRouter::Route(KeyEvent& event, bool enabled) {
  return event.action == KeyAction::kDown ? Press(event, enabled) : Release(event, enabled);
}

SendResult KeyRouter::Press(KeyEvent& event, bool enabled) {
  event.down_time = event.time;
  // Withheld until the policy has passed it, so that a focus change that it makes does not list it.
  held_.push_back({event, true});
  if (!IsInjected(event)) {
    const Modifiers lock = LockOf(event.code);
    locks_.Set(lock, !locks_.Has(lock));
  }
  if (Repeats(event)) StopRepeating(CancelScope());
  const Modifiers hosts_own = event.modifiers;
  const bool stale = context_.IsStale(event.time);
  const std::uint64_t withholdings = withholdings_;
  if (Announce(event, enabled && !stale)) return SendResult::kTaken;
  if (!enabled || stale) return enabled ? SendResult::kStale : SendResult::kNoTarget;

  // The policy may have released, cancelled or reset it meanwhile.
  const auto held = Find(event);
  if (held == held_.end() || held->down.id != event.id || withholdings != withholdings_)
    return SendResult::kTaken;
  held->withheld = false;
  if (repeat_ && Repeats(event)) {
    repeating_ = event;
    repeating_->modifiers = hosts_own;
    repeat_timer_->Set(After(context_.now(), repeat_->delay));
  }
  return Deliver(event);
}

SendResult KeyRouter::Release(KeyEvent& event, bool enabled) {
  const auto held = Find(event);
  const bool withheld = held->withheld;
  event.down_time = held->down.down_time;
  event.display = held->down.display;
  held_.erase(held);
  StopRepeating(ScopeOf(event));
  if (Announce(event, enabled)) {
    connections_.Cancel(focus_.Focus(event.display), ScopeOf(event));
    connections_.CancelInMonitors(ScopeOf(event));
    return SendResult::kTaken;
  }
  if (withheld) return enabled ? SendResult::kTaken : SendResult::kNoTarget;
  return Deliver(event);
}

// Completes the event and shows it around. Returns whether the policy took it.
bool KeyRouter::Announce(KeyEvent& event, bool intercept) {
  held_modifiers_ = HeldModifiers(DeviceId{0});
  event.modifiers.Set(ModifiersFor(event.device));
  for (DispatcherObserver* observer : context_.observers()) observer->OnKey(event);
  return intercept && !connections_.IsConfined(event.device) &&
         context_.policy().InterceptKey(event);
}

SendResult KeyRouter::Deliver(const KeyEvent& event) {
  const Window* window = focus_.FocusedWindow(event.display);
  KeyEvent copy = event;
  const bool delivered = window != nullptr && connections_.Send(*window, copy);
  connections_.SendToMonitors(event);
  return delivered ? SendResult::kRouted : SendResult::kNoTarget;
}

// Real devices share their modifiers, and each injector has its own.
Modifiers KeyRouter::HeldModifiers(DeviceId device) const {
  Modifiers modifiers;
  for (const Held& key : held_) {
    if (device < DeviceId{0} ? key.down.device == device : !IsInjected(key.down)) {
      modifiers.Set(ModifierOf(key.down.code));
    }
  }
  return modifiers;
}

FocusEvent KeyRouter::FocusGained(DisplayId display) const {
  FocusEvent event{.display = display, .focused = true, .modifiers = ModifiersFor(DeviceId{0})};
  for (const auto& [down, withheld] : held_) {
    if (withheld || down.display != display || IsInjected(down) || event.held_keys.full()) continue;
    event.held_keys.push_back({down.device, down.source, down.code});
  }
  return event;
}

void KeyRouter::Withhold(const CancelScope& scope) {
  for (Held& key : held_) {
    if (!scope.Covers(key.down)) continue;
    key.withheld = true;
    ++withholdings_;
  }
  StopRepeating(scope);
}

void KeyRouter::Forget(const CancelScope& scope) {
  std::erase_if(held_, [&](const Held& key) { return scope.Covers(key.down); });
  held_modifiers_ = HeldModifiers(DeviceId{0});
  StopRepeating(scope);
}

void KeyRouter::SetRepeat(std::optional<KeyRepeat> repeat) {
  repeat_ = repeat;
  if (repeat_) {
    repeat_->interval = std::max<Duration>(repeat_->interval, std::chrono::milliseconds(1));
  } else {
    StopRepeating(CancelScope());
  }
}

void KeyRouter::StopRepeating(DisplayId display) {
  if (repeating_ && repeating_->display == display) StopRepeating(CancelScope());
}

void KeyRouter::StopRepeating(const CancelScope& scope) {
  if (!repeating_ || !scope.Covers(*repeating_)) return;
  repeating_.reset();
  repeat_timer_->Set(kNever);
}

void KeyRouter::Repeat() {
  const Context::Turn turn(context_);
  // From now and not from the deadline, so that a late host does not catch up in a burst.
  repeat_timer_->Set(After(context_.now(), repeat_->interval));
  ++repeating_->repeat;
  KeyEvent event = *repeating_;
  event.id = context_.NextId();
  event.time = std::max(context_.now(), event.time);
  Announce(event, false);
  Deliver(event);
}

std::vector<KeyRouter::Held>::iterator KeyRouter::Find(const KeyEvent& event) {
  const CancelScope same = ScopeOf(event);
  return std::find_if(held_.begin(), held_.end(),
                      [&](const Held& key) { return same.Covers(key.down); });
}

}  // namespace inputwire::internal
