#include <csignal>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "tests/cli/command.h"
#include "tests/support/named.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

std::string Shared(const std::string& name) { return SharedData() / "recordings" / name; }

// What expected.tsv counts, over the output of `replay --json`. It also checks each window's
// stream.
class Tally {
 public:
  explicit Tally(const std::vector<json>& events) {
    for (const json& event : events) {
      if (event["type"] == "key") AddKey(event);
      if (event["type"] == "motion") AddMotion(event);
    }
    for (const auto& [window, checker] : checkers_)
      EXPECT_EQ(checker.fault() + checker.held(), "") << window;
  }

  std::map<std::string, double> counts;
  std::set<int> pids;

 private:
  void AddKey(const json& event) {
    const KeyEvent key{.device = event["device"],
                       .action = Named<KeyAction>(event["action"]),
                       .code = event["code"],
                       .repeat = event["repeat"]};
    checkers_[event["window"]].Check(key);
    if (key.action == KeyAction::kDown && key.repeat == 0) ++counts["presses"];
  }

  void AddMotion(const json& event) {
    pids.insert(event["pid"].get<int>());
    MotionEvent motion{.device = event["device"],
                       .source = Named<Source>(event["source"]),
                       .action = Named<MotionAction>(event["action"]),
                       .action_pointer = event.value("action_pointer", PointerId{}),
                       .action_button = event.value("button", Button::kNone)};
    Buttons& buttons = buttons_[{event["window"], motion.device}];
    buttons.Set(BitOf(motion.action_button), motion.action == MotionAction::kButtonPress);
    motion.buttons = buttons;
    for (const json& pointer : event["samples"].back()["pointers"])
      motion.pointers.push_back({pointer["id"]});
    checkers_[event["window"]].Check(MotionBatch(motion));

    if (motion.action == MotionAction::kButtonPress) ++counts["presses"];
    if ((motion.action == MotionAction::kDown || motion.action == MotionAction::kPointerDown) &&
        motion.source != Source::kMouse) {
      ++counts["contacts"];
      counts["most_at_once"] =
          std::max(counts["most_at_once"], static_cast<double>(motion.pointers.size()));
    }
    for (const json& sample : event["samples"]) {
      for (const char* axis : {"relative_x", "relative_y"})
        counts[axis] += sample["pointers"][0].value(axis, 0.0);
    }
  }

  std::map<std::string, StreamChecker> checkers_;
  std::map<std::pair<std::string, DeviceId>, Buttons> buttons_;
};

class ReplayTest : public OnBothLanes<> {
 protected:
  std::vector<json> Replay(const std::string& path, const Words& more = {}) {
    Words words{"replay", path, "--fast", "--json", "--lane", std::string(Name(GetParam()))};
    words.insert(words.end(), more.begin(), more.end());
    return JsonLines(words);
  }
};
INPUTWIRE_ON_BOTH_LANES(ReplayTest);

TEST_P(ReplayTest, EverySharedRecordingGivesItsCounts) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  std::ifstream table(Shared("expected.tsv"));
  Words columns(6);
  for (std::string& column : columns) table >> column;
  int files = 0;
  for (std::string file; table >> file; ++files) {
    SCOPED_TRACE(file);
    Tally tally(Replay(Shared(file)));
    for (const std::string& column : std::span(columns).subspan(1)) {
      std::string expected;
      table >> expected;
      if (expected == "-") continue;
      if (column == "contacts" && file.find("-a-") != std::string::npos) {
        EXPECT_GE(tally.counts[column], std::stod(expected));
      } else {
        EXPECT_EQ(tally.counts[column], std::stod(expected)) << column;
      }
    }
  }
  EXPECT_GE(files, 26);
}

TEST_P(ReplayTest, ThreeWindowsShareTheSameContactsInWellFormedStreams) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  const std::map<std::string, int> contacts{{"touch-b-3m-10finger-small", 13},
                                            {"touch-b-atmel-211c-bursty", 11},
                                            {"touch-b-wacom-dth2242-10finger", 66},
                                            {"touch-a-ntrig-2finger", 2}};
  for (const auto& [name, count] : contacts) {
    Tally tally(Replay(Shared("evemu/" + name + ".evemu"), {"--windows", "3"}));
    EXPECT_EQ(tally.counts["contacts"], count) << name;
    EXPECT_GE(tally.pids.size(), count > 2 ? 2 : 1) << name;
  }
}

