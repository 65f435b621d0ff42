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
  const Clock* clock = nullptr;  ///< In place of the system's. Not owned.
  Extras extras{};  ///< The further kinds of event to get. `InputReceiver` adds its callbacks'.
                    ///< \since 0.2
  /// While `Poll` has left moves batched, further moves do not make `fd()` readable. Set it only if
  /// a timer of your own brings the next `Frame` or `Flush`. `InputReceiver` needs no asking.
  /// A `SensorEvent` that `Poll` reads counts as such a move, though it is ready at once.
  /// \since 0.3
  bool sleep_through_moves = false;
  /// A new file in which to save all that is read, for `TickInput::Replay` or `inputwire replay`.
  /// It holds keystrokes, so only its owner may read it. A file that exists is an error.
  /// \since 0.3
  std::string save_to{};
  /// Hears if saving has had to stop, as on a full disk, or if a replay's file was cut short. It
  /// must not call the consumer. \since 0.3
  DiagnosticCallback on_diagnostic{};
};

/// A client's end of a channel, for one that takes and finishes each event itself. `InputReceiver`
/// is simpler. Only `Wait` blocks. Use it from one thread at a time.
///
/// `Poll`, `Frame` and `Flush` each read a bounded amount and make events ready; then call `Next`
/// until it gives none. Moves are batched for each stream. Only a `SensorEvent` overtakes them: any
/// other event makes every batch before it ready.
class INPUTWIRE_API InputConsumer {
 public:
  static absl::StatusOr<InputConsumer> Create(InputChannel client_end,
                                              ConsumerOptions options = {});

  InputConsumer(InputConsumer&&) noexcept;
  InputConsumer& operator=(InputConsumer&&) noexcept;
  ~InputConsumer();

  /// Readable when there is something to read, or room for acknowledgements that had to wait. On
  /// the ring lane it is of no use with `Waiting::kPoll`. Owned here.
  int fd() const;

  /// Waits until `fd()` is readable, a signal comes or `timeout` has passed. Where `fd()` is of no
  /// use, or events are ready, it returns at once.
  void Wait(Duration timeout = Duration::max());

  /// Leaves moves batched.
  void Poll();

  /// Makes ready the moves that are due for a frame at `frame_time`, and resamples them.
  void Frame(Timestamp frame_time);

  /// Makes every move ready, with no resampling, and takes back what a predictor had guessed.
  void Flush();

  /// Takes the next ready event, or gives `kWouldBlock`. When the channel ends, there come the
  /// events that the host had sent, then cancels for all that is held, and then `kPeerClosed` or
  /// `kBadMessage` for good.
  IoResult Next(InputEventFactory& factory, InputEventPtr& event);

  /// Tells the host that an event is done with. Finish each once, in any order. They go out
  /// together when no more events are ready, and wait here if the way back is full. Returns false
  /// if the event is not one that is waiting to be finished.
  bool Finish(Receipt receipt, bool handled = true);

  /// Whether moves are being held for a frame.
  bool has_batched_moves() const;

  /// With batching off, each move is ready by itself as soon as it is read, and is not resampled.
  void SetBatching(bool batching);

  /// Turns batching off for the device's gestures and hovers that are under way, until they end.
  void UnbatchGesture(DeviceId device);

  /// For the host's statistics. Returns false, and sends nothing, if the times make no sense or the
  /// way back is full.
  bool ReportTimeline(const Timeline& timeline);

  /// A `CaptureEvent` follows if the host agrees. A request from a client that lacks the focus
  /// waits for the focus, unless the client takes it back with false.
  void RequestPointerCapture(bool capture);

  Vibrator& vibrator();

  /// Why the channel ended: `kUnavailable` if the host is gone, `kAborted` with the reason that it
  /// gave, or `kInvalidArgument` with the field of a bad message. OK until then.
  const absl::Status& status() const;

 private:
  friend class internal::ClientEnd;

  explicit InputConsumer(std::unique_ptr<internal::ClientEnd> end);
  std::unique_ptr<internal::ClientEnd> end_;
};

}  // namespace inputwire
