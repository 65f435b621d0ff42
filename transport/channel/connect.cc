// The client's half of ChannelServer's handshake: a hello goes out, and back comes a channel or a
// goodbye.

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>

#include "inputwire/channel.h"
#include "transport/channel/hello.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

using internal::RetryOnInterrupt;

absl::StatusOr<UniqueFd> Dial(const sockaddr_un& address, Duration timeout) {
  UniqueFd fd(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0));
  if (!fd) return internal::SystemError("cannot open a socket");
  // A server whose backlog is full would otherwise hold connect() for ever.
  const auto micros = std::max<std::int64_t>(timeout / std::chrono::microseconds(1), 1);
  const timeval limit{micros / 1'000'000, micros % 1'000'000};
  setsockopt(fd.get(), SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
  const auto* name = reinterpret_cast<const sockaddr*>(&address);
  if (RetryOnInterrupt([&] { return connect(fd.get(), name, sizeof address); }) < 0) {
    return internal::SystemError(std::string("cannot reach a host at ") + address.sun_path);
  }
  return fd;
}

}  // namespace

absl::StatusOr<InputChannel> InputChannel::Connect(const ConnectOptions& options) {
  const Timestamp deadline = internal::After(Now(), options.timeout);
  const auto address =
      internal::RuntimeSocketAddress(internal::SocketNameOrDefault(options.socket));
  if (!address.ok()) return address.status();
  const absl::StatusOr<UniqueFd> server = Dial(*address, options.timeout);
  if (!server.ok()) return server.status();

  const internal::Hello request{
      internal::Side::kClient, options.channel.lane, {}, options.channel.name};
  // If the server has hung up already, its reason is still there to read.
  if (absl::Status sent = SendHello(server->get(), request); absl::IsInvalidArgument(sent)) {
    return sent;
  }
  pollfd answer{server->get(), POLLIN, 0};
  if (RetryOnInterrupt(
          [&] { return poll(&answer, 1, internal::ToPollTimeout(deadline - Now())); }) <= 0) {
    return absl::DeadlineExceededError(std::string("no answer from the host at ") +
                                       address->sun_path);
  }
  auto packet = internal::PeekPacket(server->get(), internal::kMaxHello, internal::WithFds::kYes);
  if (!packet.ok()) return packet.status();
  if (packet->fds.size() == 1) return Adopt(std::move(packet->fds[0]));
  const absl::Status refusal = internal::ParseHello(packet->bytes).status();
  return refusal.ok() ? absl::InvalidArgumentError("the host sent no channel") : refusal;
}

}  // namespace inputwire
