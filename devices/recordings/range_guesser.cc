#include "devices/recordings/range_guesser.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "devices/translation/kind.h"

namespace inputwire::internal {
namespace {

bool IsCarried(Surface surface) {
  return surface != Surface::kNone && surface != Surface::kTabletPad &&
         surface != Surface::kAccelerometer;
}

class RangeGuesser {
 public:
  RangeGuesser(Track& track, const RecordingOptions& options, bool more_to_come)
      : track_(track), options_(options), more_to_come_(more_to_come) {}

  std::string Guess() {
    const Surface surface = SurfaceOf(track_.description);
    if (!IsCarried(surface)) return "";
    if (surface == Surface::kGamepad) {
      for (unsigned code = ABS_X; code <= ABS_HAT3Y; ++code) GuessStick(code);
      return told_;
    }
    GuessPosition(ABS_X, ABS_Y);
    GuessPosition(ABS_MT_POSITION_X, ABS_MT_POSITION_Y);
    if (!track_.description.absolute[ABS_X]) GuessPosition(ABS_Z, ABS_RX);
    for (const unsigned code :
         {ABS_PRESSURE, ABS_DISTANCE, ABS_MT_PRESSURE, ABS_TILT_X, ABS_TILT_Y}) {
      if (track_.seen[code])
        Assume(code, more_to_come_ ? WithRoom(FromZero(code)) : FromZero(code));
    }
    return told_;
  }

 private:
  bool Lacks(unsigned code) const {
    return track_.description.absolute[code] && !track_.description.ranges[code];
  }

  // The values seen, widened to take in 0.
  Range FromZero(unsigned code) const {
    const Range seen = track_.seen[code].value_or(Range());
    return {std::min(seen.min, 0), std::max(seen.max, 1)};
  }

  // Up to the next power of two, so that a stream seldom outgrows it.
  static Range WithRoom(const Range& seen) {
    const auto most = static_cast<std::uint32_t>(std::max({255, seen.max, -(seen.min + 1)}));
    const auto max = static_cast<std::int32_t>(std::bit_ceil(most + 1) - 1);
    return {seen.min < 0 ? -max - 1 : 0, max};
  }

  void Assume(unsigned code, const Range& range) {
    if (!Lacks(code)) return;
    track_.description.SetRange(code, range);
    track_.guessed.set(code);
    absl::StrAppend(&told_, told_.empty() ? "" : ", ", CodeName(EV_ABS, code), " ", range.min,
                    " to ", range.max);
  }

  void GuessPosition(unsigned x, unsigned y) {
    if (options_.axis_range) {
      if (Lacks(x)) track_.description.SetRange(x, {0, options_.axis_range->width - 1});
      if (Lacks(y)) track_.description.SetRange(y, {0, options_.axis_range->height - 1});
      return;
    }
    // Many phones count in pixels, so positions that fit the display are left as they are.
    const Range across = FromZero(x);
    const Range down = FromZero(y);
    const DeviceMapping& area = options_.mapping;
    const bool fits =
        across.min == 0 && down.min == 0 && across.max < area.width && down.max < area.height;
    Assume(x, fits ? Range{0, area.width - 1} : across);
    Assume(y, fits ? Range{0, area.height - 1} : down);
  }

  // The narrowest of the usual ranges that holds every value seen.
  void GuessStick(unsigned code) {
    if (!track_.seen[code]) return;
    const Range seen = FromZero(code);
    for (const Range& usual : {Range{-1, 1}, Range{0, 255}, Range{-128, 127}, Range{0, 1023},
                               Range{-32768, 32767}, Range{0, 65535}, seen}) {
      if (usual.max == 1 && code < ABS_HAT0X) continue;
      if (seen.min >= usual.min && seen.max <= usual.max) return AssumeStick(code, usual);
    }
  }

  // An excerpt of a stick starts or ends near the middle. A trigger only passes it.
  void AssumeStick(unsigned code, const Range& range) {
    if (!Lacks(code)) return;
    const auto is_off_centre = [&](std::int32_t value) {
      return std::abs(range.ToSigned(value)) > 0.2F;
    };
    const auto [first, last] = track_.ends[code];
    track_.description.rests_off_centre[code] =
        range.min == 0 && is_off_centre(first) && is_off_centre(last);
    Assume(code, range);
  }

  Track& track_;
  const RecordingOptions& options_;
  const bool more_to_come_;
  std::string told_;
};

}  // namespace

bool NeedsEveryValue(const Track& track, const RecordingOptions& options) {
  const Description& device = track.description;
  const auto lacks = [&](unsigned code) { return track.seen[code] && !device.ranges[code]; };
  const Surface surface = SurfaceOf(device);
  if (surface == Surface::kGamepad) {
    for (unsigned code = ABS_X; code <= ABS_HAT3Y; ++code) {
      if (lacks(code)) return true;
    }
    return false;
  }
  if (!IsCarried(surface) || options.axis_range) return false;
  if (IsMultiTouch(device)) return lacks(ABS_MT_POSITION_X) || lacks(ABS_MT_POSITION_Y);
  return lacks(ABS_X) || lacks(ABS_Y) || lacks(ABS_Z);
}

std::string GuessRanges(Track& track, const RecordingOptions& options, bool more_to_come) {
  return RangeGuesser(track, options, more_to_come).Guess();
}

}  // namespace inputwire::internal
