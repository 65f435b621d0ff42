// A game that is a client.

#include <thread>

#include "inputwire/sdl_gamepads.h"
#include "tests/sdl/sdl_fixture.h"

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

class SdlGamepadsTest : public HostTest {
 protected:
  static constexpr DeviceId kFirst{11};
  static constexpr DeviceId kSecond{12};

  SdlGamepadsTest() {
    InputChannel channel = NewChannel();
    game = channel.token();
    AddWindow(game, {});
    dispatcher->SetFocus(game);
    const auto on_key = [this](const KeyEvent& key) {
      keys.push_back(key.code);
      return true;
    };
    pads = Must(
        SdlGamepads::Create(std::move(channel), {.on_key = on_key, .consumer = {.clock = &clock}}));
    Pump();
  }

  void Plug(DeviceId device, const std::string& name = "pad", bool swaps = false) {
    dispatcher->AddDevice(device, {name, 0x45e, 0x28e, {Source::kGamepad}, false, swaps});
  }

  void Tap(int code) {
    first.SetButton(static_cast<KeyCode>(code), true);
    first.SetButton(static_cast<KeyCode>(code), false);
  }

  // What the game sees in one frame. It opens the controllers that come.
  Lines Frame() {
    if (dispatcher) Pump();
    pads->Update();
    Lines lines;
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
      if (event.type == SDL_CONTROLLERDEVICEADDED) {
        opened.push_back(SDL_GameControllerOpen(event.cdevice.which));
        lines.push_back(std::string("added ") + SDL_GameControllerName(opened.back()));
      } else if (event.type == SDL_CONTROLLERDEVICEREMOVED) {
        lines.emplace_back("removed");
      } else if (event.type == SDL_CONTROLLERBUTTONDOWN || event.type == SDL_CONTROLLERBUTTONUP) {
        const auto button = static_cast<SDL_GameControllerButton>(event.cbutton.button);
        lines.push_back((event.cbutton.state != 0 ? "+" : "-") +
                        std::string(SDL_GameControllerGetStringForButton(button)));
      }
    }
    return lines;
  }

  int AxisOf(SDL_GameControllerAxis axis) { return SDL_GameControllerGetAxis(opened.at(0), axis); }

  RunningSdl sdl;
  Token game;
  std::vector<KeyCode> keys;
  std::vector<SDL_GameController*> opened;
  std::optional<SdlGamepads> pads;
  VirtualGamepad first{*dispatcher, {kFirst}};
};
INPUTWIRE_ON_BOTH_LANES(SdlGamepadsTest);

TEST_P(SdlGamepadsTest, PadsComeAndGoWithTheRealOnesAndWithTheHost) {
  Plug(kFirst);
  Plug(kSecond, "Acme, Inc.");
  dispatcher->AddDevice(DeviceId{1}, {.name = "keyboard", .sources = {Source::kKeyboard}});
  Press(KEY_A);
  EXPECT_THAT(Frame(), ElementsAre("added pad", "added Acme, Inc."));
  EXPECT_THAT(keys, ElementsAre(KeyCode{KEY_A}));
  EXPECT_EQ(SDL_GameControllerGetVendor(opened.at(0)), 0x45e);

  first.SetButton(KeyCode{BTN_START}, true);
  dispatcher->RemoveDevice(kFirst);
  EXPECT_THAT(Frame(), ElementsAre("+start", "-start", "removed"));
  Must(dispatcher->RemoveChannel(game));
  EXPECT_THAT(Frame(), ElementsAre("removed"));
  EXPECT_FALSE(pads->Update());
  EXPECT_EQ(SDL_NumJoysticks(), 0);
}

TEST_P(SdlGamepadsTest, NoTapIsLostWithinAFrameNorBeforeTheGameHasOpenedThePad) {
  Plug(kFirst);
  Tap(BTN_SOUTH);
  EXPECT_THAT(Frame(), ElementsAre("added pad"));
  EXPECT_THAT(Frame(), ElementsAre("+a", "-a"));
  Tap(BTN_EAST);
  Tap(BTN_EAST);
  for (const float hat : {-1.F, 0.F, 1.F, 0.F}) first.SetAxes({{Axis::kHatX, hat}});
  EXPECT_THAT(Frame(),
              ElementsAre("+b", "-b", "+b", "-b", "+dpleft", "-dpleft", "+dpright", "-dpright"));
}

TEST_P(SdlGamepadsTest, AGameThatOpensAPadLateGetsOnlyWhatIsHeld) {
  Plug(kFirst);
  Tap(BTN_SOUTH);
  first.SetButton(KeyCode{BTN_TL}, true);
  pads->Update();
  Advance(2s);
  Frame();
  EXPECT_THAT(Frame(), ElementsAre("+leftshoulder"));
}

TEST_P(SdlGamepadsTest, FaceButtonsAreWhereThePadHasThemWhateverItsName) {
  Plug(kFirst, "Xbox 360 Wireless Receiver", true);
  Frame();
  for (const int code : {BTN_X, BTN_Y, BTN_TL, BTN_SELECT, BTN_TRIGGER_HAPPY3}) Tap(code);
  EXPECT_THAT(Frame(), ElementsAre("+x", "-x", "+y", "-y", "+leftshoulder", "-leftshoulder",
                                   "+back", "-back", "+dpup", "-dpup"));
}

