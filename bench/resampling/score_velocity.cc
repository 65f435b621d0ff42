// inputwire_score_velocity RECORDING... prints a line of JSON for each: the mean errors of
// VelocityTracker and of plain least squares, in pixels a second, and how uneven its timestamps
// are.

#include <array>
#include <cstdio>
#include <ranges>
#include <span>

#include "bench/resampling/strokes.h"
#include "inputwire/velocity_tracker.h"

namespace inputwire::bench {
namespace {

// In pixels a millisecond.
using Velocity = std::complex<float>;

// The true velocity is the difference between so many milliseconds before and after.
constexpr double kHalfSpan = 16;

// The usual method: an unweighted parabola through the last 100 ms, of at most 20 samples, and none
// from before a pause of 40 ms.
Velocity PlainLeastSquares(std::span<const StrokePoint> past) {
  std::array<double, 5> t{};                // Sums of powers of time,
  std::array<std::complex<double>, 3> p{};  // and of those times the position.
  std::size_t count = 0;
  for (double later = past.back().time; const auto& [time, position] : std::views::reverse(past)) {
    if (count == 20 || past.back().time - time > 100 || later - time > 40) break;
    double power = 1;
    for (std::size_t i = 0; i < t.size(); ++i, power *= time - past.back().time) {
      t[i] += power;
      if (i < p.size()) p[i] += power * std::complex<double>(position - past.back().position);
    }
    later = time;
    ++count;
  }
  const double t11 = t[2] - t[1] * t[1] / t[0];
  const double t12 = t[3] - t[1] * t[2] / t[0];
  const double t22 = t[4] - t[2] * t[2] / t[0];
  const std::complex<double> p1 = p[1] - p[0] * t[1] / t[0];
  const std::complex<double> p2 = p[2] - p[0] * t[2] / t[0];
  const double determinant = t11 * t22 - t12 * t12;
  if (count > 2 && determinant > 1e-6 * t11 * t22)
    return Velocity((p1 * t22 - p2 * t12) / determinant);
  return t11 > 0 ? Velocity(p1 / t11) : 0;
}

// Whether this wait and the one before differ by over a quarter, and neither is a rest.
bool IsUneven(const Stroke& stroke, std::size_t index) {
  const auto [shorter, longer] = std::minmax(
      {stroke[index + 1].time - stroke[index].time, stroke[index].time - stroke[index - 1].time});
  return longer > 1.25 * shorter && longer <= 40;
}

void PrintScore(const Strokes& strokes) {
  double tracked = 0;
  double plain = 0;
  double uneven = 0;
  int count = 0;
  for (const Stroke& stroke : strokes) {
    VelocityTracker tracker;
    for (std::size_t i = 0; i + 1 < stroke.size(); ++i) {
      const auto [time, position] = stroke[i];
      const MotionBatch motion({.time = TimestampOf(time),
                                .action = i == 0 ? MotionAction::kDown : MotionAction::kMove,
                                .pointers = {{.x = position.real(), .y = position.imag()}}});
      tracker.Add(motion);
      if (time - kHalfSpan < stroke.front().time || time + kHalfSpan > stroke.back().time ||
          stroke[i + 1].time == time) {
        continue;
      }
      const Velocity truth =
          (PositionAt(stroke, time + kHalfSpan) - PositionAt(stroke, time - kHalfSpan)) /
          static_cast<float>(2 * kHalfSpan);
      const auto [x, y] = tracker.PointerVelocity(motion.device, motion.source, {}, motion.time);
      tracked += std::abs(Velocity(x, y) / 1000.F - truth);
      plain += std::abs(PlainLeastSquares({stroke.data(), i + 1}) - truth);
      uneven += IsUneven(stroke, i) ? 1 : 0;
      ++count;
    }
  }
  count = std::max(count, 1);
  std::printf(R"({"tracker":%g,"least_squares":%g,"uneven":%g})"
              "\n",
              1000 * tracked / count, 1000 * plain / count, uneven / count);
}

}  // namespace
}  // namespace inputwire::bench

int main(int argc, char** argv) {
  using namespace inputwire::bench;  // NOLINT(google-build-using-namespace)
  const auto recordings = ReadAll({argv + 1, argv + argc});
  if (!recordings.ok()) {
    std::fprintf(stderr, "inputwire_score_velocity: %s\n", recordings.status().ToString().c_str());
    return 1;
  }
  for (const Strokes& strokes : *recordings) PrintScore(strokes);
}
