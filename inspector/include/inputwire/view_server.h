#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "inputwire/dispatcher.h"
#include "inputwire/export.h"

namespace inputwire {

/// One element of a window's contents, as a hierarchy tool shows it. Its strings may hold any
/// bytes.
struct ViewNode {
  std::string type = "View";  ///< Its class.
  std::string id{};           ///< A name that scripts can find it by, if it has one.
  Rect bounds{};              ///< In its parent's pixels.
  std::string text{};
  bool visible = true;
  bool focused = false;
  /// Further names, which may start with a "category:", and their values.
  std::vector<std::pair<std::string, std::string>> properties{};
  std::vector<ViewNode> children{};
};

/// Supplies a window's tree, on the dispatcher's thread. If there is no callback, or it returns
/// nothing, the tree shows just the window and its touchable region. The argument is a copy from a
/// moment ago, and the window may have been removed since.
using ViewTreeCallback = std::function<std::optional<ViewNode>(const Window&)>;

inline constexpr std::uint16_t kDefaultViewServerPort = 4939;

struct ViewServerOptions {
  /// On 127.0.0.1, and at least 1024. Without one, the system picks a free port.
  std::optional<std::uint16_t> port = kDefaultViewServerPort;
  ViewTreeCallback view_tree{};
  /// How long a client may take to send its request, or to read a reply.
  Duration request_timeout = std::chrono::seconds(5);
};

/// Serves Android's ViewServer protocol, version 4, to hierarchy tools. That protocol has no
/// authentication: while this runs, **every local user can read every window's title**.
///
/// The server belongs to the dispatcher's thread, and has a thread of its own while it runs.
/// `view_tree` may stop the server, but not destroy it.
class INPUTWIRE_API ViewServer {
 public:
  /// Opens nothing yet. `dispatcher` must outlive it.
  explicit ViewServer(Dispatcher& dispatcher, ViewServerOptions options = {});
  ViewServer(const ViewServer&) = delete;
  ViewServer& operator=(const ViewServer&) = delete;
  ~ViewServer();

  /// Opens the port. `kFailedPrecondition` if it is running already.
  absl::Status Start();

  /// Closes the port and every connection.
  void Stop();

  bool running() const;

  /// 0 unless it is running.
  std::uint16_t port() const;

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
