#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "inputwire/diagnostic.h"
#include "inputwire/dispatcher.h"
#include "inputwire/export.h"

namespace inputwire {

/// Who is at the other end of a Unix socket, as the kernel tells it.
struct PeerCredentials {
  pid_t pid = 0;
  uid_t uid = 0;
  gid_t gid = 0;
};

struct ChannelRequest {
  PeerCredentials peer{};
  ChannelOptions channel{};  ///< The peer's own choice: its name may be any bytes.
};

struct ChannelServerOptions {
  std::string socket{};  ///< As `ConnectOptions::socket`.
  /// Whether to give this peer a channel. By default, only the host's own user gets one. Give
  /// another user's process the ring lane only if you trust it: see docs/safety.md.
  std::function<bool(const ChannelRequest&)> admit{};
  /// The peer has its channel: give it a window. `DispatcherPolicy::OnDisconnected` tells its end.
  std::function<void(Token, const ChannelRequest&)> on_connected{};
  DiagnosticCallback on_diagnostic{};
  /// Each takes the host one descriptor, two if it draws, or three on the ring lane, and up to two
  /// more until its client has put it to use. One that has ended counts for as long as it is kept
  /// unused.
  std::size_t max_channels = 256;
  std::size_t max_channels_per_process = 64;
  Duration handshake_timeout = std::chrono::seconds(2);
};

/// Hands out a dispatcher's channels to processes that call `InputChannel::Connect`. It belongs to
/// the dispatcher's thread. Its callbacks must not destroy it; channels outlive it.
class INPUTWIRE_API ChannelServer {
 public:
  /// `dispatcher` must outlive it. A socket file left by a dead host is replaced; a live host's
  /// gives `kAlreadyExists`.
  static absl::StatusOr<ChannelServer> Listen(Dispatcher& dispatcher,
                                              ChannelServerOptions options = {});

  ChannelServer(ChannelServer&&) noexcept;
  ChannelServer& operator=(ChannelServer&&) noexcept;
  ~ChannelServer();

  const std::string& path() const;

 private:
  class Impl;
  explicit ChannelServer(std::unique_ptr<Impl> impl);
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
