// What the command does for a person who is new to it: suggestions, completion and the manual page.

#include "tests/support/child_process.h"
#include "tests/support/fixture.h"

namespace inputwire::test {
namespace {

using ::testing::Not;

class HelpTest : public Fixture {
 protected:
  static CommandResult Run(std::vector<std::string> words) {
    words.insert(words.begin(), INPUTWIRE_BIN_DIR "/inputwire");
    return RunCommand(words);
  }

  // Runs `script` where the only file is _inputwire, which is that shell's completion.
  std::string InShell(const std::string& shell, const std::string& script) {
    const std::filesystem::path folder = scratch() / shell;
    std::filesystem::create_directories(folder);
    WriteFile(folder / "_inputwire", Run({"help", "--" + shell}).output);
    const CommandResult result = RunCommand(
        {"env", "-C", folder, "HOME=" + scratch().string(),
         "PATH=" + std::string(INPUTWIRE_BIN_DIR) + ":/usr/bin:/bin", shell, "-c", script});
    EXPECT_EQ(result.errors, "");
    return result.output;
  }

  static bool Has(const std::string& shell) {
    return RunCommand({"sh", "-c", "command -v $0", shell}).status == 0;
  }
};

TEST_F(HelpTest, SlipsGetASuggestion) {
  for (const auto& [words, name] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"wacth"}, "watch"},
           {{"mon"}, "monitor"},
           {{"help", "repaly"}, "replay"},
           {{"watch", "--jsno"}, "--json"},
           {{"watch", "-json"}, "--json"},
           {{"watch", "--also", "gesture"}, "gestures"},
           {{"inject", "clik", "1", "1"}, "click"},
           {{"inject", "key", "Escape"}, "esc"},
           {{"inject", "key", "ctrl+Return"}, "enter"},
           {{"inject", "key", "backspce"}, "backspace"}}) {
    const CommandResult result = Run(words);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.errors, HasSubstr("did you mean " + name + "?"));
  }
  EXPECT_THAT(Run({"frobnicate"}).errors, Not(HasSubstr("did you mean")));
}

TEST_F(HelpTest, BashCompletes) {
  const auto complete = [&](const std::string& words) {
    return InShell("bash", ". ./_inputwire; COMP_WORDS=(inputwire " + words +
                               "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _inputwire;"
                               "echo -n ${COMPREPLY[*]}");
  };
  EXPECT_EQ(complete("w"), "watch windows");
  EXPECT_EQ(complete("serve --li"), "--libinput");
  EXPECT_EQ(complete("watch --lane ''"), "socket ring");
  EXPECT_EQ(complete("watch --lane = r"), "ring");
  EXPECT_EQ(complete("replay --fps ''"), "");
  EXPECT_EQ(complete("replay ''"), "_inputwire");
  EXPECT_EQ(complete("inject t"), "tap text");
}

TEST_F(HelpTest, FishCompletes) {
  if (!Has("fish")) GTEST_SKIP() << "fish is not installed";
  const auto complete = [&](const std::string& line) {
    return InShell("fish", "source _inputwire; complete -C 'inputwire " + line + "' | cut -f1");
  };
  EXPECT_EQ(complete("wa"), "watch\n");
  EXPECT_EQ(complete("watch --lane r"), "ring\n");
  EXPECT_EQ(complete("replay "), "_inputwire\n");
  EXPECT_EQ(complete("keys rev"), "revoke\n");
}

// zsh completes only on a terminal, so each line is typed into one, with tabs.
TEST_F(HelpTest, ZshCompletes) {
  if (!Has("zsh")) GTEST_SKIP() << "zsh is not installed";
  const std::string output = InShell("zsh", R"(
    zmodload zsh/zpty
    zpty shell zsh -f
    zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -uD; inputwire() { echo "<$*>" }'
    zpty -w shell $'inputwire wa\t--la\tr\t'
    zpty -w shell $'inputwire keys rev\t'
    zpty -w shell $'inputwire replay _\t'
    zpty -w shell exit
    zpty -r shell)");
  EXPECT_THAT(output, HasSubstr("<watch --lane=ring>"));
  EXPECT_THAT(output, HasSubstr("<keys revoke>"));
  EXPECT_THAT(output, HasSubstr("<replay _inputwire>"));
}

TEST_F(HelpTest, ManualPageHasTheUsualSections) {
  const std::string page = Run({"help", "--man"}).output;
  for (const char* line : {".nh", ".SH DESCRIPTION", ".SH FILES", ".SH SEE ALSO"}) {
    EXPECT_THAT(page, HasSubstr("\n" + std::string(line) + "\n"));
  }
}

TEST_F(HelpTest, ScoreSaysWhyItHasNothingToShow) {
  WriteFile(scratch() / "synthetic.getevent",
            "[ 1.000000] /dev/input/event0: 0001 001e 00000001\n"
            "[ 1.000000] /dev/input/event0: 0000 0000 00000000\n");
  EXPECT_THAT(Run({"score", scratch() / "synthetic.getevent"}).errors,
              HasSubstr("nothing to score"));
}

TEST_F(HelpTest, ReplayPrintsFurtherKindsOnlyWhenAsked) {
  std::vector<std::string> words{"replay", INPUTWIRE_SOURCE_DIR "/examples/synthetic-touch.evemu",
                                 "--fast", "--json"};
  const auto further = ::testing::ContainsRegex(R"re("type":"(device|geometry)")re");
  EXPECT_THAT(Run(words).output, Not(further));
  words.emplace_back("--also=devices,geometry");
  const std::string output = Run(words).output;
  EXPECT_THAT(output, HasSubstr(R"("sources":["touchscreen"])"));
  EXPECT_LT(output.find(R"("width":1920.0,"height":1080.0)"), output.find("motion"));
}

}  // namespace
}  // namespace inputwire::test
