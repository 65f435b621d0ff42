// Reading files. All data here is synthetic, but for what SharedData() holds.

#include <fstream>

#include "tests/devices/recordings/samples.h"

namespace inputwire::test {
namespace {

class RecordingTest : public Fixture {};

TEST_F(RecordingTest, RealRecordingsGiveTheExpectedCounts) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  const std::filesystem::path folder = SharedData() / "recordings";
  std::ifstream table(folder / "expected.tsv");
  std::string file;
  std::getline(table, file);
  std::string contacts;
  std::string most_at_once;
  int presses = 0;
  int relative_x = 0;
  int relative_y = 0;
  int files = 0;
  while (table >> file >> contacts >> most_at_once >> presses >> relative_x >> relative_y) {
    SCOPED_TRACE(file);
    ++files;
    const Replay replay = Replay::Of({}, (folder / file).string());
    EXPECT_EQ(Message(replay.status), "");
    int landed = 0;
    std::size_t most = 0;
    int pressed = 0;
    for (const KeyEvent& key : replay.sink.keys) pressed += key.action == KeyAction::kDown ? 1 : 0;
    for (const MotionEvent& event : replay.sink.motions) {
      if (event.action == MotionAction::kButtonPress) ++pressed;
      if (event.source != Source::kMouse &&
          (event.action == MotionAction::kDown || event.action == MotionAction::kPointerDown)) {
        ++landed;
        most = std::max(most, event.pointers.size());
      }
    }
    if (contacts != "-") {
      const bool lower_bound = file.find("-a-") != std::string::npos;
      EXPECT_EQ(lower_bound ? std::min(landed, std::stoi(contacts)) : landed, std::stoi(contacts));
      EXPECT_EQ(most, std::stoul(most_at_once));
    }
    EXPECT_EQ(pressed, presses);
    EXPECT_EQ(replay.Sum(Axis::kRelativeX), relative_x);
    EXPECT_EQ(replay.Sum(Axis::kRelativeY), relative_y);
  }
  EXPECT_TRUE(table.eof());
  EXPECT_GT(files, 0);
}

std::string Widened(std::string_view text, std::size_t width, bool big_endian) {
  std::string wide(text.size() * width, '\0');
  for (std::size_t i = 0; i < text.size(); ++i)
    wide[i * width + (big_endian ? width - 1 : 0)] = text[i];
  return wide;
}

TEST_F(RecordingTest, FilesAsPeopleSaveThemGiveTheSameEvents) {
  const std::vector<MotionEvent> expected = PlayText(Evemu()).sink.motions;
  for (const std::string& clean : AllFormats()) {
    EXPECT_THAT(PlayText(clean).Motions(), IsTheStroke());
    const std::map<std::string, std::string> forms = {
        {"clean", clean},
        {"byte-order mark", "\xef\xbb\xbf" + clean},
        {"UTF-16LE", "\xff\xfe" + Widened(Replaced(clean, "\n", "\r\n"), 2, false)},
        {"UTF-16BE", "\xfe\xff" + Widened(clean, 2, true)},
        {"UTF-16 with no mark", Widened(clean, 2, false)},
        {"UTF-32",
         Widened("\xff", 1, false) + Widened("\xfe", 3, false) + Widened(clean, 4, false)},
        {"CRLF", Replaced(clean, "\n", "\r\n")},
        {"CR CR LF", Replaced(clean, "\n", "\r\r\n")},
        {"CR", Replaced(clean, "\n", "\r")},
        {"Latin-1", Replaced(clean, "screen",
                             "\xe9"
                             "cran")},
        {"Shift JIS", Replaced(clean, "screen", "\x95\x5c")},
        {"quote in the name", Replaced(clean, "screen", "22\" screen")},
        {"no-break spaces", Replaced(clean, " ", "\xc2\xa0")},
        {"blank lines", "\n" + Replaced(clean, "\n", "\n\n")},
        {"trailing spaces", Replaced(clean, "\n", " \t \n")},
        {"no final newline", clean.substr(0, clean.size() - 1)},
        {"colour codes", "\x1b[1;32m" + Replaced(clean, "\n", "\x1b[0m\x1b[K\n")},
        {"Markdown fence", "```text\n" + clean + "```\n"},
        {"echoed Ctrl-C", clean + "^C"},
        {"quoted in a mail", "> > " + Replaced(clean, "\n", "\n> > ")},
    };
    for (const auto& [name, content] : forms) {
      SCOPED_TRACE(name + " of " + clean.substr(0, 10));
      const Replay replay = PlayText(content);
      EXPECT_EQ(Message(replay.status), "");
      EXPECT_THAT(replay.warnings, IsEmpty());
      EXPECT_TRUE(replay.sink.motions == expected);
    }
  }
}

TEST_F(RecordingTest, PromptAboveTheDataIsSkippedAndReported) {
  for (const std::string& clean : AllFormats()) {
    for (const char* prompt : {"me@box:~$ record\n", "[me@box ~]$ record\n", "E:\\logs> adb\n"}) {
      const Replay replay = PlayText(prompt + clean);
      EXPECT_THAT(replay.Motions(), IsTheStroke());
      EXPECT_THAT(replay.warnings, ElementsAre(HasSubstr("skipped 1 line above")));
    }
  }
}

TEST_F(RecordingTest, CutAnywhereInTheLastLineIsAWarning) {
  for (const std::string& clean : AllFormats()) {
    const std::size_t last_line = clean.rfind('\n', clean.size() - 2) + 1;
    // evemu's last value still reads as 0 with three of its four digits gone.
    const std::size_t end = clean.size() - (clean == Evemu() ? 4 : 1);
    for (std::size_t size = last_line; size < end; ++size) {
      SCOPED_TRACE(clean.substr(last_line, size - last_line));
      const Replay replay = PlayText(clean.substr(0, size));
      EXPECT_EQ(Message(replay.status), "");
      EXPECT_THAT(replay.warnings, ::testing::Contains(HasSubstr("cut short")));
      EXPECT_THAT(replay.Motions(), ElementsAre("down 100,200", "move 110,200", "cancel 110,200"));
    }
  }
}

TEST_F(RecordingTest, HeaderMayLieBesideTheFile) {
  for (const std::string extension : {"desc", "prop"}) {
    const auto events = scratch() / (extension + ".events");
    WriteFile(events, kEvemuEvents);
    WriteFile(scratch() / std::string(extension).append(".").append(extension),
              Replaced(kEvemuHeader, "9 0 0 0", "9 0 0"));
    EXPECT_THAT(Replay::Of({kSquare}, events.string()).Motions(), IsTheStroke());
  }
  WriteFile(scratch() / "desc.desc", "N: Synthetic\nA: 35 zero\n");
  EXPECT_THAT(Message(Replay::Of({}, (scratch() / "desc.events").string()).status),
              HasSubstr("desc.desc:2: "));
}

TEST_F(RecordingTest, MissingRangesAreAssumedAloudOrGiven) {
  const Replay as_pixels = PlayText(kEvemuEvents);
  EXPECT_EQ(as_pixels.Motions().at(0), "down 200,800");
  EXPECT_THAT(as_pixels.warnings, ElementsAre(HasSubstr("assumed ABS_MT_POSITION_X 0 to 999")));

  const Replay stretched = PlayText(kEvemuEvents, {.mapping = {.width = 221, .height = 100}});
  EXPECT_THAT(stretched.warnings, ElementsAre(HasSubstr("ABS_MT_POSITION_Y 0 to 800")));
  EXPECT_NEAR(stretched.sink.motions.at(0).pointers[0].y, 99.9, 0.1);

  const Replay given = PlayText(kEvemuEvents, {.mapping = kSquare, .axis_range = {{2000, 4000}}});
  EXPECT_THAT(given.Motions(), IsTheStroke());
  EXPECT_THAT(given.warnings, IsEmpty());
}

TEST_F(RecordingTest, GeteventLabelsAreUnderstood) {
  const Replay replay = PlayText(
      "[ 1.000000] EV_KEY BTN_GAMEPAD DOWN\n[ 1.000000] EV_KEY KEY_BRIGHTNESS_CYCLE DOWN\n"
      "[ 1.000000] EV_KEY KEY_KBDINPUTASSIST_A DOWN\n[ 1.000000] EV_SYN SYN_REPORT 00000000\n"
      "2-15: EV_KEY BTN_GAMEPAD UP\n2-15: EV_SYN SYN_REPORT 00000000\n");
  EXPECT_THAT(replay.Keys(), ElementsAre("down 304", "down 243", "down 612", "up 304", "cancel 243",
                                         "cancel 612"));
  EXPECT_EQ(replay.sink.keys.at(3).time, Timestamp(2s + 15us));
}

TEST_F(RecordingTest, DevicesAreMergedByTime) {
  const Replay replay = PlayText(R"(devices:
- events:
  - evdev: [[1, 0, 1, 30, 1], [1, 0, 0, 0, 0]]
  - evdev: [[3, 0, 1, 30, 0], [3, 0, 0, 0, 0]]
- events:
  - evdev: [[2, 0, 1, 31, 1], [2, 0, 0, 0, 0]]
)",
                                 {.first_device = DeviceId{7}});
  ASSERT_THAT(replay.Keys(), ElementsAre("down 30", "down 31", "up 30", "cancel 31"));
  EXPECT_EQ(replay.sink.keys[0].device, DeviceId{7});
  EXPECT_EQ(replay.sink.keys[1].device, DeviceId{8});
}

