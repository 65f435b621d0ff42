#pragma once

#include <memory>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "inputwire/channel.h"
#include "inputwire/events.h"
#include "inputwire/export.h"
#include "inputwire/replies.h"

namespace inputwire {

/// Hears what a client sends. Each message is well formed, but what it claims is unchecked.
class ReplyListener {
 public:
  virtual ~ReplyListener() = default;
  virtual void OnFinished(const Finished& /*finished*/) {}
  virtual void OnTimeline(const Timeline& /*timeline*/) {}
  virtual void OnCaptureRequest(const CaptureRequest& /*request*/) {}
  virtual void OnVibrationRequest(const VibrationRequest& /*request*/) {}

  /// A message from a later version was skipped.
  virtual void OnUnknownMessage() {}
};

/// The host's end of one channel, with no routing, queue or timeout. Most hosts want a
/// `Dispatcher`, which adds those. No call blocks. Use it from one thread at a time.
class INPUTWIRE_API InputPublisher {
 public:
  static absl::StatusOr<InputPublisher> Create(InputChannel host_end);

  InputPublisher(InputPublisher&&) noexcept;
  InputPublisher& operator=(InputPublisher&&) noexcept;
  ~InputPublisher();

  /// Takes the event, under the number `next_sequence()`, to be sent by `Flush` at the latest.
  /// With any result but `kOk` it was not taken. `kBadMessage` means that the event is out of
  /// range: `status()` names the field, and the channel stays open.
  /// @{
  IoResult Publish(const KeyEvent& event);
  IoResult Publish(const MotionEvent& event);
  IoResult Publish(const FocusEvent& event);
  IoResult Publish(const CaptureEvent& event);
  IoResult Publish(const DragEvent& event);
  IoResult Publish(const TouchModeEvent& event);
  IoResult Publish(const DroppedEvent& event);
  /// @}

  /// Like an event, except that it takes no number and is not finished.
  IoResult Publish(const VibrationReply& reply);

  /// Like an event, but the client's side finishes it unseen, which shows that it still reads.
  IoResult PublishPing();

  Sequence next_sequence() const;

  /// Sends what was published. After `kWouldBlock`, call it again when `fd()` is writable (socket
  /// lane) or `wake_fd()` fires (ring lane).
  IoResult Flush();

  /// Reads a bounded amount of what the client sent: `kOk` if there was any. `kPeerClosed` comes
  /// only after all of it. With `Waiting::kPoll` the ring lane makes no system call, and so cannot
  /// notice the client's death.
  IoResult Receive(ReplyListener& listener, Waiting waiting = Waiting::kSleep);

  /// Closes the channel, and tells the client why.
  void Close(std::string_view reason);

  /// Why the last `kPeerClosed` or `kBadMessage` came.
  const absl::Status& status() const;

  /// Call `Receive` when this is readable. Owned here.
  int fd() const;

  /// On the ring lane, also call `Receive` when this fires; otherwise -1. Watch it edge-triggered,
  /// and never read it: the client shares it, and could make a read block. Owned here.
  int wake_fd() const;

 private:
  struct Impl;
  explicit InputPublisher(std::unique_ptr<Impl> impl);
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
