#pragma once

/// \file
/// Most sources of input say "the mouse moved" or "finger 3 lifted". These classes turn such calls
/// into the events that an `EventSink` takes. Their sink must outlive them, and they belong to its
/// thread. Destroying one cancels what its device holds. A `time` of zero means now.
///
/// Give each an id of its own, and reset it by its own `Reset`, not the sink's. What they refuse
/// themselves changes nothing, and shows in their result alone, with no diagnostic.

#include <cstdint>
#include <optional>
#include <span>

#include "inputwire/cursor.h"
#include "inputwire/event_sink.h"
#include "inputwire/export.h"

namespace inputwire {

struct VirtualDeviceOptions {
  DeviceId device{};
  DisplayId display = kFocusedDisplay;
  /// Whether a mouse moves the seat's cursor, with its other mice. Otherwise it has its own.
  /// \since 0.2
  bool shares_cursor = false;
};

/// A mouse, or a touchpad that acts as one. Positions are display pixels. See `Cursor` for each
/// call.
class INPUTWIRE_API VirtualMouse {
 public:
  VirtualMouse(EventSink& sink, const VirtualDeviceOptions& options);
  VirtualMouse(const VirtualMouse&) = delete;
  VirtualMouse& operator=(const VirtualMouse&) = delete;
  ~VirtualMouse();

  /// `relative` is the device's own motion, which goes on at the display's edge. Until a mouse
  /// that is new or reset first gives any, it is taken to be the change of position.
  SendResult Move(Point position, Point relative = {}, Timestamp time = {});

  /// A press of what is down, or a release of what is not, is refused.
  SendResult SetButton(Button button, bool pressed, Timestamp time = {});

  /// A wheel, in 1/120 of a detent: see `Axis::kScrollX` and `Axis::kScrollY`.
  SendResult Scroll(Point amount, Timestamp time = {});

  /// The one that it moves: for warps, relative motion, other scrolls and gestures. \since 0.2
  Cursor& cursor();

  /// Cancels what the device holds.
  void Reset();

 private:
  EventSink& sink_;
  VirtualDeviceOptions options_;
  Cursor own_cursor_;
};

/// One finger on a `VirtualTouchscreen`. \since 0.2
struct TouchPoint {
  std::int64_t contact = 0;
  Point position{};
  Axes axes{};  ///< Pressure, size and orientation. Those that are left out keep their values.
};

/// A touchscreen. Positions are display pixels. A `contact` is any number that tells it from the
/// others that are down. A seventeenth contact, or a move or lift of an unknown one, is refused.
class INPUTWIRE_API VirtualTouchscreen {
 public:
  VirtualTouchscreen(EventSink& sink, const VirtualDeviceOptions& options);
  VirtualTouchscreen(const VirtualTouchscreen&) = delete;
  VirtualTouchscreen& operator=(const VirtualTouchscreen&) = delete;
  ~VirtualTouchscreen();

  SendResult Down(std::int64_t contact, Point position, Timestamp time = {});
  SendResult Move(std::int64_t contact, Point position, Timestamp time = {});

  /// `Down`, with axes. \since 0.2
  SendResult Land(const TouchPoint& touch, Timestamp time = {});

  /// Sends the fingers that moved in one report as one event, with their axes. \since 0.2
  SendResult MoveTogether(std::span<const TouchPoint> touches, Timestamp time = {});

  SendResult Up(std::int64_t contact, Timestamp time = {});

  /// Ends one contact as a mistake, such as a palm. The others go on. \since 0.2
  SendResult Cancel(std::int64_t contact, Timestamp time = {});

  /// Cancels every contact.
  void Reset();

 private:
  std::size_t IndexOf(std::int64_t contact) const;
  SendResult Lift(std::int64_t contact, Timestamp time, EventFlags flags);
  MotionEvent MakeEvent(MotionAction action, PointerId pointer, Timestamp time) const;

  EventSink& sink_;
  VirtualDeviceOptions options_;
  InlineVector<std::int64_t, kMaxPointers> contacts_;
  PointerList pointers_;
};

/// A pen. Positions are display pixels. \since 0.2
class INPUTWIRE_API VirtualStylus {
 public:
  VirtualStylus(EventSink& sink, const VirtualDeviceOptions& options);
  VirtualStylus(const VirtualStylus&) = delete;
  VirtualStylus& operator=(const VirtualStylus&) = delete;
  ~VirtualStylus();

  /// The pen is near, with this tool, position and axes, and its tip is down or not. Another tool
  /// than before makes the earlier one leave.
  SendResult Move(const Pointer& pen, bool touching, Timestamp time = {});

  /// Refused unless the pen is near, and the button is the other way.
  SendResult SetButton(Button button, bool pressed, Timestamp time = {});

  /// The pen goes out of range, and lets go of all that it held. Refused unless it is near.
  SendResult Leave(Timestamp time = {});

  /// Cancels what the device holds.
  void Reset();

 private:
  SendResult Send(const Pointer& pen, MotionAction action, Timestamp time,
                  Button button = Button::kNone);

  EventSink& sink_;
  VirtualDeviceOptions options_;
  std::optional<Pointer> pen_;
  bool touching_ = false;
  Buttons buttons_;
};

/// A gamepad. \since 0.2
class INPUTWIRE_API VirtualGamepad {
 public:
  VirtualGamepad(EventSink& sink, const VirtualDeviceOptions& options);
  VirtualGamepad(const VirtualGamepad&) = delete;
  VirtualGamepad& operator=(const VirtualGamepad&) = delete;
  ~VirtualGamepad();

  /// By its Linux code, such as `BTN_SOUTH`.
  SendResult SetButton(KeyCode button, bool pressed, Timestamp time = {});

  /// Changes these sticks, triggers or hats, and sends all of them. Any other axis, or a value
  /// outside its range, is refused.
  SendResult SetAxes(const Axes& changed, Timestamp time = {});

  /// Cancels what the device holds.
  void Reset();

 private:
  EventSink& sink_;
  VirtualDeviceOptions options_;
  Axes axes_;
};

}  // namespace inputwire
