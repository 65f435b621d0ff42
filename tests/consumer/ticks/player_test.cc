// Gamepads by player.

#include <cmath>

#include "tests/consumer/ticks/game_test.h"

namespace inputwire::test {
namespace {

class PlayerTest : public GameTest {
 protected:
  PlayerTest() {
    Plug(kFirstPad, "lettered", true);
    Plug(kSecondPad, "placed");
    StartGame();
  }

  // Each slot's device, or -1.
  static std::vector<int> DevicesOf(const Tick& tick, std::size_t slots) {
    std::vector<int> devices;
    for (const PadState& pad : std::span(tick.pads).first(slots)) {
      devices.push_back(pad.connected ? static_cast<int>(pad.device) : -1);
    }
    return devices;
  }

  VirtualGamepad first{*dispatcher, {kFirstPad}};
  VirtualGamepad second{*dispatcher, {kSecondPad}};
};
INPUTWIRE_ON_BOTH_LANES(PlayerTest);

TEST_P(PlayerTest, ButtonsGoByPlayerAndByPlace) {
  first.SetButton(KeyCode{BTN_X}, true);
  second.SetButton(KeyCode{BTN_NORTH}, true);
  const Tick tick = Step();
  EXPECT_THAT(tick.pads[0].buttons.active, ElementsAre(ButtonState{KeyCode{BTN_WEST}, true, 1}));
  EXPECT_THAT(tick.pads[1].buttons.active, ElementsAre(ButtonState{KeyCode{BTN_NORTH}, true, 1}));
  EXPECT_THAT(tick.keys.active, IsEmpty());
  Plug(kFirstPad, "lettered", false);
  first.SetButton(KeyCode{BTN_X}, false);
  EXPECT_EQ(Counts(Step().pads[0].buttons[BTN_WEST]), "up -1");
}

TEST_P(PlayerTest, EveryFormOfDpadIsTheSameFourButtons) {
  dispatcher->AddDevice(kSecondPad, {"wireless", 0x45e, 0x719, {Source::kGamepad}, false, true});
  first.SetButton(KeyCode{BTN_TRIGGER_HAPPY1}, true);
  first.SetAxes({{Axis::kHatX, -1}});
  first.SetAxes({{Axis::kHatX, 1}, {Axis::kHatY, -1}});
  second.SetButton(KeyCode{BTN_TRIGGER_HAPPY4}, true);
  second.SetAxes({{Axis::kHatY, 1}});
  second.SetButton(KeyCode{BTN_DPAD_LEFT}, true);
  const Tick tick = Step();
  EXPECT_EQ(Counts(tick.pads[0].buttons[BTN_TRIGGER_HAPPY1]), "down +1");
  EXPECT_EQ(Counts(tick.pads[0].buttons[BTN_DPAD_LEFT]), "up +1 -1");
  EXPECT_EQ(Counts(tick.pads[0].buttons[BTN_DPAD_RIGHT]), "down +1");
  EXPECT_EQ(Counts(tick.pads[0].buttons[BTN_DPAD_UP]), "down +1");
  EXPECT_EQ(Counts(tick.pads[1].buttons[BTN_DPAD_DOWN]), "down +1");
  EXPECT_EQ(Counts(tick.pads[1].buttons[BTN_DPAD_LEFT]), "down +1");
}

TEST_P(PlayerTest, AHatThatIsHeldThroughACancelIsNotPressedAgain) {
  first.SetAxes({{Axis::kHatX, 1}});
  dispatcher->CancelInput();
  first.SetAxes({{Axis::kLeftStickX, 0.01F}});
  EXPECT_EQ(Counts(Step().pads[0].buttons[BTN_DPAD_RIGHT]), "down +1 x1");
  dispatcher->SetFocus(menu.token());
  first.SetAxes({{Axis::kHatX, 0}, {Axis::kLeftStickX, 0}});
  dispatcher->SetFocus(game);
  first.SetAxes({{Axis::kHatX, 1}});
  EXPECT_EQ(Counts(Step().pads[0].buttons[BTN_DPAD_RIGHT]), "down +1 x1");
}

TEST_P(PlayerTest, TheDeadZoneIsRoundAndCanBeSet) {
  first.SetAxes({{Axis::kLeftStickX, 0.1F}, {Axis::kLeftStickY, 0.1F}});
  first.SetAxes({{Axis::kRightStickX, 1}, {Axis::kRightStickY, 1}});
  second.SetAxes({{Axis::kLeftStickX, 0.45F}, {Axis::kLeftStickY, -0.6F}});
  const Tick usual = Step();
  EXPECT_EQ(usual.pads[0].left_stick, Point());
  EXPECT_FLOAT_EQ(usual.pads[0].right_stick.x, std::sqrt(0.5F));
  Must(input->SetDeadZone(0.5F));
  EXPECT_FALSE(input->SetDeadZone(1).ok() || input->SetDeadZone(NAN).ok());
  const Point stick = input->Latest().left_sticks[1];
  EXPECT_FLOAT_EQ(stick.x, 0.3F);
  EXPECT_FLOAT_EQ(stick.y, -0.4F);
  EXPECT_EQ(Step().pads[1].left_stick, stick);
}

TEST_P(PlayerTest, ATriggerThatIsOnlyAButtonIsPulledFully) {
  first.SetButton(KeyCode{BTN_TR2}, true);
  second.SetAxes({{Axis::kRightTrigger, 0.25F}});
  second.SetButton(KeyCode{BTN_TR2}, true);
  const Tick tick = Step();
  EXPECT_EQ(tick.pads[0].right_trigger, 1);
  EXPECT_EQ(tick.pads[1].right_trigger, 0.25F);
}

TEST_P(PlayerTest, APlayerKeepsTheSlotWhileThePadIsAway) {
  first.SetButton(KeyCode{BTN_SOUTH}, true);
  first.SetAxes({{Axis::kLeftStickX, 1}});
  Step();
  dispatcher->RemoveDevice(kFirstPad);
  Plug(DeviceId{7}, "a newcomer");
  const Tick away = Step();
  EXPECT_THAT(DevicesOf(away, 3), ElementsAre(-1, 6, 7));
  EXPECT_EQ(Counts(away.pads[0].buttons[BTN_SOUTH]), "up x1");
  EXPECT_EQ(away.pads[0].left_stick, Point());
  Plug(DeviceId{8}, "lettered", true);
  EXPECT_THAT(DevicesOf(Step(), 3), ElementsAre(8, 6, 7));
}

TEST_P(PlayerTest, TwoPadsOfOneModelEachReturnToTheirPlayer) {
  const auto plug = [&](int device, std::uint64_t serial) {
    dispatcher->AddDevice(
        DeviceId{device},
        {.name = "twin", .sources = {Source::kGamepad}, .identity = DeviceIdentity{serial}});
  };
  plug(7, 100);
  plug(8, 200);
  dispatcher->RemoveDevice(DeviceId{7});
  dispatcher->RemoveDevice(DeviceId{8});
  plug(7, 200);
  plug(9, 100);
  EXPECT_THAT(DevicesOf(Step(), 4), ElementsAre(5, 6, 9, 7));
  dispatcher->RemoveDevice(DeviceId{7});
  dispatcher->RemoveDevice(DeviceId{9});
  plug(10, 300);
  plug(11, 100);
  dispatcher->AddDevice(
      DeviceId{12},
      {.name = "twin, by cable", .sources = {Source::kGamepad}, .identity = DeviceIdentity{200}});
  EXPECT_THAT(DevicesOf(Step(), 5), ElementsAre(5, 6, 10, 12, 11))
      << "a spare displaces one player";
}

TEST_P(PlayerTest, ATickHasItsShareOfThePadsTurnAndSoHasItsReplay) {
  const std::string path = scratch() / "run";
  StartGame({.consumer = {.extras = Extra::kSensors, .save_to = path}});
  for (int sample = 1; sample <= 3; ++sample) {
    clock.Advance(4ms);
    for (const DeviceId device : {kSecondPad, DeviceId{40}}) {
      dispatcher->SendSensor({.device = device,
                              .span = 250ms,
                              .angular_velocity = {0, 2, 0},
                              .acceleration = {0, static_cast<float>(sample), 0}});
    }
  }
  const Tick early = StepTo(clock.Now() - 4ms);
  EXPECT_EQ(early.pads[1].turn, (Vector3{0, 1, 0}));
  EXPECT_EQ(early.pads[1].acceleration.y, 2);
  EXPECT_FALSE(early.pads[2].connected);
  EXPECT_EQ(Step().pads[1].turn.y, 0.5F);
  TickInput replay = Must(TickInput::Replay(path));
  replay.Advance({});
  EXPECT_TRUE(*replay.Advance({}) == early);
}

TEST_P(PlayerTest, ANinthPadWaitsForAFreeSlot) {
  for (int device = 7; device <= 13; ++device) Plug(DeviceId{device}, std::to_string(device), true);
  VirtualGamepad ninth(*dispatcher, {DeviceId{13}});
  ninth.SetButton(KeyCode{BTN_SOUTH}, true);
  EXPECT_THAT(DevicesOf(Step(), kMaxPlayers), ElementsAre(5, 6, 7, 8, 9, 10, 11, 12));
  dispatcher->RemoveDevice(kSecondPad);
  ninth.SetButton(KeyCode{BTN_SOUTH}, false);
  ninth.SetButton(KeyCode{BTN_X}, true);
  EXPECT_THAT(Step().pads[1].buttons.active, ElementsAre(ButtonState{KeyCode{BTN_WEST}, true, 1}));
}

TEST_P(PlayerTest, AMenuTakesThePadsAndAHatThatIsHeldAsTheyReturnIsNoPress) {
  first.SetAxes({{Axis::kHatY, 1}, {Axis::kLeftStickX, 1}});
  Step();
  Must(dispatcher->SetGamepadFocus(menu.token()));
  const Tick paused = Step();
  EXPECT_TRUE(paused.focused && !paused.has_gamepads);
  EXPECT_EQ(Counts(paused.pads[0].buttons[BTN_DPAD_DOWN]), "up x1");
  Take(menu);
  EXPECT_EQ(menu.events.back().motion()->flags, EventFlag::kTied) << "the menu did not ask";
  Must(dispatcher->SetGamepadFocus({}));
  first.SetAxes({{Axis::kHatX, 1}});
  const Tick resumed = Step();
  EXPECT_TRUE(resumed.has_gamepads);
  EXPECT_EQ(Counts(resumed.pads[0].buttons[BTN_DPAD_DOWN]), "down");
  EXPECT_EQ(Counts(resumed.pads[0].buttons[BTN_DPAD_RIGHT]), "down +1");
  EXPECT_EQ(resumed.pads[0].left_stick, (Point{1, 0}));
}

}  // namespace
}  // namespace inputwire::test
