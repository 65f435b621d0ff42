#include "integrations/wayland/bridge/keyboard/injected_keys.h"

#include <utility>

namespace inputwire::wayland {
namespace {

KeyboardState AddedTo(const KeyboardState& seat, xkb_state* own) {
  return {.depressed = seat.depressed | xkb_state_serialize_mods(own, XKB_STATE_MODS_DEPRESSED),
          .latched = seat.latched | xkb_state_serialize_mods(own, XKB_STATE_MODS_LATCHED),
          .locked = xkb_state_serialize_mods(own, XKB_STATE_MODS_LOCKED),
          .group = xkb_state_serialize_layout(own, XKB_STATE_LAYOUT_EFFECTIVE)};
}

}  // namespace

xkb_keymap* CompiledKeymap::For(const std::shared_ptr<const std::string>& text) {
  if (text == nullptr) return nullptr;
  if (std::exchange(text_, text) == text) return keymap_.get();
  keymap_.reset();
  xkb_context* context = xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES);
  if (context == nullptr) return nullptr;
  xkb_context_set_log_level(context, XKB_LOG_LEVEL_CRITICAL);
  keymap_.reset(xkb_keymap_new_from_string(context, text->c_str(), XKB_KEYMAP_FORMAT_TEXT_V1,
                                           XKB_KEYMAP_COMPILE_NO_FLAGS));
  xkb_context_unref(context);
  return keymap_.get();
}

std::optional<InjectedKeys::Step> InjectedKeys::Apply(xkb_keymap* keymap, const KeyboardState& seat,
                                                      const KeyEvent& key) {
  constexpr xkb_keycode_t kEvdevOffset = 8;
  if (keymap == nullptr) return std::nullopt;
  // Nothing says when an injector goes, so the oldest makes room. Its id is the nearest to zero.
  constexpr std::size_t kMaxInjectors = 16;
  if (states_.size() == kMaxInjectors && !states_.contains(key.device))
    states_.erase(std::prev(states_.end()));
  auto& state = states_.try_emplace(key.device, nullptr, xkb_state_unref).first->second;
  if (!state || xkb_state_get_keymap(state.get()) != keymap) {
    state.reset(xkb_state_new(keymap));
    if (!state) return std::nullopt;
    xkb_state_update_mask(state.get(), 0, 0, seat.locked, 0, 0, seat.group);
  }
  const KeyboardState before = AddedTo(seat, state.get());
  xkb_state_update_key(state.get(), static_cast<xkb_keycode_t>(key.code) + kEvdevOffset,
                       key.action == KeyAction::kDown ? XKB_KEY_DOWN : XKB_KEY_UP);
  return Step{before, AddedTo(seat, state.get())};
}

}  // namespace inputwire::wayland
