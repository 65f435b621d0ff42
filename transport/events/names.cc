#include "inputwire/names.h"

#include <bit>
#include <initializer_list>

namespace inputwire {
namespace {

template <typename Enum>
std::string_view Pick(Enum value, std::initializer_list<const char*> names) {
  const auto index = static_cast<std::size_t>(value);
  return index < names.size() ? names.begin()[index] : "unknown";
}

template <typename Enum>
std::string_view PickBit(Enum value, std::initializer_list<const char*> names) {
  const auto bits = static_cast<unsigned>(value);
  return std::has_single_bit(bits) ? Pick(std::countr_zero(bits), names) : "unknown";
}

}  // namespace

std::string_view Name(Source source) {
  return Pick(source, {"keyboard", "touchscreen", "stylus", "mouse", "touchpad", "gamepad"});
}

std::string_view Name(KeyAction action) { return Pick(action, {"down", "up"}); }

std::string_view Name(MotionAction action) {
  return Pick(action,
              {"down", "move", "up", "cancel", "pointer_down", "pointer_up", "hover_enter",
               "hover_move", "hover_exit", "scroll", "button_press", "button_release", "outside"});
}

std::string_view Name(DragAction action) { return Pick(action, {"move", "exit", "drop"}); }

std::string_view Name(ScrollSource source) {
  return Pick(source, {"wheel", "finger", "continuous"});
}

std::string_view Name(GestureKind kind) { return Pick(kind, {"swipe", "pinch", "hold"}); }

std::string_view Name(GestureAction action) { return Pick(action, {"begin", "update", "end"}); }

std::string_view Name(EventFlag flag) {
  return PickBit(flag,
                 {"canceled", "injected", "obscured", "partially_obscured", "captured", "warped",
                  "press_follows", "scroll_stop", "tied", "pointer_left", "restated"});
}

std::string_view Name(Modifier modifier) {
  return PickBit(modifier,
                 {"shift", "ctrl", "alt", "super", "caps_lock", "num_lock", "scroll_lock"});
}

std::string_view Name(Tool tool) {
  return Pick(tool, {"unknown", "finger", "stylus", "eraser", "mouse", "palm"});
}

std::string_view Name(Axis axis) {
  return Pick(axis, {"pressure",      "touch_major",     "touch_minor",     "orientation",
                     "tilt_x",        "tilt_y",          "distance",        "relative_x",
                     "relative_y",    "scroll_x",        "scroll_y",        "left_stick_x",
                     "left_stick_y",  "right_stick_x",   "right_stick_y",   "left_trigger",
                     "right_trigger", "hat_x",           "hat_y",           "accelerated_x",
                     "accelerated_y", "scroll_pixels_x", "scroll_pixels_y", "slider"});
}

std::string_view Name(Lane lane) { return Pick(lane, {"socket", "ring"}); }

std::string_view Name(IoResult result) {
  return Pick(result, {"ok", "would_block", "peer_closed", "bad_message"});
}

std::string_view Name(Culprit culprit) {
  return Pick(culprit, {"host", "client", "device", "system"});
}

std::string_view Name(VibrationResult result) {
  return Pick(result, {"accepted", "no_vibrator", "not_permitted", "suspended", "outlasted",
                       "bad_time", "bad_repeat", "bad_amplitude", "pattern_too_long",
                       "too_many_requests", "disconnected"});
}

}  // namespace inputwire
