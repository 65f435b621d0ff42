#include "cli/replay/player.h"

#include <unistd.h>

#include <cstdio>
#include <string>
#include <utility>

#include "cli/interruption.h"

namespace inputwire::cli {
namespace {

// A pipe that has kept us waiting longer than this is not caught up with.
constexpr Duration kMaxLateness = std::chrono::seconds(1);
constexpr Duration kProgressInterval = std::chrono::milliseconds(500);

absl::Status ForTheUser(const absl::Status& end) {
  if (absl::IsCancelled(end)) return absl::OkStatus();
  if (!absl::IsOutOfRange(end)) return end;
  return absl::OutOfRangeError(std::string(end.message()) + ": shorten it with --max-gap");
}

}  // namespace

Player::Player(Looper& looper, Recording& recording, EventSink& sink, PlaybackOptions options)
    : recording_(recording),
      last_time_(looper.Now()),
      next_progress_(Now() + 2 * kProgressInterval) {
  options.max_lateness = kMaxLateness;
  options.on_played = [this](Timestamp time) { OnPlayed(time); };
  options.on_end = [on_end = std::move(options.on_end)](const absl::Status& end) {
    on_end(ForTheUser(end));
  };
  playback_ = Playback::Start(looper, recording, sink, options);
}

Player::~Player() {
  if (progress_shown_) std::fputs("\r\033[K", stderr);
}

void Player::OnPlayed(Timestamp time) {
  last_time_ = time;
  ReportProgress();
  if (playback_ && Interrupted()) Stop();
}

void Player::ReportProgress() {
  if (!show_progress_ || Now() < next_progress_) return;
  next_progress_ = Now() + kProgressInterval;
  const std::optional<double> done = recording_.progress();
  if (!done || isatty(STDERR_FILENO) == 0) return;
  std::fprintf(stderr, "\rreplaying: %3.0f%% (Ctrl-C stops)", *done * 100);
  progress_shown_ = true;
}

}  // namespace inputwire::cli
