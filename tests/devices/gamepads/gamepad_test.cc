// Layouts, with and without SDL's mappings. All data here is synthetic. tests/kernel compares the
// mappings with SDL itself.

#include <cstdlib>

#include "tests/devices/recordings/samples.h"
#include "tests/devices/synthetic.h"

namespace inputwire::test {
namespace {

constexpr char kGuid[] = "03000000341200007856000001000000";

class GamepadTest : public Fixture {
 protected:
  ~GamepadTest() override {
    for (const char* name : {"SDL_GAMECONTROLLERCONFIG", "SDL_GAMECONTROLLERCONFIG_FILE"})
      unsetenv(name);
  }

  // The axes that the last frame left away from rest, as "name=value".
  static std::vector<std::string> Pushed(const Replay& replay) {
    std::vector<std::string> pushed;
    for (const MotionEvent& event : replay.sink.motions) {
      if (event.flags.Has(EventFlag::kCanceled) || event.action != MotionAction::kMove) continue;
      pushed.clear();
      for (int i = static_cast<int>(Axis::kLeftStickX); i <= static_cast<int>(Axis::kHatY); ++i) {
        const auto axis = static_cast<Axis>(i);
        std::ostringstream text;
        text << Name(axis) << '=' << event.pointers[0].axes.Get(axis);
        if (event.pointers[0].axes.Get(axis) != 0) pushed.push_back(text.str());
      }
    }
    return pushed;
  }

  Replay PlayMapped(const std::string& mappings, const Frames& frames) {
    WriteFile(scratch() / "db", mappings);
    return PlayFrames(frames, pad_.Header(), {.gamepad_mappings = scratch() / "db"});
  }

  // What the first button comes as.
  std::string FirstButton(const std::string& mappings) {
    return PlayMapped(mappings, {{Key(BTN_TRIGGER, 1)}}).Keys().at(0);
  }

  static std::string Line(const std::string& controls, const std::string& guid = kGuid) {
    return guid + ",Synthetic," + controls + "\n";
  }

  Hardware pad_{
      {KEY_BACK, KEY_HOMEPAGE, BTN_TRIGGER, BTN_THUMB, BTN_SOUTH},
      {},
      {{ABS_X, 255}, {ABS_Y, 255}, {ABS_RZ, 255}, {ABS_HAT0X, 1, -1}, {ABS_HAT0Y, 1, -1}}};
};

TEST_F(GamepadTest, WheelSteersAndItsPedalsPushNothing) {
  const Replay replay =
      PlayOn({{BTN_TRIGGER}, {}, {{ABS_X, 65535}, {ABS_Y, 255}, {ABS_Z, 255}, {ABS_RZ, 255}}},
             {{Abs(ABS_X, 0), Abs(ABS_Y, 255), Abs(ABS_Z, 255), Abs(ABS_RZ, 255)}});
  EXPECT_THAT(Pushed(replay), ElementsAre("left_stick_x=-1"));
  EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("ABS_Y, ABS_Z, ABS_RZ")));
}

TEST_F(GamepadTest, PedalsAsFineAsTheirWheelPushNothingEither) {
  const Hardware wheel{{BTN_TRIGGER}, {}, {{ABS_X}, {ABS_Y}, {ABS_Z}, {ABS_RZ}}};
  EXPECT_THAT(PlayOn(wheel, {{Abs(ABS_Z, 0)}, {Abs(ABS_Z, 999)}}).Motions(), IsEmpty());
  EXPECT_THAT(
      PlayFrames({{Abs(ABS_Y, 999)}}, Replaced(wheel.Header(), "Synthetic", "Synthetic Wheel"))
          .Motions(),
      IsEmpty());
  const Hardware rudder{{}, {}, {{ABS_X}, {ABS_Y}, {ABS_RZ}}};
  EXPECT_THAT(PlayOn(rudder, {{Abs(ABS_X, 9), Abs(ABS_RZ, 500)}, {Abs(ABS_X, 0)}}).Motions(),
              IsEmpty());
}

