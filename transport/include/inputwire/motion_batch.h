#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "inputwire/events.h"
#include "inputwire/export.h"

namespace inputwire {

namespace internal {
class Batcher;
}

/// A stream's pointers at one time. It is a view, valid while what it came from is unchanged.
struct Sample {
  EventId id{};
  Timestamp time{};
  std::uint32_t merged = 0;  ///< See `MotionEvent::merged`.
  std::span<const Pointer> pointers{};
};

/// A motion as a client receives it. The fields of `MotionEvent` describe the newest real sample;
/// a move also has every sample since the event before. All list the same pointers in one order.
class INPUTWIRE_API MotionBatch : public MotionEvent {
 public:
  MotionBatch() = default;
  explicit MotionBatch(const MotionEvent& event);
  MotionBatch(const MotionBatch& other);
  MotionBatch& operator=(const MotionBatch& other);

  /// The real samples, unaltered and oldest first. There is none only when a resampler revises its
  /// estimate in a frame that brought nothing new, which of ours only the predictive one does.
  std::span<const Sample> samples() const { return samples_; }

  /// The estimate for this frame, if there is one. It has no relative or scroll axes.
  const std::optional<Sample>& resampled() const { return resampled_; }

  /// Where to draw the first pointer: the estimate, or else the newest real position.
  Point position() const { return (resampled_ ? resampled_->pointers[0] : pointers[0]).position(); }

  /// The first pointer's `axis` over all samples: the whole relative motion or scroll.
  double Sum(Axis axis) const;

  /// Becomes `event` alone. Like the two calls below, it reuses the memory that it has.
  void Assign(const MotionEvent& event);

  /// Becomes a copy of `samples`, whose other fields are those of `common`.
  void Assign(const MotionEvent& common, std::span<const Sample> samples);

  void SetResampled(Timestamp at, std::span<const Pointer> estimate);

 private:
  friend class internal::Batcher;

  // Like Assign, for samples that lie in `their_pointers`. It gives its own memory in exchange.
  void Exchange(const MotionEvent& common, std::vector<Sample>& samples,
                std::vector<Pointer>& their_pointers);
  void ShowNewest();

  std::vector<Sample> samples_;
  std::vector<Pointer> sample_pointers_;
  std::optional<Sample> resampled_;
  std::vector<Pointer> resampled_pointers_;
};

}  // namespace inputwire
