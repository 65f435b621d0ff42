#pragma once

// The steps by which one tick becomes the next. Events are made into these as they are read.

#include <cstdint>
#include <optional>
#include <variant>

#include "inputwire/extra_events.h"

namespace inputwire::internal {

enum class Player : std::uint8_t {};

// How a button or a finger goes down or comes up.
enum class Turn : std::uint8_t { kPress, kFoundHeld, kRelease, kCancel };

constexpr bool GoesDown(Turn turn) { return turn == Turn::kPress || turn == Turn::kFoundHeld; }

inline Turn EndingOf(EventFlags flags) {
  return flags.Has(EventFlag::kCanceled) ? Turn::kCancel : Turn::kRelease;
}

struct ButtonChange {
  KeyCode code;
  Turn turn;
  std::optional<Player> player{};  // None for a keyboard, a mouse or a pen.
};

struct MouseChange {
  std::optional<Point> position;
  Point motion;
  Point accelerated;
  Point scroll;
  Point scroll_pixels;
};

struct FingerChange {
  std::uint32_t id;
  Tool tool;
  std::optional<Turn> turn;  // None for a move.
  Point position;
  float pressure;
};

// With no dead zone.
struct PadAxes {
  Point left_stick{};
  Point right_stick{};
  float left_trigger = 0;
  float right_trigger = 0;

  friend bool operator==(const PadAxes&, const PadAxes&) = default;
};

struct AxesChange {
  Player player;
  PadAxes axes;
};

struct SensorChange {
  Player player;
  Vector3 turn;
  Vector3 acceleration;
};

struct PlugChange {
  Player player;
  DeviceId device;
  bool connected;
};

// The next bytes of the text that waits.
struct TextChange {
  std::size_t length;
};

struct WindowChange {
  bool focused = false;
  bool captured = false;
  bool has_gamepads = false;

  friend bool operator==(const WindowChange&, const WindowChange&) = default;
};

struct LossChange {
  std::uint64_t count;
};

struct Change {
  Timestamp time;
  std::variant<ButtonChange, MouseChange, FingerChange, AxesChange, SensorChange, PlugChange,
               TextChange, WindowChange, LossChange>
      what;
};

}  // namespace inputwire::internal
