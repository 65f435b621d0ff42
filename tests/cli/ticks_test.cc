// `replay --ticks`, and the files of `watch --save`.

#include "tests/cli/command.h"

namespace inputwire::test {
namespace {

constexpr const char* kSavedRun = INPUTWIRE_SOURCE_DIR "/tests/consumer/golden/two-players.input";

using TicksCommandTest = Fixture;

TEST_F(TicksCommandTest, ARecordingGivesALineForEachTickInWhichAnythingHappened) {
  std::string log;
  const auto report = [&](const std::string& time, const std::string& event) {
    log += "E: " + time + " " + event + "\nE: " + time + " 0000 0000 0\n";
  };
  report("0.000000", "0002 0000 3");
  for (const char* time : {"0.012000", "0.015000"}) {
    report(time, "0001 0110 1");
    report(time, "0001 0110 0");
  }
  report("0.016000", "0002 0001 -4");
  report("86400.001000", "0001 0111 1");
  report("86400.015000", "0002 0000 1");
  WriteFile(scratch() / "mouse.evemu", log);
  std::vector<json> ticks;
  for (const json& line :
       JsonLines({"replay", scratch() / "mouse.evemu", "--ticks", "100", "--fast", "--json"})) {
    EXPECT_EQ(line["type"], "tick");
    ticks.push_back({line["t"].get<std::int64_t>() / 1'000'000, line["down"], line["pressed"],
                     line["released"], line["relative_x"], line["relative_y"]});
  }
  EXPECT_EQ(json(ticks), R"([[1000, [], [], [], 3, 0], [1020, [], [272, 272], [272, 272], 0, -4],
      [86401010, [273], [273], [], 0, 0], [86401020, [], [], [273], 1, 0]])"_json);
}

TEST_F(TicksCommandTest, WhatWatchSavesPlaysAsTheSameEvents) {
  const std::string socket = scratch() / "socket";
  const std::string saved = scratch() / "run.input";
  ChildProcess serve(
      Words{kProgram, "serve", kSample, "--socket", socket, "--once", "--max-gap", "0"});
  serve.ReadLine();
  std::vector<json> watched = JsonLines({"watch", "--socket", socket, "--json", "--save", saved});
  std::vector<json> replayed = JsonLines({"replay", saved, "--json"});
  for (std::vector<json>* lines : {&watched, &replayed}) {
    for (json& line : *lines) {
      for (const char* member : {"pid", "window", "frame"}) line.erase(member);
    }
  }
  EXPECT_GT(watched.size(), 5);
  EXPECT_EQ(replayed, watched);
  EXPECT_THAT(Inputwire({"replay", saved, "--ticks", "60"}).output, HasSubstr("lifted=true"));
}

TEST_F(TicksCommandTest, AGamesRunCanBeCutIntoOtherTicks) {
  const std::vector<json> ticks = JsonLines({"replay", kSavedRun, "--ticks", "1000", "--json"});
  const auto release = std::ranges::find(ticks, json::array({17}),
                                         [](const json& tick) { return tick["released"]; });
  ASSERT_NE(release, ticks.end());
  EXPECT_EQ((*release)["t"], 3'600'012'000'000);
}

TEST_F(TicksCommandTest, ACutIsAWarningAndDamageAnError) {
  std::string content = ReadFile(kSavedRun);
  WriteFile(scratch() / "cut", content.substr(0, content.size() - 100));
  content[content.size() - 100] ^= 1;
  WriteFile(scratch() / "damaged", content);
  for (const Words& more : {Words{}, Words{"--ticks", "60"}}) {
    Words words{"replay", scratch() / "cut", "--fast"};
    words.insert(words.end(), more.begin(), more.end());
    const CommandResult cut = Inputwire(words);
    EXPECT_EQ(cut.status, 0);
    EXPECT_THAT(cut.output, HasSubstr("KEY_W"));
    EXPECT_THAT(cut.errors, HasSubstr("warning: " + words[1] + ": the file was cut short"));
    words[1] = scratch() / "damaged";
    const CommandResult damaged = Inputwire(words);
    EXPECT_EQ(damaged.status, 1);
    EXPECT_THAT(damaged.errors, HasSubstr("is damaged"));
  }
  EXPECT_EQ(Inputwire({"replay", kSavedRun, "--windows", "2"}).status, 2);
  EXPECT_THAT(Inputwire({"score", kSavedRun}).errors, HasSubstr("input that a client saved"));
}

}  // namespace
}  // namespace inputwire::test
