#pragma once

// More devices than there are recordings of.

#include <random>
#include <vector>

#include "bench/resampling/strokes.h"

namespace inputwire::bench {

class Dice {
 public:
  bool Chance(double probability) { return Between(0, 1) < probability; }
  double Between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random_);
  }
  // As likely to be halved as to be doubled.
  double Scale(double low, double high) { return low * std::pow(high / low, Between(0, 1)); }
  float Normal(double deviation) { return static_cast<float>(normal_(random_) * deviation); }
  template <typename Range>
  const auto& OneOf(const Range& range) {
    return range[random_() % std::size(range)];
  }

 private:
  std::mt19937_64 random_;
  std::normal_distribution<double> normal_;
};

// The strokes at another speed and size, with the faults of some other device.
Strokes Vary(const Strokes& strokes, Dice& dice);

// Synthetic strokes from a mouse of up to 8 kHz, or from a clean touchscreen.
Strokes Synthesize(Dice& dice);

}  // namespace inputwire::bench
