#include "inputwire/playback.h"

#include <algorithm>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "devices/recordings/preview.h"
#include "dispatcher/pacing/paced_device.h"
#include "transport/os/os.h"
#include "transport/wire/ranges.h"

namespace inputwire {
namespace internal {
namespace {

// So that clients get their turn even if the recording has no pauses.
constexpr std::size_t kFramesPerTurn = 64;

class TimedPlayback final : public Playback, private PacedDevice {
 public:
  TimedPlayback(Looper& looper, Recording& recording, EventSink& sink,
                const PlaybackOptions& options)
      : PacedDevice(options.pacer),
        looper_(looper),
        recording_(recording),
        previewed_(options.pacer != nullptr ? dynamic_cast<PreviewedRecording*>(&recording)
                                            : nullptr),
        sink_(sink),
        options_(options),
        due_(looper.Now()),
        timer_(looper.AddTimer([this] { Wake(); })) {}

  void Begin() { Read(kNever); }

  void Stop() override { End(absl::OkStatus()); }
  Timestamp next_time() const override { return due_; }

 private:
  Timestamp OldestReport() override { return due_; }

  void Read(Timestamp until) override {
    absl::Cleanup after_an_exception = [this] { timer_->Set(due_); };
    Advance();
    if (const Timestamp end = std::min(until, looper_.Now()); due_ <= end) {
      const Timestamp played = PlayUpTo(end);
      if (options_.on_played && due_ != kNever) options_.on_played(played);
      Advance();
    }
    SetAlarm();
    std::move(after_an_exception).Cancel();
  }

  void SetPaused(bool /*paused*/) override { SetAlarm(); }
  bool CanWakeForPresses() override { return true; }

  // Returns the last frame's time. It leaves the wait for a pipe until the batch has gone.
  Timestamp PlayUpTo(Timestamp end) {
    const EventSink::Batch batch(sink_);
    for (std::size_t count = 1;; ++count) {
      const Timestamp time = due_;
      if (const auto frame = Preview(0); frame && frame->mouse) {
        if (std::exchange(mouse_, frame->mouse) != frame->mouse) ForgetMoves();
        NoteMove(time);
      }
      recording_.PlayNext(sink_, time);
      const std::optional<FramePreview> next = Preview(0);
      if (count == kFramesPerTurn || !next || After(due_, Gap(*recorded_, next->time)) > end) {
        return time;
      }
      Advance();
      if (due_ > end) return time;
    }
  }

  // Finds when the next frame is due, if that is not known yet.
  void Advance() {
    if (due_ == kNever) return;
    const absl::StatusOr<std::optional<Timestamp>> next = recording_.NextTime();
    if (!next.ok() || !*next) return End(next.status());
    const Duration gap = Gap(recorded_.value_or(**next), **next);
    if (gap >= kMaxTime - std::chrono::hours(1) - due_) {
      return End(absl::OutOfRangeError("the recording lasts over a century"));
    }
    recorded_ = **next;
    due_ += gap;
    if (const Timestamp now = looper_.Now(); now - due_ > options_.max_lateness) due_ = now;
  }

  void SetAlarm() { timer_->Set(is_paused() && due_ != kNever ? EndOfMoves() : due_); }

  // When the first frame is due that is not known to be a move of the mouse that is paused.
  Timestamp EndOfMoves() {
    Timestamp due = due_;
    Timestamp recorded = *recorded_;
    for (std::size_t index = 0; index < kFramesPerTurn; ++index) {
      const std::optional<FramePreview> frame = Preview(index);
      if (!frame) break;
      due = After(due, Gap(std::exchange(recorded, frame->time), frame->time));
      if (frame->mouse != mouse_) break;
    }
    return due;
  }

  void End(const absl::Status& status) {
    if (std::exchange(due_, kNever) == kNever) return;
    timer_->Set(kNever);
    recording_.Finish(sink_);
    if (options_.on_end) options_.on_end(status);
  }

  std::optional<FramePreview> Preview(std::size_t index) {
    return previewed_ != nullptr ? previewed_->Preview(index) : std::nullopt;
  }

  Duration Gap(Timestamp from, Timestamp to) const {
    return std::max(std::min(to - from, options_.max_gap), Duration::zero());
  }

  Looper& looper_;
  Recording& recording_;
  PreviewedRecording* const previewed_;  // Null without a pacer.
  EventSink& sink_;
  const PlaybackOptions options_;
  Timestamp due_;                      // The next frame's time on the looper's clock,
  std::optional<Timestamp> recorded_;  // and on the recording's.
  std::optional<DeviceId> mouse_;      // The last that moved.
  std::unique_ptr<Looper::Timer> timer_;
};

}  // namespace
}  // namespace internal

std::unique_ptr<Playback> Playback::Start(Looper& looper, Recording& recording, EventSink& sink,
                                          const PlaybackOptions& options) {
  auto playback = std::make_unique<internal::TimedPlayback>(looper, recording, sink, options);
  playback->Begin();
  return playback;
}

}  // namespace inputwire
