#pragma once

#include <array>
#include <cmath>
#include <complex>

namespace inputwire::internal {

// A Kalman filter for a pointer's position, velocity and acceleration, in pixels and milliseconds.
// It takes samples at any spacing. Both axes share one covariance, so no direction is special.
class MotionFilter {
 public:
  using Vector = std::complex<double>;

  explicit MotionFilter(Vector position = {}) : state_{position, {}, {}} {}

  Vector velocity() const { return state_[1]; }
  Vector acceleration() const { return state_[2]; }

  void Add(Vector position, double step) {
    const Matrix transition{
        {{1, step, step * step / 2}, {0, 1, step}, {0, 0, std::exp(-step / kAccelerationMemory)}}};
    state_ = Apply(transition, state_);
    // transition × covariance × transitionᵀ, by rows and then by columns.
    for (int pass = 0; pass < 2; ++pass) {
      const Matrix before = covariance_;
      for (std::size_t row = 0; row < 3; ++row) {
        const std::array<double, 3> column = Apply(transition, before[row]);
        for (std::size_t i = 0; i < 3; ++i) covariance_[i][row] = column[i];
      }
    }
    const double agility = 1 + kAgilityPerSpeedSquared * std::norm(velocity());
    const double drift = kVelocityNoise * agility * step;
    covariance_[0][0] += drift * step * step / 3;
    covariance_[0][1] += drift * step / 2;
    covariance_[1][0] += drift * step / 2;
    covariance_[1][1] += drift;
    covariance_[2][2] += kAccelerationNoise * agility * step;

    const Vector surprise = position - state_[0];
    const std::array<double, 3> with_position = covariance_[0];
    for (std::size_t i = 0; i < 3; ++i) {
      const double gain = with_position[i] / (with_position[0] + kSampleNoise);
      state_[i] += gain * surprise;
      for (std::size_t j = 0; j < 3; ++j) covariance_[i][j] -= gain * with_position[j];
    }
  }

 private:
  using Matrix = std::array<std::array<double, 3>, 3>;

  // Fitted with `inputwire score`: see docs/resampling.md.
  static constexpr double kSampleNoise = 1;
  static constexpr double kVelocityNoise = 1.3e-4;
  static constexpr double kAccelerationNoise = 4e-7;
  static constexpr double kAccelerationMemory = 60;
  // A fast hand changes speed faster, so it gets less smoothing than a slow one.
  static constexpr double kAgilityPerSpeedSquared = 1.8;

  template <typename T>
  static std::array<T, 3> Apply(const Matrix& matrix, const std::array<T, 3>& vector) {
    std::array<T, 3> result{};
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = 0; j < 3; ++j) result[i] += matrix[i][j] * vector[j];
    }
    return result;
  }

  std::array<Vector, 3> state_;
  Matrix covariance_{{{kSampleNoise, 0, 0}, {0, 1, 0}, {0, 0, 1e-4}}};
};

}  // namespace inputwire::internal
