// Logs as they turn up in bug reports. All data here is synthetic, but for what SharedData() holds.

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "tests/devices/recordings/samples.h"
#include "tests/devices/synthetic.h"

namespace inputwire::test {
namespace {

using ::testing::Contains;

class PostedLogTest : public Fixture {};

TEST_F(PostedLogTest, RealLogsGiveTheExpectedContacts) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  for (const auto& [file, contacts] :
       {std::pair("evtest/pen-x201t.txt", 8), std::pair("getevent/untimed-touch-b-oneplus.txt", 1),
        std::pair("getevent/untimed-touch-b-taps.txt", 4)}) {
    const Replay replay = Replay::Of({}, (SharedData() / "recordings" / file).string());
    EXPECT_EQ(Message(replay.status), "");
    EXPECT_THAT(replay.Motions(), Contains(::testing::StartsWith("down")).Times(contacts)) << file;
  }
}

TEST_F(PostedLogTest, MenuOfDevicesIsNoCauseForAWarning) {
  const std::string menu =
      "No device specified, trying to scan all of /dev/input/event*\nAvailable devices:\n" +
      Repeated("/dev/input/event0:\tface Button\n", 2000) +
      "Select the device event number [0-4]: 2\n";
  for (const std::string& log : {std::string(kEvtest), Evemu()}) {
    const Replay replay = PlayText(menu + log);
    EXPECT_THAT(replay.Motions(), IsTheStroke());
    EXPECT_THAT(replay.warnings, IsEmpty());
  }
}

TEST_F(PostedLogTest, EvtestsHeaderAboveAnotherToolsRecordingIsOnlyText) {
  const std::string header = std::string(kEvtest.substr(0, kEvtest.find("Event: time"))) +
                             "^C\nIt printed no Event: time lines.\n# Event: time 1.0\n$ record\n";
  for (const std::string& log : {Evemu(), std::string(kGetevent), std::string(kLibinput)}) {
    const Replay replay = PlayText(header + log);
    EXPECT_EQ(replay.Motions(), PlayText(log).Motions());
    EXPECT_THAT(replay.warnings, Contains(HasSubstr("the recording starts here")));
  }
  const std::string captioned = Replaced(kEvtest, "Supported events:", "---\nSupported events:");
  EXPECT_THAT(PlayText(captioned).Motions(), IsTheStroke());
}

TEST_F(PostedLogTest, AHidDescriptorAboveARecordingIsOnlyText) {
  EXPECT_THAT(PlayText("D: 0\nR: 3 05 01 09\n" + Evemu()).Motions(), IsTheStroke());
}

TEST_F(PostedLogTest, AFileBesideThatIsAboutSomethingElseIsPassedOver) {
  const std::string events = scratch() / "My tap.evemu";
  WriteFile(events, kEvemuEvents);
  WriteFile(scratch() / "My tap.evemu.device", "/dev/input/event3\n");
  WriteFile(scratch() / "My tap.device", "P: /devices/virtual/input\nN: input/event3\n");
  std::filesystem::create_directory(scratch() / "My .desc");
  WriteFile(scratch() / "My.desc", "Notes on my taps\n");
  WriteFile(scratch() / "My.prop", kEvemuHeader);
  const Replay replay = Replay::Of({kSquare}, events);
  EXPECT_THAT(replay.Motions(), IsTheStroke());
  EXPECT_THAT(replay.warnings, Contains(HasSubstr("is not taken for its header")).Times(3));
}

TEST_F(PostedLogTest, AGoodHeaderIsTakenThoughAnotherFileHasALongerName) {
  WriteFile(scratch() / "tap.evemu", kEvemuEvents);
  WriteFile(scratch() / "tap.evemu.prop", "junk\n");
  WriteFile(scratch() / "tap.desc", kEvemuHeader);
  EXPECT_THAT(Replay::Of({kSquare}, scratch() / "tap.evemu").Motions(), IsTheStroke());
}

TEST_F(PostedLogTest, EveryVersionOfEvtestIsRead) {
  for (const auto& [packet, report] :
       {std::pair("++++++++++++++ SYN_MT_REPORT ++++++++++++", "SYN_REPORT"),
        std::pair("++++++++++++++ EV_REL ++++++++++++", "EV_SYN"),
        std::pair("-------------- Config Sync ------------", "Report Sync")}) {
    const std::string finger = std::string(
                                   "Event: time 1.0, type 3 (Absolute), code 53 (?), value 5\n"
                                   "Event: time 1.0, type 3 (Absolute), code 54 ((null)), value 6\n"
                                   "Event: time 1.0, ") +
                               packet + "\n";
    const std::string end =
        std::string("Event: time 1.0, -------------- ") + report + " ------------\n";
    EXPECT_THAT(PlayText(std::string(finger).append(end).append(end)).Motions(),
                ElementsAre("down 5,6", "up 5,6"));
  }
}

TEST_F(PostedLogTest, EvtestRunsFollowEachOtherWithTheirNotices) {
  const Replay replay = PlayText(std::string(kEvtest) + R"(^C
me@box:~$ sudo evtest /dev/input/event3
[sudo] password for me:
Input driver version is 1.0.1
Input device name: "Synthetic keyboard"
Supported events:
  Event type 1 (EV_KEY)
    (and so on)
  Event type 17 (EV_LED)
    Event code 0 (LED_NUML) state 1
Key repeat handling:
  Repeat type 20 (EV_REP)
    Repeat code 0 (REP_DELAY)
      Value    250
Testing ... (interrupt to exit)
Event: time 5.000000, type 4 (EV_MSC), code 4 (MSC_SCAN), value 7001e
Event: time 5.000000, type 1 (EV_KEY), code 2 (KEY_1), value 1
Event: time 5.000000, -------------- SYN_REPORT ------------
[...]
1Event: time 6.000000, type 1 (EV_KEY), code 3 (KEY_2), value 1
Event: time 6.000000, -------------- SYN_REPORT ------------
^[[AEvent: time 7.000000, >>>>>>>>>>>>>> SYN_DROPPED <<<<<<<<<<<<
expected 24 bytes, got -1
evtest: error reading: No such device
)");
  EXPECT_EQ(Message(replay.status), "");
  EXPECT_THAT(replay.Motions(), IsTheStroke());
  ASSERT_THAT(replay.Keys(), ElementsAre("down 2", "down 3", "cancel 2", "cancel 3"));
  EXPECT_EQ(replay.sink.keys[0].scan_code, 0x7001e);
  EXPECT_EQ(replay.sink.keys[0].device, DeviceId{2});
  EXPECT_THAT(replay.warnings, Contains(HasSubstr("SYN_DROPPED")));
}

TEST_F(PostedLogTest, GeteventWithNoTimesPlaysAtAnAssumedPace) {
  const Replay replay = PlayText(
      "/dev/input/event1: EV_KEY KEY_POWER DOWN\n/dev/input/event1: EV_SYN SYN_REPORT 00000000\n"
      "/dev/input/event1: 0001 0074 00000000\n/dev/input/event1: 0000 0000 00000000\n");
  ASSERT_THAT(replay.Keys(), ElementsAre("down 116", "up 116"));
  EXPECT_EQ(replay.sink.keys[1].time - replay.sink.keys[0].time, 10ms);
  EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("no times")));
}

TEST_F(PostedLogTest, GeteventsListOfCodesTellsWhatADeviceIs) {
  const Replay replay = PlayText(R"(add device 1: /dev/input/event1
  name:     "Synthetic pen"
  events:
    KEY (0001): BTN_DIGI              BTN_TOUCH*
                BTN_STYLUS
    ABS (0003): ABS_X                 : value 0, min 0, max 1999, fuzz 0, flat 0, resolution 0
                ABS_Y                 : value 800, min 0, max 3999, fuzz 0, flat 0, resolution 0
  input props:
    INPUT_PROP_DIRECT
phone:/ $ getevent -l /dev/input/event1
EV_ABS ABS_X 000000c8
EV_SYN SYN_REPORT 00000000
)");
  ASSERT_THAT(replay.Motions(), ElementsAre("hover_move 100,200"));
  EXPECT_EQ(replay.sink.motions[0].source, Source::kStylus);
}

TEST_F(PostedLogTest, NewKeyNamesPlayOrAreLeftOutAloud) {
  const Replay replay = PlayText(
      "[ 1.0] EV_KEY KEY_OF_TOMORROW DOWN\n[ 1.0] EV_KEY KEY_REFRESH_RATE_TOG DOWN\n"
      "[ 1.0] EV_KEY KEY_OF_TOMORROW UP\n[ 1.0] EV_SYN SYN_REPORT 00000000\n");
  EXPECT_THAT(replay.Keys(), ElementsAre("down 562", "cancel 562"));
  EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("KEY_OF_TOMORROW is not a known name")));
}

