#pragma once

// A host to debug, and the command as a real process.

#include <fcntl.h>

#include "tests/inspector/debug_host.h"
#include "tests/support/child_process.h"

namespace inputwire::test {

using Words = std::vector<std::string>;

class DebugCommand : public DebugHost {
 protected:
  struct Running {
    ChildProcess process;
    Wire output;

    Running(const Words& words, DebugCommand& test)
        : process(words),
          output(test.Wrap(UniqueFd(fcntl(process.output_fd(), F_DUPFD_CLOEXEC, 0)))) {}

    CommandResult Finish() {
      std::string text = output.Rest();
      return {process.Wait(), std::move(text), process.errors()};
    }
  };

  DebugCommand() { options_.key_file = scratch() / "inputwire" / "approved-keys"; }

  // With this test's folders and socket as the defaults.
  Running Launch(const Words& arguments) {
    Words words = {"env", "--default-signal=HUP", "XDG_CONFIG_HOME=" + scratch().string(),
                   "INPUTWIRE_SOCKET=" + options_.socket,
                   std::string(INPUTWIRE_BIN_DIR) + "/inputwire"};
    words.insert(words.end(), arguments.begin(), arguments.end());
    return {words, *this};
  }

  CommandResult Run(const Words& arguments) { return Launch(arguments).Finish(); }

  std::string Output(const Words& arguments) {
    const CommandResult result = Run(arguments);
    EXPECT_EQ(result.status, 0) << result.errors;
    return result.output;
  }

  void StartApproved(const std::string& rights) {
    Output({"keys", "add", "--rights", rights, "--label", "rig"});
    options_.confirm = nullptr;
    StartServer();
  }

  void AwaitErrors(const Running& running, std::string_view part) {
    RunUntil([&] { return running.process.errors().find(part) != std::string::npos; });
  }
};

}  // namespace inputwire::test
