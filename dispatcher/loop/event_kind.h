#pragma once

#include <array>
#include <string>
#include <string_view>

#include "inputwire/inline_vector.h"
#include "inputwire/names.h"
#include "transport/events/held_input.h"
#include "transport/wire/message.h"

namespace inputwire::internal {

// Enough to name an event later, in four bytes.
struct EventKind {
  enum class Type : std::uint8_t {
    kKey,
    kMotion,
    kGesture,
    kFocus,
    kCapture,
    kDrag,
    kTouchMode,
    kDropped,
    kText,
    kKeyboard,
    kKeymap,
    kDevice,
    kGeometry,
    kCancel,
    kPing
  };

  // A few words, kept in place so that an observer costs no allocation.
  class Words {
   public:
    Words& operator<<(std::string_view text) {
      for (const char c : text) text_.push_back(c);
      return *this;
    }
    std::string_view view() const { return {text_.data(), text_.size()}; }
    std::string str() const { return std::string(view()); }

   private:
    InlineVector<char, 48> text_;
  };

  Words Describe() const {
    static constexpr std::array kNames = {"key",      "motion",   "gesture",    "focus",
                                          "capture",  "drag",     "touch mode", "dropped notice",
                                          "text",     "keyboard", "keymap",     "device",
                                          "geometry", "cancel",   "ping"};
    Words words;
    if (type == Type::kMotion) {
      words << Name(Source{variety}) << " " << Name(MotionAction{action});
    } else if (type == Type::kGesture) {
      words << Name(GestureKind{variety}) << " " << Name(GestureAction{action});
    } else {
      words << kNames[static_cast<std::size_t>(type)];
      if (type == Type::kKey) words << " " << Name(KeyAction{action});
    }
    return canceled ? words << " (canceled)" : words;
  }

  Type type = Type::kPing;
  std::uint8_t variety = 0;  // A motion's source, or a gesture's kind.
  std::uint8_t action = 0;
  bool canceled = false;
};

template <typename Variety, typename Event>
EventKind KindOfInput(EventKind::Type type, Variety variety, const Event& event) {
  return {type, static_cast<std::uint8_t>(variety), static_cast<std::uint8_t>(event.action),
          event.flags.Has(EventFlag::kCanceled)};
}

inline EventKind KindOf(const KeyEvent& event) {
  return KindOfInput(EventKind::Type::kKey, event.source, event);
}
inline EventKind KindOf(const MotionEvent& event) {
  return KindOfInput(EventKind::Type::kMotion, event.source, event);
}
inline EventKind KindOf(const GestureEvent& event) {
  return KindOfInput(EventKind::Type::kGesture, event.kind, event);
}
inline EventKind KindOf(const FocusEvent& /*event*/) { return {EventKind::Type::kFocus}; }
inline EventKind KindOf(const CaptureEvent& /*event*/) { return {EventKind::Type::kCapture}; }
inline EventKind KindOf(const DragEvent& /*event*/) { return {EventKind::Type::kDrag}; }
inline EventKind KindOf(const TouchModeEvent& /*event*/) { return {EventKind::Type::kTouchMode}; }
inline EventKind KindOf(const DroppedEvent& /*event*/) { return {EventKind::Type::kDropped}; }
inline EventKind KindOf(const TextEvent& /*event*/) { return {EventKind::Type::kText}; }
inline EventKind KindOf(const KeyboardEvent& /*event*/) { return {EventKind::Type::kKeyboard}; }
inline EventKind KindOf(const KeymapEvent& /*event*/) { return {EventKind::Type::kKeymap}; }
inline EventKind KindOf(const DeviceEvent& /*event*/) { return {EventKind::Type::kDevice}; }
inline EventKind KindOf(const Cancellation& /*order*/) { return {EventKind::Type::kCancel}; }
inline EventKind KindOf(const GeometryEvent& /*event*/) { return {EventKind::Type::kGeometry}; }

}  // namespace inputwire::internal
