#include "dispatcher/routing/key_router.h"

#include <algorithm>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

CancelScope ScopeOf(const KeyEvent& event) { return CancelScope::OfKey(event.device, event.code); }

}  // namespace

KeyRouter::KeyRouter(Context& context, Keyboard& keyboard, const FocusRouter& focus,
                     const Owners& owners, Outlet& outlet)
    : context_(context),
      keyboard_(keyboard),
      focus_(focus),
      owners_(owners),
      outlet_(outlet),
      repeat_timer_(context.looper().AddTimer([this] { Repeat(); })) {
  SetRepeat(context.options().key_repeat);
}

SendResult KeyRouter::Route(KeyEvent& event, bool enabled) {
  if (repeating_ && event.source == Source::kKeyboard && !HasOwnModifiers(event.flags) &&
      !HasOwnModifiers(repeating_->key.flags)) {
    repeating_->key.modifiers = event.modifiers;
  }
  if (const Token tie = owners_.TieOf(event.device);
      tie && told_ && event.source == Source::kKeyboard) {
    tied_.try_emplace(event.device, TiedKeyboard{tie, keyboard_.StateOfTied(event.device)});
  }
  ++keys_in_hand_;
  const SendResult result =
      event.action == KeyAction::kDown ? Press(event, enabled) : Release(event, enabled);
  --keys_in_hand_;
  return result;
}

SendResult KeyRouter::Press(KeyEvent& event, bool enabled) {
  event.down_time = event.time;
  // The policy may be pressing the very key whose release it is looking at.
  if (keys_in_hand_ > 1) outlet_.CancelEverywhere(ScopeOf(event));
  // It is withheld until the policy has passed it, so a focus change that that makes omits it.
  const bool modifies = keyboard_.Apply(event);
  const bool repeats =
      !modifies && event.source == Source::kKeyboard && !event.flags.Has(EventFlag::kInjected);
  if (repeats) StopRepeating(CancelScope());
  KeyEvent as_sent = event;
  const bool stale = context_.IsStale(event.time);
  const bool taken = Announce(event, enabled && !stale);
  if (!enabled || stale) return enabled ? SendResult::kStale : SendResult::kNoTarget;

  // The policy may have released or reset it meanwhile. A cancel keeps it from clients alone.
  Keyboard::Held* held = keyboard_.Find(event);
  if (held == nullptr || held->down.id != event.id) return SendResult::kTaken;
  if (held->canceled && !taken) return SendResult::kTaken;
  as_sent.display = event.display = held->down.display;
  if (repeat_ && repeats) {
    as_sent.flags.Set(EventFlag::kCanceled, false);
    repeating_ = {as_sent, taken};
    repeat_timer_->Set(After(context_.now(), repeat_->delay));
  }
  if (taken) return SendResult::kTaken;
  held->withheld = false;
  return Deliver(event);
}

SendResult KeyRouter::Release(KeyEvent& event, bool enabled) {
  const Keyboard::Held held = *keyboard_.Find(event);
  event.down_time = held.down.down_time;
  event.display = held.down.display;
  event.source = held.down.source;
  event.flags.Set(EventFlag::kTied, held.down.flags.Has(EventFlag::kTied));
  keyboard_.Apply(event);
  StopRepeating(ScopeOf(event));
  const Owners::Owner owner = owners_.OwnerOf(event);
  const bool taken = Announce(event, enabled);
  if (keyboard_.Find(event) != nullptr) return SendResult::kTaken;  // It was pressed anew.
  // The key was no longer held, so a change of owner that the policy has made knew nothing of it.
  if (owners_.OwnerOf(event) != owner) outlet_.Cancel(owner.window, ScopeOf(event));
  if (taken) {
    outlet_.CancelEverywhere(ScopeOf(event));
    return SendResult::kTaken;
  }
  if (held.withheld) return enabled ? SendResult::kTaken : SendResult::kNoTarget;
  return Deliver(event);
}

// Completes the event and shows it around. Returns whether the policy took it.
bool KeyRouter::Announce(KeyEvent& event, bool intercept) {
  event.modifiers.Set(keyboard_.ModifiersFor(event));
  for (DispatcherObserver* observer : context_.observers()) observer->OnKey(event);
  return intercept && !outlet_.IsConfined(event.device) && context_.policy().InterceptKey(event);
}

