#pragma once

#include <memory>
#include <optional>

#include "inputwire/resampler.h"

namespace inputwire::internal {

// Stands between one stream and its resampler, which therefore sees one unbroken path in one frame
// of reference, whatever the window and the cursor do.
class Estimator {
 public:
  explicit Estimator(std::unique_ptr<Resampler> resampler) : resampler_(std::move(resampler)) {}

  const Resampler& resampler() const { return *resampler_; }

  // `reports` are those of the motion's samples that each complete one report of the device.
  void Observe(const MotionBatch& motion, std::span<const Sample> reports);

  // Moves `pointers`, the newest real ones, to the estimate, and returns the time that it is for.
  // `next_motion` is what `request.next` is a sample of.
  std::optional<Timestamp> Estimate(ResampleRequest request, const MotionEvent& next_motion,
                                    PointerList& pointers);

  // Whether the client was last given a guess, by a resampler that revises. Any other resampler's
  // last estimate stands, since its clients count on never stepping back.
  bool owes_a_real_position() const { return left_a_guess_ && resampler_->revises(); }

  // Notes that the client is given the real position, and returns the time for that.
  Timestamp TakeBackGuess();

 private:
  void ObserveCarried(const MotionBatch& motion, std::span<const Sample> reports);
  void Restart(const MotionBatch& motion);

  std::unique_ptr<Resampler> resampler_;
  Transform frame_;   // From the display to the pixels that the resampler sees.
  Transform window_;  // From the display to those of the newest motion.
  Transform display_;
  Timestamp last_estimate_ = Timestamp::min();
  bool left_a_guess_ = false;
  MotionBatch seen_;
  std::vector<Sample> seen_samples_;
  std::vector<Pointer> seen_pointers_;
};

}  // namespace inputwire::internal
