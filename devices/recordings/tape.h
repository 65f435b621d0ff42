#pragma once

// What every reader makes of its file: for each device, a description and a queue of whole frames.

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "devices/recordings/line_reader.h"
#include "devices/recordings/spool.h"
#include "devices/translation/description.h"

namespace inputwire::internal {

inline constexpr std::size_t kMaxDevices = 64;

struct Track {
  Description description;
  std::array<std::optional<Range>, ABS_CNT> seen;  // The least and greatest value of each axis.
  Spool frames;  // Each ends in SYN_REPORT, or is a lone SYN_DROPPED.
  std::vector<RawEvent> open_frame;
  bool dropping = false;
};

class Tape {
 public:
  // Failures and warnings go to `lines`.
  explicit Tape(LineReader& lines) : lines_(lines) {}

  // Null, with a failure, if there are too many.
  Track* AddTrack();

  // `line` is 0 for the reader's current one.
  void Add(Track& track, const RawEvent& event, std::int64_t line = 0);

  // The file has ended.
  void Close();

  // From now on frames are played as they come, so descriptions can no longer grow.
  void StartStreaming() { streaming_ = true; }
  bool streaming() const { return streaming_; }

  // Gives a range to each axis that has none, and says what it assumed.
  void AssumeRanges(const RecordingOptions& options);

  std::deque<Track>& tracks() { return tracks_; }
  std::uint64_t frame_count() const { return frame_count_; }

 private:
  void Note(Track& track, const RawEvent& event);
  void Commit(Track& track, std::int64_t line);

  LineReader& lines_;
  std::deque<Track> tracks_;
  std::uint64_t frame_count_ = 0;
  std::uint64_t event_count_ = 0;
  bool streaming_ = false;
  bool told_of_axis_ = false;
  bool told_of_slot_ = false;
  bool told_of_drop_ = false;
};

}  // namespace inputwire::internal
