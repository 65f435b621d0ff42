#include "transport/os/os.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/timerfd.h>

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <system_error>

namespace inputwire::internal {
namespace {

static_assert(sizeof(off_t) == 8, "build with _FILE_OFFSET_BITS=64");

constexpr std::size_t kMaxFds = 4;

// A socket's owner may have asked for more with each packet: credentials, a security label, a
// pidfd.
constexpr std::size_t kRoomForExtras = 4096;
constexpr int kScmPidfd = 4;  // Which older headers lack.

struct alignas(cmsghdr) Control {
  char bytes[CMSG_SPACE(kMaxFds * sizeof(int)) + kRoomForExtras] = {};
};

std::vector<UniqueFd> TakeFds(msghdr& header) {
  std::vector<UniqueFd> fds;
  for (cmsghdr* part = CMSG_FIRSTHDR(&header); part != nullptr; part = CMSG_NXTHDR(&header, part)) {
    const bool wanted = part->cmsg_type == SCM_RIGHTS;
    if (part->cmsg_level != SOL_SOCKET || (!wanted && part->cmsg_type != kScmPidfd)) continue;
    for (std::size_t at = 0; CMSG_LEN(at) < part->cmsg_len; at += sizeof(int)) {
      int fd = -1;
      std::memcpy(&fd, CMSG_DATA(part) + at, sizeof fd);
      UniqueFd owned(fd);
      if (wanted) fds.push_back(std::move(owned));
    }
  }
  return fds;
}

}  // namespace

absl::Status SystemError(std::string_view what) {
  // Not absl::ErrnoToStatus: TSan cannot see how its table of messages is shared between threads.
  const int error = errno;
  return {absl::ErrnoToStatusCode(error),
          std::string(what) + ": " + std::generic_category().message(error)};
}

absl::StatusOr<UniqueFd> Dial(int type, std::span<const std::byte> address, Duration timeout,
                              std::string_view failure) {
  const auto* name = reinterpret_cast<const sockaddr*>(address.data());
  UniqueFd fd(socket(name->sa_family, type | SOCK_CLOEXEC, 0));
  if (!fd) return SystemError("cannot open a socket");
  // A server whose backlog is full would otherwise hold connect() for ever, and so would zero.
  const timespec time = ToTimespec(std::max<Duration>(timeout, std::chrono::microseconds(1)));
  const timeval limit{time.tv_sec, time.tv_nsec / 1000};
  setsockopt(fd.get(), SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
  const auto size = static_cast<socklen_t>(address.size());
  if (RetryOnInterrupt([&] { return connect(fd.get(), name, size); }) < 0) {
    return SystemError(failure);
  }
  return fd;
}

absl::Status SendPacket(int socket, std::span<const std::byte> bytes, std::span<const int> fds) {
  iovec data{const_cast<std::byte*>(bytes.data()), bytes.size()};
  Control control;
  msghdr header{};
  header.msg_iov = &data;
  header.msg_iovlen = 1;
  if (fds.size() > kMaxFds) return absl::InvalidArgumentError("too many descriptors to send");
  if (!fds.empty()) {
    header.msg_control = control.bytes;
    header.msg_controllen = CMSG_SPACE(fds.size_bytes());
    auto* part = reinterpret_cast<cmsghdr*>(control.bytes);
    part->cmsg_level = SOL_SOCKET;
    part->cmsg_type = SCM_RIGHTS;
    part->cmsg_len = CMSG_LEN(fds.size_bytes());
    std::memcpy(CMSG_DATA(part), fds.data(), fds.size_bytes());
  }
  if (RetryOnInterrupt([&] { return sendmsg(socket, &header, MSG_DONTWAIT | MSG_NOSIGNAL); }) < 0) {
    return SystemError("cannot send on the socket");
  }
  return absl::OkStatus();
}

absl::StatusOr<Packet> PeekPacket(int socket, std::size_t max_size, WithFds with_fds, int flags) {
  Packet packet;
  packet.bytes.resize(max_size);
  iovec data{packet.bytes.data(), max_size};
  Control control;
  msghdr header{};
  header.msg_iov = &data;
  header.msg_iovlen = 1;
  if (with_fds == WithFds::kYes) {
    header.msg_control = control.bytes;
    header.msg_controllen = sizeof control.bytes;
  }
  const auto peek = [&] { return recvmsg(socket, &header, flags | MSG_PEEK | MSG_CMSG_CLOEXEC); };
  ssize_t size = RetryOnInterrupt(peek);
  // A peer that closed with packets unread is reported once, ahead of the packets that it sent.
  if (size < 0 && errno == ECONNRESET) size = RetryOnInterrupt(peek);
  if (size < 0) return SystemError("cannot read from the socket");
  packet.bytes.resize(static_cast<std::size_t>(size));
  packet.fds = TakeFds(header);
  if (packet.fds.size() > kMaxFds) return absl::InvalidArgumentError("too many descriptors sent");
  if (with_fds == WithFds::kYes && (header.msg_flags & MSG_CTRUNC) != 0) {
    return absl::ResourceExhaustedError("cannot receive a descriptor: too many open files");
  }
  return packet;
}

void SkipPacket(int socket, std::size_t size) {
  std::vector<std::byte> bytes(size);
  const auto skip = [&] { return recv(socket, bytes.data(), size, MSG_DONTWAIT); };
  if (RetryOnInterrupt(skip) < 0 && errno == ECONNRESET) RetryOnInterrupt(skip);
}

bool HasHungUp(int socket) {
  pollfd state{socket, POLLRDHUP, 0};
  return RetryOnInterrupt([&] { return poll(&state, 1, 0); }) > 0;
}

bool IsReadable(int fd) {
  pollfd state{fd, POLLIN, 0};
  return RetryOnInterrupt([&] { return poll(&state, 1, 0); }) > 0;
}

void RefuseDescriptors(int socket) {
  constexpr int kPassRights = 83;  // SO_PASSRIGHTS, which older headers lack.
  const int off = 0;
  setsockopt(socket, SOL_SOCKET, kPassRights, &off, sizeof off);
}

std::string SocketNameOrDefault(const std::string& name) {
  if (!name.empty()) return name;
  const char* chosen = std::getenv("INPUTWIRE_SOCKET");
  return chosen != nullptr && *chosen != '\0' ? chosen : "inputwire-0";
}

absl::StatusOr<sockaddr_un> RuntimeSocketAddress(const std::string& name) {
  std::string path = name;
  if (name.find('/') == std::string::npos) {
    const char* folder = std::getenv("XDG_RUNTIME_DIR");
    if (folder == nullptr || *folder == '\0') {
      return absl::FailedPreconditionError(
          "XDG_RUNTIME_DIR is not set: set it, or give the socket as a path");
    }
    path = std::string(folder) + "/" + name;
  }
  sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
  if (path.size() >= sizeof address.sun_path) {
    return absl::InvalidArgumentError("the socket's path is longer than 107 bytes: " + path);
  }
  path.copy(address.sun_path, path.size());
  return address;
}

timespec ToTimespec(Duration time) {
  constexpr std::int64_t kLongest = std::numeric_limits<std::time_t>::max();
  timespec parts{};
  parts.tv_sec = static_cast<std::time_t>(std::min(time / std::chrono::seconds(1), kLongest));
  parts.tv_nsec = static_cast<long>((time % std::chrono::seconds(1)).count());
  return parts;
}

void SetTimerFd(int fd, Timestamp deadline) {
  itimerspec setting{};
  if (deadline != kNever) {
    // Zero would disarm it.
    setting.it_value = ToTimespec(std::max(deadline.time_since_epoch(), Duration(1)));
  }
  timerfd_settime(fd, TFD_TIMER_ABSTIME, &setting, nullptr);
}

int ToPollTimeout(Duration timeout) {
  if (timeout >= std::chrono::milliseconds(INT_MAX)) return -1;
  if (timeout <= Duration::zero()) return 0;
  return static_cast<int>(std::chrono::ceil<std::chrono::milliseconds>(timeout).count());
}

}  // namespace inputwire::internal
