#pragma once

// The system calls that several parts share.

#include <sys/socket.h>
#include <sys/un.h>

#include <cerrno>
#include <cstddef>
#include <ctime>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "inputwire/clock.h"
#include "inputwire/export.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

template <typename Call>
auto RetryOnInterrupt(Call call) {
  auto result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

// `what`, followed by the meaning of errno.
INPUTWIRE_API absl::Status SystemError(std::string_view what);

// A blocking socket of `type`, connected to `address`, which is a whole sockaddr of any family.
INPUTWIRE_API absl::StatusOr<UniqueFd> Dial(int type, std::span<const std::byte> address,
                                            Duration timeout, std::string_view failure);

// Sends one packet without blocking.
INPUTWIRE_API absl::Status SendPacket(int socket, std::span<const std::byte> bytes,
                                      std::span<const int> fds = {});

struct Packet {
  std::vector<std::byte> bytes;  // Empty once the peer has closed.
  std::vector<UniqueFd> fds;
};

enum class WithFds : bool { kNo, kYes };

// Copies the next packet and leaves it queued, so that running out of descriptors loses nothing.
INPUTWIRE_API absl::StatusOr<Packet> PeekPacket(int socket, std::size_t max_size, WithFds with_fds,
                                                int flags = 0);

// Discards what PeekPacket saw.
INPUTWIRE_API void SkipPacket(int socket, std::size_t size);

INPUTWIRE_API bool HasHungUp(int socket);
INPUTWIRE_API bool IsReadable(int fd);

// Discarding a descriptor that a peer sent can block: a lingering socket does. Since Linux 6.16 a
// socket can refuse them, and before that this does nothing.
INPUTWIRE_API void RefuseDescriptors(int socket);

// The address of `name` under XDG_RUNTIME_DIR, or of `name` itself if it holds a slash.
INPUTWIRE_API absl::StatusOr<sockaddr_un> RuntimeSocketAddress(const std::string& name);

// The socket's name that ConnectOptions and ChannelServerOptions describe.
INPUTWIRE_API std::string SocketNameOrDefault(const std::string& name);

// `time` is not negative. Where time_t has 32 bits, one too long for it is shortened.
INPUTWIRE_API timespec ToTimespec(Duration time);

// Makes a timerfd readable at `deadline`, and not before.
INPUTWIRE_API void SetTimerFd(int fd, Timestamp deadline);

// `timeout` for epoll_wait or poll, rounded up.
INPUTWIRE_API int ToPollTimeout(Duration timeout);

// `time + delay`, or kNever if that is out of range.
constexpr Timestamp After(Timestamp time, Duration delay) {
  return delay >= kNever - time ? kNever : time + delay;
}

}  // namespace inputwire::internal
