#pragma once

#include <memory>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "inputwire/channel.h"
#include "inputwire/diagnostic.h"
#include "inputwire/event_factory.h"
#include "inputwire/export.h"
#include "inputwire/replies.h"
#include "inputwire/resampler.h"
#include "inputwire/vibrator.h"

namespace inputwire {

namespace internal {
class ClientEnd;
}

struct ConsumerOptions {
  ResamplerFactory resampler = MakeLinearResampler;
  Waiting waiting = Waiting::kSleep;
  const Clock* clock = nullptr;  ///< Used in place of the system's clock. Not owned.
  /// The optional kinds of event to ask the host for. `InputReceiver` adds each kind for which it
  /// has a callback. \since 0.2
  Extras extras{};
  /// Saves wake-ups: while `Poll` has left moves waiting for a frame, further moves do not make
  /// `fd()` readable. Set it only if a timer of your own brings the next `Frame` or `Flush`.
  /// `InputReceiver` saves these wake-ups whatever the setting. A `SensorEvent` that `Poll` reads
  /// has the same effect as a waiting move, though the event is ready at once. \since 0.3
  bool sleep_through_moves = false;
  /// A new file in which to save all that is read, for `TickInput::Replay` or `inputwire replay`.
  /// It holds keystrokes, so only its owner may read it. A file that exists is an error.
  /// \since 0.3
  std::string save_to{};
  /// Called if saving has had to stop, as on a full disk, or if a replay's file was cut short. The
  /// callback must not call the consumer. \since 0.3
  DiagnosticCallback on_diagnostic{};
};

/// A client's end of a channel, for a client that takes each event itself and then finishes it,
/// which tells the host that the event is done with. `InputReceiver` is simpler. Only `Wait`
/// blocks. Use a consumer from one thread at a time.
///
/// `Poll`, `Frame` and `Flush` each read a bounded amount and make events ready. Then call `Next`
/// until it has no more. Moves are batched: they wait for a frame, and are then given as one event
/// for each source of each device. A `SensorEvent` is ready at once, ahead of batched moves. Any
/// other event first makes all earlier moves ready, so the order is kept.
class INPUTWIRE_API InputConsumer {
 public:
  static absl::StatusOr<InputConsumer> Create(InputChannel client_end,
                                              ConsumerOptions options = {});

  InputConsumer(InputConsumer&&) noexcept;
  InputConsumer& operator=(InputConsumer&&) noexcept;
  ~InputConsumer();

  /// Readable when there is something to read, or when acknowledgements that had to wait can be
  /// sent. With `Waiting::kPoll` on `Lane::kRing`, new events do not make it readable. The consumer
  /// owns the descriptor.
  int fd() const;

  /// Waits until `fd()` is readable, a signal comes or `timeout` has passed. Returns at once if
  /// events are ready, and always with `Waiting::kPoll` on `Lane::kRing`.
  void Wait(Duration timeout = Duration::max());

  /// Reads, and leaves moves batched for a later `Frame` or `Flush`.
  void Poll();

  /// Reads, makes ready the moves that are due for a frame at `frame_time`, and resamples them.
  void Frame(Timestamp frame_time);

  /// Reads, and makes every move ready, with no resampling. If the last position given was a
  /// resampler's prediction, a move to the real position follows.
  void Flush();

  /// Takes the next ready event, or returns `kWouldBlock`. When the channel ends, `Next` gives the
  /// events that the host had sent, and then a cancel for each key, button and pointer that is
  /// still down. From then on it returns `kPeerClosed` or `kBadMessage`.
  IoResult Next(InputEventFactory& factory, InputEventPtr& event);

  /// Tells the host that an event is done with. Finish each event once, in any order. The
  /// acknowledgements are sent together when no more events are ready, and wait in the consumer if
  /// the channel to the host is full. Returns false if the event is not waiting to be finished.
  bool Finish(Receipt receipt, bool handled = true);

  /// Whether moves are being held for a frame.
  bool has_batched_moves() const;

  /// With batching off, each move is ready by itself as soon as it is read, and is not resampled.
  void SetBatching(bool batching);

  /// Turns batching off for the device's presses and hovers that are under way, until they end.
  void UnbatchGesture(DeviceId device);

  /// Reports when an event reached the screen, for the host's statistics. Returns false, and sends
  /// nothing, if the times make no sense, or the channel to the host is full or closed.
  bool ReportTimeline(const Timeline& timeline);

  /// Asks for pointer capture, which sends the mouse's input to this client wherever the cursor is;
  /// or gives the capture up. A `CaptureEvent` follows if the host agrees. If the client lacks the
  /// focus, the request waits until the client gains the focus or calls this with false.
  void RequestPointerCapture(bool capture);

  Vibrator& vibrator();

  /// Why the channel ended: `kUnavailable` if the host is gone, `kAborted` with the host's reason
  /// if the host closed the channel, or `kInvalidArgument` with the field of a bad message. OK
  /// until then.
  const absl::Status& status() const;

 private:
  friend class internal::ClientEnd;

  explicit InputConsumer(std::unique_ptr<internal::ClientEnd> end);
  std::unique_ptr<internal::ClientEnd> end_;
};

}  // namespace inputwire
