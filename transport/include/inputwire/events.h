#pragma once

/// \file
/// The events that a host sends and a client receives. All are plain values. Later versions may
/// add enumerators, and fields at the end of a struct: give every `switch` a `default`, and use
/// designated initialisers.

#include <array>
#include <cstdint>
#include <optional>

#include "inputwire/clock.h"
#include "inputwire/flags.h"
#include "inputwire/geometry.h"
#include "inputwire/inline_vector.h"
#include "inputwire/pointer.h"

namespace inputwire {

/// Names an event. The dispatcher assigns it, and copies for several windows share it.
enum class EventId : std::uint64_t {};

/// Names a device. The host chooses it; negative ids belong to injectors.
enum class DeviceId : std::int32_t {};

/// Names a display. The host chooses it, from 0 up.
enum class DisplayId : std::int32_t {};

/// In an event from the host: whichever display has the focus.
inline constexpr DisplayId kFocusedDisplay{-1};

/// Tells apart the windows that share a channel. The channel's own is 0, and the host chooses the
/// others. The dispatcher fills in each event's `window`. \since 0.2
enum class WindowId : std::uint32_t {};

/// A Linux key code (`KEY_A`, `BTN_SOUTH`), from 1 to `kMaxKeyCode`. XKB's is this plus 8.
enum class KeyCode : std::uint16_t {};
inline constexpr KeyCode kMaxKeyCode{0x2ff};

/// An event's place in its channel. It counts up by one, and wraps.
enum class Sequence : std::uint32_t {};

/// Touchscreen, stylus and mouse events go to the window under them; the rest follow the focus.
enum class Source : std::uint8_t {
  kKeyboard,
  kTouchscreen,
  kStylus,
  kMouse,
  kTouchpad,
  kGamepad,
};

enum class EventFlag : std::uint16_t {
  kCanceled = 1 << 0,           ///< Ends a press that the user did not end: undo it, do not act.
  kInjected = 1 << 1,           ///< Came from an `Injector`.
  kObscured = 1 << 2,           ///< Another owner's window covers the point that was touched.
  kPartiallyObscured = 1 << 3,  ///< Another owner's window covers some other part of this one.
  kCaptured = 1 << 4,           ///< The window holds pointer capture: use the relative axes.
  /// The cursor was put here, and did not travel: take no speed from it. \since 0.2
  kWarped = 1 << 5,
  /// This hover exit makes way for a down. The pointer has not left. \since 0.2
  kPressFollows = 1 << 6,
  /// This scroll of zero says that the fingers lifted: a fling may begin. \since 0.2
  kScrollStop = 1 << 7,
  /// Its device is tied to this window, wherever the focus is. \since 0.2
  kTied = 1 << 8,
  /// This up of a mouse or pen is not over the window: no hover follows. \since 0.2
  kPointerLeft = 1 << 9,
  /// This gamepad's axes were like this before the window got them: a hat in it is no press. It is
  /// for clients that ask for `Extra::kGamepadFocus`. \since 0.3
  kRestated = 1 << 10,
};
using EventFlags = Flags<EventFlag>;

enum class Modifier : std::uint16_t {
  kShift = 1 << 0,
  kControl = 1 << 1,
  kAlt = 1 << 2,
  kSuper = 1 << 3,
  kCapsLock = 1 << 4,
  kNumLock = 1 << 5,
  kScrollLock = 1 << 6,
};
using Modifiers = Flags<Modifier>;

/// Proof that the host sent an event just as it stands. See `Dispatcher::Verify`.
using Signature = std::array<std::uint8_t, 32>;

enum class KeyAction : std::uint8_t { kDown, kUp };

/// A key, or a gamepad's button.
struct KeyEvent {
  EventId id{};
  Timestamp time{};       ///< When it happened. A host may leave it zero for "now".
  Timestamp down_time{};  ///< When the key went down. The dispatcher fills it in.
  DeviceId device{};
  Source source = Source::kKeyboard;
  DisplayId display = kFocusedDisplay;
  KeyAction action = KeyAction::kDown;
  KeyCode code{};
  std::uint32_t scan_code = 0;  ///< The hardware's own number for the key, or 0.
  std::uint32_t repeat = 0;     ///< 0 for the press, then 1, 2, ... while it is held.
  EventFlags flags{};
  Modifiers modifiers{};  ///< As they stand after this event. The dispatcher fills them in.
  std::optional<Signature> signature{};
  WindowId window{};  ///< \since 0.2

