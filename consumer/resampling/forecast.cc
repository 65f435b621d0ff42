#include "consumer/resampling/forecast.h"

#include <algorithm>

namespace inputwire::internal {
namespace {

using std::chrono::milliseconds;

// Plain numbers for times are milliseconds.
constexpr float kMaxHorizon = 25;
// A pointer is at rest once its next position is this overdue: so many intervals, and some slack.
constexpr float kRestIntervals = 1.2F;
constexpr float kRestSlack = 1;
// An uneven device's interval counts as at most this times its median.
constexpr float kMaxLateness = 1.6F;
// The guess goes no further than this times what the real speed would cover.
constexpr float kMaxSpeedUp = 1.3F;
// How fast, in each frame, the estimate of the delivery delay may grow.
constexpr float kDelayCreep = 0.1F;

// The heading and the speed are those of this long.
constexpr Duration kCourseSpan = milliseconds(24);
// The other velocities reach back so many steps, or so long.
constexpr std::array<std::size_t, 4> kStepsBack = {1, 2, 3, 5};
constexpr std::array<Duration, 3> kSpans = {milliseconds(12), milliseconds(44), milliseconds(72)};
// With the even one. The other two terms are the course and the miss.
constexpr std::size_t kVelocities = kStepsBack.size() + kSpans.size() + 1;
static_assert(Forecast::kTerms == kVelocities + 2);

// The newest steps of a trail, each long enough to give a speed.
class RecentSteps {
 public:
  static constexpr std::size_t kCount = 6;

  explicit RecentSteps(const Trail& trail) {
    steps_[0] = trail[0];
    std::size_t age = 1;
    if (trail.size() > 2 && trail[0].time - trail[1].time < Trail::kStepSpan) {
      steps_[0].longest_wait = std::max(trail[0].longest_wait, trail[1].longest_wait);
      steps_[0].moves += trail[1].moves;
      steps_[0].repeats += trail[1].repeats;
      ++age;
    }
    for (; age < trail.size() && count_ < kCount; ++age) {
      moves_ += steps_[count_].moves;
      repeats_ += steps_[count_].repeats;
      steps_[++count_] = trail[age];
    }
  }

  std::size_t count() const { return count_; }

  // Where there are too few, the oldest stands in.
  const Trail::Step& operator[](std::size_t age) const { return steps_[std::min(age, count_ - 1)]; }
  const Fix& Back(std::size_t steps) const { return steps_[std::min(steps, count_)]; }

  // Waits for a new position. Neither owes anything to a slow start, or to one lost report.
  struct Waits {
    float usual;
    float late;  // Longer, for a device with uneven timestamps.
  };
  Waits waits() const {
    std::array<float, kCount> waits{};
    for (std::size_t i = 0; i < count_; ++i) waits[i] = steps_[i].longest_wait;
    std::ranges::sort(waits, std::greater());
    const float median = waits[count_ / 2];
    return {median, std::clamp(waits[1], median, kMaxLateness * median)};
  }

  float RepeatsForEachMove() const { return repeats_ / moves_; }

  // The newest step's velocity if reports were measured evenly, and only stamped unevenly.
  Vector EvenVelocity() const {
    const float span = Milliseconds(Back(0).time - Back(kCount).time) * steps_[0].moves / moves_;
    return (Back(0).position - Back(1).position) / std::max(span, Milliseconds(Trail::kStepSpan));
  }

