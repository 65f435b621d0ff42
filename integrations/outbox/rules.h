#pragma once

// All that the outbox knows of Wayland's protocols: which events merge, and how.

#include <wayland-server-core.h>

#include <cstdint>

namespace inputwire::outbox {

// Two frames merge only if their samples are of the same families.
enum Family : std::uint8_t {
  kMove = 1 << 0,
  kScroll = 1 << 1,
  kOtherFamily = 1 << 2,
};

// An event that a later one can stand for. Its arguments are counted in words.
struct Sample {
  const char* name;
  const char* signature;  // Without its version.
  Family family = kOtherFamily;
  int key = -1;             // The argument that tells fingers or axes apart, if one does.
  std::uint8_t sums = 0;    // A bit for each argument that adds up.
  int unchanged_from = -1;  // From this argument on, it merges only with its equal.
};

// What one event is.
struct Meaning {
  enum class Part : std::uint8_t {
    kOutsider,  // Nothing merges across it.
    kChange,    // Likewise, and the frame that it is in stays as it is: a press, an enter.
    kSample,
    kFrame,  // It ends a frame.
  };

  Part part = Part::kOutsider;
  const Sample* sample = nullptr;
  bool is_whole_frame = false;  // For a sample of an object that has no frames.
  bool is_of_mouse = false;
  bool is_of_window = false;  // Its frame ends on another object.
};

Meaning MeaningOf(const wl_protocol_logger_message& event);

}  // namespace inputwire::outbox