TEST_F(PostedLogTest, PromptBelowTheDataIsSkippedAndReported) {
  for (const std::string& clean : AllFormats()) {
    for (const char* prompt : {"^C\nme@box:~$ \n", "^Cme@box:~$ ", "[me@box ~]$ ls\na b: c\n",
                               "E:\\logs>\n", "130|phone:/ $ exit\n", "Any ideas?\n"}) {
      SCOPED_TRACE(clean.substr(0, 10) + prompt);
      const Replay replay = PlayText(clean + prompt);
      EXPECT_EQ(Message(replay.status), "");
      EXPECT_THAT(replay.Motions(), IsTheStroke());
      EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("of other text")));
    }
  }
}

// Above each line in turn that starts with `start`.
std::string WithAboveEach(std::string_view start, std::string_view text, std::string_view log) {
  std::string result;
  for (const absl::string_view line : absl::StrSplit(std::string(log), '\n', absl::SkipEmpty())) {
    if (absl::StrContains(line, std::string(start))) result += text;
    result.append(line.begin(), line.end()) += '\n';
  }
  return result;
}

TEST_F(PostedLogTest, APagesTextIsSkippedWithOneWarning) {
  const std::string excerpt(kLibinput.substr(kLibinput.find("- node:")));
  const std::pair<std::string, const char*> logs[] = {{Evemu(), "E: "},
                                                      {std::string(kEvtest), "Event: time"},
                                                      {std::string(kGetevent), "EV_"},
                                                      {std::string(kLibinput), "  - evdev:"},
                                                      {excerpt, "  - evdev:"}};
  for (const auto& [log, start] : logs) {
    for (const char* above :
         {"", "---\ntitle: A screen\nversion: 2\ndevices: none\n---\nIt has one finger.\n",
          "[   12.345678] input: Some Screen as /devices/virtual/input/input3\n",
          "E: Unable to locate package evemu\nA: this\n", "version: 12\n"}) {
      for (const char* caption :
           {"```\n\nAnd then, the second:\n\n```\n", "[...]\n", "Test 2\n", "**Lifted:**\n",
            "Note: it is late\n", "output:\n", "1) press B\n", "![img](a.png)\n", "---\n",
            "2024 update\n", "Pressing KEY_B, KEY_C, KEY_D\n", "<details>\n",
            "- BTN_TOUCH sticks\n", "2. At 1.008000 it sends ABS_X, as it should.\n"}) {
        SCOPED_TRACE(above + log.substr(0, 10) + caption);
        const Replay replay = PlayText(above + WithAboveEach(start, caption, log));
        EXPECT_EQ(Message(replay.status), "");
        EXPECT_THAT(replay.Motions(), IsTheStroke());
        EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("skipped")));
      }
    }
  }
}

