#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "inputwire/looper.h"
#include "inputwire/recording.h"

namespace inputwire::cli {

// Plays a recording on a looper's clock, from now. On a terminal, it shows how far a long one is.
class Player {
 public:
  // `on_end` comes once what was still held has been cancelled. Ctrl-C is an end like any other.
  Player(Looper& looper, Recording& recording, EventSink& sink, Duration max_gap,
         std::function<void(absl::Status)> on_end);
  ~Player();

  // Without waiting for the looper. That frame lists the devices.
  void PlayFirstFrame();

  void Stop() { End(absl::OkStatus()); }
  void ShowProgress() { show_progress_ = true; }

  // When the next frame is due, or kNever after the end.
  Timestamp next_time() const { return timer_->deadline(); }
  Timestamp last_time() const { return last_stamp_; }

 private:
  void Step();
  void Schedule();
  void End(const absl::Status& status);
  void ReportProgress();

  Looper& looper_;
  Recording& recording_;
  EventSink& sink_;
  Duration max_gap_;
  std::function<void(absl::Status)> on_end_;
  std::optional<Timestamp> recorded_time_;
  Timestamp stamp_;
  Timestamp last_stamp_;
  std::unique_ptr<Looper::Timer> timer_;
  bool show_progress_ = false;
  bool progress_shown_ = false;
  Timestamp next_progress_;
};

}  // namespace inputwire::cli
