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
  ChannelOptions channel{};  ///< Chosen by the peer, so the name may hold any bytes.
};

struct ChannelServerOptions {
  std::string socket{};  ///< As `ConnectOptions::socket`.
  /// Whether to give this peer a channel. By default, only the host's own user gets one. Give
  /// another user's process the ring lane only if you trust it: see docs/safety.md.
  std::function<bool(const ChannelRequest&)> admit{};
  /// Called once the peer has its channel: now give it a window. The host hears of the channel's
  /// end through `DispatcherPolicy::OnDisconnected`.
  std::function<void(Token, const ChannelRequest&)> on_connected{};
  DiagnosticCallback on_diagnostic{};
  /// A channel costs the host one descriptor on the socket lane, or two if its client draws frames,
  /// and three on the ring lane. It costs up to two more until the client has put the channel to
  /// use. A closed channel still counts against both limits until its client has received the
  /// descriptors that were sent to it, or has gone.
  std::size_t max_channels = 256;
  std::size_t max_channels_per_process = 64;
  Duration handshake_timeout = std::chrono::seconds(2);
};

/// Hands out a dispatcher's channels to processes that call `InputChannel::Connect`. It belongs to
/// the dispatcher's thread. Its callbacks must not destroy it. The channels stay open when the
/// server is destroyed.
class INPUTWIRE_API ChannelServer {
 public:
  /// `dispatcher` must outlive the server. A socket file left by a dead host is replaced. If a live
  /// host has the socket, the result is `kAlreadyExists`.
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
