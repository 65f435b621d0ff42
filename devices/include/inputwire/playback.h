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
  /// If it falls further behind than this, as when a pipe keeps the looper waiting, it goes on from
  /// there and does not catch up.
  Duration max_lateness = Duration::max();
  /// Plays all frames that are due as one batch, and paces a recorded mouse as it does a live one.
  /// If it is null, each frame has its own turn of the looper.
  Pacer* pacer = nullptr;
  /// Frames have been sent, and the last of them has this time.
  std::function<void(Timestamp)> on_played{};
  /// Comes once, after what was still held has been cancelled, with the file's fault if it has one.
  std::function<void(absl::Status)> on_end{};
};

/// Plays a recording at its own speed, on a looper's clock and thread. \since 0.3
class INPUTWIRE_API Playback {
 public:
  /// Plays the first frame, which lists the devices, before it returns. So a callback may come
  /// before then too. `looper`, `recording` and `sink` must outlive the result.
  static std::unique_ptr<Playback> Start(Looper& looper, Recording& recording, EventSink& sink,
                                         const PlaybackOptions& options = {});

  /// Sends nothing. Call `Stop` first to cancel what is held.
  virtual ~Playback() = default;

  /// Ends it as if the recording had.
  virtual void Stop() = 0;

  /// The time of the next frame, or `kNever` after the end.
  virtual Timestamp next_time() const = 0;
};

}  // namespace inputwire