TEST_F(RecordingTest, TimeKeepsItsGapsAndNeverGoesBack) {
  const auto recording = Must(Recording::Open(
      "test", "E: 1700000000.5 0 0 0\nE: 1700864000.000001 0 0 0\nE: 3.0 0 0 0\n", {}));
  CheckingSink sink;
  EXPECT_EQ(recording->progress(), 0);
  for (const Duration time :
       std::initializer_list<Duration>{1700000000500ms, 1700864000s + 1us, 1700864000s + 1us}) {
    EXPECT_EQ(Must(recording->NextTime()), Timestamp(time));
    recording->PlayNext(sink, {});
  }
  EXPECT_EQ(Must(recording->NextTime()), std::nullopt);
  EXPECT_EQ(recording->progress(), 1);
}

TEST_F(RecordingTest, ErrorsNameTheFileTheLineAndTheCause) {
  const std::pair<std::string, const char*> cases[] = {
      {"", "test:1: the file holds no recording"},
      {"\nDear diary,\n", "test:2: this is not from evemu"},
      {Evemu() + std::string(1, '\0'), "test:16: this is binary data"},
      {Replaced(Evemu(), "0220", "02x0"), "test:12: the value is not"},
      {Replaced(Replaced(Evemu(), "0220", "4294967296"), "\n", "\r\r\n"), "test:12: the value"},
      {Replaced(Evemu(), "1.008000", "1,008000"), "test:12: the time is not"},
      {Replaced(Evemu(), "0 1999", "2000 1999"), "test:6: the axis's minimum"},
      {Evemu() + Evemu(), "test:17: a header line comes after events"},
      {"E: 1.0 0003\n" + Evemu(), "test:1: the code is not"},
      {Replaced(kGetevent, "POSITION_X", "POSITION_Q"), "test:11: the code is neither"},
      {Replaced(kGetevent, "000000c8", "200"), "test:8: the value is neither"},
      {"0003 0035 00000001\n0003 0036 0000001\n", "test:2: the value is neither"},
      {Replaced(kEvtest, "value 220", "value 2x0"), "test:25: the value is not"},
      {Replaced(kEvtest, "1.008000, type", "1.008000, typo"), "test:25: neither a report"},
      {Replaced(kEvtest, "Event: time 1.008000, t", "vent: time"), "test:25: this is not a line"},
      {Replaced(Evemu(), "E: 1.008000 0003", "1.008000 0003"), "test:12: this is not a line"},
      {Replaced(kLibinput, "53, 220]", "53]"), "test:23: expected [seconds"},
      {"$ record\n" + Replaced(kLibinput, "220]", "2.5]"), "test:24: \"2.5\" is not a whole"},
      {Replaced(kLibinput, "version: 1", "version: 2"), "test:2: only version 1"},
      {Replaced(kLibinput, "[1]", "[1}"), "test:12: bad YAML"},
      {Replaced(kLibinput, "  quirks", "\tquirks"), "test:13: YAML is indented with spaces"},
      {"version: 1\n", "test:1: the YAML lists no"},
      {"version: 1\nx: &x [{}]\ndevices: *x\n", "test:3: YAML aliases"},
      {Repeated(std::string(kLibinput) + "---\n", 2), "more than one YAML document"},
      {Repeated(kLibinput, 2), "test:29: the key \"version\" appears twice"},
  };
  for (const auto& [content, error] : cases) EXPECT_THAT(ErrorOf(content), HasSubstr(error));
  EXPECT_THAT(Message(Recording::Open("/nowhere").status()), HasSubstr("/nowhere: No such file"));
  EXPECT_THAT(Message(Recording::Open(scratch().string()).status()), HasSubstr("Is a directory"));
}

