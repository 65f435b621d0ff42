#pragma once

#include "inputwire/vibrator_service.h"
#include "integrations/sdl/api.h"
#include "tests/support/test_host.h"

namespace inputwire::test {

// SDL2 returns 0, and SDL3 true.
inline bool Succeeded(int result) { return result == 0; }
inline bool Succeeded(bool result) { return result; }

// SDL with no screen, and none of the machine's own pads.
struct RunningSdl {
  RunningSdl() {
    for (const char* driver : {"SDL_VIDEODRIVER", "SDL_VIDEO_DRIVER"}) {
      SDL_SetHintWithPriority(driver, "dummy", SDL_HINT_OVERRIDE);
    }
    SDL_SetHint(SDL_HINT_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT, "0xffff/0xffff");
    SDL_SetHint(SDL_HINT_JOYSTICK_HIDAPI, "0");
    SDL_SetHint("SDL_JOYSTICK_DISABLE_UDEV", "1");
    EXPECT_TRUE(Succeeded(SDL_Init(SDL_INIT_VIDEO | SDL_INIT_GAMECONTROLLER))) << SDL_GetError();
  }
  RunningSdl(const RunningSdl&) = delete;
  RunningSdl& operator=(const RunningSdl&) = delete;
  ~RunningSdl() { SDL_Quit(); }
};

// SDL 2.32 keeps a udev socket from its first start until the process ends. That start is here,
// before any test counts its descriptors.
struct FirstSdlStart : ::testing::Environment {
  void SetUp() override { const RunningSdl first; }
};
inline const auto* const kFirstSdlStart = ::testing::AddGlobalTestEnvironment(new FirstSdlStart);

}  // namespace inputwire::test
