#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "inputwire/clock.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// The client's end of a stream of lines. Its calls block.
class LineSocket {
 public:
  static absl::StatusOr<LineSocket> ConnectUnix(const std::string& name, Duration timeout);
  static absl::StatusOr<LineSocket> ConnectLoopback(std::uint16_t port, Duration timeout);

  int fd() const { return socket_.get(); }

  // A failure shows in the next read, after whatever the server said before it left.
  void WriteLine(std::string_view line) const;

  // Without its line end. kUnavailable at the end of the stream, and kDeadlineExceeded at
  // `deadline`.
  absl::StatusOr<std::string> ReadLine(Timestamp deadline);

 private:
  explicit LineSocket(UniqueFd socket) : socket_(std::move(socket)) {}

  UniqueFd socket_;
  std::string unread_;
  std::size_t taken_ = 0;
};

}  // namespace inputwire::internal
