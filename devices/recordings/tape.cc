#include "devices/recordings/tape.h"

#include <libevdev/libevdev.h>

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "devices/translation/contact_tracker.h"

namespace inputwire::internal {
namespace {

// That is 1 GiB of temporary file.
constexpr std::uint64_t kMaxSpooledEvents = std::uint64_t{1} << 26;

// Fills in the ranges that a file leaves out, and lists them for a person.
class RangeGuesser {
 public:
  RangeGuesser(Track& track, const RecordingOptions& options) : track_(track), options_(options) {}

  std::string Guess() {
    const Surface surface = SurfaceOf(track_.description);
    if (surface == Surface::kNone) return "";
    if (surface == Surface::kGamepad) {
      for (unsigned code = ABS_X; code <= ABS_HAT3Y; ++code) GuessStick(code);
      return told_;
    }
    GuessPosition(ABS_X, ABS_Y);
    GuessPosition(ABS_MT_POSITION_X, ABS_MT_POSITION_Y);
    if (!track_.description.absolute[ABS_X]) GuessPosition(ABS_Z, ABS_RX);
    for (const unsigned code : {ABS_PRESSURE, ABS_DISTANCE, ABS_MT_PRESSURE}) {
      if (track_.seen[code]) Assume(code, FromZero(code));
    }
    for (const unsigned code : {ABS_TILT_X, ABS_TILT_Y}) {
      if (track_.seen[code]) Assume(code, FromZero(code));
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

  void Assume(unsigned code, const Range& range) {
    if (!Lacks(code)) return;
    track_.description.SetRange(code, range);
    const char* name = libevdev_event_code_get_name(EV_ABS, code);
    absl::StrAppend(&told_, told_.empty() ? "" : ", ", name != nullptr ? name : "an axis", " ",
                    range.min, " to ", range.max);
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
      if (seen.min >= usual.min && seen.max <= usual.max) return Assume(code, usual);
    }
  }

  Track& track_;
  const RecordingOptions& options_;
  std::string told_;
};

}  // namespace

Track* Tape::AddTrack() {
  if (tracks_.size() < kMaxDevices) return &tracks_.emplace_back();
  lines_.Fail("there are more than 64 devices");
  return nullptr;
}

void Tape::Add(Track& track, const RawEvent& event, std::int64_t line) {
  if (event.type > EV_MAX) return lines_.Fail("the event's type is over 0x1f", line);
  if (!streaming_ && ++event_count_ > kMaxSpooledEvents) {
    return lines_.Fail("there are more than 67108864 events", line);
  }
  if (event.Is(EV_SYN, SYN_DROPPED)) {
    if (!std::exchange(told_of_drop_, true)) {
      lines_.WarnOfFile("the recorder lost events (SYN_DROPPED): what was held is cancelled");
    }
    // What lies between the reports on either side of the gap is incomplete.
    track.open_frame.assign(1, event);
    track.dropping = true;
    return Commit(track, line);
  }
  if (track.dropping) {
    track.dropping = !event.Is(EV_SYN, SYN_REPORT);
    // The slot is the one thing that later frames rely on, and do not repeat.
    if (event.Is(EV_ABS, ABS_MT_SLOT)) track.open_frame.assign(1, event);
    return;
  }
  if (track.open_frame.size() == kMaxFrameEvents) {
    return lines_.Fail("there are more than 4096 events with no SYN_REPORT", line);
  }
  Note(track, event);
  track.open_frame.push_back(event);
  if (event.Is(EV_SYN, SYN_REPORT)) Commit(track, line);
}

void Tape::Note(Track& track, const RawEvent& event) {
  if (!streaming_) track.description.Declare(event.type, event.code);
  if (event.type != EV_ABS || event.code >= ABS_CNT) return;
  std::optional<Range>& seen = track.seen[event.code];
  if (!seen) seen = Range{event.value, event.value};
  seen->min = std::min(seen->min, event.value);
  seen->max = std::max(seen->max, event.value);
  if (!track.description.absolute[event.code] && !std::exchange(told_of_axis_, true)) {
    lines_.Warn("the header does not declare this axis, so its values mean nothing");
  }
  if (event.code == ABS_MT_SLOT && static_cast<std::size_t>(event.value) >= kMaxSlots &&
      !std::exchange(told_of_slot_, true)) {
    lines_.WarnOfFile("contacts in slots outside 0 to 255 are ignored");
  }
}

void Tape::Commit(Track& track, std::int64_t line) {
  const absl::Status status = track.frames.Push(track.open_frame);
  if (!status.ok()) lines_.Fail(std::string(status.message()), line);
  track.open_frame.clear();
  ++frame_count_;
}

void Tape::Close() {
  const auto is_open = [](const Track& track) { return !track.open_frame.empty(); };
  if (lines_.status().ok() && std::any_of(tracks_.begin(), tracks_.end(), is_open)) {
    lines_.Warn("the last frame is cut short before its SYN_REPORT, and is ignored");
  }
}

void Tape::AssumeRanges(const RecordingOptions& options) {
  for (Track& track : tracks_) {
    if (!streaming_ && track.frames.empty()) continue;
    const std::string assumed = RangeGuesser(track, options).Guess();
    if (assumed.empty()) continue;
    const std::string& name = track.description.name;
    lines_.WarnOfFile(absl::StrCat("no axis ranges are given", name.empty() ? "" : " for ", name,
                                   ": assumed ", assumed));
  }
}

}  // namespace inputwire::internal
