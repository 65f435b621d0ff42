// The game: a square follows the pointer, typing is printed as text, and a click rumbles.

#include "game.h"

#include <inputwire/receiver.h>

#include <array>
#include <cstdio>
#include <string>
#include <thread>
#include <utility>

#include "keymap.h"

namespace iw = inputwire;

namespace {

constexpr auto kFrame = std::chrono::microseconds(16'667);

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
  XkbState keyboard;
  std::string typed;
  iw::Point pointer;
  bool pressed = false;
  bool clicked = false;

  iw::ReceiverOptions options{
      .consumer = {.resampler = iw::MakePredictiveResampler, .waiting = iw::Waiting::kPoll}};
  // Keys only read the state. It is the host's, which also knows those that the game never gets.
  options.on_keymap = [&](const iw::KeymapEvent& event) {
    keyboard = NewXkbState(event.keymap->c_str());
  };
  options.on_keyboard = [&](const iw::KeyboardEvent& event) {
    const iw::KeyboardState& state = event.state;
    if (!keyboard) return;
    xkb_state_update_mask(keyboard.get(), state.depressed, state.latched, state.locked, 0, 0,
                          state.group);
  };
  options.on_key = [&](const iw::KeyEvent& key) {
    std::array<char, 16> text{};
    if (keyboard && key.action == iw::KeyAction::kDown &&
        xkb_state_key_get_utf8(keyboard.get(), XkbCode(key.code), text.data(), text.size()) > 0) {
      std::printf("game: typed \"%s\"\n", typed.append(text.data()).c_str());
    }
    return true;
  };
  options.on_focus = [](const iw::FocusEvent& focus) {
    std::puts(focus.focused ? "game: has the focus" : "game: lost the focus");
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
