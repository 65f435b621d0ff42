#include "bench/resampling/rehearsal.h"

#include <algorithm>

namespace inputwire::bench {
namespace {

using internal::Fix;
using internal::Forecast;
using internal::Length;
using internal::Vector;

// As in `inputwire score`, in milliseconds.
constexpr double kWarmUp = 20;
constexpr double kHeadingSpan = 50;
// A position that is held for less than this, in milliseconds, is no stop.
constexpr double kBriefRepeat = 25;

// The worst overshoot would teach from one frame alone. The loss has this norm of them all instead.
constexpr float kOvershootNorm = 3;
// In pixels. Figures far below these are not worth improving.
constexpr Figures kNegligible{.error = 0.05, .jitter = 0.05, .overshoot = 0.5};

float Dot(Vector a, Vector b) { return a.real() * b.real() + a.imag() * b.imag(); }

// The gradient of a vector's length.
Vector Direction(Vector vector) { return vector / (Length(vector) + 1e-3F); }

// Where the hand was. A device that repeats every other position has not seen it stop, and a model
// that learnt to follow such stairs would score well and look bad.
Stroke WithoutLoneRepeats(const Stroke& stroke) {
  Stroke result;
  for (std::size_t i = 0; i < stroke.size(); ++i) {
    const auto repeats = [&](std::size_t at) {
      return stroke[at].position == stroke[at - 1].position;
    };
    const bool lone = i >= 2 && i + 1 < stroke.size() && !repeats(i - 1) && repeats(i) &&
                      !repeats(i + 1) && stroke[i + 1].time - stroke[i - 1].time < kBriefRepeat;
    if (!lone) result.push_back(stroke[i]);
  }
  return result;
}

// Takes the gradient at a layer's outputs to its parameters, and returns it at the inputs, which
// are rectified.
template <typename Layer>
typename Layer::Inputs Backward(const Layer& layer, const typename Layer::Inputs& inputs,
                                const typename Layer::Outputs slopes, Layer& gradient) {
  typename Layer::Inputs result{};
  for (std::size_t out = 0; out < slopes.size(); ++out) gradient.bias[out] += slopes[out];
  for (std::size_t in = 0; in < inputs.size(); ++in) {
    const float input = inputs[in];
    const std::size_t row = in * slopes.size();
    float sum = 0;
    for (std::size_t out = 0; out < slopes.size(); ++out)
      sum += layer.weights[row + out] * slopes[out];
    for (std::size_t out = 0; out < slopes.size(); ++out)
      gradient.weights[row + out] += input * slopes[out];
    result[in] = input > 0 ? sum : 0;
  }
  return result;
}

}  // namespace

void Rehearsal::Run(const Model& model, const Strokes& strokes, const Display& display) {
  guesses_.clear();
  frames_.clear();
  internal::DeliveryDelay delay;
  // As in a stream that has run for a while.
  for (int i = 0; i < 250; ++i) delay.Add(TimestampOf(display.lead).time_since_epoch());
  for (const Stroke& stroke : strokes) Follow(model, stroke, display, delay);

  figures_ = {};
  double steps = 0;
  for (std::size_t i = 0; i < frames_.size(); ++i) {
    const Frame& frame = frames_[i];
    figures_.error += Length(frame.miss) / static_cast<double>(frames_.size());
    figures_.overshoot = std::max<double>(figures_.overshoot, Dot(frame.miss, frame.heading));
    if (frame.begins_stroke) continue;
    figures_.jitter += Length(frame.miss - frames_[i - 1].miss);
    ++steps;
  }
  figures_.jitter /= std::max(steps, 1.0);
}

void Rehearsal::Follow(const Model& model, const Stroke& stroke, const Display& display,
                       internal::DeliveryDelay& delay) {
  const Stroke path = WithoutLoneRepeats(stroke);
  internal::Trail trail;
  std::optional<Fix> shown;
  Vector heading;
  const std::size_t first_frame = frames_.size();
  const double start = stroke.front().time + display.lead;
  auto next = stroke.begin();
  for (double time = std::ceil(start / display.period) * display.period + display.phase;
       time <= stroke.back().time; time += display.period) {
    const auto seen = next;
    for (; next != stroke.end() && next->time <= time - display.lead; ++next) {
      if (!trail.Add({TimestampOf(next->time), next->position})) shown.reset();
    }
    if (trail.size() == 0) continue;
    if (next != seen) delay.Add(TimestampOf(time) - trail.last_report());

    const bool scored = time >= stroke.front().time + kWarmUp;
    Frame frame;
    Vector held = trail[0].position;
    if (const auto forecast = Forecast::For(trail, TimestampOf(time), delay.value(), shown)) {
      frame.guess = guesses_.size();
      Guess& guess = guesses_.emplace_back(*forecast);
      guess.first = model.first.Rectified(forecast->features);
      guess.second = model.second.Rectified(guess.first);
      guess.weights = model.last.Apply(guess.second);
      guess.offset = forecast->Offset(guess.weights);
      held += guess.offset;
    }
    shown = {TimestampOf(time), held};
    if (!scored) continue;
    const Vector truth = PositionAt(path, time);
    const Vector travel = truth - PositionAt(path, time - kHeadingSpan);
    if (Length(travel) > 0) heading = travel / Length(travel);
    frame.miss = held - truth;
    frame.heading = heading;
    frame.begins_stroke = frames_.size() == first_frame;
    frames_.push_back(frame);
  }
}

void Rehearsal::AddGradient(const Model& model, const Figures& importance, Model& gradient) const {
  if (frames_.empty()) return;
  const auto count = static_cast<double>(frames_.size());
  const auto for_error =
      static_cast<float>(importance.error / count / (figures_.error + kNegligible.error));
  const auto for_jitter =
      static_cast<float>(importance.jitter / count / (figures_.jitter + kNegligible.jitter));
  const auto worst = static_cast<float>(figures_.overshoot + kNegligible.overshoot);
  const auto overshoot = [&](const Frame& frame, float power) {
    const float share = Dot(frame.miss, frame.heading) / worst;
    return share > 0.02F ? std::pow(share, power) : 0;
  };
  float norm = std::pow(static_cast<float>(kNegligible.overshoot) / worst, kOvershootNorm);
  for (const Frame& frame : frames_) norm += overshoot(frame, kOvershootNorm);
  const float for_overshoot = static_cast<float>(importance.overshoot) / norm / worst;

  // What the frames after this one owe to it, through jitter and through the miss that they carry.
  Vector later;
  for (std::size_t i = frames_.size(); i-- > 0;) {
    const Frame& frame = frames_[i];
    const Vector jitter =
        frame.begins_stroke ? 0 : for_jitter * Direction(frame.miss - frames_[i - 1].miss);
    Vector slope = later + jitter + for_error * Direction(frame.miss) +
                   for_overshoot * overshoot(frame, kOvershootNorm - 1) * frame.heading;
    later = -jitter;
    if (!frame.guess) continue;

    const auto& [forecast, first, second, weights, offset] = guesses_[*frame.guess];
    // At its bound, a guess can still turn or shrink.
    if (Length(offset) > 0.999F * forecast.reach)
      slope -= Direction(offset) * std::min(Dot(slope, Direction(offset)), 0.F);
    slope *= std::conj(forecast.heading);
    Forecast::Weights slopes;
    for (std::size_t term = 0; term < Forecast::kTerms; ++term) {
      slopes[2 * term] = slope.real() * forecast.terms[term].real();
      slopes[2 * term + 1] = slope.imag() * forecast.terms[term].imag();
    }
    Backward(model.first, forecast.features,
             Backward(model.second, first, Backward(model.last, second, slopes, gradient.last),
                      gradient.second),
             gradient.first);
    if (frame.begins_stroke) continue;
    later += forecast.heading * Vector(slope.real() * weights[2 * Forecast::kMiss],
                                       slope.imag() * weights[2 * Forecast::kMiss + 1]);
  }
}

}  // namespace inputwire::bench
