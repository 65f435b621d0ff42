#include "inputwire/vibrator_service.h"
#include "tests/support/switch_motor.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

constexpr DeviceId kGamepad{5};

class SeatDevicesTest : public HostTest {
 protected:
  const DeviceInfo info{"pad", 0x45e, 0x28e, {Source::kGamepad}};
  TestClient& first = AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kDevices);
  TestClient& second = AddWindow({.bounds = {100, 0, 100, 100}}, Extra::kDevices);
  VirtualGamepad pad{*dispatcher, {kGamepad}};
};
INPUTWIRE_ON_BOTH_LANES(SeatDevicesTest);

class RumblingPadTest : public SeatDevicesTest {
 protected:
  RumblingPadTest() { service.SetMotor(kGamepad, motor); }

  const std::shared_ptr<SwitchMotor> motor = std::make_shared<SwitchMotor>();
  VibratorService service{*dispatcher};
};
INPUTWIRE_ON_BOTH_LANES(RumblingPadTest);

TEST_P(SeatDevicesTest, AnIdentityLastsIsNobodyElsesAndHidesTheAddress) {
  const auto plug = [&](int device, std::uint64_t address) {
    DeviceInfo with = info;
    with.identity = DeviceIdentity{address};
    dispatcher->AddDevice(DeviceId{device}, with);
    Take(first);
    return static_cast<std::uint64_t>(first.events.back().device()->info.identity);
  };
  EXPECT_EQ(plug(1, 0xa4'53'85'00'00'01), 1);
  EXPECT_EQ(plug(2, 0xa4'53'85'00'00'02), 2);
  EXPECT_EQ(plug(3, 0xa4'53'85'00'00'02), 3) << "a clone of the second";
  EXPECT_EQ(plug(4, 0), 0);
  dispatcher->RemoveDevice(DeviceId{1});
  dispatcher->RemoveDevice(DeviceId{2});
  EXPECT_EQ(plug(5, 0xa4'53'85'00'00'02), 2);
  EXPECT_EQ(plug(6, 0xa4'53'85'00'00'01), 1);
}

TEST_P(SeatDevicesTest, AClientThatAsksHearsOfARestingPadsComingAndGoing) {
  dispatcher->AddDevice(kGamepad, info);
  dispatcher->AddDevice(kGamepad, info);
  ASSERT_THAT(Take(first), ElementsAre("device pad"));
  EXPECT_EQ(first.events[0].device()->info, info);
  EXPECT_THAT(Take(AddClient(Extra::kDevices)), ElementsAre("device pad"));
  EXPECT_THAT(Take(AddClient()), IsEmpty());

  VibratorService service(*dispatcher);
  service.SetMotor(kGamepad, std::make_shared<SwitchMotor>());
  ASSERT_THAT(Take(first), ElementsAre("device pad"));
  EXPECT_TRUE(first.events[0].device()->info.has_rumble);

  Focus(first);
  pad.SetButton(KeyCode{BTN_SOUTH}, true);
  dispatcher->RemoveDevice(kGamepad);
  EXPECT_THAT(Take(first), ElementsAre("key 304 down", "key 304 up canceled", "gone pad"));
}

TEST_P(SeatDevicesTest, ANameIsMadeSafeAndABadDeviceIsNotListed) {
  dispatcher->AddDevice(kGamepad, {.name = "\x1b" + std::string(300, 'a')});
  dispatcher->AddDevice(DeviceId{-1}, info);
  dispatcher->AddDevice(DeviceId{6}, {.sources = {Source{40}}});
  EXPECT_THAT(Take(first), ElementsAre("device \\u001b" + std::string(249, 'a')));
  EXPECT_THAT(diagnostics, ElementsAre(HasSubstr("negative"), HasSubstr("source is unknown")));
}

TEST_P(SeatDevicesTest, AWindowThatGainsTheFocusLearnsTheSticksAndTriggersThatAreHeld) {
  pad.SetAxes({{Axis::kLeftStickX, -1}});
  pad.SetAxes({{Axis::kRightTrigger, 0.5}});
  pad.SetButton(KeyCode{BTN_SOUTH}, true);
  EXPECT_EQ(pad.SetAxes({{Axis::kLeftTrigger, -1}}), SendResult::kRefused);
  EXPECT_EQ(pad.SetAxes({{Axis::kPressure, 1}}), SendResult::kRefused);
  dispatcher->SetFocus(first.token());
  ASSERT_THAT(Take(first), ElementsAre("focus 304", "move 0@0,0"));
  EXPECT_EQ(first.events[1].motion()->pointers[0].axes,
            (Axes{{Axis::kLeftStickX, -1}, {Axis::kRightTrigger, 0.5}}));
}

TEST_P(SeatDevicesTest, ASecondPlayersDevicesGoToTheirWindowWhereverTheFocusIs) {
  dispatcher->AddDevice(kGamepad, info);
  Focus(first);
  pad.SetButton(KeyCode{BTN_EAST}, true);
  for (const DeviceId device : {kGamepad, DeviceId{6}, DeviceId{7}})
    Must(dispatcher->TieDevice(device, second.token()));
  pad.SetButton(KeyCode{BTN_EAST}, false);
  pad.SetButton(KeyCode{BTN_SOUTH}, true);
  pad.SetAxes({{Axis::kLeftStickX, 1}});
  Press(KEY_LEFTSHIFT, 6);
  Press(KEY_A);
  dispatcher->CursorFor(DeviceId{7})->MoveBy(DeviceId{7}, {5, 5}, {});
  EXPECT_THAT(Take(first),
              ElementsAre("key 305 down", "key 305 up canceled", "gone pad", "key 30 down"));
  EXPECT_EQ(first.events.back().key()->modifiers, Modifiers());
  EXPECT_EQ(dispatcher->cursor().position(), Point());

  dispatcher->SetFocus(second.token());
  dispatcher->SetFocus({});
  EXPECT_THAT(Take(second),
              ::testing::IsSupersetOf({"device pad", "key 304 down", "move 0@0,0", "key 42 down",
                                       "hover_enter 0@-95,5", "focus 30", "key 30 up canceled"}));
  pad.SetButton(KeyCode{BTN_SOUTH}, false);
  EXPECT_THAT(Take(second), ElementsAre("key 304 up"));

  Focus(first);
  Must(dispatcher->RemoveChannel(second.token()));
  pad.SetButton(KeyCode{BTN_SOUTH}, true);
  EXPECT_THAT(Take(first), ElementsAre("device pad", "move 0@0,0", "key 304 down"));
  EXPECT_FALSE(dispatcher->TieDevice(kGamepad, second.token()).ok());
}

TEST_P(RumblingPadTest, GamepadsCanHaveAFocusOfTheirOwn) {
  Focus(first);
  pad.SetButton(KeyCode{BTN_SOUTH}, true);
  pad.SetAxes({{Axis::kLeftStickX, 1}});
  Take(first);
  Must(dispatcher->SetGamepadFocus(second.token()));
  pad.SetButton(KeyCode{BTN_SOUTH}, false);
  pad.SetButton(KeyCode{BTN_EAST}, true);
  Press(KEY_A);
  second.consumer().vibrator().Vibrate(1s);
  EXPECT_THAT(Take(first), ElementsAre("key 304 up canceled", HasSubstr("cancel"), "key 30 down"));
  EXPECT_THAT(Take(second), ElementsAre(HasSubstr("move"), "key 305 down"));
  EXPECT_TRUE(motor->on);

  // It would never hear of that button's release.
  TestClient& third = AddWindow();
  dispatcher->SetFocus(third.token());
  Take(third);
  EXPECT_EQ(third.events.at(0).focus()->held_keys.size(), 1);

  WindowOf(second).visible = false;
  UpdateWindows();
  EXPECT_THAT(Take(second), ElementsAre("key 305 up canceled", HasSubstr("cancel")));
  EXPECT_THAT(Take(third), ElementsAre(HasSubstr("move")));
  EXPECT_FALSE(motor->on);
  EXPECT_FALSE(dispatcher->SetGamepadFocus(second.token()).ok());
}

TEST_P(RumblingPadTest, AWindowWithBothFociKeepsItsPadAndItsRumbleAsEitherLeaves) {
  Focus(first);
  Must(dispatcher->SetGamepadFocus(first.token()));
  pad.SetButton(KeyCode{BTN_SOUTH}, true);
  pad.SetAxes({{Axis::kLeftStickX, 1}});
  first.consumer().vibrator().Vibrate(1s);
  Take(first);
  dispatcher->SetFocus(second.token());
  dispatcher->SetFocus(first.token());
  pad.SetButton(KeyCode{BTN_SOUTH}, false);
  EXPECT_THAT(Take(first), ElementsAre("unfocus", "focus", "key 304 up"));
  Must(dispatcher->SetGamepadFocus({}));
  EXPECT_TRUE(motor->on);
}

TEST_P(SeatDevicesTest, ATiedPadIsLeftAloneAsItsWindowLosesTheOtherGamepads) {
  VirtualGamepad other(*dispatcher, {.device = DeviceId{40}});
  Must(dispatcher->TieDevice(kGamepad, first.token()));
  Must(dispatcher->SetGamepadFocus(first.token()));
  pad.SetButton(KeyCode{BTN_SOUTH}, true);
  pad.SetAxes({{Axis::kLeftStickX, 1}});
  other.SetButton(KeyCode{BTN_EAST}, true);
  other.SetAxes({{Axis::kLeftStickX, 1}});
  Take(first);
  Must(dispatcher->SetGamepadFocus(second.token()));
  pad.SetButton(KeyCode{BTN_SOUTH}, false);
  EXPECT_THAT(Take(first), ElementsAre("key 305 up canceled", HasSubstr("cancel"), "key 304 up"));
}

TEST_P(RumblingPadTest, TheFocusCannotShakeAPadThatAnotherClientHas) {
  const auto shakes = [&](std::optional<DeviceId> device) {
    first.consumer().vibrator().Play({.pattern = {0ms, 1s}, .device = device});
    Take(first);
    return motor->on;
  };
  Focus(first);
  EXPECT_TRUE(shakes(kGamepad));
  Must(dispatcher->SetGamepadFocus(second.token()));
  EXPECT_FALSE(motor->on);
  EXPECT_FALSE(shakes(kGamepad));
  EXPECT_FALSE(shakes(std::nullopt));
  Must(dispatcher->SetGamepadFocus({}));
  EXPECT_TRUE(shakes(std::nullopt));
}

TEST_P(SeatDevicesTest, TheFocusKeepsTheBuiltInMotorAsOthersPassTheGamepadsOnButGainsNoPad) {
  const auto built_in = std::make_shared<SwitchMotor>();
  const auto motor = std::make_shared<SwitchMotor>();
  VibratorService service(*dispatcher, {.built_in = built_in});
  Focus(first);
  Must(dispatcher->SetGamepadFocus(second.token()));
  first.consumer().vibrator().Vibrate(1s);
  Take(first);
  Must(dispatcher->SetGamepadFocus(AddWindow().token()));
  EXPECT_TRUE(built_in->on);
  service.SetMotor(kGamepad, motor);
  EXPECT_FALSE(motor->on);
}

TEST_P(RumblingPadTest, AClientWhoseOtherWindowHasTheGamepadsKeepsItsRumbleAsTheFocusLeaves) {
  const Token menu = Must(dispatcher->ShareChannel(first.token(), WindowId{1}));
  AddWindow(menu, {});
  Focus(first);
  Must(dispatcher->SetGamepadFocus(menu));
  first.consumer().vibrator().Vibrate(1s);
  Take(first);
  dispatcher->SetFocus(second.token());
  EXPECT_TRUE(motor->on);
}

TEST_P(RumblingPadTest, APadStopsShakingForTheFocusAsItIsTiedToAnother) {
  Focus(first);
  for (const std::optional<DeviceId> named : {std::optional(kGamepad), std::optional<DeviceId>()}) {
    Must(dispatcher->TieDevice(kGamepad, {}));
    first.consumer().vibrator().Play({.pattern = {0ms, 1s}, .device = named});
    Take(first);
    ASSERT_TRUE(motor->on);
    Must(dispatcher->TieDevice(kGamepad, second.token()));
    EXPECT_FALSE(motor->on);
  }
}

TEST_P(RumblingPadTest, ARequestThatNamesNoDeviceOutlastsTheOnlyMotor) {
  Focus(first).consumer().vibrator().Vibrate(1s);
  Take(first);
  service.SetMotor(kGamepad, nullptr);
  EXPECT_FALSE(motor->on);
  service.SetMotor(kGamepad, motor);
  EXPECT_TRUE(motor->on);
}

TEST_P(RumblingPadTest, ATiedPadRumblesForItsOwnWindowAlone) {
  Focus(first);
  Must(dispatcher->TieDevice(kGamepad, second.token()));
  const auto play = [&](TestClient& client, std::optional<DeviceId> device) {
    VibrationResult result{};
    client.consumer().vibrator().Play({.pattern = {0ms, 100ms}, .device = device},
                                      [&](VibrationResult answer) { result = answer; });
    Take(client);
    return result;
  };
  EXPECT_EQ(play(first, kGamepad), VibrationResult::kNotPermitted);
  EXPECT_EQ(play(first, std::nullopt), VibrationResult::kNoVibrator);
  EXPECT_EQ(play(second, kGamepad), VibrationResult::kAccepted);
  dispatcher->SetFocus(second.token());
  dispatcher->SetFocus(first.token());
  EXPECT_TRUE(motor->on);
  Must(dispatcher->TieDevice(kGamepad, {}));
  EXPECT_FALSE(motor->on);
}

TEST_P(SeatDevicesTest, AClientThatAsksHearsItsSizeAndScaleInOrderWithItsInput) {
  TestClient& client = AddWindow({.bounds = {200, 0, 100, 50}}, Extra::kGeometry);
  touch->Down(0, {210, 10});
  WindowOf(client).bounds.y = 1;
  UpdateWindows();
  WindowOf(client).transform = Transform{0, -0.5, 0, 0.5, 0, -100};
  UpdateWindows();
  touch->Up(0);
  WindowOf(client).scale = 3;
  UpdateWindows();
  EXPECT_THAT(Take(client), ElementsAre("size 100x50 at 1", "down 0@10,10", "size 25x50 at 2",
                                        "up 0@-5,5", "size 25x50 at 3"));
  EXPECT_FALSE(dispatcher->SetWindows({{.scale = 0}}).ok());
}

TEST_P(SeatDevicesTest, StateThatWasSetBeforeAClientStartedIsSentWhenItAsks) {
  InputChannel channel = NewChannel();
  AddWindow(channel.token(), {.bounds = {0, 0, 30, 20}});
  dispatcher->AddDevice(kGamepad, info);
  Must(dispatcher->SetKeymap("keymap"));
  dispatcher->SetKeyboardState({.group = 1});
  dispatcher->SetFocus(channel.token());
  TestClient late(std::move(channel),
                  {.extras = {Extra::kDevices, Extra::kGeometry, Extra::kKeyboard}});
  EXPECT_THAT(Take(late),
              ElementsAre("focus", "keymap 6", "device pad", "size 30x20 at 1", "state 0 0 0 1"));
}

TEST_P(SeatDevicesTest, AFingerHasPressureAndSizeAndCanBeCancelledAlone) {
  touch->Land({0, {1, 1}, {{Axis::kPressure, 0.5}, {Axis::kTouchMajor, 9}}});
  touch->Down(1, {2, 2});
  touch->MoveTogether(
      std::array{TouchPoint{0, {3, 3}, {{Axis::kPressure, 1}}}, TouchPoint{1, {4, 4}}});
  touch->Cancel(1);
  touch->Cancel(0);
  EXPECT_THAT(Take(first),
              ElementsAre("down 0@1,1", "pointer_down(1) 0@1,1 1@2,2", "move 0@3,3 1@4,4",
                          "pointer_up(1) 0@3,3 1@4,4 canceled", "cancel 0@3,3 canceled"));
  EXPECT_EQ(first.events[2].motion()->pointers[0].axes,
            (Axes{{Axis::kPressure, 1}, {Axis::kTouchMajor, 9}}));
}

TEST_P(SeatDevicesTest, APenHoversDrawsChangesToolAndLeaves) {
  VirtualStylus pen(*dispatcher, {DeviceId{9}});
  EXPECT_EQ(pen.SetButton(Button::kStylus, true), SendResult::kRefused);
  pen.Move({.x = 1}, false);
  pen.SetButton(Button::kStylus, true);
  pen.Move({.x = 2, .axes = {{Axis::kPressure, 0.5}}}, true);
  pen.Move({.x = 3}, true);
  pen.Move({.tool = Tool::kEraser, .x = 4}, false);
  pen.Leave();
  EXPECT_THAT(
      Take(first),
      ElementsAre("hover_enter 0@1,0", "button_press 0@1,0", "hover_exit 0@1,0", "down 0@2,0",
                  "move 0@3,0", "button_release 0@3,0", "up 0@3,0", "hover_enter 0@3,0",
                  "hover_exit 0@3,0", "hover_enter 0@4,0", "hover_exit 0@4,0"));
  EXPECT_EQ(first.events.back().motion()->pointers[0].tool, Tool::kEraser);
  EXPECT_THAT(diagnostics, IsEmpty());
}

}  // namespace
}  // namespace inputwire::test
