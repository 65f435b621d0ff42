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

/// Identifies an event. The dispatcher assigns the id. When one event goes to several windows, the
/// copies have the same id.
enum class EventId : std::uint64_t {};

/// Names a device. The host chooses it; negative ids belong to injectors.
enum class DeviceId : std::int32_t {};

/// Names a display. The host chooses it, from 0 up.
enum class DisplayId : std::int32_t {};

/// In an event from the host: whichever display has the focus.
inline constexpr DisplayId kFocusedDisplay{-1};

/// Tells apart the windows that share a channel. The window that has the channel's own token is 0,
/// and the host chooses the other ids in `Dispatcher::ShareChannel`. The dispatcher fills in each
/// event's `window`. \since 0.2
enum class WindowId : std::uint32_t {};

/// A Linux key code (`KEY_A`, `BTN_SOUTH`), from 1 to `kMaxKeyCode`. Add 8 to get XKB's code.
enum class KeyCode : std::uint16_t {};
inline constexpr KeyCode kMaxKeyCode{0x2ff};

/// An event's place in its channel. It counts up by one, and wraps.
enum class Sequence : std::uint32_t {};

/// The kind of input. By default, touchscreen, stylus and mouse events go to the window under them,
/// and the rest go to the focused window.
enum class Source : std::uint8_t {
  kKeyboard,
  kTouchscreen,
  kStylus,
  kMouse,
  kTouchpad,
  kGamepad,
};

enum class EventFlag : std::uint16_t {
  kCanceled = 1 << 0,  ///< The press ended, but not by the user: undo it, and do not act on it.
  kInjected = 1 << 1,  ///< Came from an `Injector`.
  kObscured = 1 << 2,  ///< Another owner's window covers the point that was touched.
  kPartiallyObscured = 1 << 3,  ///< Another owner's window covers some other part of the window.
  kCaptured = 1 << 4,           ///< The window holds pointer capture: use the relative axes.
  /// The cursor jumped to this position: do not work out a speed from the move. \since 0.2
  kWarped = 1 << 5,
  /// On a hover exit: the hover ends because a `kDown` comes next. The pointer has not left.
  /// \since 0.2
  kPressFollows = 1 << 6,
  /// On a scroll of zero: the fingers have lifted, so a fling may begin. \since 0.2
  kScrollStop = 1 << 7,
  /// The host gave the device to this window, wherever the focus is, with `Dispatcher::TieDevice`
  /// or `Dispatcher::SetGamepadFocus`. \since 0.2
  kTied = 1 << 8,
  /// On a mouse's or pen's `kUp`: the pointer is outside the window, so no hover follows.
  /// \since 0.2
  kPointerLeft = 1 << 9,
  /// On a gamepad's move: the axes were already in this state when the window got the gamepad, so
  /// do not count a pushed hat as a new press. Only clients that ask for `Extra::kGamepadFocus` get
  /// this flag. \since 0.3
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
  Modifiers modifiers{};  ///< The state after this event. The dispatcher fills it in.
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
  kHoverMove,      ///< The hovering pointer moved.
  kHoverExit,      ///< The pointer left; or, with `kPressFollows`, is about to go down.
  kScroll,         ///< See the scroll axes.
  kButtonPress,    ///< See `action_button`.
  kButtonRelease,  ///< See `action_button`.
  /// A press began in a window below: see `Window::watch_outside`. No more of that press follows.
  kOutside,
};

/// What the host takes a touch to be. It is passed on to the client as a hint.
enum class Classification : std::uint8_t { kNone, kAmbiguous, kDeepPress, kSwipe, kPinch };

/// The edges of the display at which a touch began.
enum class Edge : std::uint8_t { kTop = 1 << 0, kBottom = 1 << 1, kLeft = 1 << 2, kRight = 1 << 3 };

/// What makes a scroll. Unless it comes from a wheel, a scroll's last event has
/// `EventFlag::kScrollStop`. \since 0.2
enum class ScrollSource : std::uint8_t { kWheel, kFinger, kContinuous };

/// One sample of all the pointers of a stream. A stream is the input from one `Source` of one
/// device, such as the fingers on one touchscreen.
struct MotionEvent {
  EventId id{};
  Timestamp time{};       ///< When it happened. A host may leave it zero for "now".
  Timestamp down_time{};  ///< When the press began in this window. The dispatcher fills it in.
  DeviceId device{};
  Source source = Source::kTouchscreen;
  DisplayId display = kFocusedDisplay;
  MotionAction action = MotionAction::kMove;
  PointerId action_pointer{};
  Button action_button = Button::kNone;
  Buttons buttons{};  ///< The buttons that are down after this event. The dispatcher fills them in.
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
  /// When the focus is gained: the keys that are already down. Do not treat them as presses. The
  /// window gets a release for each.
  InlineVector<HeldKey, kMaxHeldKeys> held_keys{};
  WindowId window{};  ///< \since 0.2

  friend bool operator==(const FocusEvent&, const FocusEvent&) = default;
};

/// The window gained or lost pointer capture, which sends it the mouse's input wherever the cursor
/// is.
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
  Modifiers modifiers{};  ///< When they change, the window gets a `kMove`. \since 0.2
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

/// The client was so far behind that the host dropped input. No key or pointer is left stuck down
/// as a result.
struct DroppedEvent {
  EventId id{};
  Timestamp time{};
  std::uint64_t count = 0;  ///< Events dropped since the last such notice.

  friend bool operator==(const DroppedEvent&, const DroppedEvent&) = default;
};

}  // namespace inputwire
