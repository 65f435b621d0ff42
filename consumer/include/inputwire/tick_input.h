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
  /// Its resampler is not used. Devices, text and the gamepads' focus are added to its extras.
  ConsumerOptions consumer{};
  /// Gets each event as it is read, for what a tick leaves out, such as the window's size or a
  /// pad's name. The event lasts for the call, which must not read, or destroy the `TickInput`.
  std::function<void(const InputEvent&)> on_event{};
};

/// A game's end of a channel, which gives input as state for each step of a simulation. Use it from
/// one thread at a time, but for `Latest`. A steady stream allocates nothing.
///
/// Input that has been read waits for its tick. If 16,384 changes are waiting, the older half is
/// counted into the next tick, whatever its times. \since 0.3
class INPUTWIRE_API TickInput {
 public:
  static absl::StatusOr<TickInput> Create(InputChannel client_end, TickOptions options = {});

  /// Reads a file from `ConsumerOptions::save_to` in place of a channel. If a `TickInput` saved it,
  /// each `Advance` gives the next saved tick bit for bit, whatever its argument and the dead zone.
  /// Any other client's file has no ticks: the first `Advance` stands for the moment at which
  /// saving began, and later calls go on by their times. Requests to the host go nowhere.
  static absl::StatusOr<TickInput> Replay(const std::string& path, TickOptions options = {});

  TickInput(TickInput&&) noexcept;
  TickInput& operator=(TickInput&&) noexcept;
  ~TickInput();

  /// Reads, and gives what happened after the last tick and up to `time`. Later input waits for its
  /// own tick, and input that came too late for its own is in this one. The tick is valid until the
  /// next `Advance`. It never waits. With `kNever`, the tick has all that has been read.
  ///
  /// When the channel ends, a tick cancels all that is held. After that tick, and after a replay's
  /// last, the result is null.
  const Tick* Advance(Timestamp time);

  /// Reads, so that `Latest` is up to date and the host sees that the game responds. Call it in
  /// place of `Advance` while the game loads.
  void Poll();

  /// Sleeps until the system's clock says `deadline`, and polls whenever input comes. With
  /// `Waiting::kPoll` on the ring lane nothing wakes it before then.
  void WaitUntil(Timestamp deadline);

  /// For a render thread. Any thread may call it at any time. It takes no lock, makes no system
  /// call, and takes nothing from the ticks.
  LatestInput Latest() const;

  /// How far a stick has to be pushed to count, from 0 to below 1. At first it is 0.15.
  absl::Status SetDeadZone(float radius);

  /// For its descriptor and its requests. Leave reading and batching to the `TickInput`.
  InputConsumer& consumer();
  Vibrator& vibrator() { return consumer().vibrator(); }

  /// Why there are no more ticks: see `InputConsumer::status`. A replay's is OK unless the file is
  /// damaged or cannot be read.
  const absl::Status& status() const;

 private:
  explicit TickInput(std::unique_ptr<internal::Ticker> ticker);
  std::unique_ptr<internal::Ticker> ticker_;
};

}  // namespace inputwire
