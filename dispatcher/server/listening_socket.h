#pragma once

#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "inputwire/channel_server.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// A non-blocking Unix socket that listens at a path, and removes it when done. A lock file beside
// it tells a live owner from a dead one's leavings.
class INPUTWIRE_API ListeningSocket {
 public:
  // `name` is as for RuntimeSocketAddress, and `type` is SOCK_SEQPACKET or SOCK_STREAM.
  static absl::StatusOr<std::unique_ptr<ListeningSocket>> Open(const std::string& name, int type);

  ListeningSocket(std::string path, UniqueFd lock, UniqueFd socket);
  ~ListeningSocket();

  int fd() const { return socket_.get(); }
  const std::string& path() const { return path_; }

 private:
  std::string path_;
  UniqueFd lock_;
  UniqueFd socket_;
};

INPUTWIRE_API std::optional<PeerCredentials> CredentialsOf(int socket);

}  // namespace inputwire::internal
