#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "inputwire/export.h"
#include "inputwire/motion_batch.h"

namespace inputwire {

struct ResampleRequest {
  Timestamp target{};  ///< The frame's time, less `Resampler::latency`.
  /// Whether this frame gives the client new real moves of the stream.
  bool has_new_samples = false;
  const Sample* next = nullptr;  ///< The first sample after `target`, if it has arrived.
};

/// Estimates where one stream's pointers are at the time of a frame. A stream is one source of one
/// device. A consumer makes a resampler for each stream, and calls it on the consumer's thread. A
/// resampler must not throw. It sees one unbroken path: the consumer takes the window's own
/// movement out of the positions, and shows a jump of the cursor as an end and a new start. See
/// docs/resampling.md.
class Resampler {
 public:
  virtual ~Resampler() = default;

  /// How long before the frame's time the estimate is for. Moves that are later than that target
  /// wait for the next frame.
  virtual Duration latency() const = 0;

  /// Sees every real event of the stream, in order, as it is released to the client.
  virtual void Observe(const MotionBatch& motion) = 0;

  /// Called in each frame while pointers are down or hovering. `pointers` holds the newest real
  /// positions. Set each `x` and `y` to the estimate and return the time that the estimate is for,
  /// or return nothing to decline. The consumer discards an estimate that is not a number. It also
  /// discards an estimate that is not later than the previous one, unless the frames' times have
  /// gone back by over 25 ms.
  virtual std::optional<Timestamp> Resample(const ResampleRequest& request,
                                            std::span<Pointer> pointers) = 0;

  /// Whether the resampler gives estimates in frames that bring no new sample. If so, the client
  /// must expect moves whose `samples()` is empty. When the client stops drawing, it gets one last
  /// such move, with the real position. \since 0.2
  virtual bool revises() const { return false; }
};

/// Never returns null.
using ResamplerFactory = std::function<std::unique_ptr<Resampler>()>;

/// Gives no estimate, and holds nothing back.
INPUTWIRE_API std::unique_ptr<Resampler> MakeNullResampler();

/// Estimates the position 5 ms before the frame, on the line through two samples.
INPUTWIRE_API std::unique_ptr<Resampler> MakeLinearResampler();

/// Predicts the position at the frame's own time, for cursors and dragged things. It also revises
/// its estimate in frames that bring no new sample, and returns to the real position once the next
/// sample is overdue.
INPUTWIRE_API std::unique_ptr<Resampler> MakePredictiveResampler();

}  // namespace inputwire
