#include "cli/debug_client.h"

#include <sys/utsname.h>

#include <cstdio>
#include <cstdlib>

#include "cli/common_options.h"
#include "dispatcher/server/listening_socket.h"
#include "inspector/keys/key_format.h"
#include "inspector/protocol/handshake.h"
#include "inspector/protocol/text.h"
#include "transport/os/os.h"
#include "transport/os/safe_text.h"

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
    if (!internal::IsLabel(label)) {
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
  return internal::IsLabel(label) ? label : "";
}

absl::Status Print(std::string_view text) {
  if (std::fwrite(std::to_address(text.begin()), 1, text.size(), stdout) != text.size() ||
      std::fflush(stdout) != 0) {
    return internal::SystemError("cannot write the output");
  }
  return absl::OkStatus();
}

absl::StatusOr<DebugClient> DebugClient::Connect(Arguments& arguments, DebugRights rights) {
  const std::string label = LabelFrom(arguments);
  if (!arguments.status().ok()) return arguments.status();
  auto socket = LineSocket::ConnectUnix(internal::DebugSocketName(arguments.Text("socket")));
  if (!socket.ok()) return socket.status();
  const auto identity = internal::Identity::LoadOrCreate(arguments.Text("identity"));
  if (!identity.ok()) return identity.status();
  const std::optional<PeerCredentials> host = internal::CredentialsOf(socket->fd());
  if (!host) return internal::SystemError("cannot tell whose socket this is");

  DebugClient client(std::move(*socket));
  absl::StatusOr<std::string> line = client.Read(kAnswerTimeout);
  if (!line.ok()) return line.status();
  const absl::StatusOr<internal::Challenge> challenge = internal::ParseGreeting(*line, host->uid);
  if (!challenge.ok()) return challenge.status();
  client.socket_.WriteLine(identity->Prove(*challenge, rights, label));
  line = client.Read(kAnswerTimeout);
  if (line.ok() && *line == "pending") {
    std::fprintf(stderr, "Waiting for the host's user to allow %s for the key %s\n",
                 Describe(rights).c_str(), Fingerprint(identity->key()).c_str());
    line = client.Read(Duration::max());
  }
  if (!line.ok()) return line.status();
  if (*line != "ok") return absl::DataLossError("the host's answer is not understood");
  return client;
}

absl::StatusOr<std::string> DebugClient::Read(Duration timeout, int interrupt) {
  absl::StatusOr<std::string> line = socket_.ReadLine(timeout, interrupt);
  if (absl::IsUnavailable(line.status())) {
    return absl::UnavailableError("the host has gone, or switched debug access off");
  }
  if (!line.ok()) return line;
  std::string_view rest = *line;
  if (internal::PopWord(rest) != "error") return line;
  return absl::PermissionDeniedError(internal::SafeText(rest));
}

absl::StatusOr<std::string> DebugClient::Call(std::string_view request) {
  socket_.WriteLine(request);
  while (true) {
    absl::StatusOr<std::string> line = Read(kAnswerTimeout);
    if (!line.ok()) return line;
    std::string_view rest = *line;
    if (internal::PopWord(rest) == "ok") return std::string(rest);
    notices_.push_back(std::move(*line));
  }
}

absl::StatusOr<std::string> DebugClient::NextNotice(Duration timeout, int interrupt) {
  if (notices_.empty()) return Read(timeout, interrupt);
  std::string notice = std::move(notices_.front());
  notices_.pop_front();
  return notice;
}

}  // namespace inputwire::cli