TEST_F(PostedLogTest, AptsNoticeIsNoDevicesName) {
  EXPECT_THAT(PlayText("N: See the manual\n" + std::string(kEvtest)).Motions(), IsTheStroke());
}

TEST_F(PostedLogTest, AHeaderMayBeShortened) {
  for (const std::string& log : {WithAboveEach("A: ", "[...]\n", "# EVEMU 1.3\n[...]\n" + Evemu()),
                                 WithAboveEach("Event code", "[...]\n", kEvtest),
                                 WithAboveEach("name:", "  [...]\n", kGetevent),
                                 WithAboveEach("absinfo:", "    [...]\n", kLibinput)}) {
    EXPECT_THAT(PlayText(log).Motions(), IsTheStroke()) << log;
  }
}

TEST_F(PostedLogTest, ADamagedEventBelowACaptionIsStillAnError) {
  for (const auto& [log, place] :
       {std::pair(Replaced(Evemu(), "E: 1.008000 0003", "Next:\nF: 1.008000 0003"), "test:13: "),
        std::pair(Replaced(Evemu(), "0220", "0220 <-- this is where the finger gets stuck for me"),
                  "test:12: "),
        std::pair(Replaced(Evemu(), "E: 1.008000 0003", "it is right here: E: 1.008000 0003"),
                  "test:12: "),
        std::pair(std::string("0001 001e 00000001\nx001 001e 00000000\n0000 0000 00000000\n"),
                  "test:2: "),
        std::pair(Replaced(kEvtest, "Event: time 1.008000, t", "Next:\nEvent: tim 1.008000, t"),
                  "test:26: "),
        std::pair(
            std::string("EV_KEY KEY_A DOWN\nNext:\nV_KEY KEY_A UP\nEV_SYN SYN_REPORT 00000000\n"),
            "test:3: ")}) {
    EXPECT_THAT(Message(PlayText(log).status), HasSubstr(place));
  }
}

