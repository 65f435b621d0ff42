#pragma once

// The predictive resampler's part in `inputwire score`, in a form that has a gradient.

#include <optional>
#include <vector>

#include "bench/resampling/strokes.h"
#include "consumer/resampling/forecast.h"

namespace inputwire::bench {

using Model = internal::Forecast::Model;

// In milliseconds. A frame sees what is stamped up to `lead` before it.
struct Display {
  double period = 0;
  double phase = 0;
  double lead = 1;
};

// As `inputwire score` defines them, in pixels; or how much each counts in the loss.
struct Figures {
  double error = 0;
  double jitter = 0;
  double overshoot = 0;
};

class Rehearsal {
 public:
  // Draws every frame of the strokes.
  void Run(const Model& model, const Strokes& strokes, const Display& display);

  // Adds the gradient of the last run's loss: the weighted sum of the figures' logarithms.
  void AddGradient(const Model& model, const Figures& importance, Model& gradient) const;

 private:
  struct Guess {
    internal::Forecast forecast;
    decltype(Model::first)::Outputs first;
    decltype(Model::second)::Outputs second;
    internal::Forecast::Weights weights;
    internal::Vector offset;
  };

  struct Frame {
    internal::Vector miss;
    internal::Vector heading;
    bool begins_stroke = false;
    std::optional<std::size_t> guess;
  };

  void Follow(const Model& model, const Stroke& stroke, const Display& display,
              internal::DeliveryDelay& delay);

  std::vector<Guess> guesses_;
  std::vector<Frame> frames_;
  Figures figures_;
};

}  // namespace inputwire::bench
