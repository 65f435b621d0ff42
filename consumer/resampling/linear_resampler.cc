#include <algorithm>
#include <array>

#include "inputwire/resampler.h"
#include "transport/events/motion.h"

namespace inputwire {
namespace {

using namespace std::chrono_literals;  // NOLINT(google-build-using-namespace)
using internal::IdBit;
using internal::PointerIds;

// Far enough back that the next sample has often arrived, so that it interpolates.
constexpr Duration kLatency = 5ms;
// Samples closer than this give a slope that is mostly noise.
constexpr Duration kMinInterval = 2ms;
// Samples further apart than this say little of what comes next.
constexpr Duration kMaxInterval = 20ms;
constexpr Duration kMaxExtrapolation = 8ms;

// Positions by pointer id, at one time.
class Snapshot {
 public:
  Timestamp time() const { return time_; }
  const Point* Find(PointerId id) const {
    return (ids_ & IdBit(id)) != 0 ? &positions_[Index(id)] : nullptr;
  }
  void Forget(PointerId id) { ids_ &= ~IdBit(id); }
  void Clear() { ids_ = 0; }

  void Assign(Timestamp time, std::span<const Pointer> pointers) {
    time_ = time;
    ids_ = internal::IdsOf(pointers);
    for (const Pointer& pointer : pointers) positions_[Index(pointer.id)] = pointer.position();
  }

 private:
  static std::size_t Index(PointerId id) { return static_cast<std::size_t>(id); }

  Timestamp time_ = Timestamp::min();
  PointerIds ids_ = 0;
  std::array<Point, static_cast<std::size_t>(kMaxPointerId) + 1> positions_{};
};

float Ratio(Duration part, Duration whole) {
  return static_cast<float>(part.count()) / static_cast<float>(whole.count());
}

class LinearResampler final : public Resampler {
 public:
  Duration latency() const override { return kLatency; }

  void Observe(const MotionBatch& motion) override {
    switch (motion.action) {
      case MotionAction::kDown:
        samples_ = 0;
        estimate_.Clear();
        Remember(motion.samples()[0]);
        break;
      case MotionAction::kMove:
        if (samples_ == 0) break;
        for (const Sample& sample : motion.samples()) {
          Remember(sample);
          ExpireEstimate(sample);
        }
        break;
      case MotionAction::kPointerDown:
        for (Snapshot& snapshot : history_) snapshot.Forget(motion.action_pointer);
        [[fallthrough]];
      case MotionAction::kPointerUp:
        estimate_.Forget(motion.action_pointer);
        [[fallthrough]];
      case MotionAction::kScroll:
        ExpireEstimate(motion.samples()[0]);
        break;
      case MotionAction::kUp:
      case MotionAction::kCancel:
        samples_ = 0;
        break;
      default:
        break;
    }
  }

  std::optional<Timestamp> Resample(const ResampleRequest& request,
                                    std::span<Pointer> pointers) override {
    if (!request.has_new_samples || samples_ == 0) return std::nullopt;
    const Timestamp now = newest().time();
    Timestamp target = request.target;
    const Snapshot* other = &older();
    float alpha = 0;
    if (request.next != nullptr) {
      const Duration interval = request.next->time - now;
      if (interval < kMinInterval) return std::nullopt;
      next_.Assign(request.next->time, request.next->pointers);
      other = &next_;
      alpha = Ratio(target - now, interval);
    } else {
      if (samples_ < 2) return std::nullopt;
      const Duration interval = now - older().time();
      if (interval < kMinInterval || interval > kMaxInterval) return std::nullopt;
      target = std::min(target, now + std::min(interval / 2, kMaxExtrapolation));
      alpha = Ratio(now - target, interval);
    }
    if (target == now || target <= estimate_.time()) return std::nullopt;

    for (Pointer& pointer : pointers) {
      const Point* kept = IsResting(pointer.id) ? estimate_.Find(pointer.id) : nullptr;
      const Point* toward = other->Find(pointer.id);
      if (kept != nullptr) {
        // Going back to the real position would make a scroll twitch.
        pointer.x = kept->x;
        pointer.y = kept->y;
      } else if (toward != nullptr && pointer.tool != Tool::kPalm) {
        pointer.x += alpha * (toward->x - pointer.x);
        pointer.y += alpha * (toward->y - pointer.y);
      }
    }
    estimate_.Assign(target, pointers);
    return target;
  }

 private:
  const Snapshot& newest() const { return history_[newest_]; }
  const Snapshot& older() const { return history_[newest_ ^ 1]; }

  void Remember(const Sample& sample) {
    newest_ ^= 1;
    history_[newest_].Assign(sample.time, sample.pointers);
    samples_ = std::min(samples_ + 1, 2);
  }

  bool IsResting(PointerId id) const {
    const Point* now = newest().Find(id);
    const Point* before = older().Find(id);
    return samples_ == 2 && now != nullptr && before != nullptr && *now == *before;
  }

  // An estimate holds until a real sample has caught up with it and moved on.
  void ExpireEstimate(const Sample& sample) {
    if (sample.time < estimate_.time()) return;
    for (const Pointer& pointer : sample.pointers) {
      if (estimate_.Find(pointer.id) != nullptr && !IsResting(pointer.id))
        estimate_.Forget(pointer.id);
    }
  }

  std::array<Snapshot, 2> history_;
  std::size_t newest_ = 0;
  int samples_ = 0;  // In history_; none outside a stroke.
  Snapshot next_;
  Snapshot estimate_;
};

}  // namespace

std::unique_ptr<Resampler> MakeLinearResampler() { return std::make_unique<LinearResampler>(); }

}  // namespace inputwire
