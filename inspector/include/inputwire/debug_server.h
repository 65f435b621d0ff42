#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "inputwire/channel_server.h"
#include "inputwire/debug_keys.h"
#include "inputwire/diagnostic.h"
#include "inputwire/dispatcher.h"
#include "inputwire/export.h"
#include "inputwire/view_server.h"

namespace inputwire {

/// Identifies one `AccessRequest`. A server never uses an id twice.
enum class AccessRequestId : std::uint64_t {};

/// A client has proved that it holds `key`, which is not approved for all the rights that it asks
/// for.
struct AccessRequest {
  AccessRequestId id{};
  DebugKey key{};
  std::string fingerprint{};
  std::string label{};  ///< One line that is safe to print. The client chose it, so it may lie.
  PeerCredentials peer{};
  DebugRights rights{};
};

enum class AccessAnswer : std::uint8_t {
  kDeny,
  kAllowOnce,    ///< For this connection.
  kAllowAlways,  ///< Also adds the key to the file, with these rights.
  kCannotAsk,    ///< Denies, and tells the client that no one could be asked. \since 0.2
};

struct DebugServerOptions {
  /// The host's socket, as `ChannelServerOptions::socket`. The debug socket has the same name with
  /// "-debug" added.
  std::string socket{};
  std::string key_file{};  ///< As for `ListKeys`.
  /// Ask the user, without blocking, and later call `DebugServer::Answer`. Without this callback,
  /// every request is denied.
  std::function<void(const AccessRequest&)> confirm{};
  /// A request needs no answer any more: it timed out, its client left, or the server stopped.
  std::function<void(AccessRequestId)> on_withdrawn{};
  /// For development: any process of the host's own user gets every right without a question.
  bool admit_own_user = false;
  /// Confines all injection to this owner's windows.
  std::optional<OwnerId> inject_owner{};
  ViewTreeCallback view_tree{};
  DiagnosticCallback on_diagnostic{};
  /// How long a client may take to prove that it holds its key, or to send the rest of a request.
  Duration request_timeout = std::chrono::seconds(5);
  /// A request that is not answered within this time is denied.
  Duration confirm_timeout = std::chrono::seconds(60);
};

/// Lets approved keys inspect, monitor and inject, through a Unix socket. See docs/debug-access.md
/// and docs/threat-model.md.
///
/// The server belongs to the dispatcher's thread, where its callbacks come too. The callbacks may
/// call the server, but not destroy it. While it runs, the server has a thread of its own, for
/// everything that is slow.
class INPUTWIRE_API DebugServer {
 public:
  /// Opens nothing yet. `dispatcher` must outlive it.
  explicit DebugServer(Dispatcher& dispatcher, DebugServerOptions options = {});
  DebugServer(const DebugServer&) = delete;
  DebugServer& operator=(const DebugServer&) = delete;

  /// Stops, with no callbacks.
  ~DebugServer();

  /// Switches debug access on. `kFailedPrecondition` if it is on already.
  absl::Status Start();

  /// Switches it off: removes the socket, ends every connection and cancels whatever those clients
  /// had left pressed. If the key file is being written, it waits for that.
  void Stop();

  bool running() const;

  /// The socket; empty unless it is running.
  std::string path() const;

  /// Does nothing if the request was answered or withdrawn already.
  void Answer(AccessRequestId id, AccessAnswer answer);

  /// Ends the connections of one key, or of all, however they were admitted. Use it along with
  /// `RevokeKey`, which misses connections that were admitted by `AccessAnswer::kAllowOnce`, since
  /// their keys are not in the file.
  void Disconnect(const std::optional<DebugKey>& key = std::nullopt);

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
