#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "inputwire/clock.h"
#include "inputwire/unique_fd.h"

namespace inputwire::cli {

// How long a server has to answer what it need not ask anyone.
inline constexpr Duration kAnswerTimeout = std::chrono::seconds(15);

// The client's end of a stream of lines. Its calls block.
class LineSocket {
 public:
  static absl::StatusOr<LineSocket> ConnectUnix(const std::string& name);
  static absl::StatusOr<LineSocket> ConnectLoopback(std::uint16_t port);

  int fd() const { return socket_.get(); }

  // A failure shows in the next read, after whatever the server said before it left.
  void WriteLine(std::string_view line) const;

  // Without its line end. kUnavailable at the end of the stream, kDeadlineExceeded after `timeout`,
  // and kCancelled once `interrupt` is readable.
  absl::StatusOr<std::string> ReadLine(Duration timeout, int interrupt = -1);

 private:
  explicit LineSocket(UniqueFd socket) : socket_(std::move(socket)) {}

  UniqueFd socket_;
  std::string unread_;
  std::size_t taken_ = 0;
};

}  // namespace inputwire::cli
