#include <array>
#include <utility>

#include "consumer/resampling/fitted_model.h"
#include "consumer/resampling/forecast.h"
#include "inputwire/resampler.h"
#include "transport/events/motion.h"

namespace inputwire {
namespace {

using internal::Fix;
using internal::Forecast;
using internal::Trail;
using internal::Vector;

class PredictiveResampler final : public Resampler {
 public:
  Duration latency() const override { return Duration::zero(); }
  bool revises() const override { return true; }

  void Observe(const MotionBatch& motion) override {
    if (motion.action == MotionAction::kDown || motion.action == MotionAction::kHoverEnter) {
      TrackOf(motion.pointers[0].id).trail.Clear();
    } else if (motion.action == MotionAction::kPointerDown) {
      TrackOf(motion.action_pointer).trail.Clear();
    }
    for (const Sample& sample : motion.samples()) {
      for (const Pointer& pointer : sample.pointers) {
        Track& track = TrackOf(pointer.id);
        if (!track.trail.Add({sample.time, {pointer.x, pointer.y}})) track.shown.reset();
      }
    }
    client_has_a_guess_ = false;
  }

  std::optional<Timestamp> Resample(const ResampleRequest& request,
                                    std::span<Pointer> pointers) override {
    if (request.has_new_samples)
      delay_.Add(request.target - TrackOf(pointers[0].id).trail.last_report());
    bool guessed = false;
    for (Pointer& pointer : pointers) {
      if (pointer.tool == Tool::kPalm) continue;
      const Vector real(pointer.x, pointer.y);
      const Vector position = Locate(pointer.id, real, request);
      TrackOf(pointer.id).shown = {request.target, position};
      pointer.x = position.real();
      pointer.y = position.imag();
      guessed |= position != real;
    }
    // With nothing to guess, it still has to bring the client back to the real positions, once.
    const bool settles = std::exchange(client_has_a_guess_, guessed);
    return guessed || settles ? std::optional(request.target) : std::nullopt;
  }

 private:
  struct Track {
    Trail trail;
    std::optional<Fix> shown;  // In the last frame.
  };

  Track& TrackOf(PointerId id) { return tracks_[static_cast<std::size_t>(id)]; }

  Vector Locate(PointerId id, Vector real, const ResampleRequest& request) {
    const auto& [trail, shown] = TrackOf(id);
    if (const Pointer* next =
            request.next != nullptr ? internal::FindPointer(request.next->pointers, id) : nullptr) {
      const Timestamp from = trail.last_report();
      if (from >= request.target || request.next->time - from > Trail::kGap) return real;
      return internal::Between({from, real}, {request.next->time, {next->x, next->y}},
                               request.target);
    }
    const auto forecast = Forecast::For(trail, request.target, delay_.value(), shown);
    if (!forecast) return real;
    return real + forecast->Offset(internal::kFittedModel.Apply(forecast->features));
  }

  std::array<Track, static_cast<std::size_t>(kMaxPointerId) + 1> tracks_;
  internal::DeliveryDelay delay_;
  bool client_has_a_guess_ = false;
};

}  // namespace

std::unique_ptr<Resampler> MakePredictiveResampler() {
  return std::make_unique<PredictiveResampler>();
}

}  // namespace inputwire
