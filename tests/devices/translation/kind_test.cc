// What a device is taken for, and what is said of the rest. All data here is synthetic.

#include <set>

#include "tests/devices/synthetic.h"

namespace inputwire::test {
namespace {

using ::testing::EndsWith;

class KindTest : public Fixture {
 protected:
  static std::set<Source> SourcesIn(const Replay& replay) {
    std::set<Source> sources;
    for (const MotionEvent& event : replay.sink.motions) sources.insert(event.source);
    return sources;
  }

  const std::vector<AbsoluteAxis> position_ = {{ABS_X}, {ABS_Y}};
  const std::vector<AbsoluteAxis> contacts_ = {
      {ABS_MT_SLOT, 4}, {ABS_MT_POSITION_X}, {ABS_MT_POSITION_Y}, {ABS_MT_TRACKING_ID}};
  const Frames click_ = {{Key(BTN_LEFT, 1)}, {Key(BTN_LEFT, 0)}};
};

TEST_F(KindTest, MouseButtonOutranksTouch) {
  const std::vector<int> keys = {BTN_LEFT, BTN_RIGHT, BTN_MIDDLE, BTN_TOUCH};
  const Replay mouse = PlayOn({keys, {REL_X, REL_Y}}, click_);
  EXPECT_THAT(SourcesIn(mouse), ElementsAre(Source::kMouse));
  EXPECT_EQ(mouse.Motions().at(1), "button_press 500,500");
  const Replay tablet =
      PlayOn({keys, {}, position_}, {{Abs(ABS_X, 3), Abs(ABS_Y, 4), Key(BTN_LEFT, 1)}});
  EXPECT_THAT(SourcesIn(tablet), ElementsAre(Source::kMouse));
  EXPECT_EQ(tablet.Motions().at(2), "button_press 3,4");
}

TEST_F(KindTest, PositionWithALeftButtonIsAMouseIfItHoversAndOtherwiseAScreen) {
  Hardware device{{BTN_LEFT}, {}, position_};
  const Frames tap = {{Abs(ABS_X, 1), Abs(ABS_Y, 2)}, {Key(BTN_LEFT, 1)}, {Key(BTN_LEFT, 0)}};
  EXPECT_THAT(SourcesIn(PlayOn(device, tap)), ElementsAre(Source::kTouchscreen));
  const Frames hover = {{Abs(ABS_X, 1), Abs(ABS_Y, 2)}, {Abs(ABS_X, 3)}, {Abs(ABS_X, 5)}};
  EXPECT_THAT(PlayOn(device, hover).Motions(), ElementsAre("hover_move 3,2", "hover_move 5,2"));
  for (const char* id : {"0006 0000 0000 0001", "0001 80ee cafe 0601"}) {  // Virtual; VirtualBox.
    device.id = id;
    EXPECT_THAT(SourcesIn(PlayOn(device, tap)), ElementsAre(Source::kMouse));
  }
  device.properties = {INPUT_PROP_DIRECT};
  EXPECT_THAT(PlayOn(device, hover).Motions(), IsEmpty());
}

TEST_F(KindTest, ScreenThatAlsoClaimsMouseButtonsStillTouches) {
  const Replay replay =
      PlayOn({{BTN_LEFT, BTN_RIGHT, BTN_TOUCH}, {}, position_},
             {{Abs(ABS_X, 1), Abs(ABS_Y, 2), Key(BTN_TOUCH, 1)}, {Key(BTN_RIGHT, 1)}});
  EXPECT_THAT(SourcesIn(replay), ElementsAre(Source::kTouchscreen));
  EXPECT_THAT(replay.warnings, ElementsAre(EndsWith("BTN_RIGHT")));
}

TEST_F(KindTest, FingerThatRestsOnAMousePressesNothing) {
  const Replay replay =
      PlayOn({{BTN_LEFT}, {REL_X, REL_Y}, contacts_}, {{Id(1), X(9), Y(9)}, {Rel(REL_X, 5)}});
  EXPECT_THAT(replay.Motions(), ElementsAre("hover_move 505,500"));
  EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("ABS_MT_POSITION_X")));
}

TEST_F(KindTest, AxesThatSpillIntoTheMultiTouchCodesMakeNoTouchpad) {
  Hardware keyboard{
      {KEY_ESC, BTN_LEFT}, {REL_X, REL_Y}, {}, {INPUT_PROP_POINTER, INPUT_PROP_POINTING_STICK}};
  for (int code = ABS_MISC; code <= ABS_MAX; ++code) keyboard.absolute.push_back({code});
  EXPECT_THAT(SourcesIn(PlayOn(keyboard, click_)), ElementsAre(Source::kMouse));
}

TEST_F(KindTest, AccelerometerSendsNothingAndIsNamed) {
  const Frames tilt = {{Abs(ABS_X, 1), Abs(ABS_Y, 2), Abs(ABS_Z, 900)}, {Abs(ABS_Z, 901)}};
  const Hardware plain{{}, {}, {{ABS_X}, {ABS_Y}, {ABS_Z}}};
  const Hardware marked{{BTN_SOUTH}, {}, plain.absolute, {INPUT_PROP_ACCELEROMETER}};
  for (const std::string& header : {plain.Header(), marked.Header(), std::string()}) {
    const Replay replay = PlayFrames(tilt, header);
    EXPECT_THAT(replay.Motions(), IsEmpty());
    EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("accelerometer")));
  }
}

