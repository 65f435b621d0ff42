#pragma once

#include <string>

#include "inputwire/events.h"
#include "inputwire/names.h"

namespace inputwire::internal {

// Enough to name an event later, in four bytes.
struct EventKind {
  enum class Type : std::uint8_t {
    kKey,
    kMotion,
    kFocus,
    kCapture,
    kDrag,
    kTouchMode,
    kDropped,
    kPing
  };

  std::string Describe() const {
    static constexpr std::array kNames = {"key",  "motion",     "focus",          "capture",
                                          "drag", "touch mode", "dropped notice", "ping"};
    std::string text = kNames[static_cast<std::size_t>(type)];
    if (type == Type::kKey) text.append(" ").append(Name(KeyAction{action}));
    if (type == Type::kMotion)
      text.assign(Name(source)).append(" ").append(Name(MotionAction{action}));
    return canceled ? text + " (canceled)" : text;
  }

  Type type = Type::kPing;
  Source source{};
  std::uint8_t action = 0;
  bool canceled = false;
};

inline EventKind KindOf(const KeyEvent& event) {
  return {EventKind::Type::kKey, event.source, static_cast<std::uint8_t>(event.action),
          event.flags.Has(EventFlag::kCanceled)};
}
inline EventKind KindOf(const MotionEvent& event) {
  return {EventKind::Type::kMotion, event.source, static_cast<std::uint8_t>(event.action),
          event.flags.Has(EventFlag::kCanceled)};
}
inline EventKind KindOf(const FocusEvent& /*event*/) { return {EventKind::Type::kFocus}; }
inline EventKind KindOf(const CaptureEvent& /*event*/) { return {EventKind::Type::kCapture}; }
inline EventKind KindOf(const DragEvent& /*event*/) { return {EventKind::Type::kDrag}; }
inline EventKind KindOf(const TouchModeEvent& /*event*/) { return {EventKind::Type::kTouchMode}; }
inline EventKind KindOf(const DroppedEvent& /*event*/) { return {EventKind::Type::kDropped}; }

}  // namespace inputwire::internal
