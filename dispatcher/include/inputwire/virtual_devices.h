#pragma once

/// \file
/// Most sources of input say "the mouse moved" or "finger 3 lifted". These classes turn such calls
/// into the motions that an `EventSink` takes. Their sink must outlive them, and they belong to its
/// thread. Destroying one cancels what its device holds. A `time` of zero means now.
///
/// Give each an id of its own, and reset it by its own `Reset`, not the sink's. What they refuse
/// themselves shows in their result alone, with no diagnostic.

#include <cstdint>

#include "inputwire/event_sink.h"
#include "inputwire/export.h"

namespace inputwire {

struct VirtualDeviceOptions {
  DeviceId device{};
  DisplayId display = kFocusedDisplay;
};

/// A mouse. Positions are display pixels.
class INPUTWIRE_API VirtualMouse {
 public:
  VirtualMouse(EventSink& sink, const VirtualDeviceOptions& options);
  VirtualMouse(const VirtualMouse&) = delete;
  VirtualMouse& operator=(const VirtualMouse&) = delete;
  ~VirtualMouse();

  /// `relative` is the device's own motion, which goes on at the display's edge.
  SendResult Move(Point position, Point relative = {}, Timestamp time = {});

  /// A press of what is down, or a release of what is not, is refused.
  SendResult SetButton(Button button, bool pressed, Timestamp time = {});

  /// In 1/120 of a detent: see `Axis::kScrollX` and `Axis::kScrollY`.
  SendResult Scroll(Point amount, Timestamp time = {});

  /// Cancels what the device holds.
  void Reset();

 private:
  SendResult Send(MotionAction action, Timestamp time, const Axes& axes = {},
                  Button button = Button::kNone);

  EventSink& sink_;
  VirtualDeviceOptions options_;
  Point position_;
  Buttons buttons_;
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
  SendResult Up(std::int64_t contact, Timestamp time = {});

  /// Cancels every contact.
  void Reset();

 private:
  std::size_t IndexOf(std::int64_t contact) const;
  MotionEvent MakeEvent(MotionAction action, PointerId pointer, Timestamp time) const;

  EventSink& sink_;
  VirtualDeviceOptions options_;
  InlineVector<std::int64_t, kMaxPointers> contacts_;
  PointerList pointers_;
};

}  // namespace inputwire
