#pragma once

// What the subcommands that talk to a host's debug socket share.

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "cli/command.h"
#include "cli/line_socket.h"
#include "inputwire/debug_keys.h"

namespace inputwire::cli {

inline constexpr Option kIdentityOption{
    "identity", "FILE",
    "Your private key, made on first use (default: ~/.config/inputwire/identity)."};
inline constexpr Option kLabelOption{"label", "TEXT",
                                     "What the host calls the key (default: USER@MACHINE)."};
inline constexpr Option kKeyFileOption{
    "key-file", "FILE",
    "The keys approved for debug access (default: ~/.config/inputwire/approved-keys)."};

// `options`, and after them those that DebugClient::Connect reads.
std::vector<Option> WithDebugOptions(std::vector<Option> options);

// The --label, or its default.
std::string LabelFrom(Arguments& arguments);

// Writes to standard output at once.
absl::Status Print(std::string_view text);

class DebugClient {
 public:
  // Returns once the host has admitted us, which may be after asking its user.
  static absl::StatusOr<DebugClient> Connect(Arguments& arguments, DebugRights rights);

  int fd() const { return socket_.fd(); }

  // What follows "ok" in the reply.
  absl::StatusOr<std::string> Call(std::string_view request);

  // The next line that is no reply. Errors are as for LineSocket::ReadLine.
  absl::StatusOr<std::string> NextNotice(Duration timeout, int interrupt = -1);

 private:
  explicit DebugClient(LineSocket socket) : socket_(std::move(socket)) {}

  absl::StatusOr<std::string> Read(Duration timeout, int interrupt = -1);

  LineSocket socket_;
  std::deque<std::string> notices_;
};

}  // namespace inputwire::cli
