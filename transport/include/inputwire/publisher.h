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

  /// Accepts the event and gives it the number `next_sequence()`. It is sent by the next `Flush` at
  /// the latest. With any result but `kOk`, the event was not accepted. `kBadMessage` means that
  /// the event is out of range: `status()` names the field, and the channel stays open.
  /// @{
  IoResult Publish(const KeyEvent& event);
  IoResult Publish(const MotionEvent& event);
  IoResult Publish(const FocusEvent& event);
  IoResult Publish(const CaptureEvent& event);
  IoResult Publish(const DragEvent& event);
  IoResult Publish(const TouchModeEvent& event);
  IoResult Publish(const DroppedEvent& event);
  /// @}

  /// Sends a reply as `Publish` sends an event, but a reply has no sequence number, and the client
  /// does not finish it.
  IoResult Publish(const VibrationReply& reply);

  /// Sends a numbered message that the client's library finishes without showing it to the
  /// application. The answer proves that the client still reads.
  IoResult PublishPing();

  Sequence next_sequence() const;

  /// Sends what was published. After `kWouldBlock`, call it again when `fd()` is writable (socket
  /// lane) or `wake_fd()` fires (ring lane).
  IoResult Flush();

  /// Reads a bounded amount of what the client sent, and passes it to `listener`. Returns `kOk` if
  /// there was anything. `kPeerClosed` comes only once every message has been passed on. With
  /// `Waiting::kPoll` the ring lane makes no system call, and so cannot notice the client's death.
  IoResult Receive(ReplyListener& listener, Waiting waiting = Waiting::kSleep);

  /// Closes the channel, and tells the client why.
  void Close(std::string_view reason);

  /// Why the last `kPeerClosed` or `kBadMessage` came.
  const absl::Status& status() const;

  /// Call `Receive` when this descriptor is readable. The publisher owns it.
  int fd() const;

  /// On the ring lane, also call `Receive` when this descriptor fires. On the socket lane it is -1.
  /// Watch it edge-triggered, and never read it: the client shares it, and could make a read block.
  /// The publisher owns it.
  int wake_fd() const;

 private:
  struct Impl;
  explicit InputPublisher(std::unique_ptr<Impl> impl);
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