TEST_F(RecordingTest, LimitsAreEnforced) {
  EXPECT_THAT(ErrorOf("#" + std::string(65536, 'x')), HasSubstr("longer than 65536"));
  EXPECT_THAT(ErrorOf(Repeated("E: 1.0 2 0 1\n", 4097)), HasSubstr(":4097: there are more than"));
  EXPECT_THAT(ErrorOf("version: 1\nx: " + Repeated("[", 40) + Repeated("]", 40) + "\n"),
              HasSubstr("more than 32 levels"));
  EXPECT_THAT(ErrorOf("devices:\n- " + Repeated("[[[[[[[[\n", 40000)), HasSubstr("256 KiB"));
  EXPECT_THAT(ErrorOf("devices:\n" + Repeated("- events:\n", 65)), HasSubstr("64 devices"));
  EXPECT_FALSE(PlayText(Evemu(), {.mapping = {.width = 0}}).status.ok());
  EXPECT_FALSE(PlayText(Evemu(), {.axis_range = AxisRange()}).status.ok());
}

TEST_F(RecordingTest, CallerCanCancelTheReadingOfAFile) {
  WriteFile(scratch() / "file", kLibinput);
  const auto recording = Recording::Open(scratch() / "file", {.cancelled = [] { return true; }});
  EXPECT_TRUE(absl::IsCancelled(recording.status()));
}

}  // namespace
}  // namespace inputwire::test
