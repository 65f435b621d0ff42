#pragma once

#include <functional>
#include <memory>

#include "inputwire/export.h"
#include "inputwire/looper.h"
#include "inputwire/pacer.h"
#include "inputwire/recording.h"

namespace inputwire {

/// The callbacks may stop the playback, and must not destroy it. \since 0.3
struct PlaybackOptions {
  Duration max_gap = Duration::max();  ///< Longer pauses are shortened to this.
  /// If the playback falls further behind than this, as when a pipe keeps the looper waiting, it
  /// goes on at normal speed from there and does not catch up.
  Duration max_lateness = Duration::max();
  /// With a pacer, all frames that are due play as one batch, and a recorded mouse is paced like a
  /// live mouse. Without one, each frame plays in its own pass of the looper.
  Pacer* pacer = nullptr;
  /// Called after frames have been sent, with the time of the last of them.
  std::function<void(Timestamp)> on_played{};
  /// Called once at the end, after whatever was still pressed has been cancelled. The status is OK,
  /// or says what was wrong with the file.
  std::function<void(absl::Status)> on_end{};
};

/// Plays a recording at its own speed, on a looper's clock and thread. \since 0.3
class INPUTWIRE_API Playback {
 public:
  /// Plays the first frame, which lists the devices, before it returns. A callback may therefore
  /// come before `Start` returns. `looper`, `recording` and `sink` must outlive the result.
  static std::unique_ptr<Playback> Start(Looper& looper, Recording& recording, EventSink& sink,
                                         const PlaybackOptions& options = {});

  /// Destroying a playback sends nothing. Call `Stop` first, to cancel whatever is still pressed.
  virtual ~Playback() = default;

  /// Ends the playback as if the recording had ended.
  virtual void Stop() = 0;

  /// The time of the next frame, or `kNever` after the end.
  virtual Timestamp next_time() const = 0;
};

}  // namespace inputwire
