#include "dispatcher/seat/keyboard.h"

#include <algorithm>
#include <array>

namespace inputwire::internal {
namespace {

// What the first bits of a mask mean in every common keymap.
constexpr std::array<Modifiers, 7> kXkbModifiers{
    Modifier::kShift,   Modifier::kCapsLock, Modifier::kControl, Modifier::kAlt,
    Modifier::kNumLock, Modifiers(),         Modifier::kSuper};

auto IsKeyOf(const KeyEvent& event) {
  return [&event](const Keyboard::Held& key) {
    return key.down.device == event.device && key.down.code == event.code;
  };
}

}  // namespace

Problem Keyboard::Misfit(const KeyEvent& event) const {
  const bool held = std::any_of(held_.begin(), held_.end(), IsKeyOf(event));
  if (event.action == KeyAction::kUp) return held ? nullptr : "the key is not down";
  if (held) return "the key is down already";
  return held_.size() < HeldInput::kMaxKeys ? nullptr : "256 keys are down already";
}

Keyboard::Held* Keyboard::Find(const KeyEvent& event) {
  const auto found = std::find_if(held_.begin(), held_.end(), IsKeyOf(event));
  return found != held_.end() ? &*found : nullptr;
}

bool Keyboard::Apply(const KeyEvent& event) {
  const bool down = event.action == KeyAction::kDown;
  if (down) {
    held_.push_back({event});
  } else {
    std::erase_if(held_, IsKeyOf(event));
  }
  bool modifies = !(ModifierOf(event.code) | LockOf(event.code)).empty();
  if (const Modifiers lock = LockOf(event.code);
      down && !lock.empty() && !event.flags.Has(EventFlag::kInjected)) {
    Modifiers& locks = event.flags.Has(EventFlag::kTied) ? tied_locks_[event.device] : locks_;
    locks.Set(lock, !locks.Has(lock));
  }
  if (HasOwnModifiers(event.flags)) return modifies;

  if (event.source == Source::kKeyboard) {
    if (const std::optional<KeyboardState> state = context_.policy().UpdateKeyboard(event)) {
      modifies |= state->depressed != stated_.value_or(KeyboardState()).depressed;
      stated_ = state;
    }
  }
  context_.set_modifiers(stated_ ? stated_->modifiers : Guess(std::nullopt));
  return modifies;
}

void Keyboard::Forget(const CancelScope& scope) {
  for (std::size_t i = held_.size(); i-- > 0;) {
    if (!scope.Covers(held_[i].down)) continue;
    KeyEvent release = context_.Stamped(held_[i].down);
    release.action = KeyAction::kUp;
    release.flags.Set(EventFlag::kCanceled);
    Apply(release);
  }
}

void Keyboard::State(const KeyboardState& state) {
  stated_ = state;
  context_.set_modifiers(state.modifiers);
}

KeyboardState Keyboard::StateOfTied(DeviceId device) const {
  KeyboardState state{.group = stated_.value_or(KeyboardState()).group, .modifiers = Guess(device)};
  for (std::size_t bit = 0; bit < kXkbModifiers.size(); ++bit) {
    const Modifiers meaning = state.modifiers & kXkbModifiers[bit];
    if (!meaning.empty())
      (kHeldModifiers.Has(meaning) ? state.depressed : state.locked) |= 1U << bit;
  }
  return state;
}

[[gnu::noinline]] Modifiers Keyboard::Guess(std::optional<DeviceId> device) const {
  const auto own_locks = device ? tied_locks_.find(*device) : tied_locks_.end();
  Modifiers modifiers = own_locks != tied_locks_.end() ? own_locks->second
                        : device                       ? Modifiers()
                                                       : locks_;
  for (const Held& key : held_) {
    if (device ? key.down.device == device : !HasOwnModifiers(key.down.flags)) {
      modifiers.Set(ModifierOf(key.down.code));
    }
  }
  return modifiers;
}

}  // namespace inputwire::internal