TEST_P(SdlGamepadsTest, APadThatTheHostHasNotListedAppearsAsItIsUsed) {
  Tap(BTN_NORTH);
  first.SetButton(KeyCode{BTN_TR2}, true);
  EXPECT_THAT(Frame(), ElementsAre("added Gamepad"));
  EXPECT_THAT(Frame(), ElementsAre("+y", "-y"));
  EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_TRIGGERRIGHT), SDL_JOYSTICK_AXIS_MAX);
}

TEST_P(SdlGamepadsTest, APadThatIsInUseAsTheGameStartsKeepsItsNameAndItsTap) {
  pads.reset();
  Plug(kFirst, "early", true);
  InputChannel channel = NewChannel();
  AddWindow(channel.token(), {});
  dispatcher->SetFocus(channel.token());
  Tap(BTN_X);
  pads = Must(SdlGamepads::Create(std::move(channel), {.consumer = {.clock = &clock}}));
  pads->Update();
  EXPECT_THAT(Frame(), ElementsAre("added early"));
  EXPECT_THAT(Frame(), ElementsAre("+x", "-x"));
}

TEST_P(SdlGamepadsTest, APadRestsWhileTheFocusIsElsewhere) {
  Plug(kFirst);
  Frame();
  first.SetAxes({{Axis::kLeftStickY, -1}, {Axis::kLeftTrigger, 0.5}});
  first.SetButton(KeyCode{BTN_SOUTH}, true);
  const auto expect_held = [&] {
    EXPECT_THAT(Frame(), ElementsAre("+a"));
    EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_LEFTY), -SDL_JOYSTICK_AXIS_MAX);
    EXPECT_NEAR(AxisOf(SDL_CONTROLLER_AXIS_TRIGGERLEFT), 16384, 1);
  };
  const auto expect_rest = [&] {
    EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_LEFTY), 0);
    EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_TRIGGERLEFT), 0);
  };
  expect_held();
  dispatcher->SetFocus({});
  Tap(BTN_EAST);
  EXPECT_THAT(Frame(), ElementsAre("-a"));
  expect_rest();
  dispatcher->SetFocus(game);
  expect_held();
  dispatcher->RemoveDevice(kFirst);
  Frame();
  expect_rest();
}

TEST_P(SdlGamepadsTest, WhatIsHeldIsThereAfterAReopeningAndOnAJoysticksHat) {
  Plug(kFirst);
  Frame();
  first.SetAxes({{Axis::kLeftTrigger, 1}, {Axis::kHatX, -1}, {Axis::kHatY, 1}});
  Frame();
  SDL_GameControllerClose(opened.at(0));
  Frame();
  opened = {SDL_GameControllerOpen(0)};
  Frame();
  EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_TRIGGERLEFT), SDL_JOYSTICK_AXIS_MAX);
  EXPECT_EQ(SDL_JoystickGetHat(SDL_GameControllerGetJoystick(opened[0]), 0), SDL_HAT_LEFTDOWN);
}

TEST_P(SdlGamepadsTest, RumbleReturnsWithTheGamepadsOwnFocus) {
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

TEST_P(SdlGamepadsTest, EachPadRumblesByItselfFromAnyThread) {
  const auto built_in = std::make_shared<LevelMotor>();
  const auto one = std::make_shared<LevelMotor>();
  const auto two = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher, {built_in});
  Plug(kFirst);
  Plug(kSecond);
  Frame();
  const auto rumble = [&](std::size_t pad, Uint16 strong, Uint16 weak) {
    EXPECT_EQ(SDL_GameControllerRumble(opened.at(pad), strong, weak, 60'000), 0);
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

TEST_P(SdlGamepadsTest, StoppingClosingOrUnpluggingAPadStopsItsMotorAlone) {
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

TEST_P(SdlGamepadsTest, APadThatIsOpenOnlyWithinAFrameLeavesNoRumble) {
  const auto motor = std::make_shared<LevelMotor>();
  VibratorService vibration(*dispatcher);
  vibration.SetMotor(kFirst, motor);
  Plug(kFirst);
  pads->Update();
  SDL_GameController* pad = SDL_GameControllerOpen(0);
  EXPECT_EQ(SDL_GameControllerRumble(pad, 0xffff, 0, 0), 0);
  SDL_GameControllerClose(pad);
  pads->Update();
  Pump();
  EXPECT_EQ(motor->level, Amplitude(0, 0));
}

TEST_P(SdlGamepadsTest, StoppingAPadThatHasNoMotorStopsNoOther) {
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

TEST_P(SdlGamepadsTest, RumbleReturnsWhenAMenuGivesRestingPadsBack) {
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

TEST_P(SdlGamepadsTest, TheLastLevelIsFeltHoweverOftenTheGameChangesIt) {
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

TEST_P(SdlGamepadsTest, ItNeedsSdlToStartButMayOutliveIt) {
  Plug(kFirst);
  Frame();
  SDL_Quit();
  pads.reset();
  EXPECT_THAT(Message(SdlGamepads::Create(NewChannel()).status()), HasSubstr("SDL_Init"));
}

}  // namespace
}  // namespace inputwire::test
