#pragma once

// Measures resamplers: how far the position that a client holds at a frame is from the true one.

#include <vector>

#include "cli/common_options.h"
#include "inputwire/observer.h"

namespace inputwire::cli {

// Keeps the motions that a dispatcher takes in.
class MotionLog final : public DispatcherObserver {
 public:
  void OnMotion(const MotionEvent& event) override;

  // Calls `visit` with each, in order.
  void ForEach(const std::function<void(const MotionEvent&)>& visit) const;

 private:
  std::vector<std::byte> encoded_;
};

struct TimedPoint {
  Timestamp time;
  Point position;
};

struct ScoredFrame {
  Timestamp time;
  Point held;
  Point truth;
};

// One pointer from its down to its lift.
struct Stroke {
  std::vector<TimedPoint> real;
  std::vector<ScoredFrame> frames;  // From 20 ms after it began.
};

// Runs the log through a real publisher and consumer, with the frames that `replay --fast` has.
absl::StatusOr<std::vector<Stroke>> TraceStrokes(const MotionLog& log, const FrameGrid& frames,
                                                 const ResamplerFactory& resampler);

// In pixels.
struct Score {
  std::size_t frames = 0;
  double error = 0;
  double jitter = 0;
  double overshoot = 0;
};

Score ScoreOf(const std::vector<Stroke>& strokes);

}  // namespace inputwire::cli
