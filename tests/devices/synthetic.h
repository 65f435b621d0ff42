#pragma once

// Synthetic devices and their events, played as an evemu file.

#include <array>
#include <iomanip>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "tests/devices/replay.h"

namespace inputwire::test {

struct Code {
  int type;
  int code;
  int value;
};
using Frames = std::vector<std::vector<Code>>;

inline Code Key(int code, int value) { return {EV_KEY, code, value}; }
inline Code Rel(int code, int value) { return {EV_REL, code, value}; }
inline Code Abs(int code, int value) { return {EV_ABS, code, value}; }
inline Code Slot(int slot) { return Abs(ABS_MT_SLOT, slot); }
inline Code Id(int id) { return Abs(ABS_MT_TRACKING_ID, id); }
inline Code X(int x) { return Abs(ABS_MT_POSITION_X, x); }
inline Code Y(int y) { return Abs(ABS_MT_POSITION_Y, y); }
inline constexpr Code kEndPacket{EV_SYN, SYN_MT_REPORT, 0};
inline constexpr Code kDropped{EV_SYN, SYN_DROPPED, 0};

struct AbsoluteAxis {
  int code;
  int max = 999;
  int min = 0;
  std::optional<int> start{};
};

struct Hardware {
  std::vector<int> keys{};
  std::vector<int> relative{};
  std::vector<AbsoluteAxis> absolute{};
  std::vector<int> properties{};
  std::string id = "0003 1234 5678 0001";

  std::string Header() const {
    std::ostringstream text;
    text << "# Event type 3 (EV_ABS)\n";
    for (const AbsoluteAxis& axis : absolute) {
      if (axis.start) text << "# Event code " << axis.code << "\n# Value " << *axis.start << '\n';
    }
    text << "N: Synthetic\nI: " << id << '\n';
    const auto mask = [&](const char* start, const std::vector<int>& bits) {
      std::array<int, KEY_CNT / 8> bytes{};
      for (const int bit : bits) bytes.at(static_cast<std::size_t>(bit / 8)) |= 1 << bit % 8;
      text << start << std::hex;
      for (const int byte : bytes) text << ' ' << byte;
      text << '\n';
    };
    mask("P:", properties);
    mask("B: 01", keys);
    mask("B: 02", relative);
    for (const AbsoluteAxis& axis : absolute) {
      text << "A: " << std::hex << axis.code << std::dec << ' ' << axis.min << ' ' << axis.max
           << " 0 0 0\n";
    }
    return text.str();
  }
};

inline std::string EventLines(const Frames& frames) {
  std::ostringstream text;
  for (const std::vector<Code>& frame : frames) {
    for (const auto& [type, code, value] : frame) {
      text << "E: 1.0 " << std::hex << type << ' ' << code << ' ' << std::dec << value << '\n';
    }
    text << "E: 1.0 0 0 0\n";
  }
  return text.str();
}

// `header` may be just evemu's A: lines. The events then show the rest of what the device is.
inline Replay PlayFrames(const Frames& frames, const std::string& header = "",
                         const RecordingOptions& options = {kSquare}) {
  Replay replay = PlayText(header + EventLines(frames), options);
  EXPECT_EQ(Message(replay.status), "");
  return replay;
}

inline Replay PlayOn(const Hardware& hardware, const Frames& frames) {
  return PlayFrames(frames, hardware.Header());
}

}  // namespace inputwire::test
