#pragma once

#include <vector>

#include "inputwire/channel.h"
#include "transport/channel/ring_lane.h"
#include "transport/wire/message.h"

namespace inputwire::test {

using Bytes = std::vector<std::byte>;

template <typename Message>
Bytes Encoded(const Message& message, Sequence sequence = {}) {
  internal::MessageBuffer buffer;
  return {buffer.data(), buffer.data() + internal::Encode(message, sequence, buffer.data())};
}

// An end of a channel that keeps to no rule, as a broken peer would.
class RawPeer {
 public:
  explicit RawPeer(InputChannel end);
  RawPeer(const RawPeer&) = delete;
  RawPeer& operator=(const RawPeer&) = delete;
  ~RawPeer();

  // On the channel's lane. Returns false if there is no room.
  bool Send(const Bytes& packet);

  // The messages that have come, on the channel's lane.
  std::vector<internal::InputMessage> Receive();

  // The reason in the other end's goodbye.
  std::string AwaitGoodbye() const;

  int socket() const { return socket_.get(); }

  // These are for the ring lane.
  const std::vector<UniqueFd>& ring_fds() const { return fds_; }
  internal::RingMemory& memory() const { return *memory_; }
  void WakePeer() const;

 private:
  UniqueFd socket_;
  std::vector<UniqueFd> fds_;
  internal::RingMemory* memory_ = nullptr;
  std::optional<internal::RingWriter> writer_;
  std::optional<internal::RingReader> reader_;
  internal::Side side_;
};

}  // namespace inputwire::test
