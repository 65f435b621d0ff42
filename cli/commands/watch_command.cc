#include <unistd.h>

#include <cstdio>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/event_text.h"
#include "cli/host_link.h"
#include "consumer/ticks/ticker.h"

namespace inputwire::cli {
namespace {

absl::Status RunWatch(Arguments& arguments) {
  if (!arguments.operands().empty()) return arguments.Reject("it takes no operand");
  const bool json = arguments.Has("json");
  const auto print = [&](const InputEvent& event) {
    if (json) {
      absl::PrintF("%s\n",
                   internal::JsonObject().Add("pid", getpid()).AddAll(JsonMembers(event)).text());
    } else {
      absl::PrintF("%s\n", Readable(event));
    }
  };
  ReceiverOptions options = ForEveryEvent(print, ExtrasFrom(arguments));
  absl::Status saving;
  if (arguments.Has("save")) {
    options.consumer.save_to = arguments.Text("save");
    if (options.consumer.save_to.empty()) return arguments.Reject("--save takes a file's name");
    options.consumer.extras.Set(internal::Ticker::kExtras);
    options.consumer.on_diagnostic = [&](const Diagnostic& note) {
      saving = absl::DataLossError(note.message);
    };
  }
  absl::StatusOr<InputReceiver> receiver =
      ConnectToHost(arguments, arguments.Text("name", "watch"), std::move(options));
  if (!receiver.ok()) return receiver.status();
  while (DispatchUntil(*receiver, kNever) && std::fflush(stdout) == 0 && saving.ok()) {
  }
  if (!saving.ok()) return saving;
  // A host that simply ends is no failure of ours.
  const absl::Status& end = receiver->consumer().status();
  return absl::IsUnavailable(end) ? absl::OkStatus() : end;
}

}  // namespace

Command WatchCommand() {
  return {
      "watch",
      "",
      "Connect to a host as a window, and print its events. It ends with the host, or on Ctrl-C.",
      {kSocketOption,
       kLaneOption,
       {"name", "TEXT", "What to call the window (default: watch)."},
       {"json", "", "Print events as replay does, without window and frame."},
       AlsoOption(),
       {"save", "FILE", "Also save the input in a new file, for replay. Only you may read it."}},
      {"inputwire watch --also all", "inputwire watch --lane ring --json",
       "inputwire watch --save run.input"},
      RunWatch};
}

}  // namespace inputwire::cli
