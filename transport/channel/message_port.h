#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "inputwire/channel.h"
#include "transport/channel/lane.h"
#include "transport/channel/ring_lane.h"
#include "transport/channel/socket_lane.h"
#include "transport/events/motion.h"
#include "transport/wire/message.h"
#include "transport/wire/repeat_decoder.h"

namespace inputwire::internal {

// An end of a channel in use, on either side and either lane: it gathers messages into packets,
// decodes what arrives, and closes the channel on the first fault.
class INPUTWIRE_API MessagePort {
 public:
  class Handler {
   public:
    virtual void OnMessage(const wire::Header& header, InputMessage& message) = 0;

    // May take messages off the front of `packet` with `repeats`. Returns what is left.
    virtual Bytes TakeRepeats(RepeatDecoder& /*repeats*/, Bytes packet) { return packet; }

   protected:
    ~Handler() = default;
  };

  struct Received {
    bool any = false;   // Something was read.
    bool more = false;  // Another call may find more at once.
  };

  static absl::StatusOr<std::unique_ptr<MessagePort>> Open(InputChannel channel, Side side);

  MessagePort(Side side, UniqueFd socket, std::unique_ptr<RingLane> ring, UniqueFd wake);

  // An end with no descriptor. `lane` must outlive it.
  MessagePort(Side side, PacketLane& lane);
  ~MessagePort();

  // Adds a valid message to the packet in hand.
  template <typename Message>
  IoResult Write(const Message& message, Sequence sequence = {}) {
    if (outbox_size_ >= grow_at_) GrowOutbox();
    const std::size_t size = Encode(message, sequence, &outbox_[outbox_size_]);
    if (outbox_size_ + size > packet_limit_ || !is_writable()) [[unlikely]] {
      if (const IoResult result = StartPacketWith(size); result != IoResult::kOk) return result;
    }
    outbox_size_ += size;
    if (!MayBeBatched(message) && !std::is_same_v<Message, WindowSwitch>)
      urgency_ = Urgency::kUrgent;
    return IoResult::kOk;
  }

  IoResult Flush();

  // Passes on a bounded amount. Afterwards, state() tells whether the channel has ended.
  Received Receive(Handler& handler, Waiting waiting);

  // From now on, each message that is passed on is also appended to `copy`, which must outlive
  // this.
  void CopyInto(std::vector<std::byte>& copy) { copy_ = &copy; }

  // On the ring lane only the socket shows that the peer is gone. This passes on what is left in
  // the ring if so.
  void CheckPeer(Handler& handler);

  // Ends the channel, and tells the peer why.
  void Close(IoResult state, absl::Status reason);

  // The client has shown that it reads, so the moves that did not wake it are not piling up.
  void NoteClientHasRead() { quiet_ = {}; }

  // The ways in which a client sleeps through moves. See RingReader and bell.h.
  void SleepThroughMoves() { ring_->SleepThroughMoves(); }
  bool OfferBell();
  bool has_bell_to_send() const { return socket_lane_.has_bell_to_send(); }
  void ExpectBell() { socket_lane_.ExpectBell(); }
  const Bell* bell() const { return socket_lane_.bell(); }

  // See SocketLane.
  bool SleepInNextReceive();

  UniqueFd ReleaseSocket() { return std::move(socket_); }

  // Ends the channel for every process that holds a copy of this end.
  void Shutdown();

  // kOk while the channel is open.
  IoResult state() const { return state_; }
  const absl::Status& status() const { return status_; }
  bool has_unsent() const { return outbox_size_ != 0; }
  Lane lane() const { return ring_ ? Lane::kRing : Lane::kSocket; }
  int socket() const { return socket_.get(); }

  // The third of RingFiles::For, or -1.
  int wake_fd() const { return wake_.get(); }

 private:
  void GrowOutbox();
  bool is_writable() const { return state_ == IoResult::kOk && !peer_stopped_reading_; }
  IoResult StartPacketWith(std::size_t size);
  IoResult OnSendFailed(IoResult result);
  void OnReceiveFailed(const Arrival& arrival);
  void Accept(const Arrival& arrival, Handler& handler);
  Bytes Unpack(Bytes packet, Handler& handler);
  void UnpackAndCopy(Bytes packet, Handler& handler);
  bool UnpackFirst(Bytes packet, wire::Header& header, Handler& handler);
  void RejectMessage(wire::Type type, Problem problem);
  void OnGoodbye(const Goodbye& goodbye);
  InputMessage& RoomFor(Bytes next);
  void Reject(std::string_view what);
  const char* peer() const { return side_ == Side::kHost ? "the client" : "the host"; }

  Side side_;
  UniqueFd socket_;
  UniqueFd wake_;
  SocketLane socket_lane_;
  std::unique_ptr<RingLane> ring_;
  PacketLane& lane_;
  std::size_t packet_limit_;
  std::vector<std::byte> outbox_;
  std::size_t outbox_size_ = 0;
  std::size_t grow_at_ = 0;  // From this size on, the largest message would not fit behind.
  Urgency urgency_ = Urgency::kOnlyMoves;  // Of the packet in hand.
  struct {
    std::size_t packets = 0;
    std::size_t bytes = 0;
  } quiet_;
  bool peer_stopped_reading_ = false;
  IoResult state_ = IoResult::kOk;
  absl::Status status_;
  std::vector<std::byte>* copy_ = nullptr;
  InputMessage message_;
  RepeatDecoder repeats_;
  std::unique_ptr<InputMessage> vibration_request_;  // Apart, so that its pattern keeps its memory.
};

}  // namespace inputwire::internal
