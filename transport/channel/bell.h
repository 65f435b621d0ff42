#pragma once

// The socket lane's bell.
//
// A socket wakes its reader for every packet or for none. So a client that draws asks for a second
// one, on which the host sends a chime after each packet that cannot wait for a frame. It is a
// socket and not an eventfd, since whoever holds an eventfd can make writes to it block.
//
// That packet lies behind a frame's worth of moves, and the kernel takes longer to hand those over
// one by one than to wake the client. So a chime is a copy of the channel's latest bytes, with
// their position. The client takes each byte from whichever brings it first. The channel always has
// them all, so a chime that is lost, or starts too late, costs only time.

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "inputwire/unique_fd.h"
#include "transport/channel/lane.h"

namespace inputwire::internal {

// How many bytes a channel has carried to the client since its hello.
using Position = std::uint64_t;

inline constexpr std::size_t kMaxChime = 32 << 10;

// The host's end.
class BellRope {
 public:
  // Takes one end of a SOCK_SEQPACKET pair.
  explicit BellRope(UniqueFd socket);

  // `packet` has entered the channel.
  void Note(Bytes packet);

  // For an acknowledgement, by which the client has read all but what crossed with it.
  void ShortenNextChime();

  // `end` is the position after the last packet.
  void Ring(Position end);

 private:
  void KeepLast(std::size_t bytes);

  UniqueFd socket_;
  std::vector<std::byte> chime_;  // Room for its position, and the copy.
};

// The client's end.
class Bell {
 public:
  enum class Sound : std::uint8_t { kNone, kChime, kHangUp };

  struct Heard {
    Sound sound = Sound::kNone;
    Bytes news{};  // What follows all that has been taken.
  };

  // `read` is the channel's position.
  Bell(UniqueFd socket, Position read) : socket_(std::move(socket)), taken_(read) {}

  int fd() const { return socket_.get(); }

  // Takes one chime into `room`, which holds kMaxChime bytes.
  Heard Listen(std::byte* room);

  // What is new in `bytes`, which start at `start`. That then counts as taken.
  Bytes Take(Position start, Bytes bytes);

 private:
  UniqueFd socket_;
  Position taken_;
};

}  // namespace inputwire::internal
