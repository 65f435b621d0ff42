// A game's rumble, on its way to the host's motors.

#include <thread>

#include "tests/sdl/game_fixture.h"

namespace inputwire::test {
namespace {

struct LevelMotor final : Motor {
  void Run(std::chrono::milliseconds /*length*/, Amplitude amplitude) override {
    level = amplitude;
  }
  void Stop() override {
    level = {0, 0};
    ++stops;
  }
  int stops = 0;
  Amplitude level{0, 0};
};

using SdlRumbleTest = SdlGameTest;
INPUTWIRE_ON_BOTH_LANES(SdlRumbleTest);

TEST_P(SdlRumbleTest, RumbleReturnsWithTheGamepadsOwnFocus) {
  const auto motor = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher, {motor});
  dispatcher->SetFocus({});
  Plug(kFirst);
  first.SetAxes({{Axis::kLeftStickX, 1}});
  Frame();
  SDL_GameControllerRumble(opened.at(0), 0xffff, 0, 60'000);
  Frame();
  EXPECT_EQ(motor->level, Amplitude(0, 0));
  Must(dispatcher->SetGamepadFocus(game));
  Frame();
  Pump();
  EXPECT_EQ(motor->level, Amplitude(1, 0));
}

TEST_P(SdlRumbleTest, EachPadRumblesByItselfFromAnyThread) {
  const auto built_in = std::make_shared<LevelMotor>();
  const auto one = std::make_shared<LevelMotor>();
  const auto two = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher, {built_in});
  Plug(kFirst);
  Plug(kSecond);
  Frame();
  const auto rumble = [&](std::size_t pad, Uint16 strong, Uint16 weak) {
    EXPECT_TRUE(Succeeded(SDL_GameControllerRumble(opened.at(pad), strong, weak, 60'000)));
    Pump();
  };
  rumble(0, 0xffff, 0);
  EXPECT_EQ(built_in->level, Amplitude(1, 0));

  vibration.SetMotor(kSecond, two);
  Frame();
  Pump();
  EXPECT_EQ(two->level, Amplitude(0, 0)) << "it is not the first pad's";
  vibration.SetMotor(kFirst, one);
  std::thread([&] { SDL_GameControllerRumble(opened.at(1), 0, 0xffff, 60'000); }).join();
  Frame();
  Pump();
  EXPECT_EQ(one->level, Amplitude(1, 0));
  EXPECT_EQ(two->level, Amplitude(0, 1));
  rumble(0, 0, 0);
  EXPECT_EQ(one->level, Amplitude(0, 0));
  EXPECT_EQ(two->level, Amplitude(0, 1));

  dispatcher->SetFocus({});
  EXPECT_EQ(two->level, Amplitude(0, 0));
  dispatcher->SetFocus(game);
  Frame();
  Pump();
  EXPECT_EQ(two->level, Amplitude(0, 1));
}

TEST_P(SdlRumbleTest, StoppingClosingOrUnpluggingAPadStopsItsMotorAlone) {
  VibratorService vibration(*dispatcher);
  std::vector<std::shared_ptr<LevelMotor>> motors;
  for (int pad = 0; pad < 4; ++pad) {
    vibration.SetMotor(DeviceId{11 + pad}, motors.emplace_back(std::make_shared<LevelMotor>()));
    Plug(DeviceId{11 + pad});
  }
  Frame();
  for (SDL_GameController* pad : opened) SDL_GameControllerRumble(pad, 0xffff, 0, 0);
  Frame();
  const int stops = motors[3]->stops;
  SDL_GameControllerRumble(opened.at(0), 0, 0, 0);
  SDL_GameControllerClose(opened.at(1));
  dispatcher->RemoveDevice(DeviceId{13});
  Frame();
  Pump();
  for (int pad = 0; pad < 3; ++pad) EXPECT_EQ(motors[pad]->level, Amplitude(0, 0)) << pad;
  EXPECT_EQ(motors[3]->level, Amplitude(1, 0));
  EXPECT_EQ(motors[3]->stops, stops);
}

TEST_P(SdlRumbleTest, APadThatIsOpenOnlyWithinAFrameLeavesNoRumble) {
  const auto motor = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher);
  vibration.SetMotor(kFirst, motor);
  Plug(kFirst);
  pads->Update();
  SDL_GameController* pad = OpenFirst();
  EXPECT_TRUE(Succeeded(SDL_GameControllerRumble(pad, 0xffff, 0, 0)));
  SDL_GameControllerClose(pad);
  pads->Update();
  Pump();
  EXPECT_EQ(motor->level, Amplitude(0, 0));
}

TEST_P(SdlRumbleTest, ARumbleLastsWhileTheGameRunsAndEndsIfItHangs) {
  const auto motor = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher, {motor});
  Plug(kFirst);
  Frame();
  SDL_GameControllerRumble(opened.at(0), 0xffff, 0, 0);
  for (int second = 0; second < 20; ++second) {
    Frame();
    Advance(1s);
    EXPECT_EQ(motor->level, Amplitude(1, 0)) << second;
  }
  Advance(5s);
  EXPECT_EQ(motor->level, Amplitude(0, 0));
}

TEST_P(SdlRumbleTest, ReopeningAPadOrRestartingSdlWithinAFrameLeavesNoRumble) {
  const auto motor = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher, {motor});
  Plug(kFirst);
  Frame();
  const std::function<void()> restarts[] = {[&] {
                                              SDL_GameControllerClose(opened.at(0));
                                              opened = {OpenFirst()};
                                            },
                                            [] {
                                              SDL_Quit();
                                              SDL_Init(SDL_INIT_GAMECONTROLLER);
                                            }};
  for (const auto& restart : restarts) {
    SDL_GameControllerRumble(opened.at(0), 0xffff, 0, 0);
    Pump();
    EXPECT_EQ(motor->level, Amplitude(1, 0));
    restart();
    Frame();
    Pump();
    EXPECT_EQ(motor->level, Amplitude(0, 0));
  }
}

TEST_P(SdlRumbleTest, StoppingAPadThatHasNoMotorStopsNoOther) {
  const auto motor = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher);
  vibration.SetMotor(kFirst, motor);
  Plug(kFirst);
  Plug(kSecond);
  Frame();
  for (SDL_GameController* pad : opened) SDL_GameControllerRumble(pad, 0xffff, 0, 60'000);
  Frame();
  const int stops = motor->stops;
  SDL_GameControllerRumble(opened.at(1), 0, 0, 0);
  Frame();
  EXPECT_EQ(motor->stops, stops);
}

TEST_P(SdlRumbleTest, RumbleReturnsWhenAMenuGivesRestingPadsBack) {
  const auto motor = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher);
  vibration.SetMotor(kFirst, motor);
  Plug(kFirst);
  Frame();
  SDL_GameControllerRumble(opened.at(0), 0xffff, 0, 60'000);
  Frame();
  Must(dispatcher->SetGamepadFocus(AddWindow().token()));
  EXPECT_EQ(motor->level, Amplitude(0, 0));
  Must(dispatcher->SetGamepadFocus({}));
  Frame();
  Pump();
  EXPECT_EQ(motor->level, Amplitude(1, 0));
}

TEST_P(SdlRumbleTest, TheLastLevelIsFeltHoweverOftenTheGameChangesIt) {
  const auto motor = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher, {motor});
  Plug(kFirst);
  Frame();
  for (Uint16 level = 0xff00; level != 0; ++level) {
    SDL_GameControllerRumble(opened.at(0), level, 0, 60'000);
  }
  for (int frame = 0; frame < 4; ++frame) {
    Frame();
    Advance(50ms);
  }
  EXPECT_EQ(motor->level, Amplitude(1, 0));
}

}  // namespace
}  // namespace inputwire::test
