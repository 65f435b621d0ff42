#pragma once

/// \file
/// What a game gets from a `TickInput` for each step of its simulation. All are plain values, which
/// later versions may extend.

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "inputwire/extra_events.h"

namespace inputwire {

/// A key or a button in one tick. A tap that is shorter than the tick has a press and a release,
/// and is not down. \since 0.3
struct ButtonState {
  KeyCode code{};
  /// At the tick's end. A key that was already down when the window gained the focus is down, but
  /// counts no press.
  bool down = false;
  std::uint32_t presses = 0;   ///< A key's repeats do not count.
  std::uint32_t releases = 0;  ///< Only releases by the user.
  /// Presses that ended, but not by the user: undo them, and do not act on them.
  std::uint32_t cancels = 0;

  friend bool operator==(const ButtonState&, const ButtonState&) = default;
};

/// Keys and buttons by their Linux codes, as in `tick.keys[KEY_W]`. \since 0.3
struct ButtonStates {
  /// The keys and buttons that are down, or that changed in this tick.
  std::vector<ButtonState> active{};

  ButtonState operator[](KeyCode code) const {
    for (const ButtonState& button : active) {
      if (button.code == code) return button;
    }
    return {.code = code};
  }
  ButtonState operator[](std::uint16_t code) const { return (*this)[KeyCode{code}]; }

  friend bool operator==(const ButtonStates&, const ButtonStates&) = default;
};

/// A sum of deltas. \since 0.3
struct Delta {
  double x = 0;
  double y = 0;

  friend bool operator==(const Delta&, const Delta&) = default;
};

/// All mice together. Their buttons are among the tick's keys. \since 0.3
struct MouseState {
  Point position{};       ///< In the window's pixels, as the tick ends. A pen moves it too.
  Delta motion{};         ///< In this tick, in the device's own counts: use it to look around.
  Delta accelerated{};    ///< In this tick, in display pixels.
  Delta scroll{};         ///< In this tick, in 1/120 of a detent. Positive y is away from the user.
  Delta scroll_pixels{};  ///< `scroll`, in pixels.
  Delta total_motion{};   ///< `motion` over all ticks so far: see `LatestInput`.

  friend bool operator==(const MouseState&, const MouseState&) = default;
};

/// A finger on a touchscreen, or a pen's tip. It is listed from the tick in which it lands to the
/// tick in which it ends, which may be the same. \since 0.3
struct Finger {
  std::uint32_t id = 0;  ///< Each touch has the next number, from 1.
  Tool tool = Tool::kFinger;
  Point start{};     ///< Where it landed, in the window's pixels.
  Point position{};  ///< Where it is, or where it ended.
  float pressure = 0;
  bool down = false;      ///< As the tick ends.
  bool landed = false;    ///< In this tick.
  bool lifted = false;    ///< In this tick, by the user.
  bool canceled = false;  ///< In this tick: undo the touch.

  friend bool operator==(const Finger&, const Finger&) = default;
};

/// \since 0.3
inline constexpr std::size_t kMaxPlayers = 8;

/// One player's gamepad. While a pad is disconnected, its sticks, triggers and buttons are at rest.
/// \since 0.3
struct PadState {
  bool connected = false;
  DeviceId device{};  ///< For `Vibration::device`. It may change when the pad reconnects.
  /// Buttons are named by position: `BTN_NORTH` is the top face button, whatever its letter. Every
  /// d-pad gives `BTN_DPAD_UP`, `BTN_DPAD_DOWN`, `BTN_DPAD_LEFT` and `BTN_DPAD_RIGHT`.
  ButtonStates buttons{};
  /// Zero within the dead zone, and of length 1 at the rim. Positive y is downwards.
  Point left_stick{};
  Point right_stick{};      ///< As `left_stick`.
  float left_trigger = 0;   ///< 0 to 1. A trigger that is only a button gives 0 or 1.
  float right_trigger = 0;  ///< As `left_trigger`.
  /// With `Extra::kSensors`: how far the pad rotated about each axis in this tick, in radians. See
  /// `SensorEvent`.
  Vector3 turn{};
  /// With `Extra::kSensors`: the newest reading, in metres a second squared.
  Vector3 acceleration{};

  friend bool operator==(const PadState&, const PadState&) = default;
};

/// The input of one step of the game: what happened during the step, and the state at its end.
/// \since 0.3
struct Tick {
  Timestamp time{};      ///< When it ends.
  bool changed = false;  ///< Whether anything happened in it.
  ButtonStates keys{};   ///< Of all keyboards, mice and pens together.
  MouseState mouse{};
  std::vector<Finger> fingers{};             ///< In the order in which they landed.
  std::array<PadState, kMaxPlayers> pads{};  ///< By player.
  std::string text{};                        ///< The UTF-8 of this tick's `TextEvent`s.
  bool focused = false;
  bool captured = false;      ///< Whether the window holds pointer capture.
  bool has_gamepads = false;  ///< See `GamepadFocusEvent`.
  /// How many events the host dropped, as when the game read nothing for a long time. No key is
  /// left stuck down as a result.
  std::uint64_t dropped = 0;

  friend bool operator==(const Tick&, const Tick&) = default;
};

/// The newest mouse motion and stick positions that have been read, including input that belongs to
/// a tick that is yet to come. \since 0.3
struct LatestInput {
  /// Subtract a tick's `mouse.total_motion` to get the motion since that tick.
  Delta total_motion{};
  std::array<Point, kMaxPlayers> left_sticks{};   ///< By player, as in `PadState`.
  std::array<Point, kMaxPlayers> right_sticks{};  ///< By player, as in `PadState`.

  friend bool operator==(const LatestInput&, const LatestInput&) = default;
};

}  // namespace inputwire
