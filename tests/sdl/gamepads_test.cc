// A game that is a client.

#include "inputwire/injector.h"
#include "tests/sdl/game_fixture.h"

namespace inputwire::test {
namespace {

using SdlGamepadsTest = SdlGameTest;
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
  EXPECT_THAT(sdl::Joysticks(), IsEmpty());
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

TEST_P(SdlGamepadsTest, InjectedPadsComeInTheirOrderAndGoWithTheirInjector) {
  std::optional<Injector> injector(std::in_place, *dispatcher);
  for (const int pad : {1, 2}) Must(injector->PlugGamepad(pad));
  EXPECT_THAT(Frame(), ElementsAre("added Injected gamepad 1", "added Injected gamepad 2"));
  Must(injector->SetGamepadButton(2, KeyCode{BTN_DPAD_UP}, true));
  EXPECT_THAT(Frame(), ElementsAre("+dpup"));
  injector.reset();
  EXPECT_THAT(Frame(), testing::UnorderedElementsAre("-dpup", "removed", "removed"));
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
    EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_LEFTY), -SDL_JOYSTICK_AXIS_MAX);
    EXPECT_NEAR(AxisOf(SDL_CONTROLLER_AXIS_TRIGGERLEFT), 16384, 1);
  };
  const auto expect_rest = [&] {
    EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_LEFTY), 0);
    EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_TRIGGERLEFT), 0);
  };
  EXPECT_THAT(Frame(), ElementsAre("+a"));
  expect_held();
  dispatcher->SetFocus({});
  Tap(BTN_EAST);
  EXPECT_THAT(Frame(), ElementsAre("-a"));
  expect_rest();
  dispatcher->SetFocus(game);
  Frame();
  expect_held();
  dispatcher->RemoveDevice(kFirst);
  Frame();
  expect_rest();
}

TEST_P(SdlGamepadsTest, WhatWasPressedInTheShellIsNoPressInTheGame) {
  Plug(kFirst);
  Frame();
  dispatcher->SetFocus(AddWindow().token());
  first.SetButton(KeyCode{BTN_SOUTH}, true);
  first.SetAxes({{Axis::kHatY, 1}});
  dispatcher->SetFocus(game);
  EXPECT_THAT(Frame(), IsEmpty());
  first.SetAxes({{Axis::kLeftStickX, 1}});
  first.SetButton(KeyCode{BTN_SOUTH}, false);
  EXPECT_THAT(Frame(), IsEmpty());
  Tap(BTN_SOUTH);
  for (const float hat : {0.F, 1.F}) first.SetAxes({{Axis::kHatY, hat}});
  EXPECT_THAT(Frame(), ElementsAre("+a", "-a", "+dpdown"));
}

TEST_P(SdlGamepadsTest, PadsAreBackAfterTheGameRestartsSdlsJoysticks) {
  Plug(kFirst, "one");
  Plug(kSecond, "two");
  Frame();
  SDL_QuitSubSystem(SDL_INIT_GAMECONTROLLER);
  EXPECT_TRUE(pads->Update());
  SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER);
  SDL_FlushEvent(SDL_CONTROLLERDEVICEREMOVED);
  EXPECT_THAT(Frame(), ElementsAre("added one", "added two"));
  SDL_Quit();
  SDL_Init(SDL_INIT_GAMECONTROLLER);
  EXPECT_THAT(Frame(), ElementsAre("added one", "added two"));
  Tap(BTN_START);
  EXPECT_THAT(Frame(), ElementsAre("+start", "-start"));
}

TEST_P(SdlGamepadsTest, APadWithNoIdsIsNotMappedByItsName) {
  SDL_GameControllerAddMapping("xinput,XInput Controller,a:b0,back:b6,start:b7,");
  dispatcher->AddDevice(kFirst, {.name = "Xbox pad", .sources = {Source::kGamepad}});
  Frame();
  Tap(BTN_START);
  EXPECT_THAT(Frame(), ElementsAre("+start", "-start"));
}