TEST_P(ReplayTest, EveryPenSampleArrivesWithPressureAndTiltBatchedOrNot) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  const auto samples_of = [&](const Words& more, int& resampled) {
    std::vector<json> samples;
    for (const json& event : Replay(Shared("evemu/pen-wacom-intuos4-drag.evemu"), more)) {
      if (event.value("action", "") != "move") continue;
      samples.insert(samples.end(), event["samples"].begin(), event["samples"].end());
      resampled += event.contains("resampled") ? 1 : 0;
    }
    return samples;
  };
  int resampled = 0;
  const std::vector<json> one_by_one =
      samples_of({"--fps", "10000", "--resampler", "none"}, resampled);
  EXPECT_EQ(resampled, 0);
  EXPECT_EQ(samples_of({}, resampled), one_by_one);
  EXPECT_GT(resampled, 50);
  ASSERT_GT(one_by_one.size(), 150);
  for (const json& sample : one_by_one)
    EXPECT_TRUE(sample["pointers"][0].contains("pressure") &&
                sample["pointers"][0].contains("tilt_x"));
}

TEST_P(ReplayTest, FastGivesTheSameEventsEveryTimeAndAFrameSeesUpToAMillisecondBefore) {
  const auto run = [&] {
    std::vector<json> events = Replay(kSample, {"--windows", "2", "--resampler", "predictive"});
    for (json& event : events) event.erase("pid");
    return events;
  };
  const std::vector<json> events = run();
  EXPECT_EQ(run(), events);
  for (const json& event : events) {
    for (const json& sample : event.value("samples", json::array())) {
      EXPECT_THAT(event["frame"].get<std::int64_t>() - sample["t"].get<std::int64_t>(),
                  ::testing::AllOf(::testing::Ge(1'000'000), ::testing::Le(17'666'667)));
    }
  }
}

TEST_P(ReplayTest, GapsOfDaysAreSkippedOrShortenedEvenWithAKeyHeld) {
  const std::string path = scratch() / "gap.evemu";
  WriteFile(path,
            "E: 0.000000 0001 001e 1\nE: 0.000000 0000 0000 0\nE: 900000.000000 0001 001e 0\nE: "
            "900000.000000 0000 0000 0\n");
  const std::vector<json> events = Replay(path);
  EXPECT_LT(events.size(), 300);
  EXPECT_EQ(events.back()["t"], 900'001'000'000'000);
  const Words in_real_time{
      "replay", path, "--json", "--max-gap", "0", "--lane", std::string(Name(GetParam()))};
  EXPECT_EQ(Tally(JsonLines(in_real_time)).counts["presses"], 1);
}

TEST_P(ReplayTest, CtrlCCancelsWhatIsHeldAndLeavesNoProcess) {
  const std::string path = scratch() / "held.evemu";
  WriteFile(path,
            "E: 0.000000 0001 002a 1\nE: 0.000000 0000 0000 0\nE: 9000.000000 0001 002a 0\nE: "
            "9000.000000 0000 0000 0\n");
  ChildProcess replay(
      Words{kProgram, "replay", path, "--json", "--lane", std::string(Name(GetParam()))});
  replay.ReadLine();
  const int client = json::parse(replay.ReadLine().value())["pid"];
  kill(replay.pid(), SIGINT);
  EXPECT_THAT(replay.ReadAll(), HasSubstr(R"("canceled":true)"));
  EXPECT_EQ(replay.Wait(), 0);
  EXPECT_FALSE(std::filesystem::exists("/proc/" + std::to_string(client)));
}

TEST_P(ReplayTest, WatchAndVibrateWorkAgainstServe) {
  const std::string socket = scratch() / "socket";
  const std::string lane(Name(GetParam()));
  {
    ChildProcess serve(
        Words{kProgram, "serve", kSample, "--socket", socket, "--once", "--max-gap", "0"});
    EXPECT_EQ(serve.ReadLine(), "listening at " + socket);
    const CommandResult watched = Inputwire({"watch", "--socket", socket, "--lane", lane});
    EXPECT_EQ(watched.status, 0);
    EXPECT_THAT(watched.output, HasSubstr("motion action=down device=1 source=touchscreen"));
    EXPECT_EQ(serve.Wait(), 0);
  }
  ChildProcess serve(Words{kProgram, "serve", "--socket", socket});
  const auto await = [&](const std::string& start) {
    while (!serve.ReadLine().value().starts_with(start)) {
    }
  };
  await("listening");
  EXPECT_EQ(Inputwire({"vibrate", "20", "--socket", socket, "--lane", lane}).status, 0);
  await("motor: on for 20 ms");
  EXPECT_THAT(Inputwire({"vibrate", "0", "--socket", socket}).errors, HasSubstr("bad_time"));
  ChildProcess pattern(Words{kProgram, "vibrate", "--pattern", "10,1500,10,40", "--repeat", "0",
                             "--socket", socket});
  await("motor: on for 1000 ms");
  pattern.Kill();
  await("motor: off");
  kill(serve.pid(), SIGTERM);
  EXPECT_EQ(serve.Wait(), 0);
  EXPECT_FALSE(std::filesystem::exists(socket));
}

