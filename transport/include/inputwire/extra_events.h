#pragma once

/// \file
/// The events that a client gets only if it asks for them. Like those of events.h they are plain
/// values, which later versions may extend.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "inputwire/events.h"

namespace inputwire {

/// What a client can ask for. A host of release 0.1 sends none of it. \since 0.2
enum class Extra : std::uint32_t {
  kGestures = 1 << 0,  ///< `GestureEvent`.
  kText = 1 << 1,      ///< `TextEvent`.
  kKeyboard = 1 << 2,  ///< `KeymapEvent` and `KeyboardEvent`.
  kDevices = 1 << 3,   ///< `DeviceEvent`.
  kGeometry = 1 << 4,  ///< `GeometryEvent`.
  kWindows = 1 << 5,   ///< The events of further windows that share the channel: see `WindowId`.
  kGamepadFocus = 1 << 6,  ///< `GamepadFocusEvent`. \since 0.3
  kSensors = 1 << 7,       ///< `SensorEvent`. \since 0.3
};
/// \since 0.2
using Extras = Flags<Extra>;

/// \since 0.2
enum class GestureKind : std::uint8_t { kSwipe, kPinch, kHold };

/// A `kBegin`, any number of `kUpdate`, and a `kEnd`, which may have `EventFlag::kCanceled`.
/// \since 0.2
enum class GestureAction : std::uint8_t { kBegin, kUpdate, kEnd };

/// Fingers on a touchpad, for the window that was under the cursor as they began. \since 0.2
struct GestureEvent {
  EventId id{};
  Timestamp time{};  ///< When it happened. A host may leave it zero for "now".
  DeviceId device{};
  DisplayId display = kFocusedDisplay;
  GestureKind kind = GestureKind::kSwipe;
  GestureAction action = GestureAction::kBegin;
  std::uint8_t fingers = 0;  ///< 1 to 16. The begin's count holds for the whole gesture.
  EventFlags flags{};
  Modifiers modifiers{};
  std::uint32_t merged = 0;  ///< See `MotionEvent::merged`.
  /// The cursor: on the display as a host sends it, in the window as a client receives it.
  Point position{};
  Point delta{};    ///< How far the fingers moved since the event before, in display pixels.
  float scale = 1;  ///< A pinch's spread, as a multiple of what it was at the begin.
  float angle = 0;  ///< How far a pinch turned since the event before, in radians clockwise.
  WindowId window{};

  friend bool operator==(const GestureEvent&, const GestureEvent&) = default;
};

/// The most text that a host can send in one call, in bytes. \since 0.2
inline constexpr std::size_t kMaxText = 16 << 10;

/// Text for the focused window, from an on-screen keyboard or an input method. \since 0.2
struct TextEvent {
  EventId id{};
  Timestamp time{};  ///< When it happened. A host may leave it zero for "now".
  DeviceId device{};
  DisplayId display = kFocusedDisplay;
  EventFlags flags{};
  /// UTF-8 with no zero byte, and not empty. Over 1 KiB arrives in pieces of whole characters.
  std::string text{};
  WindowId window{};

  friend bool operator==(const TextEvent&, const TextEvent&) = default;
};

/// The keyboard as the host's keymap sees it. The four numbers are those that xkbcommon serialises,
/// and go straight to `xkb_state_update_mask`. \since 0.2
struct KeyboardState {
  std::uint32_t depressed = 0;
  std::uint32_t latched = 0;
  std::uint32_t locked = 0;
  std::uint32_t group = 0;  ///< The effective layout.
  Modifiers modifiers{};    ///< What those mean, for every event's `modifiers`.

  friend bool operator==(const KeyboardState&, const KeyboardState&) = default;
};

/// The state that the keys after this are to be read in. It follows each gain of the focus, each
/// keymap, and each key that changes it, if the host states it at all. \since 0.2
struct KeyboardEvent {
  EventId id{};
  Timestamp time{};
  KeyboardState state{};
  WindowId window{};

