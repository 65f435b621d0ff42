#include "inputwire/channel.h"

#include <fcntl.h>
#include <sys/socket.h>

#include <array>

#include "transport/channel/hello.h"
#include "transport/channel/ring_lane.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

using internal::Hello;
using internal::Side;
using internal::SystemError;

// Leaves a hello waiting in each end, with what that end needs for its lane.
absl::Status Greet(int host, int client, const ChannelOptions& options, Token token) {
  const Hello to_host{Side::kHost, options.lane, token, options.name};
  const Hello to_client{Side::kClient, options.lane, token, options.name};
  absl::Status status;
  if (options.lane == Lane::kRing) {
    const absl::StatusOr<internal::RingFiles> ring = internal::RingFiles::Create();
    if (!ring.ok()) return ring.status();
    status.Update(SendHello(client, to_host, ring->For(Side::kHost)));
    status.Update(SendHello(host, to_client, ring->For(Side::kClient)));
  } else {
    status.Update(SendHello(client, to_host));
    status.Update(SendHello(host, to_client));
  }
  internal::RefuseDescriptors(host);
  return status;
}

}  // namespace

InputChannel::InputChannel(UniqueFd fd, std::string name, Token token, Lane lane)
    : fd_(std::move(fd)), name_(std::move(name)), token_(token), lane_(lane) {}

absl::StatusOr<ChannelPair> InputChannel::OpenPair(const ChannelOptions& options) {
  if (options.lane > Lane::kRing) return absl::InvalidArgumentError("lane is unknown");
  const absl::StatusOr<Token> token = Token::Generate();
  if (!token.ok()) return token.status();
  std::array<int, 2> fds{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, fds.data()) < 0) {
    return SystemError("cannot open a channel");
  }
  ChannelPair pair{InputChannel(UniqueFd(fds[0]), options.name, *token, options.lane),
                   InputChannel(UniqueFd(fds[1]), options.name, *token, options.lane)};
  if (absl::Status status = Greet(fds[0], fds[1], options, *token); !status.ok()) return status;
  return pair;
}

absl::StatusOr<InputChannel> InputChannel::Adopt(UniqueFd fd) {
  int type = 0;
  socklen_t size = sizeof type;
  if (getsockopt(fd.get(), SOL_SOCKET, SO_TYPE, &type, &size) < 0 || type != SOCK_SEQPACKET) {
    return absl::InvalidArgumentError("the descriptor is not a channel's");
  }
  fcntl(fd.get(), F_SETFD, FD_CLOEXEC);
  fcntl(fd.get(), F_SETFL, O_NONBLOCK);
  const auto packet = internal::PeekPacket(fd.get(), internal::kMaxHello, internal::WithFds::kNo);
  if (!packet.ok()) return absl::FailedPreconditionError("the channel has no hello: is it in use?");
  absl::StatusOr<Hello> hello = internal::ParseHello(packet->bytes);
  if (!hello.ok()) return hello.status();
  return InputChannel(std::move(fd), std::move(hello->name), hello->token, hello->lane);
}

absl::StatusOr<InputChannel> InputChannel::Duplicate() const {
  UniqueFd copy(fcntl(fd(), F_DUPFD_CLOEXEC, 0));
  if (!copy) return SystemError("cannot duplicate the channel");
  return InputChannel(std::move(copy), name_, token_, lane_);
}

absl::Status InputChannel::SendOver(int unix_socket) const {
  const std::byte carrier{0};
  return internal::SendPacket(unix_socket, {&carrier, 1}, std::array{fd()});
}

absl::StatusOr<InputChannel> InputChannel::ReceiveFrom(int unix_socket) {
  auto packet = internal::PeekPacket(unix_socket, 1, internal::WithFds::kYes);
  if (!packet.ok()) return packet.status();
  if (packet->bytes.empty()) return absl::UnavailableError("the peer closed, and sent no channel");
  internal::SkipPacket(unix_socket, 1);
  if (packet->fds.size() != 1) return absl::InvalidArgumentError("the peer sent no channel");
  return Adopt(std::move(packet->fds[0]));
}

}  // namespace inputwire
