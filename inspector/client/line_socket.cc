#include "inspector/client/line_socket.h"

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxLine = 64 << 20;

}  // namespace

absl::StatusOr<LineSocket> LineSocket::ConnectUnix(const std::string& name, Duration timeout) {
  const absl::StatusOr<sockaddr_un> address = RuntimeSocketAddress(name);
  if (!address.ok()) return address.status();
  absl::StatusOr<UniqueFd> fd =
      Dial(SOCK_STREAM, std::as_bytes(std::span(&*address, 1)), timeout,
           std::string("no host has debug access on at ") + address->sun_path);
  if (!fd.ok()) return fd.status();
  return LineSocket(std::move(*fd));
}

absl::StatusOr<LineSocket> LineSocket::ConnectLoopback(std::uint16_t port, Duration timeout) {
  const sockaddr_in address{.sin_family = AF_INET,
                            .sin_port = htons(port),
                            .sin_addr = {htonl(INADDR_LOOPBACK)},
                            .sin_zero = {}};
  absl::StatusOr<UniqueFd> fd = Dial(SOCK_STREAM, std::as_bytes(std::span(&address, 1)), timeout,
                                     "cannot reach a ViewServer on port " + std::to_string(port));
  if (!fd.ok()) return fd.status();
  return LineSocket(std::move(*fd));
}

void LineSocket::WriteLine(std::string_view line) const {
  const std::string text = std::string(line) + "\n";
  RetryOnInterrupt([&] { return send(fd(), text.data(), text.size(), MSG_NOSIGNAL); });
}

absl::StatusOr<std::string> LineSocket::ReadLine(Timestamp deadline) {
  std::size_t end = unread_.find('\n', taken_);
  while (end == std::string::npos) {
    unread_.erase(0, std::exchange(taken_, 0));
    if (unread_.size() > kMaxLine) return absl::DataLossError("the server's line is too long");
    pollfd input{fd(), POLLIN, 0};
    const int ready =
        RetryOnInterrupt([&] { return poll(&input, 1, ToPollTimeout(deadline - Now())); });
    if (ready <= 0) return absl::DeadlineExceededError("the server does not answer");
    std::array<char, 65536> chunk;
    const ssize_t size = RetryOnInterrupt([&] { return read(fd(), chunk.data(), chunk.size()); });
    if (size <= 0) return absl::UnavailableError("the server closed the connection");
    const std::size_t searched = unread_.size();
    unread_.append(chunk.data(), static_cast<std::size_t>(size));
    end = unread_.find('\n', searched);
  }
  std::string line = unread_.substr(taken_, end - taken_);
  taken_ = end + 1;
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

}  // namespace inputwire::internal
