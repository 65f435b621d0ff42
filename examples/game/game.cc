// The game: a square follows the pointer, typing is printed as text, and a click rumbles.

#include "game.h"

#include <inputwire/receiver.h>
#include <xkbcommon/xkbcommon.h>

#include <array>
#include <cstdio>
#include <string>
#include <thread>
#include <utility>

namespace iw = inputwire;

namespace {

constexpr auto kFrame = std::chrono::microseconds(16'667);

class Keyboard {
 public:
  ~Keyboard() {
    xkb_state_unref(state_);
    xkb_keymap_unref(keymap_);
    xkb_context_unref(context_);
  }

  // The text that the event types, if any.
  std::string Type(const iw::KeyEvent& key) {
    const bool down = key.action == iw::KeyAction::kDown;
    std::array<char, 16> text{};
    if (down) xkb_state_key_get_utf8(state_, Xkb(key.code), text.data(), text.size());
    if (key.repeat == 0) Set(key.code, down);
    return text.data();
  }

  void Set(iw::KeyCode code, bool down) {
    xkb_state_update_key(state_, Xkb(code), down ? XKB_KEY_DOWN : XKB_KEY_UP);
  }

 private:
  static xkb_keycode_t Xkb(iw::KeyCode code) { return static_cast<xkb_keycode_t>(code) + 8; }

  xkb_context* context_ = xkb_context_new(XKB_CONTEXT_NO_FLAGS);
  xkb_keymap* keymap_ = xkb_keymap_new_from_names(context_, nullptr, XKB_KEYMAP_COMPILE_NO_FLAGS);
  xkb_state* state_ = xkb_state_new(keymap_);
};

void Draw(SDL_Surface* canvas, iw::Point at, bool pressed) {
  SDL_Surface* back =
      SDL_CreateRGBSurfaceWithFormat(0, canvas->w, canvas->h, 32, canvas->format->format);
  const SDL_Rect square{static_cast<int>(at.x) - 20, static_cast<int>(at.y) - 20, 40, 40};
  SDL_FillRect(back, nullptr, 0x102030);
  SDL_FillRect(back, &square, pressed ? 0xff5030 : 0xffc020);
  SDL_BlitSurface(back, nullptr, canvas, nullptr);
  SDL_FreeSurface(back);
}

}  // namespace

int RunGame(iw::InputChannel channel, SDL_Surface* canvas) {
  Keyboard keyboard;
  std::string typed;
  iw::Point pointer;
  bool pressed = false;
  bool clicked = false;

  iw::ReceiverOptions options{
      .consumer = {.resampler = iw::MakePredictiveResampler, .waiting = iw::Waiting::kPoll}};
  options.on_key = [&](const iw::KeyEvent& key) {
    const std::string text = keyboard.Type(key);
    if (!text.empty()) std::printf("game: typed \"%s\"\n", typed.append(text).c_str());
    return true;
  };
  options.on_focus = [&](const iw::FocusEvent& focus) {
    for (const iw::HeldKey& key : focus.held_keys) keyboard.Set(key.code, true);
  };
  options.on_motion = [&](const iw::MotionBatch& motion) {
    pointer = motion.position();
    pressed = !motion.buttons.empty();
    clicked |= motion.action == iw::MotionAction::kButtonPress;
  };
  auto receiver = iw::InputReceiver::Create(std::move(channel), options);
  if (!receiver.ok()) return 1;

  for (iw::Timestamp frame = iw::Now(); receiver->Frame(frame);
       std::this_thread::sleep_until(frame += kFrame)) {
    Draw(canvas, pointer, pressed);
    if (std::exchange(clicked, false)) {
      std::printf("game: click at %.0f,%.0f\n", pointer.x, pointer.y);
      receiver->vibrator().Vibrate(std::chrono::milliseconds(150));
    }
    std::fflush(stdout);
  }
  return 0;
}