TEST_F(KindTest, TabletPadHasKeysAndNoPen) {
  const Replay replay = PlayOn(
      {{BTN_0, BTN_A, BTN_STYLUS}, {}, {{ABS_X, 1}, {ABS_Y, 1}, {ABS_WHEEL, 71}, {ABS_MISC}}},
      {{Key(BTN_0, 1), Key(BTN_A, 1), Abs(ABS_MISC, 15)}, {Abs(ABS_WHEEL, 9)}});
  EXPECT_THAT(replay.Motions(), IsEmpty());
  ASSERT_THAT(replay.Keys(), ElementsAre("down 256", "down 304", "cancel 256", "cancel 304"));
  EXPECT_EQ(replay.sink.keys[1].source, Source::kKeyboard);
  EXPECT_THAT(replay.warnings,
              ElementsAre(HasSubstr(": ABS_WHEEL (the device is a tablet's pad)")));
}

TEST_F(KindTest, PadOnThePensOwnDeviceMakesNoHover) {
  const Hardware tablet{{BTN_0, BTN_TOOL_PEN, BTN_TOOL_FINGER, BTN_TOUCH, BTN_STYLUS},
                        {},
                        {{ABS_X}, {ABS_Y}, {ABS_RX}, {ABS_MISC}}};
  const Replay replay =
      PlayOn(tablet, {{Key(BTN_TOOL_FINGER, 1), Abs(ABS_MISC, 15), Abs(ABS_RX, 4)},
                      {Key(BTN_TOOL_FINGER, 0), Abs(ABS_MISC, 0)}});
  EXPECT_THAT(replay.Motions(), IsEmpty());
  EXPECT_THAT(replay.warnings, ElementsAre(EndsWith("ABS_RX")));
}

TEST_F(KindTest, KeyboardsAndManyButtonedMiceAreNoGamepads) {
  const Hardware keyboard{
      {KEY_LEFTCTRL, KEY_CAPSLOCK, KEY_NUMLOCK, KEY_INSERT, BTN_TRIGGER}, {}, position_};
  const Hardware mouse{{BTN_LEFT, BTN_JOYSTICK - 1, BTN_TRIGGER}, {REL_X, REL_Y}, {{ABS_RX}}};
  for (const Hardware& device : {keyboard, mouse}) {
    const Replay replay = PlayOn(device, {{Key(BTN_TRIGGER, 1), Abs(device.absolute[0].code, 1)}});
    EXPECT_THAT(replay.Motions(), IsEmpty());
    EXPECT_EQ(replay.sink.keys.at(0).source, Source::kKeyboard);
    EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("not carried")));
  }
}

TEST_F(KindTest, ScreenWithNoButtonTouchesByPressure) {
  EXPECT_THAT(PlayOn({{}, {}, {{ABS_X}, {ABS_Y}, {ABS_PRESSURE}}},
                     {{Abs(ABS_X, 1), Abs(ABS_Y, 2), Abs(ABS_PRESSURE, 9)}, {Abs(ABS_PRESSURE, 0)}})
                  .Motions(),
              ElementsAre("down 1,2", "up 1,2"));
}

TEST_F(KindTest, EachAxisDialOrSwitchThatIsNotCarriedIsNamedOnceAsItChanges) {
  const Code lid{EV_SW, SW_LID, 1};
  const Replay replay =
      PlayOn({{KEY_A}, {REL_DIAL}, {{ABS_VOLUME, 9, 0, 5}, {ABS_MISC}}}, {{Abs(ABS_VOLUME, 5)},
                                                                          {Rel(REL_DIAL, 1)},
                                                                          {lid},
                                                                          {Rel(REL_DIAL, 2), lid},
                                                                          {Abs(ABS_VOLUME, 6)},
                                                                          {Abs(ABS_VOLUME, 7)}});
  EXPECT_THAT(replay.warnings,
              ElementsAre(EndsWith("REL_DIAL"), EndsWith("SW_LID"), EndsWith("ABS_VOLUME")));
}

TEST_F(KindTest, TouchpadWithOnePressureGivesItToItsFingers) {
  Hardware touchpad{{BTN_TOUCH, BTN_TOOL_FINGER}, {}, contacts_};
  touchpad.absolute.push_back({ABS_PRESSURE, 100});
  const Replay replay =
      PlayOn(touchpad, {{Id(1), X(1), Y(1), Abs(ABS_PRESSURE, 40)}, {Abs(ABS_PRESSURE, 80)}});
  EXPECT_EQ(replay.sink.motions.at(0).pointers[0].axes.Get(Axis::kPressure), 0.4F);
  EXPECT_EQ(replay.sink.motions.at(1).pointers[0].axes.Get(Axis::kPressure), 0.8F);
  EXPECT_THAT(replay.warnings, IsEmpty());
}

}  // namespace
}  // namespace inputwire::test
