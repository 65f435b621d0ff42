#include "bench/resampling/strokes.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "inputwire/recording.h"

namespace inputwire::bench {
namespace {

class StrokeCollector final : public EventSink {
 public:
  Strokes Take() { return std::move(strokes_); }

  SendResult SendKey(const KeyEvent& /*event*/) override { return SendResult::kNoTarget; }
  void ResetDevice(DeviceId /*device*/) override {}

  SendResult SendMotion(const MotionEvent& event) override {
    if (event.action > MotionAction::kPointerUp || event.source == Source::kGamepad)
      return SendResult::kNoTarget;
    const double time =
        std::chrono::duration<double, std::milli>(event.time.time_since_epoch()).count();
    for (const Pointer& pointer : event.pointers) {
      const auto [open, is_new] =
          open_.try_emplace({event.device, event.source, pointer.id}, strokes_.size());
      if (is_new) strokes_.emplace_back();
      strokes_[open->second].push_back({time, {pointer.x, pointer.y}});
      if (event.action == MotionAction::kUp || event.action == MotionAction::kCancel ||
          (event.action == MotionAction::kPointerUp && event.action_pointer == pointer.id)) {
        open_.erase(open);
      }
    }
    return SendResult::kRouted;
  }

 private:
  std::map<std::tuple<DeviceId, Source, PointerId>, std::size_t> open_;
  Strokes strokes_;
};

absl::StatusOr<Strokes> ReadStrokes(const std::string& path) {
  const auto recording = Recording::Open(path);
  if (!recording.ok()) return recording.status();
  StrokeCollector collector;
  for (std::optional<Timestamp> start;;) {
    const auto time = (*recording)->NextTime();
    if (!time.ok()) return time.status();
    if (!*time) return collector.Take();
    if (!start) start = *time;
    (*recording)->PlayNext(collector, Timestamp(**time - *start));
  }
}

}  // namespace

absl::StatusOr<std::vector<Strokes>> ReadAll(const std::vector<std::string>& paths) {
  if (paths.empty()) return absl::InvalidArgumentError("give at least one recording");
  std::vector<Strokes> recordings;
  for (const std::string& path : paths) {
    absl::StatusOr<Strokes> strokes = ReadStrokes(path);
    if (!strokes.ok()) return strokes.status();
    recordings.push_back(*std::move(strokes));
  }
  return recordings;
}

std::complex<float> PositionAt(const Stroke& stroke, double time) {
  const auto after = std::ranges::upper_bound(stroke, time, {}, &StrokePoint::time);
  if (after == stroke.begin()) return after->position;
  const StrokePoint& before = after[-1];
  if (after == stroke.end()) return before.position;
  const auto share = static_cast<float>((time - before.time) / (after->time - before.time));
  return before.position + share * (after->position - before.position);
}

}  // namespace inputwire::bench
