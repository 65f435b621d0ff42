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

/// The pointers of one source of one device, at one time. `pointers` is a view, valid only while
/// the object that supplied the sample is unchanged.
struct Sample {
  EventId id{};
  Timestamp time{};
  std::uint32_t merged = 0;  ///< See `MotionEvent::merged`.
  std::span<const Pointer> pointers{};
};

/// A motion as a client receives it. The fields of `MotionEvent` describe the newest real sample. A
/// move also carries every sample since the previous event. All samples list the same pointers in
/// the same order.
class INPUTWIRE_API MotionBatch : public MotionEvent {
 public:
  MotionBatch() = default;
  explicit MotionBatch(const MotionEvent& event);
  MotionBatch(const MotionBatch& other);
  MotionBatch& operator=(const MotionBatch& other);

  /// The real samples, unaltered and oldest first. The list is empty only when a resampler's
  /// estimate is revised or withdrawn with no new input. Of the built-in resamplers, only the
  /// predictive one causes such events.
  std::span<const Sample> samples() const { return samples_; }

  /// The estimate for this frame, if there is one. It has no relative or scroll axes.
  const std::optional<Sample>& resampled() const { return resampled_; }

  /// Where to draw the first pointer: the estimate, or else the newest real position.
  Point position() const { return (resampled_ ? resampled_->pointers[0] : pointers[0]).position(); }

  /// The sum of the first pointer's `axis` over all samples: the whole relative motion or scroll.
  double Sum(Axis axis) const;

  /// Replaces the contents with `event` as the only sample. Both `Assign`s and `SetResampled` reuse
  /// the batch's memory.
  void Assign(const MotionEvent& event);

  /// Replaces the contents with a copy of `samples`, and takes the remaining fields from `common`.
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
