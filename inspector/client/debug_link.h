#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "inputwire/debug_client.h"
#include "inspector/client/line_socket.h"

namespace inputwire::internal {

// The client's end of the debug protocol: it proves the key, and tells replies from news. The
// first failure is final, since a late reply would pass for the next request's.
class DebugLink {
 public:
  static absl::StatusOr<std::unique_ptr<DebugLink>> Connect(const DebugClientOptions& options);

  DebugLink(LineSocket socket, Duration timeout) : socket_(std::move(socket)), timeout_(timeout) {}

  int fd() const { return socket_.fd(); }

  // What follows "ok" in the reply.
  absl::StatusOr<std::string> Call(std::string_view request);

  absl::StatusOr<DebugChanges> NextChanges(Duration timeout);
  absl::StatusOr<std::optional<DebugRecord>> NextRecord(Duration timeout);

 private:
  absl::Status Authenticate(const DebugClientOptions& options);

  // None if it is not there by `deadline`.
  absl::StatusOr<std::optional<std::string>> TryRead(Timestamp deadline);
  absl::StatusOr<std::string> Read(Timestamp deadline);

  // Whether a line came by `deadline`.
  bool ReadNews(Timestamp deadline);
  void Keep(std::string_view news);
  void Keep(DebugRecord record);

  LineSocket socket_;
  Duration timeout_;
  Extras extras_;
  absl::Status failure_;
  DebugChanges changes_;
  std::deque<DebugRecord> records_;
};

}  // namespace inputwire::internal
