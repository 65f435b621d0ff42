#include <csignal>

#include "cli/commands.h"
#include "cli/debug/debug_options.h"
#include "cli/interruption.h"

namespace inputwire::cli {
namespace {

absl::Status RunForward(Arguments& arguments) {
  if (!arguments.operands().empty()) return arguments.Reject("forward takes no operands");
  std::optional<std::uint16_t> port;
  if (arguments.Text("port") != "any") {
    port =
        static_cast<std::uint16_t>(arguments.Integer("port", kDefaultViewServerPort, 1024, 65535));
  }
  absl::StatusOr<DebugClient> client = ConnectToDebug(arguments, DebugRight::kInspect);
  if (!client.ok()) return client.status();
  absl::Status status;
  const auto announce = [&](std::uint16_t number) {
    status = Print("Serving 127.0.0.1:" + std::to_string(number) +
                   ", where every local user can see the windows and their titles\n");
    if (!status.ok()) std::raise(SIGTERM);  // It does not serve without having given the warning.
  };
  status.Update(client->Forward({port, announce, CatchInterruptions()}));
  return status;
}

}  // namespace

Command ForwardCommand() {
  return {
      .name = "forward",
      .operands = "",
      .summary = "Serve a host's windows to Android's hierarchy tools, and so to every local user.",
      .options =
          WithDebugOptions({{"port", "N|any", "The loopback port, from 1024 up (default: 4939)."}}),
      .examples = {"inputwire forward", "inputwire forward --port any"},
      .run = RunForward,
  };
}

}  // namespace inputwire::cli
