#pragma once

// The ring lane: a sealed memfd with a ring each way, and an eventfd each way as a waker.
//
// Whoever holds an eventfd can make writes to it block, and a pipe's reader can do the same by
// splicing. So the client never gets the waker that the host writes to: it gets an epoll instance
// that watches it. The host in turn never reads the waker that the client writes to. Both are
// watched edge-triggered, which also saves the read that would reset them.

#include <array>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "inputwire/unique_fd.h"
#include "transport/channel/lane.h"
#include "transport/channel/ring.h"
#include "transport/kinds/control.h"

namespace inputwire::internal {

// A long burst enters the ring in pieces, so that the reader can work on one while the next is
// being written.
inline constexpr std::size_t kRingPiece = 1728;

struct RingMemory {
  RingControl to_client;
  RingControl to_host;
  alignas(4096) std::array<std::byte, 65536> to_client_data;
  std::array<std::byte, 8192> to_host_data;
};
static_assert(sizeof(RingMemory) == 77824 && offsetof(RingMemory, to_host) == 512 &&
              offsetof(RingMemory, to_client_data) == 4096 &&
              offsetof(RingMemory, to_host_data) == 69632);

// What a new ring lane is made of.
struct RingFiles {
  static absl::StatusOr<RingFiles> Create();

  // The memory, the waker to write to, and what to wait on.
  std::array<int, 3> For(Side side) const;

  UniqueFd memory;
  UniqueFd host_waker;
  UniqueFd client_waker;
  UniqueFd client_epoll;
};

class RingLane final : public PacketLane {
 public:
  // Takes the first two of RingFiles::For, as they came from the peer.
  static absl::StatusOr<std::unique_ptr<RingLane>> Open(Side side, UniqueFd memory, UniqueFd waker);

  RingLane(Side side, RingMemory& memory, UniqueFd waker);
  ~RingLane() override;

  IoResult Send(Bytes packet, Urgency urgency) override;
  Arrival Receive(Waiting waiting) override;
  void SleepThroughMoves() { reader_.SleepThroughMoves(); }

 private:
  void WakePeer() const;

  RingMemory& memory_;
  UniqueFd waker_;
  RingWriter writer_;
  RingReader reader_;
  std::unique_ptr<std::byte[]> inbox_;
  Bytes packet_;
};

}  // namespace inputwire::internal
