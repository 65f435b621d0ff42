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

/// An "extra" is a kind of event that a client gets only if it asks, as in
/// `ConsumerOptions::extras`. A host of release 0.1 sends no extras. \since 0.2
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
  std::uint8_t fingers = 0;  ///< 1 to 16. The count at `kBegin` holds for the whole gesture.
  EventFlags flags{};
  Modifiers modifiers{};
  std::uint32_t merged = 0;  ///< See `MotionEvent::merged`.
  /// The cursor: on the display as a host sends it, in the window as a client receives it.
  Point position{};
  Point delta{};    ///< How far the fingers moved since the event before, in display pixels.
  float scale = 1;  ///< A pinch's spread, as a multiple of its spread at `kBegin`.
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
  /// UTF-8 with no zero byte, and not empty. Text of over 1 KiB arrives as several events, split
  /// between characters.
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
  Modifiers modifiers{};    ///< What the masks mean. Events carry this as their `modifiers`.

  friend bool operator==(const KeyboardState&, const KeyboardState&) = default;
};

/// The keyboard state in which to interpret the keys that follow. A window gets this event after it
/// gains the focus, after a new keymap, and after each key that changes the state. It comes only
/// from a host that reports its state: see `Dispatcher::SetKeyboardState`. \since 0.2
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

/// Distinguishes a gamepad from others of its model, and stays the same when the gamepad
/// reconnects. 0 if it is not known. \since 0.3
enum class DeviceIdentity : std::uint64_t {};

/// The most bytes in `DeviceInfo::sdl_mapping`. \since 0.3
inline constexpr std::size_t kMaxSdlMapping = 1536;

struct DeviceInfo {
  std::string name{};
  std::uint16_t vendor = 0;
  std::uint16_t product = 0;
  /// What the device can send. Empty for a lid switch and the like.
  std::vector<Source> sources{};
  bool has_rumble = false;
  /// True for a gamepad whose driver names buttons by the letters on an Xbox pad. Its left face
  /// button then sends `BTN_X`, which equals `BTN_NORTH`, and its top button sends `BTN_Y`, which
  /// equals `BTN_WEST`. \since 0.2
  bool swaps_north_and_west = false;
  /// The host may give any number that stays with the device, even its hardware address. Clients
  /// never see that number: the dispatcher gives them a substitute, which stays the same for as
  /// long as the dispatcher lives. A dispatcher remembers up to 1,024 identities. \since 0.3
  DeviceIdentity identity{};
  bool has_sensors = false;  ///< A gamepad that sends `SensorEvent`s. \since 0.3
  /// The GUID that SDL gives the real gamepad, and its numbers for the controls, as an SDL mapping:
  /// "GUID,*,buttons:11,axes:6,hats:1,a:b0,leftx:a0,dpup:h0.1,". A button that SDL has no name for
  /// goes by its Linux code, as in "key312:b6". Empty if the numbers are not known. \since 0.3
  std::string sdl_mapping{};

  friend bool operator==(const DeviceInfo&, const DeviceInfo&) = default;
};

/// A device is present, has changed, or has been removed. Whatever the device had pressed is
/// cancelled before its removal is reported. \since 0.2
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
  /// The length of time that the sample covers, by the gamepad's own clock: from 0 to a minute. The
  /// gamepad has turned by `angular_velocity` times `span`, even if the event was merged from
  /// several.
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

/// The window gained or lost the gamepads' input, as when a menu opens over a game. Gamepads follow
/// the keyboard's focus unless the host calls `Dispatcher::SetGamepadFocus`. A gamepad that
/// `Dispatcher::TieDevice` gave to a window stays with that window. A window also gets this event,
/// with `focused` false, if the gamepads are elsewhere when it first gains the keyboard's focus.
/// \since 0.3
struct GamepadFocusEvent {
  EventId id{};
  Timestamp time{};
  bool focused = false;
  WindowId window{};

  friend bool operator==(const GamepadFocusEvent&, const GamepadFocusEvent&) = default;
};

}  // namespace inputwire
