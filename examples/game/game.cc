// The game: a square follows the pointer, typing is printed as text, and a click rumbles.

#include "game.h"

#include <inputwire/receiver.h>

#include <cstdio>
#include <string>
#include <thread>
#include <utility>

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
  std::string typed;
  iw::Point pointer;
  bool pressed = false;
  bool clicked = false;

  iw::ReceiverOptions options{
      .consumer = {.resampler = iw::MakePredictiveResampler, .waiting = iw::Waiting::kPoll}};
  options.on_text = [&](const iw::TextEvent& event) {
    std::printf("game: typed \"%s\"\n", typed.append(event.text).c_str());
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
