#pragma once

#include <functional>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "inputwire/consumer.h"
#include "inputwire/export.h"
#include "inputwire/tick.h"

namespace inputwire {

namespace internal {
class Ticker;
}

/// \since 0.3
struct TickOptions {
  /// `consumer.resampler` is ignored. `Extra::kDevices`, `Extra::kText` and `Extra::kGamepadFocus`
  /// are added to `consumer.extras`.
  ConsumerOptions consumer{};
  /// Gets each event as it is read, for what a tick leaves out, such as the window's size or a
  /// pad's name. The event is valid only during the call. The callback must not make the
  /// `TickInput` read, nor destroy it.
  std::function<void(const InputEvent&)> on_event{};
};

/// A game's end of a channel, which gives input as state for each step, or tick, of a simulation.
/// Use it from one thread at a time, except for `Latest`. Steady input causes no allocation.
///
/// Input that has been read waits for the tick that covers its time. If 16,384 changes are waiting,
/// the older half goes into the next tick, whatever their times. \since 0.3
class INPUTWIRE_API TickInput {
 public:
  static absl::StatusOr<TickInput> Create(InputChannel client_end, TickOptions options = {});

  /// Reads a file that `ConsumerOptions::save_to` made, in place of a channel. If a `TickInput`
  /// saved the file, each `Advance` gives the next saved tick bit for bit, and ignores its `time`
  /// and `SetDeadZone`. A file from any other client has no ticks. The `time` of the first
  /// `Advance` then stands for the moment at which saving began, and later times count from there.
  /// Requests to the host are discarded.
  static absl::StatusOr<TickInput> Replay(const std::string& path, TickOptions options = {});

  TickInput(TickInput&&) noexcept;
  TickInput& operator=(TickInput&&) noexcept;
  ~TickInput();

  /// Reads, and gives what happened after the last tick and up to `time`. Input after `time` waits
  /// for a later tick. Input that arrived too late for an earlier tick is in this tick. The tick is
  /// valid until the next `Advance`. The call never blocks. With `kNever`, the tick has all that
  /// has been read.
  ///
  /// When the channel ends, a tick cancels all that is still down. After that tick, and after a
  /// replay's last tick, the result is null.
  const Tick* Advance(Timestamp time);

  /// Reads, so that `Latest` is up to date and the host sees that the game responds. Call it in
  /// place of `Advance` while the game loads.
  void Poll();

  /// Sleeps until the system's clock says `deadline`, and polls whenever input comes. With
  /// `Waiting::kPoll` on the ring lane nothing wakes it before then.
  void WaitUntil(Timestamp deadline);

  /// The newest mouse motion and stick positions, for a render thread. Any thread may call this at
  /// any time. It takes no lock and makes no system call, and the ticks still get all of the input.
  LatestInput Latest() const;

  /// How far a stick has to be pushed to count, from 0 to below 1. At first it is 0.15.
  absl::Status SetDeadZone(float radius);

  /// The consumer inside, for its descriptor and for making requests. Do not read events or change
  /// the batching with it.
  InputConsumer& consumer();
  Vibrator& vibrator() { return consumer().vibrator(); }

  /// Why there are no more ticks: see `InputConsumer::status`. In a replay the status is OK unless
  /// the file is damaged or cannot be read.
  const absl::Status& status() const;

 private:
  explicit TickInput(std::unique_ptr<internal::Ticker> ticker);
  std::unique_ptr<internal::Ticker> ticker_;
};

}  // namespace inputwire
