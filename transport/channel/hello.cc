#include "transport/channel/hello.h"
#include "transport/os/safe_text.h"

#include <sys/socket.h>

#include <climits>
#include <cstdlib>

namespace inputwire::internal {

absl::Status SendHello(int socket, const Hello& hello, std::span<const int> fds) {
  if (hello.name.size() > kMaxChannelName) {
    return absl::InvalidArgumentError("the channel's name is longer than 255 bytes");
  }
  MessageBuffer buffer;
  return SendPacket(socket, {buffer.data(), Encode(hello, {}, buffer.data())}, fds);
}

void SendGoodbye(int socket, std::string_view reason) {
  // The socket may be full. The kernel's cap on this setting is twice the usual size.
  const int largest = INT_MAX / 2;
  setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &largest, sizeof largest);
  MessageBuffer buffer;
  const std::size_t size = Encode(Goodbye{std::string(reason)}, {}, buffer.data());
  SendPacket(socket, {buffer.data(), size}).IgnoreError();
}

absl::StatusOr<Hello> ParseHello(std::span<const std::byte> packet) {
  if (packet.empty()) return absl::UnavailableError("the peer closed before its hello");
  wire::Header header{};
  InputMessage message;
  if (const Problem problem = Decode(packet, Side::kClient, header, message)) {
    return absl::InvalidArgumentError(std::string("bad hello: ") + problem);
  }
  if (const auto* goodbye = std::get_if<Goodbye>(&message)) {
    return absl::PermissionDeniedError("the peer refused: " + SafeText(goodbye->reason));
  }
  auto* hello = std::get_if<Hello>(&message);
  if (hello == nullptr || header.length != packet.size()) {
    return absl::InvalidArgumentError("bad hello: the first packet is not one hello");
  }
  return std::move(*hello);
}

}  // namespace inputwire::internal