  friend bool operator==(const KeyEvent&, const KeyEvent&) = default;
};

enum class MotionAction : std::uint8_t {
  kDown,           ///< The first pointer touches, or a mouse's first button goes down.
  kMove,           ///< Pointers that are down moved, or a gamepad's axes changed.
  kUp,             ///< The last pointer lifts.
  kCancel,         ///< Every pointer ends at once, and the gesture should have no effect.
  kPointerDown,    ///< `action_pointer` joins the others.
  kPointerUp,      ///< `action_pointer` lifts, and is listed for the last time.
  kHoverEnter,     ///< A pointer that is not down arrives over the window.
  kHoverMove,      ///< It moved.
  kHoverExit,      ///< It left; or, with `kPressFollows`, it is about to go down.
  kScroll,         ///< See the scroll axes.
  kButtonPress,    ///< See `action_button`.
  kButtonRelease,  ///< See `action_button`.
  kOutside,        ///< A gesture began in a window below. Nothing follows it.
};

/// What the host takes a gesture to be.
enum class Classification : std::uint8_t { kNone, kAmbiguous, kDeepPress, kSwipe, kPinch };

/// The edges of the display at which a gesture began.
enum class Edge : std::uint8_t { kTop = 1 << 0, kBottom = 1 << 1, kLeft = 1 << 2, kRight = 1 << 3 };

/// What makes a scroll. All but a wheel's end with `EventFlag::kScrollStop`. \since 0.2
enum class ScrollSource : std::uint8_t { kWheel, kFinger, kContinuous };

/// One sample of all the pointers of a stream. A stream is one source of one device.
struct MotionEvent {
  EventId id{};
  Timestamp time{};       ///< When it happened. A host may leave it zero for "now".
  Timestamp down_time{};  ///< When the gesture began in this window. The dispatcher fills it in.
  DeviceId device{};
  Source source = Source::kTouchscreen;
  DisplayId display = kFocusedDisplay;
  MotionAction action = MotionAction::kMove;
  PointerId action_pointer{};
  Button action_button = Button::kNone;
  Buttons buttons{};  ///< Held after this event. The dispatcher fills them in.
  EventFlags flags{};
  Modifiers modifiers{};
  Classification classification = Classification::kNone;
  Flags<Edge> edges{};
  /// How many earlier samples were merged into this one because the client had fallen behind.
  std::uint32_t merged = 0;
  Transform window_transform{};  ///< Display to window. The dispatcher sets and applies it.
  Transform
      display_transform{};  ///< Device to display. The host sets it, the dispatcher applies it.
  Point precision{};        ///< The device's counts per pixel, or 0 if unknown.
  Point cursor{};           ///< For a mouse, its position on the display.
  std::optional<Signature> signature{};
  PointerList pointers{};                             ///< At least one.
  ScrollSource scroll_source = ScrollSource::kWheel;  ///< \since 0.2
  WindowId window{};                                  ///< \since 0.2

  friend bool operator==(const MotionEvent&, const MotionEvent&) = default;
};

struct HeldKey {
  DeviceId device{};
  Source source = Source::kKeyboard;
  KeyCode code{};

  friend bool operator==(const HeldKey&, const HeldKey&) = default;
};

inline constexpr std::size_t kMaxHeldKeys = 32;

/// The window gained or lost the focus.
struct FocusEvent {
  EventId id{};
  Timestamp time{};
  DisplayId display{};
  bool focused = false;
  Modifiers modifiers{};
  /// On a gain, the keys that are already down. They are not presses, but each gets its release.
  InlineVector<HeldKey, kMaxHeldKeys> held_keys{};
  WindowId window{};  ///< \since 0.2

  friend bool operator==(const FocusEvent&, const FocusEvent&) = default;
};

/// The window gained or lost pointer capture.
struct CaptureEvent {
  EventId id{};
  Timestamp time{};
  bool captured = false;
  WindowId window{};  ///< \since 0.2

  friend bool operator==(const CaptureEvent&, const CaptureEvent&) = default;
};

/// One or more `kMove`, then a `kExit` or a `kDrop`.
enum class DragAction : std::uint8_t { kMove, kExit, kDrop };

/// Something is being dragged over the window.
struct DragEvent {
  EventId id{};
  Timestamp time{};
  DragAction action = DragAction::kMove;
  Point position{};       ///< In the window's pixels.
  Modifiers modifiers{};  ///< A change of them brings a `kMove`. \since 0.2
  WindowId window{};      ///< \since 0.2

  friend bool operator==(const DragEvent&, const DragEvent&) = default;
};

/// The user changed between touch and keys, so focus rings should be hidden or shown.
struct TouchModeEvent {
  EventId id{};
  Timestamp time{};
  bool touch_mode = false;
  WindowId window{};  ///< \since 0.2

  friend bool operator==(const TouchModeEvent&, const TouchModeEvent&) = default;
};

/// The client was so far behind that the host dropped input. Nothing is left held by that.
struct DroppedEvent {
  EventId id{};
  Timestamp time{};
  std::uint64_t count = 0;  ///< Events dropped since the last such notice.

  friend bool operator==(const DroppedEvent&, const DroppedEvent&) = default;
};

}  // namespace inputwire