TEST_F(PostedLogTest, AKeyboardsMaskIsNoProseThoughItsBytesAreAllLetters) {
  const Replay replay = PlayText(
      "N: Synthetic\nI: 0003 0001 0001 0001\nB: 01 fe ff ff ff ff ff ff ff\n"
      "B: 01 ff ff ef ff df ff be fe\nE: 1.0 0001 001e 1\nE: 1.0 0000 0000 0\n");
  EXPECT_THAT(replay.warnings, IsEmpty());
  EXPECT_THAT(replay.sink.roster.at(0), HasSubstr("keyboard"));
}

TEST_F(PostedLogTest, WithNoHeaderTriggersAreToldFromAStickByWhereTheyRest) {
  const auto play = [](int rest) {
    std::string log = "E: 1.0 0001 0130 1\n";
    for (const char* axis : {"0002", "0005"}) {
      for (const int value : {80, 255, rest})
        absl::StrAppend(&log, "E: 1.0 0003 ", axis, " ", value, "\nE: 1.0 0000 0000 0\n");
    }
    return PlayText(log);
  };
  EXPECT_EQ(play(0).sink.motions.at(1).pointers[0].axes.Get(Axis::kLeftTrigger), 1);
  EXPECT_EQ(play(128).sink.motions.at(1).pointers[0].axes.Get(Axis::kRightStickX), 1);
}

TEST_F(PostedLogTest, HeaderWhoseNameStartsTheFilesIsTakenIfItFits) {
  const auto play = [&](const char* name, std::string_view events) {
    WriteFile(scratch() / name, events);
    return Replay::Of({kSquare}, (scratch() / name).string());
  };
  WriteFile(scratch() / "My.desc", Replaced(kEvemuHeader, "1999", "99"));
  WriteFile(scratch() / "My Screen.desc", kEvemuHeader);
  for (const char* name :
       {"My Screen.1-finger.drag.events", "My Screen tap.event", "My Screen-2.txt"}) {
    const Replay replay = play(name, kEvemuEvents);
    EXPECT_THAT(replay.Motions(), IsTheStroke()) << name;
    EXPECT_THAT(replay.warnings, IsEmpty());
  }
  EXPECT_THAT(play("Mystery.events", kEvemuEvents).warnings, ElementsAre(HasSubstr("assumed")));
  const Replay pen =
      play("My Screen Pen.events", EventLines({{Key(BTN_TOUCH, 1), Abs(ABS_X, 1), Abs(ABS_Y, 2)}}));
  EXPECT_EQ(pen.Motions().at(0), "down 1,2");
  EXPECT_THAT(pen.warnings, Contains(HasSubstr("My Screen.desc is not taken")));
}

TEST_F(PostedLogTest, ChromiumsHeaderIsInItsComments) {
  const Replay touchpad = PlayText(
      "# device: Synthetic\n# key: 00\n# prp: 05 00\n# absinfo: 53 0 1999 0 0 0\n"
      "# absinfo: 54 0 3999 0 0 0\n# absinfo: 57 0 99 0 0 0\n" +
      std::string(kEvemuEvents));
  ASSERT_THAT(touchpad.Motions(), IsTheStroke());
  EXPECT_EQ(touchpad.sink.motions[0].source, Source::kTouchpad);
  EXPECT_THAT(touchpad.warnings, IsEmpty());
  EXPECT_THAT(PlayText("# absinfo: 53 1999 1999 0 0 0\n# absinfo: 54 3999 3999 0 0 0\n" +
                       Replaced(kEvemuEvents, "\n", " 0\n"))
                  .Motions(),
              IsTheStroke());
}

TEST_F(PostedLogTest, AxisThatHasNotMovedIsWhereTheHeaderPutsIt) {
  const Hardware screen{{BTN_TOUCH}, {}, {{ABS_X, 999, 0, 30}, {ABS_Y, 999, 0, 40}}};
  EXPECT_EQ(PlayOn(screen, {{Key(BTN_TOUCH, 1), Abs(ABS_X, 31)}}).Motions().at(0), "down 31,40");
  EXPECT_EQ(PlayText(R"(devices:
- evdev:
    # Event type 3 (EV_ABS)
    #   Event code 1 (ABS_Y)
    #       Value         40
    absinfo: {0: [0, 999, 0, 0, 0], 1: [0, 999, 0, 0, 0]}
  events:
  - evdev: [[1, 0, 1, 330, 1], [1, 0, 3, 0, 31], [1, 0, 0, 0, 0]]
)")
                .Motions()
                .at(0),
            "down 31,40");
  // The first finger lands in the slot that was current, and so the second does not replace it.
  const Hardware slots{{BTN_TOUCH},
                       {},
                       {{ABS_MT_SLOT, 4, 0, 1},
                        {ABS_MT_POSITION_X},
                        {ABS_MT_POSITION_Y},
                        {ABS_MT_TRACKING_ID, 99, 0, 0}}};
  EXPECT_EQ(PlayOn(slots, {{Id(0), X(1), Y(1)}, {Slot(0), Id(1), X(2), Y(2)}}).Motions().at(1),
            "pointer_down 1,1 2,2");
}

