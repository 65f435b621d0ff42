#pragma once

#include <linux/input.h>

#include <sstream>
#include <string>
#include <vector>

#include "inputwire/names.h"
#include "tests/devices/checking_sink.h"
#include "tests/support/fixture.h"

namespace inputwire::test {

// What came of playing a whole recording. Any event out of order fails the test.
struct Replay {
  CheckingSink sink;
  std::vector<std::string> warnings;
  absl::Status status;

  // `source` is a path, or a name and the content.
  template <typename... Source>
  static Replay Of(RecordingOptions options, const Source&... source) {
    Replay replay;
    options.on_diagnostic = [&](const Diagnostic& note) {
      replay.warnings.push_back(note.message);
    };
    const auto recording = Recording::Open(source..., options);
    replay.status = recording.ok() ? PlayAll(**recording, replay.sink) : recording.status();
    EXPECT_THAT(replay.sink.problems, IsEmpty());
    return replay;
  }

  // Each motion as "action x,y x,y", without the hover that a reset ends.
  std::vector<std::string> Motions() const {
    std::vector<std::string> lines;
    for (const MotionEvent& event : sink.motions) {
      if (event.action == MotionAction::kHoverExit && event.flags.Has(EventFlag::kCanceled))
        continue;
      std::ostringstream line;
      line << Name(event.action);
      for (const Pointer& pointer : event.pointers) line << ' ' << pointer.x << ',' << pointer.y;
      lines.push_back(line.str());
    }
    return lines;
  }

  // Each key as "down 30", "up 30" or "cancel 30".
  std::vector<std::string> Keys() const {
    std::vector<std::string> lines;
    for (const KeyEvent& key : sink.keys) {
      const char* end = key.flags.Has(EventFlag::kCanceled) ? "cancel " : "up ";
      lines.push_back((key.action == KeyAction::kDown ? "down " : end) +
                      std::to_string(static_cast<int>(key.code)));
    }
    return lines;
  }

  double Sum(Axis axis) const {
    double sum = 0;
    for (const MotionEvent& event : sink.motions) sum += event.pointers[0].axes.Get(axis);
    return sum;
  }
};

inline constexpr DeviceMapping kSquare{.width = 1000, .height = 1000};

inline Replay PlayText(std::string_view content, const RecordingOptions& options = {kSquare}) {
  return Replay::Of(options, std::string("test"), content);
}

}  // namespace inputwire::test
