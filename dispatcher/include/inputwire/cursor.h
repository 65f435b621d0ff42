#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "inputwire/event_sink.h"
#include "inputwire/export.h"

namespace inputwire {

namespace internal {
class CursorCore;
}  // namespace internal

/// Where a display lies in the plane that the cursor moves in, in pixels. \since 0.2
struct DisplayArea {
  DisplayId display = kFocusedDisplay;
  Rect area{};
};

/// One step of a scroll. Give either amount or both. With neither, it is the stop. \since 0.2
struct ScrollStep {
  Point detents{};  ///< In 1/120 of a detent: see `Axis::kScrollX` and `Axis::kScrollY`.
  Point pixels{};   ///< With the same signs.
  ScrollSource source = ScrollSource::kWheel;
};

/// One cursor that any number of mice and touchpads move. Windows see a single mouse, with one
/// hover, and a button that is held on any of them drags. Its events carry the id of the mouse that
/// last began a press, or else of the first that moved it.
///
/// `Dispatcher::cursor` is the seat's. A cursor belongs to its sink's thread. Positions are display
/// pixels, a `time` of zero means now, and what it refuses itself shows in its result alone.
/// \since 0.2
class INPUTWIRE_API Cursor {
 public:
  /// `sink` must outlive every call. Destroying a cursor sends nothing.
  explicit Cursor(EventSink& sink, DisplayId display = kFocusedDisplay);
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;
  ~Cursor();  ///< \since 0.3

  /// \name For the host
  /// @{

  Point position() const;
  DisplayId display() const;
  Buttons buttons() const;
  const std::vector<DisplayArea>& layout() const;

  /// The cursor stays on these displays, and crosses between them. With none it has no bounds. One
  /// that has not been placed yet, or whose display goes, is put at the centre of the first.
  /// A display may have several areas, such as one for each monitor. Its pixels then count from the
  /// corner of the box around them.
  absl::Status SetLayout(std::vector<DisplayArea> layout);

  /// The box around a display's areas, or none if it is not in the layout. \since 0.3
  std::optional<Rect> BoundsOf(DisplayId display) const;

  /// Keeps the cursor within `region` of its present display, or frees it if that is empty. A
  /// rectangle with no size locks it. Deltas go on all the same.
  absl::Status Confine(std::vector<Rect> region);

  /// Puts the cursor at `position`, or as near as it may go. Its move has `EventFlag::kWarped`.
  /// Without a `display` it stays on its own; another one ends its confinement.
  SendResult Warp(Point position, std::optional<DisplayId> display = std::nullopt);

  /// @}
  /// \name For devices
  /// @{

  /// Makes a device's display the layout, if there is none. Returns whether the cursor can be on
  /// that display. If not, the device needs a cursor of its own.
  bool Offer(const DisplayArea& display);

  /// `accelerated` is in pixels, and `raw` in the device's counts.
  SendResult MoveBy(DeviceId mouse, Point accelerated, Point raw, Timestamp time = {});

  /// For a mouse that knows its position. Until it first gives `raw` motion with one, its motion is
  /// taken to be the change of position.
  SendResult MoveTo(DeviceId mouse, Point position, Point raw = {}, Timestamp time = {},
                    std::optional<DisplayId> display = std::nullopt);

  /// A press of what that mouse has down, or a release of what it has not, is refused. A button
  /// that `Buttons` has no bit for, such as `BTN_0`, is sent as a key.
  SendResult SetButton(DeviceId mouse, Button button, bool pressed, Timestamp time = {});

  SendResult Scroll(DeviceId mouse, const ScrollStep& step, Timestamp time = {});

  /// Sends a touchpad's gesture from where the cursor is.
  SendResult Gesture(GestureEvent gesture);

  /// Forgets a mouse, and cancels its part in what the others go on with. Follow it with the sink's
  /// `ResetDevice`, which ends the rest. A dispatcher's `ResetDevice` does both for its own cursor.
  void Remove(DeviceId mouse);

  /// @}

 private:
  friend class internal::CursorCore;

  std::unique_ptr<internal::CursorCore> core_;
};

}  // namespace inputwire
