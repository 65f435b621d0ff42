#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "inputwire/dispatcher.h"
#include "inputwire/recording.h"

namespace inputwire::compositor {

// Plays a recording at its own pace, from the first call of Start.
class Replay {
 public:
  // `on_begin` comes before the first frame. If the file has a fault, `on_fault` comes last.
  Replay(Dispatcher& dispatcher, std::unique_ptr<Recording> recording,
         std::function<void()> on_begin, std::function<void()> on_fault)
      : dispatcher_(dispatcher),
        recording_(std::move(recording)),
        on_begin_(std::move(on_begin)),
        on_fault_(std::move(on_fault)),
        timer_(dispatcher.looper().AddTimer([this] { PlayWhatIsDue(); })) {}

  const absl::Status& status() const { return status_; }

  void Start() {
    if (!std::exchange(started_, true)) timer_->Set({});
  }

 private:
  void PlayWhatIsDue() {
    const Timestamp now = dispatcher_.looper().Now();
    // Only so many, so that clients get their turn even if the recording has no pauses.
    for (int played = 0; played < 64; ++played) {
      if (due_) {
        if (*due_ > now) break;
        recording_->PlayNext(dispatcher_, *due_);
      } else {
        on_begin_();
      }
      const absl::StatusOr<std::optional<Timestamp>> next = recording_->NextTime();
      if (!next.ok() || !*next) {
        recording_->Finish(dispatcher_);
        status_ = next.status();
        if (!status_.ok()) on_fault_();
        return;
      }
      const Duration gap = due_ ? **next - recorded_ : Duration::zero();
      due_ = due_.value_or(now) + std::min<Duration>(gap, std::chrono::hours(24));
      recorded_ = **next;
    }
    timer_->Set(*due_);
  }

  Dispatcher& dispatcher_;
  std::unique_ptr<Recording> recording_;
  std::function<void()> on_begin_;
  std::function<void()> on_fault_;
  std::unique_ptr<Looper::Timer> timer_;
  bool started_ = false;
  std::optional<Timestamp> due_;  // When the next frame is to be played.
  Timestamp recorded_;            // When it was recorded.
  absl::Status status_;
};

}  // namespace inputwire::compositor
