#include "integrations/wayland/bridge/keyboard.h"

#include <fcntl.h>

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
  const bool is_the_seats = IsFocusOf(kFocusedDisplay, surface);
  if (!is_the_seats && IsFocusOf(event.display, surface)) return;
  Leave();
  keys_.clear();
  injected_.Reset();
  for (const HeldKey& key : event.held_keys) {
    if (key.source == Source::kKeyboard) keys_.push_back(key.code);
  }
  stated_.reset();  // It is out of date, and the host's state follows if it has one.
  told_ = StateFor(event.modifiers, false);
  Enter(surface, is_the_seats);
}

void WlKeyboard::Deliver(wl_resource* surface, const KeyEvent& event) {
  if (event.source != Source::kKeyboard || event.repeat > 0) return;
  const bool pressed = event.action == KeyAction::kDown;
  const bool has_focus = client_.bridge().HasFocus(surface);
  if (!has_focus) client_.bridge().Reconsider();
  if (pressed && !has_focus) borrowing_keys_.push_back({event.device, event.source, event.code});
  if (!pressed) std::erase(borrowing_keys_, HeldKey{event.device, event.source, event.code});
  // A leave ends every key, and unlike a release it sets nothing off.
  if (event.flags.Has(EventFlag::kCanceled) && !has_focus) {
    Leave();
  } else if (surface != surface_ && pressed) {
    Enter(surface, event.flags.Has(EventFlag::kTied) || IsFocusOf(event.display, surface));
  }
  const auto held = std::find(keys_.begin(), keys_.end(), event.code);
  if (pressed) {
    keys_.push_back(event.code);
  } else if (held != keys_.end()) {
    keys_.erase(held);
  } else {
    return;
  }
  const bool injected = event.flags.Has(EventFlag::kInjected);
  std::optional<InjectedKeys::Step> step;
  if (injected) {
    step = injected_.Apply(client_.bridge().compiled_keymap.For(keymap_),
                           stated_.value_or(KeyboardState()), event);
  }
  if (step) SetState(step->before);
  if (stated_ && !injected) SetState(*stated_);
  SendKey(event);
  SetState(step ? step->after : StateFor(event.modifiers, injected));
}

// Of two keyboards that hold a key, the first presses it and the last releases it.
void WlKeyboard::SendKey(const KeyEvent& event) {
  const bool pressed = event.action == KeyAction::kDown;
  if (surface_ == nullptr || std::ranges::count(keys_, event.code) != (pressed ? 1 : 0)) return;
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
  if (surface == surface_) borrowing_keys_.clear();
  if (surface == surface_) Leave();
}

bool WlKeyboard::IsFocusOf(DisplayId display, wl_resource* surface) const {
  const Bridge& bridge = client_.bridge();
  return bridge.Find(bridge.dispatcher.focus(display)).surface == surface;
}

bool WlKeyboard::is_borrowing() const { return surface_ != nullptr && !borrowing_keys_.empty(); }

void WlKeyboard::Yield() {
  const auto focus = focused_.find(surface_);
  if (focus == focused_.end() || IsFocusOf(focus->second, surface_)) Leave();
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
  for (const KeyCode key : keys_) {
    const auto code = static_cast<std::uint32_t>(key);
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

// An injector's modifiers never reach the host's keymap, so they are added to its state here.
KeyboardState WlKeyboard::StateFor(Modifiers modifiers, bool injected) const {
  if (!stated_) return {.depressed = DepressedMask(modifiers), .locked = LockedMask(modifiers)};
  KeyboardState state = *stated_;
  if (injected) state.depressed |= DepressedMask(modifiers);
  return state;
}

}  // namespace inputwire::wayland
