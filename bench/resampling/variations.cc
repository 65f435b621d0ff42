#include "bench/resampling/variations.h"

#include <algorithm>
#include <array>
#include <numbers>

namespace inputwire::bench {
namespace {

using Position = std::complex<float>;

Position Round(Position position, float unit) {
  return unit * Position(std::round(position.real() / unit), std::round(position.imag() / unit));
}

// What a device does to the true motion. Times are in milliseconds, and zero is for no such fault.
struct Faults {
  double lateness = 0;  // Of timestamps, at most.
  double tick = 0;      // Timestamps are multiples of it.
  double noise = 0;     // In pixels, on positions that change.
  float grid = 0;       // Positions are multiples of it.
  double dropped = 0;   // The share of reports that are lost.
  int echoes = 0;       // Each position is repeated so often, as when fingers are reported in turn.
  bool halved = false;  // Only every other report is sent.
};

Stroke Degrade(const Stroke& stroke, const Faults& faults, Dice& dice) {
  Stroke result;
  Position noise;
  for (std::size_t i = 0; i < stroke.size(); ++i) {
    const bool inner = i > 0 && i + 1 < stroke.size();
    if (inner && ((faults.halved && i % 2 == 1) || dice.Chance(faults.dropped))) continue;
    auto [time, position] = stroke[i];
    time += dice.Between(0, faults.lateness);
    if (faults.tick > 0) time = std::ceil(time / faults.tick) * faults.tick;
    if (faults.noise > 0 && i > 0 && position != stroke[i - 1].position)
      noise = {dice.Normal(faults.noise), dice.Normal(faults.noise)};
    position += noise;
    if (faults.grid > 0) position = Round(position, faults.grid);
    if (!result.empty()) {
      const StrokePoint before = result.back();
      time = std::max(time, before.time);
      for (int echo = 1; echo <= faults.echoes; ++echo)
        result.push_back(
            {std::lerp(before.time, time, echo / (faults.echoes + 1.0)), before.position});
    }
    result.push_back({time, position});
  }
  return result;
}

// Along a line or an arc: steadily, to and fro, or as a reach that starts and ends at rest.
Stroke SyntheticStroke(double start, double interval, double unevenness, double speed, Dice& dice) {
  const double length = dice.Between(150, 500);
  const bool reaches = dice.Chance(0.35);
  const double swing_rate = dice.Chance(0.35) ? dice.Between(0.005, 0.035) : 0;
  const double turn_rate = dice.Chance(0.5) ? 0 : dice.Normal(0.01);
  const double direction = dice.Chance(0.3) ? 0 : dice.Between(0, 2 * std::numbers::pi);
  Stroke stroke;
  std::complex<double> position;
  for (double time = 0; time < length;) {
    stroke.push_back({start + time, Position(position)});
    const double step = interval * dice.Between(1 - unevenness, 1 + unevenness);
    const double middle = time + step / 2;
    // A reach has the profile of least jerk, which hands follow closely.
    const double pace = reaches ? std::pow(4 * middle / length * (1 - middle / length), 2)
                                : std::cos(swing_rate * middle);
    position += speed * pace * step * std::polar(1.0, direction + turn_rate * middle);
    time += step;
  }
  return stroke;
}

}  // namespace

Strokes Vary(const Strokes& strokes, Dice& dice) {
  const double slowness = dice.Scale(0.65, 1.4);
  const auto size = static_cast<float>(dice.Scale(0.5, 2.2));
  const Faults faults{.lateness = dice.Chance(0.12) ? dice.Scale(0.5, 5) : 0,
                      .tick = dice.Chance(0.12) ? dice.OneOf(std::array{1., 2., 4.}) : 0,
                      .noise = dice.Chance(0.12) ? dice.Scale(0.1, 1.5) : 0,
                      .grid = dice.Chance(0.1) ? static_cast<float>(dice.Scale(0.4, 2)) : 0,
                      .dropped = dice.Chance(0.08) ? dice.Scale(0.02, 0.2) : 0,
                      .echoes = dice.Chance(0.08) ? dice.OneOf(std::array{1, 1, 2, 4, 9}) : 0,
                      .halved = dice.Chance(0.12)};
  Strokes result;
  for (Stroke stroke : strokes) {
    for (StrokePoint& point : stroke) point = {point.time * slowness, point.position * size};
    result.push_back(Degrade(stroke, faults, dice));
  }
  return result;
}

Strokes Synthesize(Dice& dice) {
  const bool mouse = dice.Chance(0.5);
  const double interval =
      mouse ? dice.OneOf(std::array{0.125, 0.25, 0.5, 1., 1., 2.}) : dice.Scale(3, 18);
  const double unevenness = dice.Chance(0.5) ? 0 : dice.Between(0, 0.3);
  const Faults faults{.grid = mouse || dice.Chance(0.5) ? 1.F : 0.F,
                      .echoes = !mouse && dice.Chance(0.15) ? 1 : 0};
  const bool silent_at_rest = dice.Chance(0.6);
  const bool stops_dead = dice.Chance(0.2);
  const double speed = dice.Scale(0.1, 8);
  Strokes strokes;
  for (int i = 0; i < 6; ++i) {
    Stroke stroke =
        Degrade(SyntheticStroke(i * 1000, interval, unevenness, speed * dice.Scale(0.7, 1.4), dice),
                faults, dice);
    if (silent_at_rest && faults.echoes == 0)
      stroke.erase(std::ranges::unique(stroke, {}, &StrokePoint::position).begin(), stroke.end());
    if (stops_dead) stroke.push_back({stroke.back().time + 60, stroke.back().position});
    strokes.push_back(std::move(stroke));
  }
  return strokes;
}

}  // namespace inputwire::bench
