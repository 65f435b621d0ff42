#include "cli/replay/player.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "cli/interruption.h"
#include "transport/wire/ranges.h"

namespace inputwire::cli {
namespace {

// A pipe that has kept us waiting longer than this is not caught up with.
constexpr Duration kMaxLateness = std::chrono::seconds(1);
constexpr Duration kProgressInterval = std::chrono::milliseconds(500);

}  // namespace

Player::Player(Looper& looper, Recording& recording, EventSink& sink, Duration max_gap,
               std::function<void(absl::Status)> on_end)
    : looper_(looper),
      recording_(recording),
      sink_(sink),
      max_gap_(max_gap),
      on_end_(std::move(on_end)),
      stamp_(looper.Now()),
      last_stamp_(stamp_),
      timer_(looper.AddTimer([this] { Step(); })),
      next_progress_(Now() + 2 * kProgressInterval) {
  timer_->Set(stamp_);
}

Player::~Player() {
  if (progress_shown_) std::fputs("\r\033[K", stderr);
}

void Player::PlayFirstFrame() {
  Step();
  if (next_time() != kNever) Step();
}

void Player::Step() {
  timer_->Set(kNever);
  if (recorded_time_) {
    const EventSink::Batch batch(sink_);
    recording_.PlayNext(sink_, last_stamp_ = stamp_);
  }
  ReportProgress();
  Schedule();
}

void Player::Schedule() {
  if (Interrupted()) return Stop();
  const absl::StatusOr<std::optional<Timestamp>> next = recording_.NextTime();
  if (!next.ok() || !*next)
    return End(absl::IsCancelled(next.status()) ? absl::OkStatus() : next.status());
  const Duration gap = std::min(**next - recorded_time_.value_or(**next), max_gap_);
  if (gap >= internal::kMaxTime - std::chrono::hours(1) - stamp_) {
    return End(
        absl::OutOfRangeError("the recording lasts over a century: shorten it with --max-gap"));
  }
  recorded_time_ = **next;
  stamp_ += gap;
  if (const Timestamp now = looper_.Now(); now - stamp_ > kMaxLateness) stamp_ = now;
  timer_->Set(stamp_);
}

void Player::End(const absl::Status& status) {
  if (!on_end_) return;
  timer_->Set(kNever);
  recording_.Finish(sink_);
  std::exchange(on_end_, nullptr)(status);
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
