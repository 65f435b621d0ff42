#pragma once

#include <memory>

#include "consumer/batcher.h"
#include "consumer/return_path.h"
#include "inputwire/consumer.h"
#include "transport/channel/event_reader.h"
#include "transport/channel/message_port.h"

namespace inputwire::internal {

// What InputConsumer and InputReceiver are both made of: the port, and waiting for it.
class ClientEnd final : private MessagePort::Handler {
 public:
  static absl::StatusOr<std::unique_ptr<ClientEnd>> Open(InputChannel channel,
                                                         ConsumerOptions options);

  ClientEnd(std::unique_ptr<MessagePort> port, ConsumerOptions options);

  // Batcher::needs_a_flush, for the C client's frame timeout.
  INPUTWIRE_API static bool NeedsAFlush(const InputConsumer& consumer);

  // An epoll instance, on either lane.
  int fd() const { return on_ring_ ? port_->wake_fd() : own_epoll_.get(); }
  const absl::Status& status() const { return port_->status(); }

  // The first leaves fd() as it finds it. The second may not, and saves a system call by that.
  void Wait(Duration timeout);
  void WaitAndThenRead(Duration timeout);

  // For when nothing but the host can end the wait. It may be the read that sleeps.
  void WaitForHostAndThenRead();

  // Each is followed by return_path().Answer(), which may destroy all of this.
  void Poll();
  void Frame(Timestamp frame_time);
  void Flush();

  // Poll in two steps. A client that is sure to read again for a frame can have no move wake it
  // until it does. Returns whether that holds.
  void Read();
  bool SleepThroughMoves(bool wanted);

  // Takes what one chime of the socket lane's bell brings, which is far quicker than a Read. A Read
  // has to follow. Returns whether there was one.
  bool TakeChime();

  // For one that will no longer wait for that frame.
  void WakeForMoves();

  // The next ready event, valid until the next call that reads.
  const InputEvent* Next();
  IoResult state() const { return ended_ ? port_->state() : IoResult::kWouldBlock; }
  bool Finish(Receipt receipt, bool handled);

  ReturnPath& return_path() { return return_path_; }
  Batcher& batcher() { return batcher_; }

 private:
  void WatchSocket();
  bool MayWait();
  Timestamp ReadTime();
  bool IsLivenessCheckDue();
  void Collect(int timeout);
  void OnMessage(const wire::Header& header, InputMessage& message) override;
  Bytes TakeRepeats(RepeatDecoder& repeats, Bytes packet) override;
  void Reject(Problem problem);

  std::unique_ptr<MessagePort> port_;
  bool on_ring_;
  Waiting waiting_;
  bool may_sleep_through_moves_;
  const Clock* clock_;
  UniqueFd own_epoll_;
  bool collected_ = false;
  bool socket_ready_ = false;
  bool may_have_rung_ = true;
  bool owes_a_read_ = false;  // Only after an exception, between TakeChime and Read.
  bool asked_for_bell_ = false;
  bool watches_bell_ = false;
  bool quiet_ = false;
  bool must_wake_ = false;
  bool blocked_ = false;
  std::uint32_t watched_ = 0;  // What the socket is watched for.
  bool ended_ = false;
  Timestamp read_time_;
  Timestamp next_check_;
  EventReader reader_;
  ReturnPath return_path_;
  Batcher batcher_;
};

}  // namespace inputwire::internal
