// A game for two, and a host for it. See docs/games.md.
//
//   game [--save FILE]    WASD and Space, or the arrows and Enter, or a gamepad each. Escape quits.
//   game --replay FILE

#include <sys/mman.h>

#include <charconv>
#include <cstdio>
#include <string>
#include <vector>

#include "game.h"

namespace {

int DescriptorOf(const std::string& number) {
  int fd = -1;
  std::from_chars(number.data(), number.data() + number.size(), fd);
  return fd;
}

}  // namespace

SDL_Surface* MapCanvas(int fd) {
  constexpr int kPitch = kWidth * 4;
  void* pixels =
      mmap(nullptr, std::size_t{kPitch} * kHeight, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  if (pixels == MAP_FAILED) return nullptr;
  return SDL_CreateRGBSurfaceWithFormatFrom(pixels, kWidth, kHeight, 32, kPitch,
                                            SDL_PIXELFORMAT_RGB888);
}

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.empty()) return RunHost("");
  if (words.size() == 2 && words[0] == "--save") return RunHost(words[1]);
  if (words.size() == 2 && words[0] == "--replay") return ReplayGame(words[1]);
  // The host runs this program again, with two descriptors.
  if (words.size() == 4 && words[0] == "--child") {
    auto channel = inputwire::InputChannel::Adopt(inputwire::UniqueFd(DescriptorOf(words[1])));
    SDL_Surface* canvas = MapCanvas(DescriptorOf(words[2]));
    return channel.ok() && canvas != nullptr ? RunGame(std::move(*channel), canvas, words[3]) : 1;
  }
  std::fputs("usage: game [--save FILE | --replay FILE]\n", stderr);
  return 2;
}
