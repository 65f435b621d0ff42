#include "devices/recordings/tape.h"

#include <algorithm>
#include <utility>

#include "devices/translation/contact_tracker.h"
#include "devices/translation/kind.h"

namespace inputwire::internal {
namespace {

// That is 1 GiB of temporary file.
constexpr std::uint64_t kMaxSpooledEvents = std::uint64_t{1} << 26;

bool IsPosition(const RawEvent& event) {
  return event.Is(EV_ABS, ABS_MT_POSITION_X) || event.Is(EV_ABS, ABS_MT_POSITION_Y);
}

void NoteLandings(Track& track) {
  bool moves = false;
  for (const RawEvent& event : track.open_frame) {
    moves = moves || IsPosition(event);
    if (event.Is(EV_SYN, SYN_MT_REPORT) ||
        (event.Is(EV_ABS, ABS_MT_TRACKING_ID) && event.value >= 0)) {
      track.has_landing = true;
    }
    if (event.Is(EV_KEY, BTN_TOUCH) && !IsMultiTouch(track.description)) {
      if (event.value == 0 && !track.has_touched) track.starts_in_mid_stroke = true;
      track.has_touched = true;
    }
  }
  if (moves && !track.has_landing && IsMultiTouch(track.description))
    track.starts_in_mid_stroke = true;
}

}  // namespace

Track* Tape::AddTrack(const Description& description) {
  if (tracks_.size() < kMaxDevices) {
    tracks_.emplace_back().description = description;
    return &tracks_.back();
  }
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
  if (!track.sealed && track.description.Declare(event.type, event.code)) track.revised = true;
  if (event.type != EV_ABS || event.code >= ABS_CNT) return;
  std::optional<Range>& seen = track.seen[event.code];
  if (!seen) {
    seen = Range{event.value, event.value};
    track.ends[event.code].first = event.value;
    if (!track.description.ranges[event.code]) track.revised = true;
  }
  track.ends[event.code].last = event.value;
  seen->min = std::min(seen->min, event.value);
  seen->max = std::max(seen->max, event.value);
  std::optional<Range>& range = track.description.ranges[event.code];
  if (track.guessed[event.code] && range &&
      (event.value < range->min || event.value > range->max)) {
    range.reset();
    track.revised = true;
  }
  if (!track.description.absolute[event.code] && !std::exchange(told_of_axis_, true)) {
    lines_.Warn("the header does not declare this axis, so its values mean nothing");
  }
  if (event.code == ABS_MT_SLOT && static_cast<std::size_t>(event.value) >= kMaxSlots &&
      !std::exchange(told_of_slot_, true)) {
    lines_.WarnOfFile("contacts in slots outside 0 to 255 are ignored");
  }
}

void Tape::Commit(Track& track, std::int64_t line) {
  if (!track.has_landing) NoteLandings(track);
  const absl::Status status = track.frames.Push(track.open_frame);
  if (!status.ok()) lines_.Fail(std::string(status.message()), line);
  track.open_frame.clear();
  track.has_frames = true;
  ++frame_count_;
}

// People filter a log down to the lines that interest them. A frame then ends where a code recurs.
void Tape::SupplyReports(Track& track) {
  const std::vector<RawEvent> events = std::exchange(track.open_frame, {});
  const auto end_frame = [&] {
    track.open_frame.push_back({track.open_frame.back().time, EV_SYN, SYN_REPORT, 0});
    Commit(track, 0);
  };
  for (const RawEvent& event : events) {
    const auto is_same = [&](const RawEvent& other) { return other.Is(event.type, event.code); };
    if (std::ranges::any_of(track.open_frame, is_same)) end_frame();
    track.open_frame.push_back(event);
  }
  if (!track.has_frames) return;
  end_frame();
  lines_.WarnOfFile("there is no SYN_REPORT: each frame is taken to end where a code recurs");
}

void Tape::Close() {
  lines_.Accept(LineReader::Strays::kHarmless);
  lines_.TellOfSkipped();
  if (!lines_.status().ok()) return;
  for (Track& track : tracks_) {
    if (!track.has_frames) SupplyReports(track);
  }
  if (std::ranges::any_of(tracks_, [](const Track& track) { return !track.open_frame.empty(); })) {
    lines_.Warn("the last frame is cut short before its SYN_REPORT, and is ignored");
  }
}

}  // namespace inputwire::internal
