#pragma once

#include <memory>

#include "inputwire/playback.h"

namespace inputwire::cli {

// A Playback that Ctrl-C ends like any other end. On a terminal, it can show how far a long one is.
class Player {
 public:
  Player(Looper& looper, Recording& recording, EventSink& sink, PlaybackOptions options);
  Player(const Player&) = delete;
  Player& operator=(const Player&) = delete;
  ~Player();

  void Stop() { playback_->Stop(); }
  void ShowProgress() { show_progress_ = true; }

  // When the next frame is due, or kNever after the end.
  Timestamp next_time() const { return playback_->next_time(); }
  Timestamp last_time() const { return last_time_; }

 private:
  void OnPlayed(Timestamp time);
  void ReportProgress();

  Recording& recording_;
  Timestamp last_time_;
  bool show_progress_ = false;
  bool progress_shown_ = false;
  Timestamp next_progress_;
  std::unique_ptr<Playback> playback_;
};

}  // namespace inputwire::cli
