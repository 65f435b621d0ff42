// Keys, mice, fingers and text by tick.

#include <atomic>
#include <thread>

#include "inputwire/publisher.h"
#include "tests/consumer/ticks/game_test.h"

namespace inputwire::test {
namespace {

class TickTest : public GameTest {
 protected:
  TickTest() { StartGame(); }
};
INPUTWIRE_ON_BOTH_LANES(TickTest);

TEST_P(TickTest, ThreeStepsInOneFrameEachGetTheirShare) {
  const Timestamp start = clock.Now();
  for (int ms = 1; ms <= 30; ++ms) {
    clock.Advance(1ms);
    mouse->Move({static_cast<float>(ms), 5}, {static_cast<float>(ms), 0.25F});
    if (ms == 10) Press(KEY_W);
    if (ms == 21) Release(KEY_W);
  }
  const Tick first = StepTo(start + 10ms);
  const Tick second = StepTo(start + 20ms);
  const Tick third = StepTo(start + 30ms);
  EXPECT_EQ(first.time, start + 10ms);
  EXPECT_EQ(first.mouse.motion, (Delta{55, 2.5}));
  EXPECT_EQ(second.mouse.motion, (Delta{155, 2.5}));
  EXPECT_EQ(third.mouse.total_motion, (Delta{465, 7.5}));
  EXPECT_EQ(second.mouse.position, (Point{20, 5}));
  EXPECT_EQ(Counts(first.keys[KEY_W]), "down +1");
  EXPECT_EQ(Counts(second.keys[KEY_W]), "down");
  EXPECT_EQ(Counts(third.keys[KEY_W]), "up -1");
  const Tick idle = Step();
  EXPECT_FALSE(idle.changed);
  EXPECT_THAT(idle.keys.active, IsEmpty());
  EXPECT_EQ(idle.mouse.position, (Point{30, 5}));
}

TEST_P(TickTest, LateInputIsInTheNextTickAndEarlyInputHoldsNothingUp) {
  clock.Advance(20ms);
  const Timestamp now = Step().time;
  dispatcher->SendKey({.time = now + 1s, .device = DeviceId{9}, .code = KeyCode{KEY_B}});
  dispatcher->SendKey({.time = now - 10ms, .code = KeyCode{KEY_A}});
  const Tick next = StepTo(now + 10ms);
  EXPECT_EQ(Counts(next.keys[KEY_A]), "down +1");
  EXPECT_EQ(Counts(next.keys[KEY_B]), "up");
  EXPECT_EQ(Counts(StepTo(now + 1s).keys[KEY_B]), "down +1");
}

TEST_P(TickTest, ATickThatTakesEverythingSpoilsNoLaterTick) {
  dispatcher->SendKey({.time = clock.Now() + 1s, .device = DeviceId{9}, .code = KeyCode{KEY_B}});
  EXPECT_EQ(Counts(StepTo(kNever).keys[KEY_B]), "down +1");
  clock.Advance(10ms);
  Press(KEY_A);
  EXPECT_FALSE(StepTo(clock.Now() - 1ms).changed);
  EXPECT_EQ(Step().time, clock.Now());
}

TEST_P(TickTest, TheFocusCancelsAMousesButtonToo) {
  mouse->Move({5, 5});
  mouse->SetButton(Button::kLeft, true);
  Step();
  dispatcher->SetFocus(menu.token());
  EXPECT_EQ(Counts(Step().keys[BTN_LEFT]), "up x1");
  mouse->SetButton(Button::kLeft, false);
  EXPECT_EQ(Counts(Step().keys[BTN_LEFT]), "up");
}

TEST_P(TickTest, TapsCountAndRepeatsDoNot) {
  for (int tap = 0; tap < 2; ++tap) {
    Press(KEY_SPACE);
    mouse->SetButton(Button::kLeft, true);
    Advance(3ms);
    Release(KEY_SPACE);
    mouse->SetButton(Button::kLeft, false);
  }
  Press(KEY_W);
  const Tick tick = Step();
  EXPECT_EQ(Counts(tick.keys[KEY_SPACE]), "up +2 -2");
  EXPECT_EQ(Counts(tick.keys[BTN_LEFT]), "up +2 -2");
  Advance(600ms);
  EXPECT_FALSE(Step().changed);
}

TEST_P(TickTest, AKeyIsDownWhileEitherKeyboardHoldsIt) {
  Press(KEY_W, 1);
  Press(KEY_W, 7);
  Release(KEY_W, 1);
  EXPECT_EQ(Counts(Step().keys[KEY_W]), "down +2 -1");
  dispatcher->RemoveDevice(DeviceId{7});
  EXPECT_EQ(Counts(Step().keys[KEY_W]), "up x1");
}

TEST_P(TickTest, TheFocusTakesKeysByACancelAndBringsThemWithNoPress) {
  Press(KEY_W);
  Must(dispatcher->SetPointerCapture(game, true));
  EXPECT_TRUE(Step().captured);
  dispatcher->SetFocus(menu.token());
  const Tick away = Step();
  EXPECT_EQ(Counts(away.keys[KEY_W]), "up x1");
  EXPECT_FALSE(away.focused || away.captured || away.has_gamepads);
  dispatcher->SetFocus(game);
  const Tick back = Step();
  EXPECT_EQ(Counts(back.keys[KEY_W]), "down");
  EXPECT_TRUE(back.focused && back.has_gamepads);
}

TEST_P(TickTest, AReportFromJustBeforeTheFocusCameIsNotInAnEarlierTick) {
  dispatcher->SetFocus(menu.token());
  Press(KEY_W, 7);
  Step();
  clock.Advance(10ms);
  dispatcher->SetFocus(game);
  const Timestamp before = clock.Now() - 2ms;
  dispatcher->SendKey(
      {.time = before, .device = DeviceId{7}, .action = KeyAction::kUp, .code = KeyCode{KEY_W}});
  dispatcher->SendKey({.time = before, .device = DeviceId{8}, .code = KeyCode{KEY_A}});
  EXPECT_FALSE(StepTo(before).changed);
  const Tick tick = Step();
  EXPECT_EQ(Counts(tick.keys[KEY_W]), "up -1");
  EXPECT_EQ(Counts(tick.keys[KEY_A]), "down +1");
}

TEST_P(TickTest, ScrollAndTextAddUpWithinTheirTick) {
  mouse->Move({5, 5});
  mouse->Scroll({0, 30});
  mouse->Scroll({120, 45});
  dispatcher->SendText({.text = "h"});
  dispatcher->SendText({.text = "é"});
  dispatcher->SendText({.time = clock.Now() + 5ms, .text = "!"});
  const Tick tick = Step();
  EXPECT_EQ(tick.mouse.scroll, (Delta{120, 75}));
  EXPECT_EQ(tick.mouse.scroll_pixels.x, 15);
  EXPECT_EQ(tick.text, "hé");
  clock.Advance(5ms);
  EXPECT_EQ(Step().text, "!");
  EXPECT_EQ(ticks.back().mouse.scroll, Delta());
}

TEST_P(TickTest, EachTouchIsAFingerFromItsLandingToItsEnd) {
  using Touch = inputwire::Finger;
  touch->Down(0, {1, 1});
  touch->Up(0);
  touch->Down(0, {2, 2});
  touch->Down(1, {3, 3});
  touch->Move(1, {4, 4});
  EXPECT_THAT(
      Step().fingers,
      ElementsAre(
          Touch{.id = 1, .start = {1, 1}, .position = {1, 1}, .landed = true, .lifted = true},
          Touch{.id = 2, .start = {2, 2}, .position = {2, 2}, .down = true, .landed = true},
          Touch{.id = 3, .start = {3, 3}, .position = {4, 4}, .down = true, .landed = true}));
  touch->Cancel(0);
  EXPECT_THAT(Step().fingers,
              ElementsAre(Touch{.id = 2, .start = {2, 2}, .position = {2, 2}, .canceled = true},
                          Touch{.id = 3, .start = {3, 3}, .position = {4, 4}, .down = true}));
  touch->Reset();
  EXPECT_TRUE(Step().fingers.at(0).canceled);
  EXPECT_THAT(Step().fingers, IsEmpty());
}

TEST_P(TickTest, WhenTheChannelEndsATickCancelsEverythingAndThenThereAreNoMore) {
  Press(KEY_W);
  touch->Down(0, {1, 1});
  const Timestamp before = Step().time;
  clock.Advance(10ms);
  Must(dispatcher->RemoveChannel(game));
  EXPECT_FALSE(StepTo(before + 1ms).changed);
  const Tick last = Step();
  EXPECT_EQ(Counts(last.keys[KEY_W]), "up x1");
  EXPECT_TRUE(last.fingers.at(0).canceled);
  EXPECT_FALSE(last.focused || last.has_gamepads);
  EXPECT_EQ(input->Advance(clock.Now()), nullptr);
  EXPECT_FALSE(input->status().ok());
}

TEST_P(TickTest, AGameThatPollsAndDoesNotAdvanceLosesNoCountAndNoMotion) {
  const Timestamp start = clock.Now();
  for (int frame = 0; frame < 1000; ++frame) {
    Advance(10ms);
    for (int move = 0; move < 50; ++move) mouse->Move({5, 5}, {1, 0});
    Press(KEY_A);
    Release(KEY_A);
    input->Poll();
  }
  const Tick early = StepTo(start);
  const Tick rest = Step();
  EXPECT_LE(rest.mouse.motion.x, 16384);
  EXPECT_EQ(rest.mouse.total_motion.x, 50'000);
  EXPECT_EQ(early.keys[KEY_A].presses + rest.keys[KEY_A].presses, 1000);
  EXPECT_THAT(notices, IsEmpty());
}

TEST_P(TickTest, ARenderThreadSeesWholeValuesAndTakesNothingFromTheTicks) {
  VirtualGamepad pad(*dispatcher, {kFirstPad});
  constexpr int kMoves = 2000;
  std::atomic<bool> torn = false;
  std::thread render([&] {
    for (double before = 0; before < kMoves;) {
      const LatestInput latest = input->Latest();
      const auto [x, y] = latest.total_motion;
      if (x < before || y != -x || latest.left_sticks[0] != latest.right_sticks[0]) torn = true;
      before = x;
    }
  });
  for (int move = 1; move <= kMoves; ++move) {
    const float push = move % 2 == 0 ? 1 : -1;
    pad.SetAxes({{Axis::kLeftStickX, push}, {Axis::kRightStickX, push}});
    mouse->Move({5, 5}, {1, -1});
    input->Poll();
    Pump();
  }
  render.join();
  EXPECT_FALSE(torn);
  EXPECT_EQ(input->Latest().left_sticks[0], (Point{1, 0}));
  EXPECT_EQ(Step().mouse.motion.x, kMoves);
}

TEST_P(TickTest, WaitingReadsEvenIfTheDeadlineHasPassed) {
  mouse->Move({5, 5}, {3, 4});
  input->WaitUntil(Timestamp());
  EXPECT_EQ(input->Latest().total_motion, (Delta{3, 4}));
}

TEST_P(TickTest, AVibrationsCallbackMayDestroyTheInput) {
  input->vibrator().Query([&](VibrationResult /*result*/) { input.reset(); });
  Pump();
  EXPECT_EQ(input->Advance(clock.Now()), nullptr);
  EXPECT_FALSE(input);
}

TEST_P(TickTest, OtherEventsReachTheCallback) {
  Lines seen;
  StartGame({.consumer = {.extras = Extra::kGeometry},
             .on_event = [&](const InputEvent& event) { seen.push_back(Brief(event)); }});
  EXPECT_THAT(seen, ElementsAre("size 100x100 at 1", "focus", "pads"));
}

TEST_P(TickTest, AHostsMistakesLeaveNothingDown) {
  ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
  InputPublisher host = Must(InputPublisher::Create(std::move(pair.host)));
  input = Must(TickInput::Create(std::move(pair.client), {.consumer = {.clock = &clock}}));
  const Timestamp now = clock.Now();
  const Timestamp wall_clock = now + 24h * 365 * 50;
  host.Publish(KeyEvent{.time = now, .action = KeyAction::kUp, .code = KeyCode{KEY_A}});
  host.Publish(KeyEvent{.time = wall_clock, .code = KeyCode{KEY_A}});
  host.Publish(KeyEvent{.time = now, .code = KeyCode{KEY_A}});
  host.Publish(KeyEvent{.time = now - 1s, .action = KeyAction::kUp, .code = KeyCode{KEY_A}});
  host.Publish(FocusEvent{.time = now, .focused = true});
  host.Flush();
  EXPECT_FALSE(StepTo(now - 1ms).changed);
  const Tick tick = Step();
  EXPECT_EQ(Counts(tick.keys[KEY_A]), "up +1 -1");
  EXPECT_TRUE(tick.has_gamepads) << "with a host that does not say, they go with the focus";
}

}  // namespace
}  // namespace inputwire::test
