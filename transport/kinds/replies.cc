#include "transport/kinds/replies.h"

namespace inputwire::internal {

VibrationResult CheckVibration(const Vibration& vibration) {
  const auto& pattern = vibration.pattern;
  const auto is_ever_on_from = [&](std::size_t start) {
    for (std::size_t i = start | 1; i < pattern.size(); i += 2) {
      if (pattern[i].count() > 0) return true;
    }
    return false;
  };
  if (pattern.size() > kMaxPatternSteps) return VibrationResult::kPatternTooLong;
  for (const std::chrono::milliseconds step : pattern) {
    if (step.count() < 0 || step > kMaxPatternStep) return VibrationResult::kBadTime;
  }
  if (!is_ever_on_from(0)) return VibrationResult::kBadTime;
  if (vibration.repeat &&
      (*vibration.repeat < 0 || !is_ever_on_from(static_cast<std::size_t>(*vibration.repeat)))) {
    return VibrationResult::kBadRepeat;
  }
  const auto [strong, weak] = vibration.amplitude;
  const bool usable = strong >= 0 && strong <= 1 && weak >= 0 && weak <= 1 && strong + weak > 0;
  return usable ? VibrationResult::kAccepted : VibrationResult::kBadAmplitude;
}

}  // namespace inputwire::internal