 private:
  std::array<Trail::Step, kCount + 1> steps_;
  std::size_t count_ = 0;
  float moves_ = 0;
  float repeats_ = 0;
};

Vector Velocity(const Fix& from, const Fix& to) {
  return (to.position - from.position) /
         Milliseconds(std::max(to.time - from.time, Trail::kStepSpan));
}

// Like the logarithm of `value / usual` where they are near, but never beyond ±2.
float Compare(float value, float usual) { return 2 * (value - usual) / (value + usual); }

}  // namespace

std::optional<Forecast> Forecast::For(const Trail& trail, Timestamp target, float delay,
                                      const std::optional<Fix>& shown) {
  if (trail.size() < 2) return std::nullopt;
  const Fix& newest = trail[0];
  const RecentSteps steps(trail);
  const float age = Milliseconds(target - newest.time);
  const auto [interval, late] = steps.waits();
  if (age <= 0 || age > delay + kRestIntervals * late + kRestSlack) return std::nullopt;
  // A repeated position is a stop, unless it is this device's habit.
  const float repeated_for = Milliseconds(trail.last_report() - newest.time);
  const float repeats = steps.RepeatsForEachMove();
  if (repeated_for > 0 && repeats == 0) return std::nullopt;

  const Vector course = Velocity(trail.At(newest.time - kCourseSpan), newest);
  const float speed = Length(course);
  if (speed < 1e-4F) return std::nullopt;
  std::array<Vector, kVelocities> velocities;
  auto velocity = velocities.begin();
  for (const std::size_t back : kStepsBack) *velocity++ = Velocity(steps.Back(back), newest);
  for (const Duration span : kSpans) *velocity++ = Velocity(trail.At(newest.time - span), newest);
  *velocity = steps.EvenVelocity();

  // How far off the last frame was. What no sample shows yet is judged by the course.
  Vector miss;
  float frame = 0;
  float guessed_for = 0;
  if (shown && shown->time < target && target - shown->time <= Trail::kGap) {
    frame = Milliseconds(target - shown->time);
    guessed_for = std::max(Milliseconds(shown->time - newest.time), 0.F);
    miss = shown->position - trail.At(shown->time).position - course * guessed_for;
  }

  // The terms: the course, how each velocity differs from it, and the miss.
  Forecast forecast;
  const float horizon = std::min(age, kMaxHorizon);
  forecast.heading = course / speed;
  forecast.reach = kMaxSpeedUp * std::max(speed, Length(velocities[0])) * horizon;
  const Vector turn = std::conj(forecast.heading);
  forecast.terms[0] = speed * horizon;
  forecast.terms[kMiss] = miss * turn;
  float variance = 0;
  float bend = 0;
  for (std::size_t i = 0; i < kVelocities; ++i) {
    velocities[i] = (velocities[i] - course) * turn;
    forecast.terms[1 + i] = velocities[i] * horizon;
    variance += std::norm(velocities[i]);
    bend += velocities[i].imag();
  }
  const float roughness = std::sqrt(variance / kVelocities) + speed / 200;

  auto feature = forecast.features.begin();
  // A motion and its mirror image look the same.
  const auto add_vector = [&, side = bend < 0 ? -1.F : 1.F](Vector vector) {
    *feature++ = vector.real();
    *feature++ = vector.imag() * side;
  };
  for (const Vector deviation : velocities) add_vector(deviation * (1 / roughness));
  add_vector(forecast.terms[kMiss] * (2 / (roughness * horizon + Length(miss))));
  for (std::size_t i = 0; i < 4; ++i) *feature++ = 2 * Compare(steps[i].longest_wait, interval);
  const std::array others{
      // How fast, and how steady.
      Compare(speed, 0.15F),
      Compare(speed, 2),
      Compare(roughness, speed / 16),
      Compare(roughness, speed / 2),
      Compare(roughness * interval, 1),
      // The device's rate, and how far the guess must reach.
      Compare(interval, 8),
      Compare(steps[0].moves, 2),
      Compare(age, 8),
      Compare(age, interval),
      2 * (age - delay) / (late + kRestSlack + delay / 8) - 1,
      Compare(delay, 4),
      // What the miss is worth.
      Compare(frame, 10),
      2 * guessed_for / age,
      // How much there is to go on.
      Compare(static_cast<float>(steps.count()), 3),
      Compare(Milliseconds(newest.time - trail[trail.size() - 1].time), 50),
      // Repeated positions: as a habit, lately, and now.
      Compare(repeats, 2) + 2,
      Compare(steps[0].repeats, 2) + 2,
      Compare(repeated_for, interval / 2) + 2,
  };
  static_assert(kFeatures == 2 * (kVelocities + 1) + 4 + std::tuple_size_v<decltype(others)>);
  std::ranges::copy(others, feature);
  return forecast;
}

Vector Forecast::Offset(const Weights& weights) const {
  Vector sum;
  for (std::size_t i = 0; i < kTerms; ++i)
    sum += Vector(weights[2 * i] * terms[i].real(), weights[2 * i + 1] * terms[i].imag());
  const float length = Length(sum);
  if (!std::isfinite(length)) return {};
  return sum * heading * (length > reach ? reach / length : 1);
}

void DeliveryDelay::Add(Duration age) {
  value_ = std::clamp(std::min(Milliseconds(age), value_ + kDelayCreep), 0.F, kMaxHorizon);
}

}  // namespace inputwire::internal
