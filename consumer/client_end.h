#pragma once

#include <memory>
#include <optional>

#include "consumer/batcher.h"
#include "consumer/return_path.h"
#include "consumer/saved/saved_channel.h"
#include "consumer/saved/saved_writer.h"
#include "consumer/waiting/frame_watch.h"
#include "consumer/waiting/waiter.h"
#include "inputwire/consumer.h"
#include "transport/channel/event_reader.h"
#include "transport/channel/message_port.h"

namespace inputwire::internal {

// What InputConsumer, InputReceiver, TickInput and the C client are all made of: it reads the port
// into the batcher, and chooses what wakes the client next.
class INPUTWIRE_API ClientEnd final : private MessagePort::Handler {
 public:
  static absl::StatusOr<std::unique_ptr<ClientEnd>> Open(InputChannel channel,
                                                         ConsumerOptions options,
                                                         HasTicks has_ticks = HasTicks::kNo);

  // `file` must outlive it. It gives those of `extras` that the saving client asked for.
  static std::unique_ptr<ClientEnd> Open(SavedChannel& file, Extras extras);

  static ClientEnd& Of(InputConsumer& consumer) { return *consumer.end_; }
  static InputConsumer AsConsumer(std::unique_ptr<ClientEnd> end) {
    return InputConsumer(std::move(end));
  }

  ClientEnd(std::unique_ptr<MessagePort> port, std::unique_ptr<Waiter> waiter,
            ConsumerOptions options);
  ~ClientEnd();

  // From now on, the client counts as drawing for `timeout` after each frame.
  absl::Status WatchFrames(Duration timeout);

  int fd() const { return waiter_->fd(); }
  bool can_sleep() const { return waiter_->can_sleep(); }
  const absl::Status& status() const { return port_->status(); }

  // Leaves fd() as it finds it.
  void Wait(Duration timeout);

  // Each of these reads, and is followed by Answer. Dispatch waits first, and then leaves moves
  // batched if the client is drawing, and flushes them if not.
  void Poll();
  void Frame(Timestamp frame_time);
  void Flush();
  void Dispatch(Duration timeout);

  // Calls back with vibration replies. Returns false if a callback has destroyed all of this.
  bool Answer();

  // For a client that is about to go: calls back for every request, answered by the host or not.
  void AnswerAll();

  // When Dispatch will deliver what waits for a frame, or kNever if nothing does.
  Timestamp wake_time() const;

  // Makes fd() readable at wake_time(), or at once, if frames are watched.
  void SetAlarm();
  void RingAlarm() { frames_->RingAlarm(); }

  // For a client that will no longer wait for its frame.
  void WakeForMoves() { waiter_->WakeForMoves(); }

  // The next ready event, valid until the next call that reads.
  const InputEvent* Next();
  IoResult state() const { return ended_ ? port_->state() : IoResult::kWouldBlock; }
  bool Finish(Receipt receipt, bool handled);

  // Of the last read.
  Timestamp ReadTime();

  SavedWriter* saver() { return saver_.get(); }
  ReturnPath& return_path() { return return_path_; }
  Batcher& batcher() { return batcher_; }

 private:
  Timestamp Time() const { return clock_ != nullptr ? clock_->Now() : Now(); }
  bool Is(FrameWatch::State state) const {
    return (frames_ ? frames_->state() : FrameWatch::State::kIdle) == state;
  }
  bool MayWait();
  void Sleep(Duration timeout);
  void Read();
  bool Rest(bool wants_to_doze);
  void OnMessage(const wire::Header& header, InputMessage& message) override;
  Bytes TakeRepeats(RepeatDecoder& repeats, Bytes packet) override;
  void Reject(Problem problem);

  std::unique_ptr<SavedWriter> saver_;
  std::unique_ptr<MessagePort> port_;
  std::unique_ptr<Waiter> waiter_;
  std::optional<FrameWatch> frames_;
  Waiting waiting_;
  const Clock* clock_;
  bool may_doze_;
  bool ended_ = false;
  bool replays_ = false;
  Timestamp read_time_;
  EventReader reader_;
  ReturnPath return_path_;
  Batcher batcher_;
};

}  // namespace inputwire::internal
