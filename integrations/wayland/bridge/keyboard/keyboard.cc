#include "integrations/wayland/bridge/keyboard/keyboard.h"

#include <fcntl.h>
#include <linux/input-event-codes.h>

#include "integrations/wayland/bridge/bridge.h"

namespace inputwire::wayland {
namespace {

// XKB's real modifiers have fixed bits, and every common keymap uses them in this way.
std::uint32_t DepressedMask(Modifiers held) {
  return (held.Has(Modifier::kShift) ? 0x01 : 0) | (held.Has(Modifier::kControl) ? 0x04 : 0) |
         (held.Has(Modifier::kAlt) ? 0x08 : 0) | (held.Has(Modifier::kSuper) ? 0x40 : 0);
}

std::uint32_t LockedMask(Modifiers locks) {
  return (locks.Has(Modifier::kCapsLock) ? 0x02 : 0) | (locks.Has(Modifier::kNumLock) ? 0x10 : 0);
}

KeyboardState GuessFrom(Modifiers modifiers) {
  return {.depressed = DepressedMask(modifiers), .locked = LockedMask(modifiers)};
}

// As the dispatcher guesses it.
Modifiers UsualModifierOf(KeyCode key) {
  const auto is = [code = static_cast<unsigned>(key)](unsigned left, unsigned right) {
    return code == left || code == right;
  };
  if (is(KEY_LEFTSHIFT, KEY_RIGHTSHIFT)) return Modifier::kShift;
  if (is(KEY_LEFTCTRL, KEY_RIGHTCTRL)) return Modifier::kControl;
  if (is(KEY_LEFTALT, KEY_RIGHTALT)) return Modifier::kAlt;
  return is(KEY_LEFTMETA, KEY_RIGHTMETA) ? Modifier::kSuper : Modifiers();
}

// The event needs a file all the same.
void SendNoKeymap(wl_resource* keyboard) {
  const UniqueFd empty(open("/dev/null", O_RDONLY | O_CLOEXEC));
  if (!empty) return wl_resource_post_no_memory(keyboard);
  wl_keyboard_send_keymap(keyboard, WL_KEYBOARD_KEYMAP_FORMAT_NO_KEYMAP, empty.get(), 0);
}

}  // namespace

void WlKeyboard::Offer(wl_resource* resource) {
  if (!Is(resource, wl_keyboard_interface)) return;
  if (!keymap_) return Welcome(resource);
  newcomers_.Add(resource);
  if (!SendKeymapsThatAreDue()) client_.PauseUntilAllIsRead();
}

bool WlKeyboard::SendKeymapsThatAreDue() {
  while (!outdated_.empty() && client_.AdmitFd()) {
    wl_resource* keyboard = outdated_.TakeOldest();
    SendKeymap(keyboard);
    if (surface_ != nullptr) SendModifiers(keyboard, client_.NextSerial());
  }
  while (!newcomers_.empty() && client_.AdmitFd()) {
    wl_resource* keyboard = newcomers_.TakeOldest();
    SendKeymap(keyboard);
    Welcome(keyboard);
  }
  return outdated_.empty() && newcomers_.empty();
}

void WlKeyboard::Welcome(wl_resource* keyboard) {
  keyboards_.Add(keyboard);
  if (wl_resource_get_version(keyboard) >= WL_KEYBOARD_REPEAT_INFO_SINCE_VERSION) {
    const auto [rate, delay] = client_.bridge().key_repeat;
    wl_keyboard_send_repeat_info(keyboard, rate, delay);
  }
  if (surface_ != nullptr) SendEnter(keyboard, client_.NextSerial());
}

void WlKeyboard::Deliver(wl_resource* surface, const FocusEvent& event) {
  if (!event.focused) return Forget(surface);
  focused_[surface] = event.display;
  const bool is_the_seats = client_.bridge().HasFocus(surface);
  if (!is_the_seats && client_.bridge().HasFocus(surface, event.display)) return;
  Leave();
  keys_.clear();
  injected_.Reset();
  for (const HeldKey& key : event.held_keys) {
    if (key.source == Source::kKeyboard && !IsButton(key.code))
      keys_.push_back({surface, key.device, key.code});
  }
  stated_.reset();  // It is out of date, and the host's state follows if it has one.
  told_ = guessed_ = GuessFrom(event.modifiers);
  Enter(surface, is_the_seats);
}

void WlKeyboard::Deliver(wl_resource* surface, const KeyEvent& event) {
  if (event.source != Source::kKeyboard || event.repeat > 0) return;
  const bool pressed = event.action == KeyAction::kDown;
  const bool has_focus = client_.bridge().HasFocus(surface);
  if (!has_focus) client_.bridge().Reconsider();
  // A leave ends every key, and unlike a release it sets nothing off.
  if (event.flags.Has(EventFlag::kCanceled) && !has_focus) {
    Leave();
  } else if (surface != surface_ && pressed) {
    Enter(surface,
          event.flags.Has(EventFlag::kTied) || client_.bridge().HasFocus(surface, event.display));
  }
  const auto is_it = [&](const Key& key) {
    return key.device == event.device && key.code == event.code;
  };
  if (pressed) keys_.push_back({surface, event.device, event.code, !has_focus});
  if (!pressed && std::erase_if(keys_, is_it) == 0) return;

  if (event.flags.Has(EventFlag::kInjected)) return SendInjected(event);
  guessed_ = GuessFrom(event.modifiers);
  if (stated_) SetState(*stated_);
  SendKey(event);
  SetState(stated_.value_or(guessed_));
}

void WlKeyboard::SendInjected(const KeyEvent& event) {
  const KeyboardState seat = stated_.value_or(guessed_);
  std::optional<InjectedKeys::Step> step =
      injected_.Apply(client_.bridge().compiled_keymap.For(keymap_), seat, event);
  if (step) {
    // The event may name modifiers that none of the injector's keys stands for.
    Modifiers named = event.modifiers;
    for (const Key& key : keys_) {
      if (key.device == event.device) named.Set(UsualModifierOf(key.code), false);
    }
    step->before.depressed |= DepressedMask(named);
    if (event.action == KeyAction::kDown) step->after.depressed |= DepressedMask(named);
    SetState(step->before);
  } else {
    step = InjectedKeys::Step{seat, seat};
    step->after.depressed |= DepressedMask(event.modifiers);
  }
  SendKey(event);
  SetState(step->after);
}

// Of two keyboards that hold a key, the first presses it and the last releases it.
void WlKeyboard::SendKey(const KeyEvent& event) {
  const bool pressed = event.action == KeyAction::kDown;
  if (surface_ == nullptr || std::ranges::count(keys_, event.code, &Key::code) != (pressed ? 1 : 0))
    return;
  keyboards_.Send(wl_keyboard_send_key, client_.NextSerial(), MillisecondsOf(event.time),
                  static_cast<std::uint32_t>(event.code),
                  pressed ? WL_KEYBOARD_KEY_STATE_PRESSED : WL_KEYBOARD_KEY_STATE_RELEASED);
}

void WlKeyboard::Deliver(const KeyboardEvent& event) {
  if (stated_ && (stated_->locked != event.state.locked || stated_->group != event.state.group))
    injected_.Reset();
  stated_ = event.state;
  SetState(event.state);
}

void WlKeyboard::Deliver(const KeymapEvent& event) {
  keymap_ = event.keymap;
  outdated_.Clear();
  keyboards_.ForEach([&](wl_resource* keyboard) { outdated_.Add(keyboard); });
  if (!SendKeymapsThatAreDue()) client_.PauseUntilAllIsRead();
}

void WlKeyboard::Forget(wl_resource* surface) {
  focused_.erase(surface);
  std::erase_if(keys_, [&](const Key& key) { return key.surface == surface; });
  if (surface == surface_) Leave();
}

bool WlKeyboard::is_borrowing() const {
  return surface_ != nullptr && std::ranges::any_of(keys_, &Key::borrows);
}

void WlKeyboard::Yield() {
  const auto focus = focused_.find(surface_);
  if (focus == focused_.end() || client_.bridge().HasFocus(surface_, focus->second)) Leave();
}

void WlKeyboard::ReturnTo(wl_resource* surface) {
  if (surface == surface_) return;
  focused_.contains(surface) ? Enter(surface, true) : Leave();
}

// What a client hears late, after a stall, must not take the keyboard from another.
void WlKeyboard::Enter(wl_resource* surface, bool is_current) {
  Leave();
  if (is_current) client_.bridge().TakeKeyboardFor(&client_);
  surface_ = surface;
  const std::uint32_t serial = client_.NextSerial();
  keyboards_.ForEach([&](wl_resource* keyboard) { SendEnter(keyboard, serial); });
  client_.bridge().ShareFocus();
}

void WlKeyboard::Leave() {
  if (surface_ == nullptr) return;
  keyboards_.Send(wl_keyboard_send_leave, client_.NextSerial(), std::exchange(surface_, nullptr));
}

void WlKeyboard::SendEnter(wl_resource* keyboard, std::uint32_t serial) const {
  std::vector<std::uint32_t> codes;
  for (const Key& key : keys_) {
    const auto code = static_cast<std::uint32_t>(key.code);
    if (std::count(codes.begin(), codes.end(), code) == 0) codes.push_back(code);
  }
  wl_array array{.size = codes.size() * sizeof codes[0], .alloc = 0, .data = codes.data()};
  wl_keyboard_send_enter(keyboard, serial, surface_, &array);
  SendModifiers(keyboard, serial);
}

void WlKeyboard::SendModifiers(wl_resource* keyboard, std::uint32_t serial) const {
  wl_keyboard_send_modifiers(keyboard, serial, told_.depressed, told_.latched, told_.locked,
                             told_.group);
}

void WlKeyboard::SendKeymap(wl_resource* keyboard) const {
  const int file = client_.bridge().keymap_file.For(keymap_);
  if (file < 0) return SendNoKeymap(keyboard);
  wl_keyboard_send_keymap(keyboard, WL_KEYBOARD_KEYMAP_FORMAT_XKB_V1, file,
                          static_cast<std::uint32_t>(keymap_->size() + 1));
}

void WlKeyboard::SetState(const KeyboardState& state) {
  KeyboardState masks = state;
  masks.modifiers = {};
  if (std::exchange(told_, masks) == masks || surface_ == nullptr) return;
  keyboards_.Send(wl_keyboard_send_modifiers, client_.NextSerial(), state.depressed, state.latched,
                  state.locked, state.group);
}

}  // namespace inputwire::wayland
