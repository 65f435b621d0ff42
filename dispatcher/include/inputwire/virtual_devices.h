#pragma once

/// \file
/// Most sources of input say "the mouse moved" or "finger 3 lifted". These classes turn such calls
/// into the events that an `EventSink` takes. Their sink must outlive them, and they belong to its
/// thread. Destroying a virtual device cancels what it holds, which is whatever it has left
/// pressed, pushed or hovering. A `time` of zero means now.
///
/// Give each device an id of its own. Reset it with its own `Reset`, not with the sink's
/// `ResetDevice`. When one of these classes refuses a call itself, it returns
/// `SendResult::kRefused`, changes nothing, and gives no diagnostic.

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
  /// Whether a mouse moves the cursor that the sink's mice share (`EventSink::CursorFor`).
  /// Otherwise the mouse has a cursor of its own. \since 0.2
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

  /// `relative` is the device's own motion, which continues when the cursor is at the display's
  /// edge. Until a new or reset mouse has given a `relative` other than zero, the change of
  /// position is reported as its motion.
  SendResult Move(Point position, Point relative = {}, Timestamp time = {});

  /// Refused for a press of a button that is down, or a release of a button that is up.
  SendResult SetButton(Button button, bool pressed, Timestamp time = {});

  /// A wheel, in 1/120 of a detent: see `Axis::kScrollX` and `Axis::kScrollY`.
  SendResult Scroll(Point amount, Timestamp time = {});

  /// The cursor that this mouse moves. Use it for warps, relative motion, other scrolls and
  /// gestures. \since 0.2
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

/// A touchscreen. Positions are display pixels. A `contact` is any number that tells a finger from
/// the others that are down. A seventeenth finger, or a move or lift of an unknown contact, is
/// refused.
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

  /// Reports that the pen is in range, with the tool, position and axes of `pen`. `touching` says
  /// whether its tip is down. If the tool has changed, the earlier tool leaves first.
  SendResult Move(const Pointer& pen, bool touching, Timestamp time = {});

  /// Refused if the pen is out of range, or the button is already in that state.
  SendResult SetButton(Button button, bool pressed, Timestamp time = {});

  /// Reports that the pen has gone out of range, which releases its tip and its buttons. Refused if
  /// it is out of range already.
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

  /// Sets the sticks, triggers or hats that `changed` has, and sends a move with every axis that
  /// has been set so far. Any other axis, or a value outside its range, is refused.
  SendResult SetAxes(const Axes& changed, Timestamp time = {});

  /// Cancels what the device holds.
  void Reset();

 private:
  EventSink& sink_;
  VirtualDeviceOptions options_;
  Axes axes_;
};

}  // namespace inputwire
