#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tests/devices/replay.h"

namespace inputwire::test {

// One synthetic stroke, in each format.
inline constexpr std::string_view kEvemuHeader = R"(# EVEMU 1.3
N: Synthetic screen
I: 0003 0001 0002 0003
P: 02 00 00 00 00 00 00 00
B: 03 00 00 00 00 00 80 60 02
A: 35 0 1999 0 0 0
A: 36 0 3999 0 0 0
)";
inline constexpr std::string_view kEvemuEvents = R"(E: 1.000000 0003 0039 0010	# comment
E: 1.000000 0003 0035 0200
E: 1.000000 0003 0036 0800
E: 1.000000 0000 0000 0000
E: 1.008000 0003 0035 0220
E: 1.008000 0000 0000 0000
E: 1.016000 0003 0039 -001
E: 1.016000 0000 0000 0000
)";
inline constexpr std::string_view kGetevent = R"(add device 1: /dev/input/event2
  name:     "Synthetic screen"
  events:
    ABS (0003): 0035  : value 0, min 0, max 1999, fuzz 0, flat 0, resolution 0
                0036  : value 0, min 0, max 3999, fuzz 0, flat 0, resolution 0
could not get driver version for /dev/input/mice, Not a typewriter
[       1.000000] /dev/input/event2: 0003 0039 0000000a
[       1.000000] /dev/input/event2: 0003 0035 000000c8
[       1.000000] /dev/input/event2: 0003 0036 00000320
[       1.000000] /dev/input/event2: 0000 0000 00000000
[       1.008000] /dev/input/event2: EV_ABS       ABS_MT_POSITION_X    000000DC
[       1.008000] /dev/input/event2: EV_SYN       SYN_REPORT           00000000  rate 125
[       1.016000] /dev/input/event2: 0003 0039 FFFFFFFF
[       1.016000] /dev/input/event2: 0000 0000 00000000
)";
inline constexpr std::string_view kLibinput = R"(# libinput record
version: 1
devices:
- node: /dev/input/event2
  evdev:
    name: "Synthetic screen"
    codes:
      3: [47, 53, 54, 57] # EV_ABS
    absinfo:
      53: [0, 1999, 0, 0, 0]
      54: [0, 3999, 0, 0, 0]
    properties: [1]
  quirks:
  events:
  - evdev:
    - [  1,      0,   3,  57,  10]
    - [  1,      0,   3,  53, 200]
    - [  1,      0,   3,  54, 800]
    - [  1,      0,   0,   0,   0]
  - libinput:
    - {time: 1.0, type: TOUCH_DOWN}
  - evdev:
    - [  1,   8000,   3,  53, 220]
    - [  1,   8000,   0,   0,   0]
  - evdev:
    - [  1,  16000,   3,  57,  -1]
    - [  1,  16000,   0,   0,   0]
)";
inline constexpr std::string_view kEvtest = R"(Input driver version is 1.0.1
Input device ID: bus 0x3 vendor 0x1 product 0x2 version 0x3
Input device name: "Synthetic screen"
Supported events:
  Event type 0 (EV_SYN)
  Event type 3 (EV_ABS)
    Event code 47 (ABS_MT_SLOT)
    Event code 53 (ABS_MT_POSITION_X)
      Value      0
      Min        0
      Max     1999
      Resolution      10
    Event code 54 (ABS_MT_POSITION_Y)
      Value      0
      Min        0
      Max     3999
    Event code 57 (ABS_MT_TRACKING_ID)
Properties:
  Property type 1 (INPUT_PROP_DIRECT)
Testing ... (interrupt to exit)
Event: time 1.000000, type 3 (EV_ABS), code 57 (ABS_MT_TRACKING_ID), value 10
Event: time 1.000000, type 3 (EV_ABS), code 53 (ABS_MT_POSITION_X), value 200
Event: time 1.000000, type 3 (EV_ABS), code 54 (ABS_MT_POSITION_Y), value 800
Event: time 1.000000, -------------- SYN_REPORT ------------
Event: time 1.008000, type 3 (EV_ABS), code 53 (ABS_MT_POSITION_X), value 220
Event: time 1.008000, -------------- SYN_REPORT ------------
Event: time 1.016000, type 3 (EV_ABS), code 57 (ABS_MT_TRACKING_ID), value -1
Event: time 1.016000, -------------- SYN_REPORT ------------
)";

inline std::string Evemu() { return std::string(kEvemuHeader).append(kEvemuEvents); }
inline std::vector<std::string> AllFormats() {
  return {Evemu(), std::string(kEvtest), std::string(kGetevent), std::string(kLibinput)};
}
inline auto IsTheStroke() { return ElementsAre("down 100,200", "move 110,200", "up 110,200"); }

inline std::string Replaced(std::string_view original, std::string_view from, std::string_view to) {
  std::string text(original);
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

inline std::string Repeated(std::string_view text, int times) {
  std::string result;
  for (int i = 0; i < times; ++i) result += text;
  return result;
}

inline std::string ErrorOf(std::string_view content) { return Message(PlayText(content).status); }

}  // namespace inputwire::test
