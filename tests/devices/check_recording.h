#pragma once

// The property that the fuzzers of the recording readers check.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string>
#include <string_view>

#include "tests/devices/checking_sink.h"

namespace inputwire::test {

// Aborts unless `content` gives sound events up to its end, or up to an error of one line.
inline void CheckContent(std::string_view content) {
  const DeviceMapping area;
  CheckingSink sink;
  const auto recording = Recording::Open("input", content, {.mapping = area});
  const absl::Status status = recording.ok() ? PlayAll(**recording, sink) : recording.status();
  const std::string error(status.message());
  if (!status.ok() && (!error.starts_with("input:") || error.find('\n') != std::string::npos)) {
    sink.problems.push_back("the error is not one line with a place: " + error);
  }
  const Rect bounds{0, 0, static_cast<float>(area.width), static_cast<float>(area.height)};
  for (const MotionEvent& event : sink.motions) {
    for (const Pointer& pointer : event.pointers) {
      if (!bounds.Contains(pointer.position())) sink.problems.emplace_back("it is off the display");
    }
  }
  if (sink.problems.empty()) return;
  std::fprintf(stderr, "%s\n", sink.problems.front().c_str());
  std::abort();
}

// `first_line` makes sure of reaching one reader. Without it, the bytes choose the encoding too.
inline void CheckRecording(std::string_view first_line, std::span<const std::uint8_t> bytes) {
  const std::string content(bytes.begin(), bytes.end());
  CheckContent(std::string(first_line) + content);
  CheckContent(content);
}

}  // namespace inputwire::test