TEST_F(GamepadTest, NamedPedalIsATriggerFromWhereItRests) {
  EXPECT_THAT(
      Pushed(PlayOn(
          {{BTN_TRIGGER}, {}, {{ABS_WHEEL}, {ABS_GAS, 100, 0, 100}, {ABS_BRAKE, 100, 0, 100}}},
          {{Abs(ABS_GAS, 75)}})),
      ElementsAre("right_trigger=0.25"));
}

TEST_F(GamepadTest, TwistIsAStickAndAThrottleIsNamed) {
  for (const int throttle : {ABS_THROTTLE, ABS_Z}) {
    const Hardware stick{
        {BTN_TRIGGER}, {}, {{ABS_X, 1023}, {ABS_Y, 1023}, {ABS_RZ, 255}, {throttle, 255}}};
    const Replay at_rest = PlayOn(stick, {{Abs(ABS_RZ, 128), Abs(throttle, 255)}});
    EXPECT_THAT(Pushed(at_rest), IsEmpty());
    EXPECT_THAT(at_rest.warnings,
                ElementsAre(HasSubstr(throttle == ABS_Z ? "ABS_Z" : "ABS_THROTTLE")));
    EXPECT_THAT(Pushed(PlayOn(stick, {{Abs(ABS_RZ, 0)}})), ElementsAre("right_stick_x=-1"));
  }
}

TEST_F(GamepadTest, AxisThatStartsAtAnEndIsAStickOnlyIfItThenReportsItsMiddle) {
  const auto starting_at = [](int value) {
    return Hardware{
        {BTN_TRIGGER},
        {},
        {{ABS_X, 255, 0, 0}, {ABS_Y, 255, 0, 0}, {ABS_Z, 255, 0, value}, {ABS_RZ, 255, 0, value}}};
  };
  EXPECT_THAT(Pushed(PlayOn(starting_at(0), {{Key(BTN_TRIGGER, 1)}})), IsEmpty());
  EXPECT_THAT(Pushed(PlayOn(starting_at(0), {{Abs(ABS_Z, 128)}, {Abs(ABS_Z, 0)}})),
              ElementsAre("right_stick_x=-1"));
  for (const int rest : {0, 255}) {
    const Replay pedal =
        PlayOn(starting_at(rest),
               {{Abs(ABS_Z, std::abs(rest - 9))}, {Abs(ABS_Z, 128)}, {Abs(ABS_Z, rest)}});
    EXPECT_THAT(pedal.Motions(), IsEmpty());
    EXPECT_THAT(pedal.warnings, ElementsAre(HasSubstr("ABS_Z")));
  }
}

TEST_F(GamepadTest, PadWhoseZRestsInTheMiddleHasItsTriggersOnRxAndRy) {
  const Hardware pad{
      {BTN_SOUTH},
      {},
      {{ABS_Z, 255, 0, 128}, {ABS_RZ, 255, 0, 128}, {ABS_RX, 255, 0, 0}, {ABS_RY, 255, 0, 0}}};
  EXPECT_THAT(Pushed(PlayOn(pad, {{Abs(ABS_RX, 255)}})), ElementsAre("left_trigger=1"));
}

TEST_F(GamepadTest, MappingRenamesButtonsAndMovesAxes) {
  const Replay replay = PlayMapped(
      Line("a:b1,x:b2,back:b3,lefty:a0~,righttrigger:a2,dpup:-a1,dpdown:+a1,start:h0.2,"),
      {{Key(BTN_THUMB, 1), Key(BTN_SOUTH, 1), Key(KEY_BACK, 1), Key(KEY_HOMEPAGE, 1)},
       {Key(BTN_TRIGGER, 1), Key(BTN_THUMB, 0)},
       {Abs(ABS_X, 255), Abs(ABS_RZ, 51), Abs(ABS_Y, 3), Abs(ABS_HAT0X, 1)}});
  EXPECT_THAT(replay.Keys(), ::testing::IsSupersetOf({"down 304", "up 304", "down 308", "down 314",
                                                      "down 172", "down 315"}));
  EXPECT_EQ(replay.Keys().size(), 10);
  EXPECT_THAT(Pushed(replay), ElementsAre("left_stick_y=-1", "right_trigger=0.2", "hat_y=-1"));
  EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("BTN_TRIGGER")));
}

