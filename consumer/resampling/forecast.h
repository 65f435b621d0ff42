#pragma once

// A guess is a weighted sum of the pointer's own recent velocities, and of the last frame's miss.
// A small network chooses the weights from how the motion looks. Whether to guess at all, and how
// far at most, are plain rules that no weights can override.

#include <array>
#include <optional>

#include "consumer/resampling/network.h"
#include "consumer/resampling/trail.h"

namespace inputwire::internal {

// All that one guess is made from. Vectors in `terms` have x along the heading and y across it.
struct Forecast {
  static constexpr std::size_t kTerms = 10;
  static constexpr std::size_t kFeatures = 40;
  // The last of the terms.
  static constexpr std::size_t kMiss = kTerms - 1;

  // For each term, one along the heading and one across it.
  using Weights = std::array<float, 2 * kTerms>;
  using Model = Network<kFeatures, 24, 16, 2 * kTerms>;

  // None if the pointer is at rest, or too little is known. `delay` is how old samples are at best,
  // in milliseconds, and `shown` is what the client was given for the frame before.
  static std::optional<Forecast> For(const Trail& trail, Timestamp target, float delay,
                                     const std::optional<Fix>& shown);

  // From the newest real position. It is never longer than `reach`, whatever the weights.
  Vector Offset(const Weights& weights) const;

  std::array<float, kFeatures> features;  // Bounded ratios, whatever the motion.
  std::array<Vector, kTerms> terms;
  Vector heading;  // Of length 1.
  float reach;
};

// How old samples are at best when a frame sees them, in milliseconds. A client that passes the
// time at which its frame will be shown sees every one late.
class DeliveryDelay {
 public:
  // For each frame that brings a sample, with the age of the newest.
  void Add(Duration age);
  float value() const { return value_; }

 private:
  float value_ = 1;
};

}  // namespace inputwire::internal
