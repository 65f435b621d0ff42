// What each kind of device comes to. All data here is synthetic.

#include <numbers>

#include "tests/devices/synthetic.h"

namespace inputwire::test {
namespace {

class TranslationTest : public Fixture {};

TEST_F(TranslationTest, SlotsBecomePointersThatKeepTheirIds) {
  const Replay replay = PlayFrames({{Id(5), X(1), Y(2), Slot(3), Id(6), X(3), Y(4)},
                                    {X(5), Slot(0), Id(-1)},
                                    {Id(7)},
                                    {Id(-1), Slot(3), Id(-1)}});
  ASSERT_THAT(replay.Motions(),
              ElementsAre("down 1,2", "pointer_down 1,2 3,4", "pointer_up 1,2 3,4", "move 5,4",
                          "pointer_down 5,4 1,2", "pointer_up 5,4 1,2", "up 1,2"));
  EXPECT_EQ(replay.sink.motions[3].pointers[0].id, PointerId{1});
  EXPECT_EQ(replay.sink.motions[4].action_pointer, PointerId{0});
}

TEST_F(TranslationTest, NewTrackingIdWithNoLiftIsANewContact) {
  EXPECT_THAT(PlayFrames({{Id(1), X(1), Y(1)}, {Id(1)}, {Id(2), X(9)}}).Motions(),
              ElementsAre("down 1,1", "up 1,1", "down 9,1", "cancel 9,1"));
}

TEST_F(TranslationTest, HoveringFingerDoesNotTouch) {
  EXPECT_THAT(PlayFrames({{Id(1), X(1), Y(1), Abs(ABS_MT_DISTANCE, 1)},
                          {X(2), Abs(ABS_MT_DISTANCE, 0)},
                          {Abs(ABS_MT_DISTANCE, 1)}})
                  .Motions(),
              ElementsAre("down 2,1", "up 2,1"));
}

TEST_F(TranslationTest, SeventeenthContactIsIgnoredUntilItLifts) {
  Frames frames;
  for (int slot = 0; slot < 17; ++slot) frames.push_back({Slot(slot), Id(slot), X(slot), Y(0)});
  frames.push_back({Slot(0), Id(-1)});
  frames.push_back({Slot(16), X(500)});
  const Replay replay = PlayFrames(frames);
  ASSERT_EQ(replay.sink.motions.size(), 18);  // 16 landings, a lift and the cancel.
  EXPECT_EQ(replay.sink.motions.back().pointers.size(), 15);
  EXPECT_THAT(replay.warnings, ::testing::Contains(HasSubstr("more than 16 contacts")));
}

TEST_F(TranslationTest, ValuesOutsideTheRangeStayOnTheDisplay) {
  EXPECT_THAT(
      PlayFrames({{Id(1), X(-70), Y(9000)}}, "A: 35 100 199 0 0\nA: 36 -50 49 0 0\n").Motions(),
      ElementsAre("down 0,990", "cancel 0,990"));
}

TEST_F(TranslationTest, AnonymousContactsAreFollowedByDistance) {
  const Code size = Abs(ABS_MT_TOUCH_MAJOR, 5);
  const Code no_size = Abs(ABS_MT_TOUCH_MAJOR, 0);
  EXPECT_THAT(PlayFrames({{X(10), Y(0), size, kEndPacket, X(90), Y(0), size, kEndPacket},
                          {X(91), Y(0), size, kEndPacket, X(11), Y(0), size, kEndPacket},
                          {X(11), Y(0), no_size, kEndPacket, X(91), Y(0), size, kEndPacket},
                          {kEndPacket}})
                  .Motions(),
              ElementsAre("down 10,0", "pointer_down 10,0 90,0", "move 11,0 91,0",
                          "pointer_up 11,0 91,0", "up 91,0"));
}

TEST_F(TranslationTest, AnonymousContactMayLiftByButtonAlone) {
  EXPECT_THAT(PlayFrames({{Key(BTN_TOUCH, 1), X(1), Y(1), kEndPacket},
                          {Key(KEY_BACK, 1)},
                          {X(2), Y(1), kEndPacket},
                          {Key(BTN_TOUCH, 0)}})
                  .Motions(),
              ElementsAre("down 1,1", "move 2,1", "up 2,1"));
}

TEST_F(TranslationTest, SingleTouchIsByEitherButtonAndNeverAPress) {
  for (const int button : {BTN_TOUCH, BTN_LEFT}) {
    const Replay replay = PlayFrames(
        {{Abs(ABS_X, 1), Abs(ABS_Y, 2)}, {Key(button, 1)}, {Abs(ABS_X, 3)}, {Key(button, 0)}});
    ASSERT_THAT(replay.Motions(), ElementsAre("down 1,2", "move 3,2", "up 3,2"));
    EXPECT_EQ(replay.sink.motions[0].source, Source::kTouchscreen);
    EXPECT_THAT(replay.Keys(), IsEmpty());
  }
}

TEST_F(TranslationTest, ScreenThatReportsOnTheWrongAxesStillHasPositions) {
  EXPECT_THAT(PlayFrames({{Key(BTN_TOUCH, 1), Abs(ABS_Z, 10), Abs(ABS_RX, 20)}},
                         "A: 00 0 9 0 0\nA: 01 0 9 0 0\nA: 02 0 99 0 0\nA: 03 0 99 0 0\n")
                  .Motions(),
              ElementsAre("down 100,200", "cancel 100,200"));
}

TEST_F(TranslationTest, TouchpadButtonNeedsNoContact) {
  const Replay replay = PlayFrames({{Key(BTN_TOOL_FINGER, 1), Id(1), X(4), Y(5)},
                                    {Id(-1)},
                                    {Key(BTN_LEFT, 1)},
                                    {Key(BTN_LEFT, 0)}});
  ASSERT_THAT(replay.Motions(),
              ElementsAre("down 4,5", "up 4,5", "button_press 4,5", "button_release 4,5"));
  EXPECT_EQ(replay.sink.motions[2].source, Source::kTouchpad);
}

TEST_F(TranslationTest, PenHoversTouchesAndLeavesWithItsButtonReleased) {
  const Replay replay =
      PlayFrames({{Key(BTN_TOOL_PEN, 1), Abs(ABS_X, 7), Abs(ABS_Y, 8)},
                  {Key(BTN_STYLUS, 1)},
                  {Key(BTN_TOUCH, 1), Abs(ABS_PRESSURE, 50), Abs(ABS_TILT_X, 4500)},
                  {Key(BTN_TOOL_PEN, 0), Key(BTN_TOUCH, 0), Abs(ABS_X, 0), Abs(ABS_Y, 0)},
                  {Key(BTN_STYLUS, 0)},
                  {Key(BTN_TOOL_RUBBER, 1), Abs(ABS_X, 9)}},
                 "A: 18 0 200 0 0 0\nA: 1a -9000 9000 0 0 5730\n");
  ASSERT_THAT(replay.Motions(),
              ElementsAre("hover_move 7,8", "button_press 7,8", "down 7,8", "button_release 7,8",
                          "up 7,8", "hover_move 7,8", "hover_exit 7,8", "hover_move 9,0"));
  const MotionEvent& down = replay.sink.motions[2];
  EXPECT_EQ(down.source, Source::kStylus);
  EXPECT_EQ(down.pointers[0].axes.Get(Axis::kPressure), 0.25F);
  EXPECT_NEAR(down.pointers[0].axes.Get(Axis::kTiltX), std::numbers::pi / 4, 1e-3);
  EXPECT_EQ(replay.sink.motions[7].pointers[0].tool, Tool::kEraser);
}

TEST_F(TranslationTest, PenThatWasNearBeforeTheRecordingHovers) {
  EXPECT_THAT(PlayFrames({{Abs(ABS_X, 7), Abs(ABS_PRESSURE, 0)}, {Key(BTN_TOOL_PEN, 0)}}).Motions(),
              ElementsAre("hover_move 7,0", "hover_exit 7,0"));
}

TEST_F(TranslationTest, MouseStopsAtTheEdgeButItsCountsDoNot) {
  const Replay replay = PlayFrames({{Rel(REL_X, 700), Key(BTN_LEFT, 1)},
                                    {Rel(REL_Y, -1), Key(BTN_RIGHT, 1)},
                                    {Key(BTN_LEFT, 0), Key(BTN_RIGHT, 0)}});
  EXPECT_THAT(replay.Motions(),
              ElementsAre("hover_move 999,500", "down 999,500", "button_press 999,500",
                          "move 999,499", "button_press 999,499", "button_release 999,499",
                          "button_release 999,499", "up 999,499", "hover_move 999,499"));
  EXPECT_EQ(replay.Sum(Axis::kRelativeX), 700);
}

TEST_F(TranslationTest, AbsoluteDeviceWithAWheelIsAMouse) {
  const Replay replay = PlayFrames({{Abs(ABS_X, 3), Abs(ABS_Y, 4)}, {Rel(REL_WHEEL, 1)}});
  ASSERT_THAT(replay.Motions(), ElementsAre("hover_move 3,4", "scroll 3,4"));
  EXPECT_EQ(replay.sink.motions[0].source, Source::kMouse);
}

TEST_F(TranslationTest, FineWheelStepsAddUpAndADetentReportedBothWaysCountsOnce) {
  Frames frames(15, {Rel(REL_WHEEL_HI_RES, 16)});
  frames[7].push_back(Rel(REL_WHEEL, 1));
  frames[14].push_back(Rel(REL_WHEEL, 1));
  frames.push_back({Rel(REL_HWHEEL, -1)});
  const Replay replay = PlayFrames(frames);
  EXPECT_EQ(replay.Sum(Axis::kScrollY), 240);
  EXPECT_EQ(replay.Sum(Axis::kScrollX), -120);
}

TEST_F(TranslationTest, RepeatsStrayReleasesAndSecondPressesAreDropped) {
  Frames keys;
  Frames buttons;
  for (const int value : {0, 2, 1, 2, 1, 0, 0}) {
    keys.push_back({{EV_MSC, MSC_SCAN, 458756}, Key(KEY_A, value)});
    buttons.push_back({Key(BTN_SIDE, value)});
  }
  const Replay replay = PlayFrames(keys);
  ASSERT_THAT(replay.Keys(), ElementsAre("down 30", "up 30"));
  EXPECT_EQ(replay.sink.keys[0].scan_code, 458756);
  EXPECT_THAT(PlayFrames(buttons).Motions(),
              ElementsAre("down 500,500", "button_press 500,500", "button_release 500,500",
                          "up 500,500", "hover_move 500,500"));
}

TEST_F(TranslationTest, GamepadAxesAreNormalisedAndRestAtZero) {
  const Replay replay = PlayFrames(
      {{Abs(ABS_X, -32768), Abs(ABS_RX, 255), Abs(ABS_Z, 51), Abs(ABS_HAT0Y, -1), Key(BTN_A, 1)},
       {Abs(ABS_X, 0), Abs(ABS_RX, 128), Abs(ABS_Z, 0), Abs(ABS_HAT0Y, 0)}},
      "A: 00 -32768 32767 0 0\nA: 02 0 255 0 0\nA: 03 0 255 0 0\nA: 11 -1 1 0 0\n");
  ASSERT_EQ(replay.sink.motions.size(), 2);  // At rest, there is nothing left to cancel.
  EXPECT_TRUE(replay.sink.motions[0].pointers[0].axes == Axes({{Axis::kLeftStickX, -1},
                                                               {Axis::kRightStickX, 1},
                                                               {Axis::kLeftTrigger, 0.2F},
                                                               {Axis::kHatY, -1}}));
  EXPECT_EQ(replay.sink.keys.at(0).source, Source::kGamepad);
}

TEST_F(TranslationTest, LostEventsDiscardThePartialFrameAndCancelWhatWasHeld) {
  const Replay replay = PlayFrames({{Key(BTN_SOUTH, 1)},
                                    {Key(BTN_NORTH, 1), kDropped, Key(BTN_EAST, 1)},
                                    {Key(BTN_EAST, 0), Key(BTN_WEST, 1)},
                                    {Key(BTN_WEST, 0)}});
  EXPECT_THAT(replay.Keys(), ElementsAre("down 304", "cancel 304", "down 308", "up 308"));
  EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("SYN_DROPPED")));
}

}  // namespace
}  // namespace inputwire::test
