#include "inspector/protocol/state_text.h"

#include <array>
#include <charconv>
#include <utility>

#include "inputwire/names.h"
#include "transport/os/each_flag.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

class StateText {
 public:
  StateText(std::string& text, std::size_t max_bytes) : text_(text), max_bytes_(max_bytes) {}

  StateText& operator<<(std::string_view part) {
    text_.append(Utf8Prefix(part, max_bytes_ - text_.size()));
    return *this;
  }

  template <typename Number>
    requires std::is_arithmetic_v<Number>
  StateText& operator<<(Number number) {
    std::array<char, 32> digits{};
    return *this << std::string_view(digits.begin(),
                                     std::to_chars(digits.begin(), digits.end(), number).ptr);
  }

  StateText& operator<<(Modifiers modifiers) {
    const char* before = ", ";
    ForEachFlag(modifiers,
                [&](Modifier each) { *this << std::exchange(before, "+") << Name(each); });
    return *this;
  }

  StateText& operator<<(WindowId window) {
    return window != WindowId{} ? *this << ", window " << static_cast<std::uint32_t>(window)
                                : *this;
  }

 private:
  std::string& text_;
  std::size_t max_bytes_;
};

}  // namespace

void DescribeState(const InputEvent& event, std::size_t max_bytes, std::string& text) {
  text.clear();
  StateText out(text, max_bytes);
  if (const FocusEvent* focus = event.focus()) {
    out << (focus->focused ? "gained" : "lost") << focus->window;
  } else if (const CaptureEvent* capture = event.capture()) {
    out << (capture->captured ? "gained" : "lost") << capture->window;
  } else if (const TouchModeEvent* mode = event.touch_mode()) {
    out << (mode->touch_mode ? "on" : "off") << mode->window;
  } else if (const DragEvent* drag = event.drag()) {
    out << Name(drag->action) << " at " << drag->position.x << "," << drag->position.y
        << drag->modifiers << drag->window;
  } else if (const KeyboardEvent* keyboard = event.keyboard()) {
    const KeyboardState& state = keyboard->state;
    out << "depressed " << state.depressed << ", latched " << state.latched << ", locked "
        << state.locked << ", group " << state.group << state.modifiers << keyboard->window;
  } else if (const KeymapEvent* keymap = event.keymap()) {
    out << keymap->keymap->size() << " bytes";
  } else if (const DeviceEvent* device = event.device()) {
    out << static_cast<int>(device->device) << (device->present ? " present: " : " gone: ")
        << device->info.name;
  } else if (const GeometryEvent* geometry = event.geometry()) {
    out << geometry->width << "x" << geometry->height << " at scale " << geometry->scale
        << geometry->window;
  } else if (const DroppedEvent* dropped = event.dropped()) {
    out << dropped->count << " events";
  }
}

}  // namespace inputwire::internal
