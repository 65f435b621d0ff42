#include <algorithm>
#include <array>
#include <utility>

#include "consumer/resampling/motion_filter.h"
#include "inputwire/resampler.h"
#include "transport/events/motion.h"

namespace inputwire {
namespace {

using Vector = internal::MotionFilter::Vector;

// Times are in milliseconds.
constexpr double kMaxHorizon = 25;
// Samples further apart than this belong to separate movements.
constexpr double kGap = 50;
// Pixels a millisecond. No hand is faster: the device has jumped, or taken one finger for another.
constexpr double kMaxSpeed = 20;
// A pointer is at rest once its next sample is this overdue: so many intervals, and some slack.
constexpr double kRestIntervals = 1.2;
constexpr double kRestSlack = 1;
// Falling a little short costs less jitter than it adds error.
constexpr double kVelocityShare = 0.93;
constexpr double kMaxAccelerationShare = 0.3;
// The guess goes no further than this times what the latest real speed would cover. That speed is
// taken over a few milliseconds, since at 8 kHz most single steps are zero.
constexpr double kMaxSpeedUp = 1.3;
constexpr double kSpeedSpan = 4;
// This much of the last frame's miss is kept, so that it is not corrected in one jump.
constexpr double kMissCarried = 0.07;
// How fast, in each frame, the estimate of the delivery delay may grow.
constexpr double kDelayCreep = 0.1;

double Milliseconds(Duration duration) {
  return std::chrono::duration<double, std::milli>(duration).count();
}

double Length(Vector vector) { return std::sqrt(std::norm(vector)); }

Vector Limit(Vector vector, double length) {
  const double actual = Length(vector);
  return actual > length ? vector * (length / actual) : vector;
}

struct Fix {
  Timestamp time;
  Vector position;
};

Vector Between(const Fix& from, const Fix& to, Timestamp time) {
  return from.position + (to.position - from.position) *
                             (Milliseconds(time - from.time) / Milliseconds(to.time - from.time));
}

// One pointer's recent past.
class Track {
 public:
  // The next sample starts afresh.
  void End() { samples_ = 0; }

  void Add(const Fix& fix) {
    const double step = Milliseconds(fix.time - newest_.time);
    const bool jumped =
        Length(fix.position - newest_.position) > kMaxSpeed * std::max(step, kSpeedSpan);
    if (samples_ == 0 || step > kGap || step < 0 || jumped) {
      Restart(fix);
    } else if (step > 0) {
      if (guess_ && guess_->time > newest_.time && guess_->time <= fix.time) {
        miss_ = guess_->position - Between(newest_, fix, guess_->time);
      }
      filter_.Add(fix.position, step);
      // Quick to rise and slow to fall, so that samples that come in bursts do not look like rests.
      interval_ = samples_ == 1 ? step : std::lerp(interval_, step, step > interval_ ? 0.25 : 0.05);
      samples_ = 2;
      if (Milliseconds(fix.time - anchors_[1].time) >= kSpeedSpan) anchors_ = {anchors_[1], fix};
    }
    newest_ = fix;
  }

  // None if the pointer is at rest, or too little is known. `delay` is how old samples are at best.
  std::optional<Vector> Guess(Timestamp time, double delay) {
    const double age = Milliseconds(time - newest_.time);
    if (samples_ < 2 || age <= 0 || age > delay + kRestIntervals * interval_ + kRestSlack) {
      guess_.reset();
      return std::nullopt;
    }
    Vector carried;
    if (guess_) {
      carried =
          guess_->time > newest_.time ? guess_->position - Extrapolate(guess_->time, {}) : miss_;
    }
    guess_ = Fix{time, Extrapolate(time, kMissCarried * carried)};
    return guess_->position;
  }

  const Fix& newest() const { return newest_; }

 private:
  void Restart(const Fix& fix) {
    filter_ = internal::MotionFilter(fix.position);
    samples_ = 1;
    anchors_ = {fix, fix};
    guess_.reset();
  }

