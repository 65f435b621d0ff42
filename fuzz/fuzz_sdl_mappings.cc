// Whatever SDL_GAMECONTROLLERCONFIG holds, a gamepad gives well-formed events in which every press
// ends.

#include "tests/devices/check_recording.h"

namespace {

// A pad whose GUID is 03000000010000000200000003000000. It moves every control both ways.
std::string Pad() {
  std::string text = "I: 0003 0001 0002 0003\nB: 01";
  for (int byte = 0; byte < 36; ++byte) text += " 00";
  text += " 07\nA: 00 0 255 0 0\nA: 01 -9 9 0 0\nA: 10 -1 1 0 0\nA: 11 -1 1 0 0\n";
  for (const char* value : {"1", "0", "-9", "255", "1"}) {
    for (const char* control : {"1 120 ", "1 121 ", "1 122 ", "3 0 ", "3 1 ", "3 10 ", "3 11 "}) {
      text.append("E: 1.0 ").append(control).append(value).append("\nE: 1.0 0 0 0\n");
    }
  }
  return text;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::string pad = Pad();
  // Unlike setenv, putenv keeps no copy of each value.
  std::string variable = "SDL_GAMECONTROLLERCONFIG=" + std::string(data, data + size);
  putenv(variable.data());
  inputwire::test::CheckContent(pad);
  unsetenv("SDL_GAMECONTROLLERCONFIG");
  return 0;
}
