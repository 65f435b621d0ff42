#include "cli/debug/debug_options.h"

#include <sys/utsname.h>

#include <cstdio>
#include <cstdlib>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "cli/common_options.h"
#include "transport/os/os.h"

namespace inputwire::cli {

std::vector<Option> WithDebugOptions(std::vector<Option> options) {
  options.push_back(kSocketOption);
  options.push_back(kIdentityOption);
  options.push_back(kLabelOption);
  return options;
}

std::string LabelFrom(Arguments& arguments) {
  if (arguments.Has("label")) {
    std::string label = arguments.Text("label");
    if (!IsKeyLabel(label)) {
      arguments
          .Reject("--label takes up to 128 bytes of printable text, with no space at either end")
          .IgnoreError();
    }
    return label;
  }
  utsname machine{};
  uname(&machine);
  const char* user = std::getenv("USER");
  const std::string label = (user != nullptr ? user + std::string("@") : "") + machine.nodename;
  return IsKeyLabel(label) ? label : "";
}

absl::Status Print(std::string_view text) {
  if (std::fwrite(std::to_address(text.begin()), 1, text.size(), stdout) != text.size() ||
      std::fflush(stdout) != 0) {
    return internal::SystemError("cannot write the output");
  }
  return absl::OkStatus();
}

absl::StatusOr<DebugClient> ConnectToDebug(Arguments& arguments, DebugRights rights) {
  const auto on_pending = [rights](const DebugKey& key) {
    std::fprintf(stderr, "Waiting for the host's user to allow %s for the key %s\n",
                 Describe(rights).c_str(), Fingerprint(key).c_str());
  };
  const DebugClientOptions options{.socket = arguments.Text("socket"),
                                   .rights = rights,
                                   .identity = arguments.Text("identity"),
                                   .label = LabelFrom(arguments),
                                   .on_pending = on_pending,
                                   .extras = {Extra::kGestures, Extra::kText}};
  if (!arguments.status().ok()) return arguments.status();
  absl::StatusOr<DebugClient> client = DebugClient::Connect(options);
  const absl::Status& status = client.status();
  if (!absl::StartsWith(status.message(), "no host has debug access on")) return client;
  return absl::Status(
      status.code(), absl::StrCat(status.message(), " (`inputwire serve` needs --debug for that)"));
}

}  // namespace inputwire::cli
