#include "inspector/protocol/state_text.h"

#include <array>
#include <charconv>
#include <utility>

#include "helpers/each_flag.h"
#include "inputwire/names.h"
#include "transport/os/safe_text.h"
#include "transport/wire/message.h"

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

void Describe(const FocusEvent& focus, StateText& out) {
  out << (focus.focused ? "gained" : "lost");
}

void Describe(const GamepadFocusEvent& focus, StateText& out) {
  out << (focus.focused ? "gained" : "lost");
}

void Describe(const CaptureEvent& capture, StateText& out) {
  out << (capture.captured ? "gained" : "lost");
}

void Describe(const TouchModeEvent& mode, StateText& out) {
  out << (mode.touch_mode ? "on" : "off");
}

void Describe(const DragEvent& drag, StateText& out) {
  out << Name(drag.action) << " at " << drag.position.x << "," << drag.position.y << drag.modifiers;
}

void Describe(const KeyboardEvent& keyboard, StateText& out) {
  const KeyboardState& state = keyboard.state;
  out << "depressed " << state.depressed << ", latched " << state.latched << ", locked "
      << state.locked << ", group " << state.group << state.modifiers;
}

void Describe(const KeymapEvent& keymap, StateText& out) {
  out << keymap.keymap->size() << " bytes";
}

void Describe(const DeviceEvent& device, StateText& out) {
  out << static_cast<int>(device.device) << (device.present ? " present: " : " gone: ")
      << device.info.name;
}

void Describe(const GeometryEvent& geometry, StateText& out) {
  out << geometry.width << "x" << geometry.height << " at scale " << geometry.scale;
}

void Describe(const DroppedEvent& dropped, StateText& out) { out << dropped.count << " events"; }

}  // namespace

void DescribeState(const InputEvent& event, std::size_t max_bytes, std::string& text) {
  text.clear();
  StateText out(text, max_bytes);
  Visit(event, [&]<typename Event>(const Event& state) {
    if constexpr (Kind<Event>::kRole != Role::kInput) {
      Describe(state, out);
      if constexpr (requires { state.window; }) out << state.window;
    }
  });
}

}  // namespace inputwire::internal
