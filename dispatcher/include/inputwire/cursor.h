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

/// One step of a scroll. Give `detents`, `pixels` or both. A step in which both are zero ends the
/// scroll, as when the fingers lift. \since 0.2
struct ScrollStep {
  Point detents{};  ///< In 1/120 of a detent: see `Axis::kScrollX` and `Axis::kScrollY`.
  Point pixels{};   ///< The signs are as for `detents`.
  ScrollSource source = ScrollSource::kWheel;
};

/// One cursor that any number of mice and touchpads move. Windows see a single mouse, with one
/// hover, so a button that is down on one device and a move of another make a drag. The events
/// carry the id of the mouse that last began a press, or else of the first mouse that moved the
/// cursor.
///
/// `Dispatcher::cursor` is the cursor that the user's mice share. A cursor belongs to its sink's
/// thread. Positions are display pixels, and a `time` of zero means now. When the cursor itself
/// refuses a call, it returns `SendResult::kRefused` and gives no diagnostic. \since 0.2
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

  /// Keeps the cursor on these displays, and lets it cross between them. With an empty layout the
  /// cursor has no bounds. If the cursor has not been placed yet, or its display is not in the new
  /// layout, it is put at the centre of the first area. A display may have several areas, such as
  /// one for each monitor. The display's pixels then count from the corner of the box around its
  /// areas.
  absl::Status SetLayout(std::vector<DisplayArea> layout);

  /// The box around a display's areas, or none if it is not in the layout. \since 0.3
  std::optional<Rect> BoundsOf(DisplayId display) const;

  /// Keeps the cursor within `region` of its present display. An empty `region` frees the cursor,
  /// and a rectangle with no size locks it in place. Moves still report their relative motion in
  /// full.
  absl::Status Confine(std::vector<Rect> region);

  /// Puts the cursor at `position`, or as near as it may go, with a move that has
  /// `EventFlag::kWarped`. Without a `display`, the cursor stays on its present display. A warp to
  /// another display undoes `Confine`.
  SendResult Warp(Point position, std::optional<DisplayId> display = std::nullopt);

  /// @}
  /// \name For devices
  /// @{

  /// If the layout is empty, makes a device's `display` the whole layout. Returns whether the
  /// cursor can be on that display. If not, the device needs a cursor of its own.
  bool Offer(const DisplayArea& display);

  /// `accelerated` is in pixels, and `raw` in the device's counts.
  SendResult MoveBy(DeviceId mouse, Point accelerated, Point raw, Timestamp time = {});

  /// For a mouse that reports positions. `raw` is its own motion, in the device's counts. Until a
  /// call for this mouse has a `raw` other than zero, the change of position is reported as its
  /// motion.
  SendResult MoveTo(DeviceId mouse, Point position, Point raw = {}, Timestamp time = {},
                    std::optional<DisplayId> display = std::nullopt);

  /// Refused if `mouse` presses a button that it has down already, or releases a button that it
  /// does not have down. A button that `Buttons` has no bit for, such as `BTN_0`, is sent as a key.
  SendResult SetButton(DeviceId mouse, Button button, bool pressed, Timestamp time = {});

  SendResult Scroll(DeviceId mouse, const ScrollStep& step, Timestamp time = {});

  /// Sends a touchpad's gesture from where the cursor is.
  SendResult Gesture(GestureEvent gesture);

  /// Forgets a mouse. If other mice go on using the cursor, the buttons and the scroll of `mouse`
  /// are cancelled. Then call the sink's `ResetDevice`, which cancels whatever else the device has
  /// down. `Dispatcher::ResetDevice` does both steps for the dispatcher's own cursor.
  void Remove(DeviceId mouse);

  /// @}

 private:
  friend class internal::CursorCore;

  std::unique_ptr<internal::CursorCore> core_;
};

}  // namespace inputwire
