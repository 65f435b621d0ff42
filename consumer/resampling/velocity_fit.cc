#include "consumer/resampling/velocity_fit.h"

#include <algorithm>
#include <span>

namespace inputwire::internal {
namespace {

// Plain numbers for times are milliseconds.
constexpr float kHorizon = 100;
// A step's weight falls by e in this long, and in this many later steps. So a fast device is
// followed closely, and a slow one still has enough to go on.
constexpr float kMemory = 24;
constexpr float kMemoryInSteps = 5;
// An acceleration is half believed when it explains this times what is left unexplained.
constexpr float kDoubt = 2;
// Any three points lie on a parabola, so they cannot tell an acceleration from noise.
constexpr std::size_t kLeastForACurve = 4;
// Each interval for which a position has been repeated takes this share of the speed. It is not
// all, since some devices repeat a position once as the finger leaves.
constexpr float kBraking = 0.4F;

// From the newest step.
struct Observation {
  float time = 0;
  float moves = 0;
  Vector position;
  float weight = 0;
};

using Observations = std::span<const Observation>;

template <typename Term>
auto Mean(Observations points, Term term) {
  std::invoke_result_t<Term, Observation> sum{};
  float weights = 0;
  for (const Observation& point : points) {
    sum += point.weight * term(point);
    weights += point.weight;
  }
  return sum / weights;
}

struct Slope {
  Vector at_newest;
  float residue = 0;  // The mean square of what the curve does not explain.
};

// Weighted least squares of position against `axis`, by polynomials that are orthogonal over the
// points, so that the second degree can be judged by itself.
Slope SlopeAlong(Observations points, float Observation::* axis) {
  const float middle = Mean(points, [&](auto p) { return p.*axis; });
  const auto line = [&](auto p) { return p.*axis - middle; };
  const float spread = Mean(points, [&](auto p) { return line(p) * line(p); });
  const Vector slope = Mean(points, [&](auto p) { return line(p) * p.position; }) / spread;
  if (points.size() < kLeastForACurve) return {slope};

  const float skew = Mean(points, [&](auto p) { return line(p) * line(p) * line(p); }) / spread;
  const auto arc = [&](auto p) { return line(p) * (line(p) - skew) - spread; };
  const Vector centre = Mean(points, [](auto p) { return p.position; });
  const auto off_line = [&](auto p) { return p.position - centre - slope * line(p); };
  const float arc_spread = Mean(points, [&](auto p) { return arc(p) * arc(p); });
  const Vector bend = Mean(points, [&](auto p) { return arc(p) * off_line(p); }) / arc_spread;
  const float residue =
      Mean(points, [&](auto p) { return std::norm(off_line(p) - bend * arc(p)); });
  const float explained = std::norm(bend) * arc_spread;
  const float belief = explained > 0 ? explained / (explained + kDoubt * residue) : 0;
  return {slope - belief * bend * (2 * middle + skew), residue};
}

// Many devices measure evenly and are stamped unevenly, while others really skip a beat. So it fits
// against both the timestamps and the count of reports, and leans to whichever fits better.
Vector Fit(Observations points) {
  const Slope by_time = SlopeAlong(points, &Observation::time);
  if (by_time.residue == 0) return by_time.at_newest;
  const Slope by_count = SlopeAlong(points, &Observation::moves);
  const float middle = Mean(points, [](auto p) { return p.moves; });
  const float rate = Mean(points, [&](auto p) { return (p.moves - middle) * p.moves; }) /
                     Mean(points, [&](auto p) { return (p.moves - middle) * p.time; });
  const float share = by_time.residue / (by_time.residue + by_count.residue);
  return by_time.at_newest + share * (rate * by_count.at_newest - by_time.at_newest);
}

// The share of the speed that is left, now that the newest position has been repeated.
float Unbraked(const Trail& trail) {
  const std::size_t steps = std::min<std::size_t>(trail.size() - 1, 4);
  float interval = 0;
  bool habit = false;
  for (std::size_t age = 0; age < steps; ++age) {
    interval += trail[age].longest_wait / static_cast<float>(steps);
    habit |= trail[age].repeats > 0;
  }
  const float repeated = Milliseconds(trail.last_report() - trail[0].time) / interval;
  return std::clamp(1 - kBraking * (habit ? repeated - 1 : repeated), 0.F, 1.F);
}

}  // namespace

Vector FitVelocity(const Trail& trail) {
  if (trail.size() < 2) return {};
  std::array<Observation, Trail::kCapacity> points;
  std::size_t count = 0;
  for (float moves = 0; count < trail.size(); moves -= trail[count++].moves) {
    const float age = Milliseconds(trail[0].time - trail[count].time);
    if (age > kHorizon && count >= 2) break;
    points[count] = {
        -age, moves, trail[count].position - trail[0].position,
        std::exp(-std::min(age, kHorizon) / kMemory - static_cast<float>(count) / kMemoryInSteps)};
  }
  // A first step that is cut short, as in a burst, says little of the speed.
  points[count - 1].time = std::min(points[count - 1].time, -Milliseconds(Trail::kStepSpan));
  const Vector velocity = Fit({points.data(), count}) * Unbraked(trail);
  // A curve through a sudden stop points backwards, and would fling the wrong way.
  const Vector back = points[std::min<std::size_t>(count - 1, 2)].position;
  const auto is_onward = [&](Vector way) { return (velocity * std::conj(way)).real() < 0; };
  return std::isfinite(Length(velocity)) && (is_onward(points[1].position) || is_onward(back))
             ? velocity
             : Vector();
}

}  // namespace inputwire::internal