SendResult KeyRouter::Deliver(const KeyEvent& event) {
  // A client may get the keys of several keyboards, each to be read in its own state. With the
  // focus it rests in the seat's, which its clicks go by. Its connection leaves out what it has
  // already.
  const auto tied = event.source == Source::kKeyboard ? tied_.find(event.device) : tied_.end();
  const Token window = tied != tied_.end() ? owners_.OwnerOf(event).window : Token();
  if (window) outlet_.Send(window, KeyboardEvent{.state = tied->second.told});
  const bool delivered = owners_.SendToOwner(event, outlet_);
  if (window && HasFocusedClient(window)) outlet_.Send(window, KeyboardEvent{.state = *told_});
  outlet_.SendToMonitors(event);
  return delivered ? SendResult::kRouted : SendResult::kNoTarget;
}

void KeyRouter::Introduce(Token token, DisplayId display) {
  FocusEvent event{.display = display, .focused = true, .modifiers = context_.modifiers()};
  for (const Keyboard::Held& key : keyboard_.held()) {
    if (key.withheld || key.down.display != display || HasOwnModifiers(key.down.flags) ||
        event.held_keys.full()) {
      continue;
    }
    if (owners_.OwnerOf(key.down).right != Owners::Right::kFocus) continue;
    event.held_keys.push_back({key.down.device, key.down.source, key.down.code});
  }
  outlet_.Send(token, event);
  if (told_) outlet_.Send(token, KeyboardEvent{.state = *told_});
}

// A key is read in the state from before it, so its own change has to come after it.
void KeyRouter::TellState() {
  if (keys_in_hand_ > 0 || !keyboard_.stated()) return;
  const bool changed = std::exchange(told_, keyboard_.stated()) != keyboard_.stated();
  TellTiedStates();
  if (!std::exchange(must_retell_, false) && !changed) return;
  focus_.ForEachFocus([&](Token token) { outlet_.Send(token, KeyboardEvent{.state = *told_}); });
}

void KeyRouter::TellTiedStates() {
  for (auto next = tied_.begin(); next != tied_.end();) {
    auto& [device, tied] = *next;
    if (owners_.TieOf(device) == tied.window) {
      const KeyboardState state = keyboard_.StateOfTied(device);
      if (std::exchange(tied.told, state) != state && !HasFocusedClient(tied.window)) {
        outlet_.Send(tied.window, KeyboardEvent{.state = state});
      }
      ++next;
    } else {
      if (!HasFocusedClient(tied.window))
        outlet_.Send(tied.window, KeyboardEvent{.state = {.group = told_->group}});
      next = tied_.erase(next);
    }
  }
}

bool KeyRouter::HasFocusedClient(Token window) const {
  bool has = false;
  focus_.ForEachFocus(
      [&](Token token) { has |= outlet_.ChannelOf(token) == outlet_.ChannelOf(window); });
  return has;
}

void KeyRouter::RetellState() {
  must_retell_ = true;
  TellState();
}

void KeyRouter::Withhold(const CancelScope& scope) {
  for (Keyboard::Held& key : keyboard_.held()) {
    if (scope.Covers(key.down)) key.withheld = key.canceled = true;
  }
  // A shortcut that cancels input is still held, unless its device has been reset.
  if (repeating_ && repeating_->for_policy && keyboard_.Find(repeating_->key) != nullptr) return;
  StopRepeating(scope);
}

void KeyRouter::Move(FocusRouter::Move move) {
  for (Keyboard::Held& key : keyboard_.held()) {
    if (key.down.display == move.from) key.down.display = move.to;
  }
}

void KeyRouter::SetRepeat(std::optional<KeyRepeat> repeat) {
  repeat_ = repeat;
  if (repeat_) {
    repeat_->interval = std::max<Duration>(repeat_->interval, std::chrono::milliseconds(1));
  } else {
    StopRepeating(CancelScope());
  }
}

// A shortcut goes on whatever it does to the focus, and a tied keyboard has no need of that.
void KeyRouter::StopRepeating(DisplayId display) {
  if (repeating_ && repeating_->key.display == display && !repeating_->for_policy) {
    StopRepeating(CancelScope::OfFocus());
  }
}

void KeyRouter::StopRepeating(const CancelScope& scope) {
  if (!repeating_ || !scope.Covers(repeating_->key)) return;
  repeating_.reset();
  repeat_timer_->Set(kNever);
}

void KeyRouter::Repeat() {
  const Context::Turn turn(context_);
  // From now and not from the deadline, so that a late host does not catch up in a burst.
  repeat_timer_->Set(After(context_.now(), repeat_->interval));
  ++repeating_->key.repeat;
  KeyEvent event = context_.Stamped(repeating_->key);
  if (!repeating_->for_policy) {
    Announce(event, false);
    Deliver(event);
    return;
  }
  event.modifiers.Set(keyboard_.ModifiersFor(event));
  const EventId press = repeating_->key.id;
  if (!context_.policy().RepeatTakenKey(event) && repeating_ && repeating_->key.id == press) {
    StopRepeating(CancelScope());
  }
}

}  // namespace inputwire::internal
