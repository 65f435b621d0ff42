#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "inputwire/clock.h"
#include "inputwire/export.h"
#include "inputwire/view_server.h"

namespace inputwire {

/// \since 0.2
struct ListedWindow {
  /// A server below protocol 3 does not say which window has the focus. Its list ends with an entry
  /// that stands for that window, and has no id.
  std::optional<std::uint32_t> id{};
  std::string title{};  ///< As the server sent it: any bytes.
  bool focused = false;
};

/// A client of any ViewServer on 127.0.0.1, ours or Android's. Its calls block, for up to 15 s for
/// each answer. Use it from one thread at a time, and not from the thread of the host that runs the
/// server. \since 0.2
class INPUTWIRE_API ViewClient {
 public:
  /// Asks the server for its versions.
  static absl::StatusOr<ViewClient> Connect(std::uint16_t port = kDefaultViewServerPort);

  ViewClient(ViewClient&&) noexcept;
  ViewClient& operator=(ViewClient&&) noexcept;
  ~ViewClient();

  int server_version() const;
  int protocol_version() const;

  /// Front to back.
  absl::StatusOr<std::vector<ListedWindow>> Windows() const;

  /// Asks to be told of changes, which the server does not confirm. `kUnimplemented` below
  /// protocol 3.
  absl::Status Follow();

  /// After `Follow`: whether the server told of a change to the list or the focus within `timeout`.
  absl::StatusOr<bool> AwaitChange(Duration timeout = Duration::max());

 private:
  struct Impl;
  explicit ViewClient(std::unique_ptr<Impl> impl);
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
