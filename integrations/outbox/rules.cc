#include "integrations/outbox/rules.h"

#include <array>
#include <cstring>
#include <span>

namespace inputwire::outbox {
namespace {

constexpr std::array kPointer{
    Sample{.name = "motion", .signature = "uff", .family = kMove},
    Sample{.name = "axis", .signature = "uuf", .family = kScroll, .key = 1, .sums = 0b100},
    Sample{.name = "axis_discrete", .signature = "ui", .family = kScroll, .key = 0, .sums = 0b10},
    Sample{.name = "axis_value120", .signature = "ui", .family = kScroll, .key = 0, .sums = 0b10},
    Sample{.name = "axis_source", .signature = "u", .family = kScroll, .unchanged_from = 0},
    Sample{.name = "axis_relative_direction",
           .signature = "uu",
           .family = kScroll,
           .key = 0,
           .unchanged_from = 1}};
constexpr std::array kRelative{
    Sample{.name = "relative_motion", .signature = "uuffff", .family = kMove, .sums = 0b111100}};
constexpr std::array kTouch{Sample{.name = "motion", .signature = "uiff", .key = 1},
                            Sample{.name = "shape", .signature = "iff", .key = 0},
                            Sample{.name = "orientation", .signature = "if", .key = 0}};
constexpr std::array kPen{
    Sample{"motion", "ff"},
    Sample{"pressure", "u"},
    Sample{"distance", "u"},
    Sample{"tilt", "ff"},
    Sample{"rotation", "f"},
    Sample{"slider", "i"},
    Sample{.name = "wheel", .signature = "fi", .family = kScroll, .sums = 0b11}};
constexpr std::array kSwipe{Sample{.name = "update", .signature = "uff", .sums = 0b110}};
constexpr std::array kPinch{Sample{.name = "update", .signature = "uffff", .sums = 0b10110}};
constexpr std::array kDrag{Sample{"motion", "uff"}};
// A change of the window's states, which follow its size, is not lost.
constexpr std::array kSize{Sample{.name = "configure", .signature = "iia", .unchanged_from = 2}};

struct Interface {
  const char* name;
  std::span<const Sample> samples;
  const char* frame = nullptr;  // The event that ends a frame.
  int frames_since = 1;
  bool is_of_mouse = false;
  bool is_of_window = false;
};

constexpr std::array kInterfaces{
    Interface{.name = "wl_pointer",
              .samples = kPointer,
              .frame = "frame",
              .frames_since = 5,
              .is_of_mouse = true},
    Interface{.name = "zwp_relative_pointer_v1", .samples = kRelative, .is_of_mouse = true},
    Interface{"wl_touch", kTouch, "frame"},
    Interface{"zwp_tablet_tool_v2", kPen, "frame"},
    Interface{"zwp_pointer_gesture_swipe_v1", kSwipe},
    Interface{"zwp_pointer_gesture_pinch_v1", kPinch},
    Interface{"wl_data_device", kDrag},
    Interface{.name = "xdg_toplevel", .samples = kSize, .frame = "", .is_of_window = true},
    Interface{.name = "xdg_surface", .samples = {}, .frame = "configure", .is_of_window = true}};

bool Is(const wl_message& message, const Sample& sample) {
  const char* types = message.signature + std::strspn(message.signature, "0123456789");
  return std::strcmp(message.name, sample.name) == 0 && std::strcmp(types, sample.signature) == 0;
}

}  // namespace

Meaning MeaningOf(const wl_protocol_logger_message& event) {
  const char* name = wl_resource_get_class(event.resource);
  for (const Interface& interface : kInterfaces) {
    if (std::strcmp(name, interface.name) != 0) continue;
    const bool has_frames = interface.frame != nullptr &&
                            wl_resource_get_version(event.resource) >= interface.frames_since;
    Meaning meaning{.part = has_frames ? Meaning::Part::kChange : Meaning::Part::kOutsider,
                    .is_whole_frame = !has_frames,
                    .is_of_mouse = interface.is_of_mouse,
                    .is_of_window = interface.is_of_window};
    if (has_frames && std::strcmp(event.message->name, interface.frame) == 0)
      meaning.part = Meaning::Part::kFrame;
    for (const Sample& sample : interface.samples) {
      if (!Is(*event.message, sample)) continue;
      meaning.part = Meaning::Part::kSample;
      meaning.sample = &sample;
    }
    return meaning;
  }
  return {};
}

}  // namespace inputwire::outbox
