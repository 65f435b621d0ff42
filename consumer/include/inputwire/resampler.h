#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "inputwire/export.h"
#include "inputwire/motion_batch.h"

namespace inputwire {

struct ResampleRequest {
  Timestamp target{};            ///< The frame's time, less `Resampler::latency`.
  bool has_new_samples = false;  ///< Whether this frame has released moves of the stream.
  const Sample* next = nullptr;  ///< The first sample after `target`, if it has arrived.
};

/// Estimates where one stream's pointers are at a frame. A consumer makes one for each stream, and
/// calls it on its own thread, where it must not throw. It sees one unbroken path: a window's moves
/// are taken out of the positions, and a warp comes as an end and a new start. See
/// docs/resampling.md.
class Resampler {
 public:
  virtual ~Resampler() = default;

  /// How long before the frame it aims. Moves after that are held for the next frame.
  virtual Duration latency() const = 0;

  /// Sees every real event of the stream, in order, as it is released to the client.
  virtual void Observe(const MotionBatch& motion) = 0;

  /// Called in each frame while pointers are down or hovering. `pointers` are the newest real ones:
  /// set their `x` and `y` and return the time that those are for, or return nothing to decline. An
  /// estimate that is not a number, or not later than the one before, is discarded, unless frames
  /// have gone back by over 25 ms.
  virtual std::optional<Timestamp> Resample(const ResampleRequest& request,
                                            std::span<Pointer> pointers) = 0;

  /// Whether it gives estimates in frames that bring no new sample, so that its clients expect
  /// moves with none. When frames stop, such a move brings them back to the real position.
  /// \since 0.2
  virtual bool revises() const { return false; }
};

/// Never returns null.
using ResamplerFactory = std::function<std::unique_ptr<Resampler>()>;

/// Gives no estimate, and holds nothing back.
INPUTWIRE_API std::unique_ptr<Resampler> MakeNullResampler();

/// Aims 5 ms before the frame, on the line through two samples.
INPUTWIRE_API std::unique_ptr<Resampler> MakeLinearResampler();

/// Aims at the frame itself, for cursors and dragged things. It also revises its estimate in frames
/// that bring no new sample, and returns to the real position once the next is overdue.
INPUTWIRE_API std::unique_ptr<Resampler> MakePredictiveResampler();

}  // namespace inputwire