TEST_P(SdlGamepadsTest, ATriggersFirstPullMayBeHalfway) {
  Plug(kFirst);
  Frame();
  first.SetAxes({{Axis::kRightTrigger, 0.5}});
  pads->Update();
  int last = 0;
  for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
    if (event.type == SDL_CONTROLLERAXISMOTION &&
        sdl::AxisOf(event).axis == SDL_CONTROLLER_AXIS_TRIGGERRIGHT)
      last = sdl::AxisOf(event).value;
  }
  EXPECT_NEAR(last, 16384, 1);
}

TEST_P(SdlGamepadsTest, WhatIsHeldIsThereAfterAReopeningAndOnAJoysticksHat) {
  Plug(kFirst);
  Frame();
  first.SetAxes({{Axis::kLeftTrigger, 1}, {Axis::kHatX, -1}, {Axis::kHatY, 1}});
  Frame();
  SDL_GameControllerClose(opened.at(0));
  Frame();
  opened = {OpenFirst()};
  Frame();
  EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_TRIGGERLEFT), SDL_JOYSTICK_AXIS_MAX);
  EXPECT_EQ(SDL_JoystickGetHat(SDL_GameControllerGetJoystick(opened[0]), 0), SDL_HAT_LEFTDOWN);
}

#ifdef INPUTWIRE_SDL3
TEST_P(SdlGamepadsTest, EverySampleOfThePadsSensorsReachesSdlWithThePadsOwnTime) {
  dispatcher->AddDevice(kFirst,
                        {.name = "pad", .sources = {Source::kGamepad}, .has_sensors = true});
  Frame();
  for (const SDL_SensorType sensor : {SDL_SENSOR_GYRO, SDL_SENSOR_ACCEL}) {
    ASSERT_TRUE(SDL_SetGamepadSensorEnabled(opened.at(0), sensor, true));
  }
  for (const float turn : {1.F, 2.F}) {
    dispatcher->SendSensor({.device = kFirst,
                            .span = 4ms,
                            .angular_velocity = {0, turn, 0},
                            .acceleration = {0, 9, 0}});
  }
  pads->Update();
  std::vector<std::tuple<int, float, Uint64>> readings;
  for (SDL_Event event; SDL_PollEvent(&event);) {
    if (event.type != SDL_EVENT_GAMEPAD_SENSOR_UPDATE) continue;
    readings.emplace_back(event.gsensor.sensor, event.gsensor.data[1],
                          event.gsensor.sensor_timestamp);
  }
  using testing::FieldsAre;
  EXPECT_THAT(readings, ElementsAre(FieldsAre(SDL_SENSOR_GYRO, 1, 4'000'000),
                                    FieldsAre(SDL_SENSOR_ACCEL, 9, 4'000'000),
                                    FieldsAre(SDL_SENSOR_GYRO, 2, 8'000'000),
                                    FieldsAre(SDL_SENSOR_ACCEL, 9, 8'000'000)));
}

TEST_P(SdlGamepadsTest, APadWhoseSensorsComeLateIsPluggedInAgainWithThem) {
  DeviceInfo info{.name = "pad", .sources = {Source::kGamepad}};
  dispatcher->AddDevice(kFirst, info);
  Frame();
  info.has_sensors = true;
  dispatcher->AddDevice(kFirst, info);
  EXPECT_THAT(Frame(), ElementsAre("removed", "added pad"));
  EXPECT_TRUE(SDL_GamepadHasSensor(opened.back(), SDL_SENSOR_GYRO));
}
#endif

TEST_P(SdlGamepadsTest, ItNeedsSdlToStartButMayOutliveIt) {
  Plug(kFirst);
  Frame();
  SDL_Quit();
  pads.reset();
  EXPECT_THAT(Message(SdlGamepads::Create(NewChannel()).status()), HasSubstr("SDL_Init"));
}

}  // namespace
}  // namespace inputwire::test
