#include "cli/line_socket.h"

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>

#include "transport/os/os.h"

namespace inputwire::cli {
namespace {

using internal::RetryOnInterrupt;
using internal::SystemError;

constexpr std::size_t kMaxLine = 64 << 20;

template <typename Address>
absl::StatusOr<UniqueFd> Dial(int family, const Address& address, const std::string& failure) {
  UniqueFd fd(socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (!fd) return SystemError("cannot open a socket");
  // A server whose backlog is full would otherwise hold connect() for ever.
  const timeval limit{kAnswerTimeout / std::chrono::seconds(1), 0};
  setsockopt(fd.get(), SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
  if (connect(fd.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) < 0) {
    return SystemError(failure);
  }
  return fd;
}

}  // namespace

absl::StatusOr<LineSocket> LineSocket::ConnectUnix(const std::string& name) {
  const absl::StatusOr<sockaddr_un> address = internal::RuntimeSocketAddress(name);
  if (!address.ok()) return address.status();
  absl::StatusOr<UniqueFd> fd =
      Dial(AF_UNIX, *address, std::string("no host has debug access on at ") + address->sun_path);
  if (!fd.ok()) return fd.status();
  return LineSocket(std::move(*fd));
}

absl::StatusOr<LineSocket> LineSocket::ConnectLoopback(std::uint16_t port) {
  const sockaddr_in address{.sin_family = AF_INET,
                            .sin_port = htons(port),
                            .sin_addr = {htonl(INADDR_LOOPBACK)},
                            .sin_zero = {}};
  absl::StatusOr<UniqueFd> fd =
      Dial(AF_INET, address, "cannot reach a ViewServer on port " + std::to_string(port));
  if (!fd.ok()) return fd.status();
  return LineSocket(std::move(*fd));
}

void LineSocket::WriteLine(std::string_view line) const {
  const std::string text = std::string(line) + "\n";
  RetryOnInterrupt([&] { return send(fd(), text.data(), text.size(), MSG_NOSIGNAL); });
}

absl::StatusOr<std::string> LineSocket::ReadLine(Duration timeout, int interrupt) {
  const Timestamp deadline = internal::After(Now(), timeout);
  std::size_t end = unread_.find('\n', taken_);
  while (end == std::string::npos) {
    unread_.erase(0, std::exchange(taken_, 0));
    if (unread_.size() > kMaxLine) return absl::DataLossError("the server's line is too long");
    std::array<pollfd, 2> fds = {{{fd(), POLLIN, 0}, {interrupt, POLLIN, 0}}};
    const int ready = RetryOnInterrupt(
        [&] { return poll(fds.data(), fds.size(), internal::ToPollTimeout(deadline - Now())); });
    if (ready <= 0) return absl::DeadlineExceededError("the server does not answer");
    if (fds[1].revents != 0) return absl::CancelledError("interrupted");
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

}  // namespace inputwire::cli
