#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>

#include "inputwire/clock.h"

namespace inputwire::internal {

// In pixels, or pixels a millisecond.
using Vector = std::complex<float>;

inline float Length(Vector vector) { return std::sqrt(std::norm(vector)); }

inline float Milliseconds(Duration duration) {
  return static_cast<float>(duration.count()) * 1e-6F;
}

struct Fix {
  Timestamp time;
  Vector position;
};

// On the line through two fixes of different times.
inline Vector Between(const Fix& from, const Fix& to, Timestamp time) {
  return from.position + (to.position - from.position) *
                             (Milliseconds(time - from.time) / Milliseconds(to.time - from.time));
}

// Where a pointer has been in its present movement, at any rate of reports. Those that come close
// together make one step, so a burst, or an 8 kHz mouse's single pixels, give a usable speed.
// Reports that repeat a position make no step.
class Trail {
 public:
  static constexpr std::size_t kCapacity = 32;
  // A step takes in the reports of this long.
  static constexpr Duration kStepSpan = std::chrono::microseconds(2900);
  // Positions further apart than this belong to separate movements.
  static constexpr Duration kGap = std::chrono::milliseconds(50);

  // The fix is where the step ended.
  struct Step : Fix {
    float longest_wait = 0;  // For a new position, in milliseconds.
    float moves = 0;
    float repeats = 0;  // Reports that brought no new position.
  };

  void Clear() { size_ = 0; }

  // Returns false if the trail starts afresh with it: after a gap, a jump or a step back in time.
  bool Add(const Fix& fix);

  // The two halves of Add, for a caller with its own idea of where a movement begins. `fix` extends
  // a trail that is not empty, is no older than the last report, and stands for so many `moves`.
  void Restart(const Fix& fix);
  void Extend(const Fix& fix, float moves = 1);

  std::size_t size() const { return size_; }

  // 0 is the newest. The oldest is only a starting point.
  const Step& operator[](std::size_t age) const { return steps_[(newest_ + age) % kCapacity]; }

  // Later than the newest step if its position has been repeated since.
  Timestamp last_report() const { return last_report_; }

  // The position at `time`, held to the trail's two ends.
  Fix At(Timestamp time) const;

 private:
  std::array<Step, kCapacity> steps_{};
  std::size_t newest_ = 0;
  std::size_t size_ = 0;
  Timestamp step_began_;
  Timestamp last_report_;
  float reports_ = 0;  // Since the newest position.
};

}  // namespace inputwire::internal