TEST_F(PostedLogTest, ExcerptThatStartsInMidStrokeSaysSoAndPlaysItIfThatIsAll) {
  Frames frames = {{X(1), Y(2)}, {X(3)}, {Id(-1)}};
  const Replay alone = PlayFrames(frames);
  EXPECT_THAT(alone.Motions(), ElementsAre("down 1,2", "move 3,2", "up 3,2"));
  EXPECT_THAT(alone.warnings, Contains(HasSubstr("down before")));
  frames.push_back({Id(4)});
  const Replay followed = PlayFrames(frames);
  EXPECT_THAT(followed.Motions(), ElementsAre("down 3,2", "cancel 3,2"));
  EXPECT_THAT(followed.warnings, Contains(HasSubstr("down before")));
  EXPECT_THAT(PlayFrames({{Abs(ABS_X, 1)}, {Key(BTN_TOUCH, 0)}}).warnings,
              Contains(HasSubstr("down before")));
}

TEST_F(PostedLogTest, YamlMayStartAtAnyLevel) {
  for (const char* start :
       {"- node:", "  events:", "events:", "  - evdev:", "- evdev:", "    - [  1,"}) {
    SCOPED_TRACE(start);
    const Replay replay = PlayText(kLibinput.substr(kLibinput.find(start)),
                                   {.mapping = kSquare, .axis_range = {{2000, 4000}}});
    EXPECT_EQ(Message(replay.status), "");
    EXPECT_THAT(replay.Motions(), IsTheStroke());
  }
  EXPECT_EQ(ErrorOf("---\nevents:\n- evdev:\n  - [1, 0, 0, 0, 0]\n...\n"), "");
  EXPECT_THAT(ErrorOf("events:\n- evdev:\n  - [1, 2]\n"), HasSubstr("test:3: expected"));
}

TEST_F(PostedLogTest, LogWhoseReportsWereFilteredOutStillPlays) {
  const Replay replay = PlayText("[ 1.0] EV_KEY KEY_A DOWN\n[ 2.0] EV_KEY KEY_A UP\n");
  EXPECT_THAT(replay.Keys(), ElementsAre("down 30", "up 30"));
  EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("no SYN_REPORT")));
}

TEST_F(PostedLogTest, KeysThatLibinputHasHiddenAreReported) {
  const std::string start =
      "devices:\n- events:\n  - evdev:\n    - [0, 0, 4, 4, 30] # EV_MSC / MSC_SCAN 30 "
      "(obfuscated)\n";
  const std::string key = "    - [0, 0, 1, 30, 1] # EV_KEY / KEY_A    1 (obfuscated)\n";
  const std::string end = "    - [0, 0, 0, 0, 0]\n";
  EXPECT_THAT(PlayText(start + end).warnings, IsEmpty());
  EXPECT_THAT(PlayText(start + key + key + end).warnings,
              ElementsAre(HasSubstr("--show-keycodes")));
}

TEST_F(PostedLogTest, OtherToolsAreNamed) {
  const std::string devices = "I: Bus=0003 Vendor=0001\nN: Name=\"Synthetic\"\nP: Phys=\nB: EV=3\n";
  const std::pair<std::string, const char*> cases[] = {
      {"# Synthetic\nR: 4 05 01 09 02\nN: Synthetic\nI: 3 0001 0002\n",
       "test:2: this is from hid-recorder"},
      {"D: 0\nN: Synthetic\n", "hid-recorder"},
      {"E: 000000.000000 4 00 01 ff 00\n", "hid-recorder"},
      {"$ sudo libinput debug-events\n-event2   DEVICE_ADDED     Power Button\n",
       "test:2: this is from libinput debug-events"},
      {"KeyPress event, serial 37, synthetic NO\n", "xev"},
      {devices, "/proc/bus/input/devices"},
  };
  for (const auto& [content, error] : cases) EXPECT_THAT(ErrorOf(content), HasSubstr(error));
  EXPECT_THAT(PlayText(devices + std::string(kEvtest)).Motions(), IsTheStroke());
}

}  // namespace
}  // namespace inputwire::test
