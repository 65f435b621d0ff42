#include "transport/channel/bell.h"

#include <sys/socket.h>

#include <cstring>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

// About a millisecond of the fastest mouse.
constexpr std::size_t kMayHaveCrossed = 1 << 10;

constexpr std::size_t kMaxCopy = kMaxChime - sizeof(Position);
static_assert(kMaxCopy >= wire::kMaxPacketToClient);

}  // namespace

BellRope::BellRope(UniqueFd socket) : socket_(std::move(socket)) {
  shutdown(socket_.get(), SHUT_RD);
  // Bounds the copies that a stopped client keeps in the kernel, which doubles this.
  const int room = kMaxChime;
  setsockopt(socket_.get(), SOL_SOCKET, SO_SNDBUF, &room, sizeof room);
  chime_.reserve(kMaxChime);
  chime_.resize(sizeof(Position));
}

void BellRope::Note(Bytes packet) {
  if (chime_.size() + packet.size() > kMaxChime) KeepLast(0);
  chime_.insert(chime_.end(), packet.begin(), packet.end());
}

void BellRope::ShortenNextChime() { KeepLast(kMayHaveCrossed); }

void BellRope::Ring(Position end) {
  const Position start = end - (chime_.size() - sizeof start);
  std::memcpy(chime_.data(), &start, sizeof start);
  const auto ring = [&](std::size_t size) {
    return RetryOnInterrupt(
        [&] { return send(socket_.get(), chime_.data(), size, MSG_DONTWAIT | MSG_NOSIGNAL); });
  };
  // If it is full, the client has been rung enough. A lack of memory must cost only the copy.
  if (ring(chime_.size()) < 0 && (errno == ENOBUFS || errno == ENOMEM)) ring(sizeof start);
  KeepLast(0);
}

void BellRope::KeepLast(std::size_t bytes) {
  if (chime_.size() <= sizeof(Position) + bytes) return;
  chime_.erase(chime_.begin() + sizeof(Position),
               chime_.end() - static_cast<std::ptrdiff_t>(bytes));
}

Bell::Heard Bell::Listen(std::byte* room) {
  const ssize_t size = RetryOnInterrupt(
      [&] { return recv(socket_.get(), room, kMaxChime, MSG_DONTWAIT | MSG_TRUNC); });
  if (size < 0 && errno == EAGAIN) return {};
  if (size <= 0) return {Sound::kHangUp};
  Position start = 0;
  const auto length = static_cast<std::size_t>(size);
  if (length < sizeof start || length > kMaxChime) return {Sound::kChime};
  std::memcpy(&start, room, sizeof start);
  return {Sound::kChime, Take(start, {room + sizeof start, length - sizeof start})};
}

Bytes Bell::Take(Position start, Bytes bytes) {
  if (start > taken_ || taken_ - start >= bytes.size()) return {};
  const Bytes news = bytes.subspan(static_cast<std::size_t>(taken_ - start));
  taken_ += news.size();
  return news;
}

}  // namespace inputwire::internal