using CommandTest = Fixture;

TEST_F(CommandTest, PredictiveMeetsItsTargetOnTheSharedStrokes) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  for (const char* fps : {"60", "144"}) {
    Words words{"score", "--json", "--fps", fps};
    for (const auto& entry : std::filesystem::directory_iterator(Shared("evemu"))) {
      const std::string name = entry.path().filename();
      const auto has = [&](const char* word) { return name.find(word) != std::string::npos; };
      if (name.ends_with(".evemu") && (has("stroke") || has("drag") || has("pen-")))
        words.push_back(entry.path());
    }
    const std::vector<json> rows = JsonLines(words);
    const json& linear = rows.at(rows.size() - 2);
    ASSERT_TRUE(linear["file"].is_null());
    EXPECT_LE(rows.back()["error"].get<double>(), 0.40 * linear["error"].get<double>());
    EXPECT_LE(rows.back()["jitter"].get<double>(), linear["jitter"].get<double>());
  }
}

TEST_F(CommandTest, ScoreFindsLinearFiveMillisecondsBehindASteadyStroke) {
  std::string stroke = "E: 0.000000 0003 0001 0\nE: 0.000000 0001 014a 1\n";
  for (int ms = 0; ms < 1000; ms += 8) {
    const std::string time = "E: 0." + std::to_string(1'000'000 + ms * 1000).substr(1);
    stroke.append(time)
        .append(" 0003 0000 ")
        .append(std::to_string(ms))
        .append("\n")
        .append(time)
        .append(" 0000 0000 0\n");
  }
  WriteFile(scratch() / "steady.evemu", stroke);
  const std::vector<json> rows = JsonLines({"score", scratch() / "steady.evemu", "--json", "--size",
                                            "1000x1000", "--axis-range", "1000x1000"});
  EXPECT_NEAR(rows.at(1)["error"], 5, 0.1);
  EXPECT_NEAR(rows.at(1)["jitter"], 0, 0.1);
}

TEST_F(CommandTest, TheSummaryAndThePlotDescribeTheReplay) {
  const std::string plot = scratch() / "plot.svg";
  const CommandResult result =
      Inputwire({"replay", kSample, "--fast", "--resampler", "predictive", "--plot", plot});
  EXPECT_THAT(result.output, ::testing::ContainsRegex("w0 .*events.*batches.*p50 .*p99"));
  EXPECT_THAT(ReadFile(plot),
              ::testing::ContainsRegex(">real<.*linear: error.*predictive: error.*<polyline"));
}

TEST_F(CommandTest, FailuresAndWrongUsageHaveTheirOwnStatusAndOneLine) {
  const std::string path = scratch() / "bad.evemu";
  WriteFile(
      path,
      "E: 0.000000 0001 001e 1\nE: 0.000000 0000 0000 0\nE: nonsense\nE: 1.000000 0000 0000 0\n");
  const CommandResult bad = Inputwire({"replay", path, "--fast"});
  EXPECT_EQ(bad.status, 1);
  EXPECT_THAT(bad.errors, ::testing::MatchesRegex("inputwire: " + path + ":3: [^\n]*\n"));
  EXPECT_EQ(Inputwire({"replay", scratch() / "absent"}).status, 1);
  for (const Words& wrong : std::vector<Words>{{},
                                               {"dance"},
                                               {"replay"},
                                               {"replay", kSample, "--fps", "0"},
                                               {"replay", kSample, "--lane"},
                                               {"replay", kSample, "--size", "9"},
                                               {"replay", kSample, "--quick"},
                                               {"vibrate"}}) {
    EXPECT_EQ(Inputwire(wrong).status, 2) << ::testing::PrintToString(wrong);
  }
}

TEST_F(CommandTest, TheReferenceHoldsEachCommandsHelp) {
  EXPECT_THAT(Inputwire({"--version"}).output, ::testing::StartsWith("inputwire 0."));
  const std::string reference = ReadFile(INPUTWIRE_SOURCE_DIR "/docs/command.md");
  for (const char* command : {"replay", "score", "serve", "watch", "vibrate", "devices", "record",
                              "keys", "windows", "monitor", "inject", "forward", "run"}) {
    const std::string help = Inputwire({command, "--help"}).output;
    EXPECT_THAT(help, HasSubstr("Examples:\n  "));
    EXPECT_NE(reference.find(help), std::string::npos)
        << "docs/command.md differs from " << command << " --help";
  }
}

}  // namespace
}  // namespace inputwire::test
