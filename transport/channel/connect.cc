// The client's half of ChannelServer's handshake: a hello goes out, and back comes a channel or a
// goodbye.

#include <poll.h>
#include <sys/socket.h>

#include "inputwire/channel.h"
#include "transport/channel/hello.h"
#include "transport/os/os.h"

namespace inputwire {

absl::StatusOr<InputChannel> InputChannel::Connect(const ConnectOptions& options) {
  const Timestamp deadline = internal::After(Now(), options.timeout);
  const auto address =
      internal::RuntimeSocketAddress(internal::SocketNameOrDefault(options.socket));
  if (!address.ok()) return address.status();
  const absl::StatusOr<UniqueFd> server =
      internal::Dial(SOCK_SEQPACKET, std::as_bytes(std::span(&*address, 1)), options.timeout,
                     std::string("cannot reach a host at ") + address->sun_path);
  if (!server.ok()) return server.status();

  const internal::Hello request{
      internal::Side::kClient, options.channel.lane, {}, options.channel.name};
  // If the server has hung up already, its reason is still there to read.
  if (absl::Status sent = SendHello(server->get(), request); absl::IsInvalidArgument(sent)) {
    return sent;
  }
  pollfd answer{server->get(), POLLIN, 0};
  if (internal::RetryOnInterrupt(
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