  friend bool operator==(const KeyboardEvent&, const KeyboardEvent&) = default;
};

/// \since 0.2
inline constexpr std::size_t kMaxKeymap = 1 << 20;

/// The host's keymap, for all of the channel's windows. \since 0.2
struct KeymapEvent {
  EventId id{};
  Timestamp time{};
  /// In XKB's text format, for `xkb_keymap_new_from_string`. Never null.
  std::shared_ptr<const std::string> keymap{};
};

/// Tells a gamepad from others of its model, and knows it when it comes back. 0 if it is not known.
/// \since 0.3
enum class DeviceIdentity : std::uint64_t {};

/// The most bytes in `DeviceInfo::sdl_mapping`. \since 0.3
inline constexpr std::size_t kMaxSdlMapping = 1536;

struct DeviceInfo {
  std::string name{};
  std::uint16_t vendor = 0;
  std::uint16_t product = 0;
  std::vector<Source> sources{};  ///< What it can send; empty for a lid switch and the like.
  bool has_rumble = false;
  /// A gamepad whose driver goes by the letters on an Xbox pad: its left face button sends `BTN_X`,
  /// which is `BTN_NORTH`, and its top one `BTN_Y`, which is `BTN_WEST`. \since 0.2
  bool swaps_north_and_west = false;
  /// A host gives any number that stays with the device, even its hardware address. A dispatcher's
  /// clients get another number in its place, which holds for as long as the dispatcher lives.
  /// \since 0.3
  DeviceIdentity identity{};
  bool has_sensors = false;  ///< A gamepad that sends `SensorEvent`s. \since 0.3
  /// The GUID that SDL gives the real gamepad, and its numbers for the controls, as an SDL mapping:
  /// "GUID,*,buttons:11,axes:6,hats:1,a:b0,leftx:a0,dpup:h0.1,". A button that SDL has no name for
  /// goes by its Linux code, as in "key312:b6". Empty if the numbers are not known. \since 0.3
  std::string sdl_mapping{};

  friend bool operator==(const DeviceInfo&, const DeviceInfo&) = default;
};

/// A device is there, has changed, or has gone. What it held is cancelled before it goes.
/// \since 0.2
struct DeviceEvent {
  EventId id{};
  Timestamp time{};
  DeviceId device{};
  bool present = false;
  DeviceInfo info{};  ///< Its name is printable UTF-8, of at most 255 bytes.

  friend bool operator==(const DeviceEvent&, const DeviceEvent&) = default;
};

/// For a gamepad that lies flat in front of its player: x is to the right, y is up, and z is
/// towards the player, as in SDL. \since 0.3
struct Vector3 {
  float x = 0;
  float y = 0;
  float z = 0;

  friend bool operator==(const Vector3&, const Vector3&) = default;
};

/// A sample of a gamepad's gyroscope and accelerometer. It goes where the gamepad's buttons go.
/// Like a move, it does not wake a client that is waiting for its next frame. \since 0.3
struct SensorEvent {
  EventId id{};
  Timestamp time{};   ///< When it happened. A host may leave it zero for "now".
  DeviceId device{};  ///< The gamepad's.
  DisplayId display = kFocusedDisplay;
  EventFlags flags{};
  /// How long the sample stands for, by the gamepad's own clock: 0 to a minute. The gamepad has
  /// turned by `angular_velocity` times this, in a merged event too.
  Duration span{};
  /// In radians a second. Each is anticlockwise as seen from its axis's positive end.
  Vector3 angular_velocity{};
  /// In metres a second squared. At rest it is 9.8 upwards.
  Vector3 acceleration{};
  std::uint32_t merged = 0;  ///< See `MotionEvent::merged`.
  WindowId window{};

  friend bool operator==(const SensorEvent&, const SensorEvent&) = default;
};

/// The window's size and scale, which hold for the events after this. \since 0.2
struct GeometryEvent {
  EventId id{};
  Timestamp time{};
  float width = 0;   ///< In the window's own pixels.
  float height = 0;  ///< Likewise.
  float scale = 1;   ///< See `Window::scale`.
  WindowId window{};

  friend bool operator==(const GeometryEvent&, const GeometryEvent&) = default;
};

/// The window gained or lost the gamepads, as to a menu over a game. They go with the focus until
/// the host gives them a focus of their own. A gamepad that is tied to a window stays there. This
/// also follows a window's first gain of the focus, if the gamepads are elsewhere. \since 0.3
struct GamepadFocusEvent {
  EventId id{};
  Timestamp time{};
  bool focused = false;
  WindowId window{};

  friend bool operator==(const GamepadFocusEvent&, const GamepadFocusEvent&) = default;
};

}  // namespace inputwire
