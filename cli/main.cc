#include <algorithm>
#include <cstdio>
#include <new>

#include "cli/commands.h"
#include "cli/usage/completion.h"
#include "cli/usage/help.h"
#include "cli/usage/suggestion.h"

namespace inputwire::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kWrongUsage = 2;

std::vector<Command> AllCommands() {
  return {ReplayCommand(),  ScoreCommand(),      ServeCommand(),   WatchCommand(),
          VibrateCommand(), RunProgramCommand(), OutboxCommand(),  WindowsCommand(),
          MonitorCommand(), InjectCommand(),     ForwardCommand(), KeysCommand(),
          DevicesCommand(), RecordCommand()};
}

int Show(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  return 0;
}

int Run(const Command& command, const std::vector<std::string>& words) {
  const auto options_end = std::find(words.begin(), words.end(), "--");
  if (std::any_of(words.begin(), options_end,
                  [](const auto& word) { return word == "--help" || word == "-h"; })) {
    return Show(Help(command));
  }
  Arguments arguments(command.options, words);
  const absl::Status status = arguments.status().ok() ? command.run(arguments) : arguments.status();
  if (!arguments.status().ok()) {
    const std::string name(command.name);
    std::fprintf(stderr, "inputwire %s: %s (see 'inputwire %s --help')\n", name.c_str(),
                 std::string(arguments.status().message()).c_str(), name.c_str());
    return kWrongUsage;
  }
  if (status.ok()) return 0;
  std::fprintf(stderr, "inputwire: %s\n", std::string(status.message()).c_str());
  return kFailure;
}

int Main(std::vector<std::string> words) {
  const std::vector<Command> commands = AllCommands();
  if (words.empty()) {
    std::fputs(Overview(commands).c_str(), stderr);
    return kWrongUsage;
  }
  if (words[0] == "--version") return Show("inputwire " INPUTWIRE_VERSION "\n");
  if (words[0] == "help" || words[0] == "--help" || words[0] == "-h") {
    if (words.size() == 1) return Show(Overview(commands));
    if (words[1] == "--man") return Show(ManualPage(commands));
    if (words[1] == "--bash") return Show(BashCompletion(commands));
    if (words[1] == "--zsh") return Show(ZshCompletion(commands));
    if (words[1] == "--fish") return Show(FishCompletion(commands));
    words = {words[1], "--help"};
  }
  std::vector<std::string> names{"help", "--version"};
  for (const Command& command : commands) {
    names.emplace_back(command.name);
    if (command.name == words[0]) return Run(command, {words.begin() + 1, words.end()});
  }
  std::fprintf(stderr, "inputwire: unknown command \"%s\"%s (see 'inputwire --help')\n",
               words[0].c_str(), DidYouMean(words[0], names).c_str());
  return kWrongUsage;
}

}  // namespace
}  // namespace inputwire::cli

int main(int argc, char** argv) try {
  const int status = inputwire::cli::Main({argv + 1, argv + argc});
  if (status != 0 || (std::fflush(stdout) == 0 && std::ferror(stdout) == 0)) return status;
  std::fputs("inputwire: cannot write to standard output\n", stderr);
  return inputwire::cli::kFailure;
} catch (const std::bad_alloc&) {
  std::fputs("inputwire: out of memory\n", stderr);
  return inputwire::cli::kFailure;
}
