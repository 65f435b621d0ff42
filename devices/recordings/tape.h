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
  struct Ends {
    std::int32_t first = 0;
    std::int32_t last = 0;
  };

  Description description;  // It gains the codes that events use, unless it is sealed.
  bool sealed = false;
  bool revised = true;  // The description has changed, and nobody has looked at it since.
  AxisSet guessed;      // The axes whose ranges are guesses.
  std::array<std::optional<Range>, ABS_CNT> seen;  // The least and greatest value of each axis.
  std::array<Ends, ABS_CNT> ends{};                // Of the values of each axis that was seen.
  Spool frames;  // Each ends in SYN_REPORT, or is a lone SYN_DROPPED.
  std::vector<RawEvent> open_frame;
  bool dropping = false;
  bool has_frames = false;
  bool has_landing = false;  // A multi-touch contact has begun.
  bool has_touched = false;
  bool starts_in_mid_stroke = false;
};

class Tape {
 public:
  // Failures and warnings go to `lines`.
  explicit Tape(LineReader& lines) : lines_(lines) {}

  // Null, with a failure, if there are too many.
  Track* AddTrack(const Description& description = {});

  // `line` is 0 for the reader's current one.
  void Add(Track& track, const RawEvent& event, std::int64_t line = 0);

  // The file has ended.
  void Close();

  // Whether frames are played as they come, and so may be any number.
  void set_streaming(bool streaming) { streaming_ = streaming; }
  bool streaming() const { return streaming_; }

  std::deque<Track>& tracks() { return tracks_; }
  std::uint64_t frame_count() const { return frame_count_; }

 private:
  void Note(Track& track, const RawEvent& event);
  void Commit(Track& track, std::int64_t line);
  void SupplyReports(Track& track);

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
