// inputwire_fit_predictor RECORDING... fits the predictive resampler's network, and prints it as
// consumer/resampling/fitted_model.h.

#include <bit>
#include <cstdio>
#include <span>

#include "bench/resampling/rehearsal.h"
#include "bench/resampling/variations.h"

namespace inputwire::bench {
namespace {

using Parameters = std::array<float, sizeof(Model) / sizeof(float)>;

constexpr int kSteps = 20000;
constexpr int kRecordingsInAStep = 4;
constexpr double kLearningRate = 0.004;
constexpr double kWeightDecay = 0.05;
// More for overshoot makes the guess shorter, and the error greater.
constexpr Figures kImportance{.error = 1, .jitter = 0.8, .overshoot = 0.22};
// Synthetic strokes teach steady motion and fast mice. They know little of how hands stop.
constexpr Figures kSyntheticImportance{.error = 0.6, .jitter = 0.5, .overshoot = 0.1};

Model FirstModel(Dice& dice) {
  Model model{};
  for (float& weight : model.first.weights) weight = dice.Normal(0.15);
  for (float& weight : model.second.weights) weight = dice.Normal(0.2);
  for (float& weight : model.last.weights) weight = dice.Normal(0.005);
  model.last.bias[0] = 0.8F;
  return model;
}

Display SomeDisplay(Dice& dice) {
  const double fps = dice.Chance(0.8) ? dice.OneOf(std::array{60., 144.}) : dice.Scale(30, 360);
  const double period = 1000 / fps;
  const double lead = dice.Chance(0.85) ? 1 : 20 * std::pow(dice.Between(0, 1), 2);
  return {period, dice.Between(0, period), lead};
}

// Adam, with the gradient's length limited.
class Optimizer {
 public:
  void Step(Model& model, const Model& gradient, double rate) {
    auto values = std::bit_cast<Parameters>(model);
    const auto slopes = std::bit_cast<Parameters>(gradient);
    double length = 1e-12;
    for (const float slope : slopes) length += slope * slope;
    length = std::sqrt(length);
    const double limited = steps_ == 0 ? length : std::min(length, 2 * usual_length_);
    usual_length_ = std::lerp(usual_length_, limited, steps_ == 0 ? 1 : 0.02);
    const double unbias = 1 - std::pow(0.99, ++steps_);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double slope = slopes[i] * limited / length;
      means_[i] += 0.1 * (slope - means_[i]);
      squares_[i] += 0.01 * (slope * slope - squares_[i]);
      const double change = means_[i] / std::sqrt(squares_[i] / unbias + 1e-16);
      values[i] -= static_cast<float>(rate * (change + kWeightDecay * values[i]));
    }
    model = std::bit_cast<Model>(values);
  }

 private:
  std::array<double, std::tuple_size_v<Parameters>> means_{};
  std::array<double, std::tuple_size_v<Parameters>> squares_{};
  double usual_length_ = 0;
  int steps_ = 0;
};

Model Fit(const std::vector<Strokes>& recordings) {
  Dice dice;
  Model model = FirstModel(dice);
  Optimizer optimizer;
  Rehearsal rehearsal;
  for (int step = 0; step < kSteps; ++step) {
    Model gradient{};
    const auto learn = [&](const Strokes& strokes, const Figures& importance) {
      rehearsal.Run(model, strokes, SomeDisplay(dice));
      rehearsal.AddGradient(model, importance, gradient);
    };
    for (int i = 0; i < kRecordingsInAStep; ++i) {
      learn(Vary(dice.OneOf(recordings), dice), kImportance);
    }
    learn(Synthesize(dice), kSyntheticImportance);
    const double done = static_cast<double>(step) / kSteps;
    optimizer.Step(model, gradient, kLearningRate * std::min(done * 30, 1 - done));
  }
  return model;
}

void PrintNumbers(std::span<const float> numbers) {
  std::printf("    {");
  for (std::size_t i = 0; i < numbers.size(); ++i)
    std::printf("%s%.4fF,", i % 10 == 0 ? "\n     " : " ", numbers[i]);
  std::printf("},\n");
}

void PrintHeader(const Model& model) {
  std::printf(R"(#pragma once

// Written by `scripts/resampling fit`, from the recordings that bench/resampling/recordings.tsv
// marks for it. Any change to a Forecast's features or terms needs a new fit.

#include "consumer/resampling/forecast.h"

namespace inputwire::internal {

// clang-format off
inline constexpr Forecast::Model kFittedModel{
)");
  const auto print = [](const char* name, const auto& layer) {
    std::printf("  .%s = {\n", name);
    PrintNumbers(layer.bias);
    PrintNumbers(layer.weights);
    std::printf("  },\n");
  };
  print("first", model.first);
  print("second", model.second);
  print("last", model.last);
  std::printf("};\n// clang-format on\n\n}  // namespace inputwire::internal\n");
}

}  // namespace
}  // namespace inputwire::bench

int main(int argc, char** argv) {
  using namespace inputwire::bench;  // NOLINT(google-build-using-namespace)
  const auto recordings = ReadAll({argv + 1, argv + argc});
  if (!recordings.ok()) {
    std::fprintf(stderr, "inputwire_fit_predictor: %s\n", recordings.status().ToString().c_str());
    return 1;
  }
  PrintHeader(Fit(*recordings));
}
