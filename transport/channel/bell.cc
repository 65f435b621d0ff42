#include "transport/channel/bell.h"

#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "transport/os/os.h"

namespace inputwire::internal {

BellRope::BellRope(UniqueFd socket) : socket_(std::move(socket)) {
  shutdown(socket_.get(), SHUT_RD);
  // The kernel raises this to its least, which leaves a stopped client a few chimes.
  const int room = 1;
  setsockopt(socket_.get(), SOL_SOCKET, SO_SNDBUF, &room, sizeof room);
}

// If the bell is full, the client has been rung enough.
void BellRope::Ring() const {
  constexpr std::uint64_t kChime = 0;
  RetryOnInterrupt(
      [&] { return send(socket_.get(), &kChime, sizeof kChime, MSG_DONTWAIT | MSG_NOSIGNAL); });
}

bool Bell::Silence() const {
  // With no room given, each chime is dropped whole, and only its length is told.
  std::array<mmsghdr, 16> chimes{};
  const int count = RetryOnInterrupt([&] {
    return recvmmsg(socket_.get(), chimes.data(), chimes.size(), MSG_DONTWAIT | MSG_TRUNC, nullptr);
  });
  if (count < 0) return errno == EAGAIN;
  return std::none_of(chimes.begin(), chimes.begin() + count,
                      [](const mmsghdr& chime) { return chime.msg_len == 0; });
}

}  // namespace inputwire::internal