TEST_F(GamepadTest, APadIsListedWithSdlsNumbersForItsControls) {
  const Hardware pad{
      {BTN_SOUTH, BTN_X, BTN_TL2}, {}, {{ABS_X}, {ABS_Z}, {ABS_RX}, {ABS_RZ}, {ABS_HAT0X, 1, -1}}};
  EXPECT_THAT(PlayOn(pad, {{Key(BTN_SOUTH, 1)}}).sink.sdl_mapping,
              ::testing::MatchesRegex(
                  "0300....341200007856000001000000,\\*,buttons:3,axes:4,hats:1,leftx:a0,rightx:a2,"
                  "lefttrigger:a1,righttrigger:a3,dpleft:h0.8,dpright:h0.2,a:b0,x:b1,key312:b2,"));
  const std::string fields = "a:b1,lefty:a0~,dpup:-a1,+rightx:b2,start:h0.2,";
  EXPECT_THAT(PlayMapped(Line(fields + "b:b99,"), {{Key(BTN_THUMB, 1)}}).sink.sdl_mapping,
              ::testing::EndsWith(",*,buttons:5,axes:3,hats:1," + fields));
}

TEST_F(GamepadTest, APadWithEveryButtonIsStillListed) {
  Hardware pad{{}, {}, {{ABS_X}, {ABS_Y}}};
  for (int code = 1; code < KEY_MAX; ++code) {
    if (code < BTN_MISC || (code >= BTN_JOYSTICK && code < BTN_DIGI) || code >= KEY_OK)
      pad.keys.push_back(code);
  }
  const std::string mapping = PlayOn(pad, {{Key(BTN_SOUTH, 1)}}).sink.sdl_mapping;
  EXPECT_LE(mapping.size(), kMaxSdlMapping);
  EXPECT_THAT(mapping, HasSubstr(",a:b16,"));
}

TEST_F(GamepadTest, MappingIsChosenAsSdlChoosesIt) {
  const std::string other_version = "03000000341200007856000099000000";
  EXPECT_EQ(FirstButton(Line("a:b0", "03000000341200009999000001000000")), "down 288");
  EXPECT_EQ(FirstButton(Line("a:b0", other_version)), "down 304");
  EXPECT_EQ(FirstButton(Line("a:b0") + Line("b:b0", other_version)), "down 304");
  EXPECT_EQ(FirstButton(Line("a:b0") + Line("b:b0")), "down 305");
  EXPECT_EQ(FirstButton(Line("a:b0,platform:Linux,") + Line("b:b0,platform:Mac OS X,")),
            "down 304");
  EXPECT_EQ(FirstButton(Line("a:b0") + Line("b:b0,crc:1234")), "down 304");
  EXPECT_EQ(FirstButton(Line("a:b0,hint:SOME_LABELS:=1") + Line("b:b0,hint:!SOME_LABELS:=1")),
            "down 304");
}

TEST_F(GamepadTest, AVersionThatIsNotListedGetsItsModelsFirstMapping) {
  const std::string first = "03000000341200007856000099000000";
  const std::string both = Line("a:b0", first) + Line("b:b0", "03000000341200007856000098000000");
  EXPECT_EQ(FirstButton(both), "down 304");
  EXPECT_EQ(FirstButton(both + Line("x:b0", first)), "down 308");
}