  Vector Extrapolate(Timestamp time, Vector offset) const {
    const double horizon = std::min(Milliseconds(time - newest_.time), kMaxHorizon);
    const Vector straight = filter_.velocity() * horizon;
    const Vector bend = Limit(filter_.acceleration() * (horizon * horizon / 2),
                              kMaxAccelerationShare * Length(straight));
    const double real_speed = Length(newest_.position - anchors_[0].position) /
                              std::max(Milliseconds(newest_.time - anchors_[0].time), kSpeedSpan);
    return newest_.position +
           Limit(kVelocityShare * straight + bend + offset, kMaxSpeedUp * real_speed * horizon);
  }

  int samples_ = 0;  // Since the last gap; it stops counting at 2.
  Fix newest_;
  std::array<Fix, 2> anchors_;  // The older lies at least kSpeedSpan back, once there is that much.
  double interval_ = 0;
  internal::MotionFilter filter_;
  std::optional<Fix> guess_;
  Vector miss_;
};

class PredictiveResampler final : public Resampler {
 public:
  Duration latency() const override { return Duration::zero(); }

  void Observe(const MotionBatch& motion) override {
    if (motion.action == MotionAction::kDown || motion.action == MotionAction::kHoverEnter) {
      TrackOf(motion.pointers[0].id).End();
    } else if (motion.action == MotionAction::kPointerDown) {
      TrackOf(motion.action_pointer).End();
    }
    for (const Sample& sample : motion.samples()) {
      for (const Pointer& pointer : sample.pointers)
        TrackOf(pointer.id).Add({sample.time, {pointer.x, pointer.y}});
    }
    client_holds_a_guess_ = false;
  }

  std::optional<Timestamp> Resample(const ResampleRequest& request,
                                    std::span<Pointer> pointers) override {
    if (request.has_new_samples) {
      // A client that passes the time at which its frame will be shown sees every sample late.
      const double age = Milliseconds(request.target - TrackOf(pointers[0].id).newest().time);
      delay_ = std::clamp(std::min(age, delay_ + kDelayCreep), 0.0, kMaxHorizon);
    }
    bool guessed = false;
    for (Pointer& pointer : pointers) {
      const std::optional<Vector> position =
          pointer.tool != Tool::kPalm ? Locate(pointer, request) : std::nullopt;
      if (!position) continue;
      const Point real = pointer.position();
      pointer.x = static_cast<float>(position->real());
      pointer.y = static_cast<float>(position->imag());
      guessed |= pointer.position() != real;
    }
    // With nothing to guess, it still has to bring the client back to the real positions, once.
    const bool settles = std::exchange(client_holds_a_guess_, guessed);
    return guessed || settles ? std::optional(request.target) : std::nullopt;
  }

 private:
  Track& TrackOf(PointerId id) { return tracks_[static_cast<std::size_t>(id)]; }

  std::optional<Vector> Locate(const Pointer& pointer, const ResampleRequest& request) {
    Track& track = TrackOf(pointer.id);
    const Pointer* next = request.next != nullptr
                              ? internal::FindPointer(request.next->pointers, pointer.id)
                              : nullptr;
    if (next == nullptr) return track.Guess(request.target, delay_);
    const Timestamp from = track.newest().time;
    if (from >= request.target || Milliseconds(request.next->time - from) > kGap)
      return std::nullopt;
    return Between(track.newest(), {request.next->time, {next->x, next->y}}, request.target);
  }

  std::array<Track, static_cast<std::size_t>(kMaxPointerId) + 1> tracks_;
  double delay_ = 1;
  bool client_holds_a_guess_ = false;
};

}  // namespace

std::unique_ptr<Resampler> MakePredictiveResampler() {
  return std::make_unique<PredictiveResampler>();
}

}  // namespace inputwire
