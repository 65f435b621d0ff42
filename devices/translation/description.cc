#include "devices/translation/description.h"

#include <libevdev/libevdev.h>

#include <algorithm>
#include <cmath>

#include "absl/strings/str_format.h"
#include "dispatcher/pacing/press_watch.h"

namespace inputwire::internal {

bool IsPlainMove(Frame frame) {
  const auto is_part = [](const RawEvent& event) { return IsPartOfMove(event.type, event.code); };
  return std::ranges::all_of(frame, is_part) &&
         std::ranges::find(frame, EV_REL, &RawEvent::type) != frame.end();
}

float Range::ToPixels(std::int32_t value, int pixels) const {
  const double offset = static_cast<double>(std::clamp(value, min, max)) - min;
  return std::min(static_cast<float>(offset * pixels / counts()),
                  std::nextafter(static_cast<float>(pixels), 0.0F));
}

float Range::ToUnit(std::int32_t value) const {
  if (min == max) return 0;
  const double offset = static_cast<double>(std::clamp(value, min, max)) - min;
  return static_cast<float>(offset / (counts() - 1));
}

float Range::ToSigned(std::int32_t value) const {
  // An even number of counts has no middle. Sticks rest on the upper one: 128, or 0.
  const double centre = min + std::floor(counts() / 2);
  const double offset = std::clamp(value, min, max) - centre;
  if (offset == 0) return 0;
  return static_cast<float>(offset / (offset < 0 ? centre - min : max - centre));
}

bool Description::Declare(unsigned type, unsigned code) {
  const auto add = [code](auto& codes) {
    const bool is_new = code < codes.size() && !codes[code];
    if (is_new) codes.set(code);
    return is_new;
  };
  if (type == EV_KEY) return add(keys);
  return type == EV_REL ? add(relative) : type == EV_ABS && add(absolute);
}

void Description::SetProperty(unsigned property) {
  if (property < INPUT_PROP_CNT) properties.set(property);
}

void Description::SetRange(unsigned code, const Range& range) {
  if (code >= ABS_CNT) return;
  absolute.set(code);
  // Some drivers leave the range empty, which says no more than leaving it out.
  if (range.min < range.max) ranges[code] = range;
}

void Description::SetStart(unsigned code, std::int32_t value) {
  if (code < ABS_CNT) start[code] = value;
}

bool Description::HasKeyIn(unsigned first, unsigned last) const {
  for (unsigned code = first; code <= last; ++code) {
    if (keys[code]) return true;
  }
  return false;
}

std::string CodeName(unsigned type, unsigned code) {
  const char* name = libevdev_event_code_get_name(type, code);
  return name != nullptr ? name
                         : absl::StrFormat("%s 0x%02x", type == EV_ABS ? "axis" : "code", code);
}

absl::Status CheckMapping(const DeviceMapping& mapping) {
  constexpr int kMaxPixels = 1'000'000;
  if (std::min(mapping.width, mapping.height) < 1 ||
      std::max(mapping.width, mapping.height) > kMaxPixels) {
    return absl::InvalidArgumentError("a mapping's width and height must be 1 to 1000000 pixels");
  }
  if (mapping.display < kFocusedDisplay) {
    return absl::InvalidArgumentError("a mapping's display must not be negative");
  }
  return absl::OkStatus();
}

}  // namespace inputwire::internal