TEST_F(GamepadTest, VersionsAreCorrectedAsSdlCorrectsThem) {
  WriteFile(scratch() / "db", Line("b:b0", "050000005e040000050b000003090000") +
                                  Line("a:b0", "050000005e040000050b000002090000") +
                                  Line("b:b0", "03000000503200000210000011010000") +
                                  Line("a:b0", "03000000503200000210000000000000"));
  const auto first_button = [&](const std::string& id) {
    std::string header = pad_.Header();
    const std::size_t line = header.find("I: ") + 3;
    header.replace(line, id.size(), id);
    return PlayFrames({{Key(BTN_TRIGGER, 1)}}, header, {.gamepad_mappings = scratch() / "db"})
        .Keys()
        .at(0);
  };
  EXPECT_EQ(first_button("0003 3250 1002 0111"), "down 304");
  EXPECT_EQ(first_button("0005 045e 0b05 0903"), "down 305");
  pad_.keys.push_back(BTN_TRIGGER_HAPPY1);
  EXPECT_EQ(first_button("0005 045e 0b05 0903"), "down 304");
}

TEST_F(GamepadTest, AnIdentityIsByTheSerialNumberOrElseByAWiredPort) {
  const auto identity = [](const std::string& bus, const std::string& port,
                           const std::string& serial) {
    const std::string log = "add device 1: /dev/input/event1\n  bus:      " + bus +
                            "\n  name:     \"Synthetic\"\n  location: \"" + port +
                            "\"\n  id:       \"" + serial +
                            "\"\n  events:\n    KEY (0001): 0130  0131\n"
                            "[ 1.000000] /dev/input/event1: 0001 0130 00000001\n"
                            "[ 1.000000] /dev/input/event1: 0000 0000 00000000\n";
    CheckingSink sink;
    Must(Recording::Open("pad", log, {}))->PlayNext(sink, {});
    return sink.identities.at(0);
  };
  EXPECT_EQ(identity("0005", "adapter", "one"), identity("0003", "usb-1", "one"));
  EXPECT_NE(identity("0005", "adapter", "one"), identity("0005", "adapter", "two"));
  EXPECT_NE(identity("0003", "usb-1", ""), identity("0003", "usb-2", ""));
  EXPECT_EQ(identity("0005", "adapter", ""), DeviceIdentity{});
}

TEST_F(GamepadTest, SdlsVariablesWinOverTheFile) {
  WriteFile(scratch() / "theirs", Line("b:b0"));
  setenv("SDL_GAMECONTROLLERCONFIG_FILE", (scratch() / "theirs").c_str(), 1);
  EXPECT_EQ(FirstButton(Line("a:b0")), "down 305");
  setenv("SDL_GAMECONTROLLERCONFIG", ("xinput,Other,a:b0\n" + Line("y:b0")).c_str(), 1);
  EXPECT_EQ(FirstButton(Line("a:b0")), "down 307");
}

TEST_F(GamepadTest, MappingLeavesThePadsOtherDevicesAloneButClaimsPedals) {
  pad_ = {{}, {}, {{ABS_X, 255}, {ABS_Y, 255}, {ABS_Z, 255}}};
  EXPECT_THAT(Pushed(PlayMapped(Line("lefttrigger:a2"), {{Abs(ABS_Z, 255)}})),
              ElementsAre("left_trigger=1"));
  pad_.properties = {INPUT_PROP_ACCELEROMETER};
  EXPECT_THAT(PlayMapped(Line("lefttrigger:a2"), {{Abs(ABS_Z, 255)}}).Motions(), IsEmpty());
}

TEST_F(GamepadTest, BadMappingsAreNamedAndTheRestIsUsed) {
  const Replay replay =
      PlayMapped("\xef\xbb\xbf# Comment\r\nnonsense\r\n" + Line("jump:b1, a:b0,b:q1,x:b99,y:,"),
                 {{Key(BTN_TRIGGER, 1)}});
  EXPECT_EQ(replay.Keys().at(0), "down 304");
  EXPECT_THAT(replay.warnings,
              ElementsAre(HasSubstr("db:2: the line is left out"), HasSubstr("db:3: \"jump:b1\""),
                          HasSubstr("db:3: \"b:q1\"")));
  EXPECT_THAT(Message(PlayText(pad_.Header(), {.gamepad_mappings = "/nowhere"}).status),
              HasSubstr("/nowhere: No such file"));
}

}  // namespace
}  // namespace inputwire::test
