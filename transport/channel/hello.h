#pragma once

// Sending and reading the two messages that always travel alone on the socket.

#include <span>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "transport/os/os.h"
#include "transport/wire/message.h"

namespace inputwire::internal {

inline constexpr std::size_t kMaxHello = 1024;

INPUTWIRE_API absl::Status SendHello(int socket, const Hello& hello, std::span<const int> fds = {});

// Best effort: the peer may be gone already.
INPUTWIRE_API void SendGoodbye(int socket, std::string_view reason);

// The hello that `packet` holds. A goodbye in its place becomes a refusal with its reason.
INPUTWIRE_API absl::StatusOr<Hello> ParseHello(std::span<const std::byte> packet);

}  // namespace inputwire::internal
