#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "inputwire/event_sink.h"
#include "inputwire/export.h"

namespace inputwire {

namespace internal {
class DispatcherCore;
class Mouse;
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
  explicit Cursor(EventSink& sink, DisplayId display = kFocusedDisplay)
      : sink_(sink), display_(display) {}
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;

  /// \name For the host
  /// @{

  Point position() const { return position_; }
  DisplayId display() const { return display_; }
  Buttons buttons() const { return buttons_; }
  const std::vector<DisplayArea>& layout() const { return layout_; }

  /// The cursor stays on these displays, and crosses between them. With none it has no bounds. One
  /// that has not been placed yet, or whose display goes, is put at the centre of the first.
  absl::Status SetLayout(std::vector<DisplayArea> layout);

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

  /// A press of what that mouse has down, or a release of what it has not, is refused.
  SendResult SetButton(DeviceId mouse, Button button, bool pressed, Timestamp time = {});

  SendResult Scroll(DeviceId mouse, const ScrollStep& step, Timestamp time = {});

  /// Sends a touchpad's gesture from where the cursor is.
  SendResult Gesture(GestureEvent gesture);

  /// Forgets a mouse, and cancels its part in what the others go on with. Follow it with the sink's
  /// `ResetDevice`, which ends the rest. A dispatcher's `ResetDevice` does both for its own cursor.
  void Remove(DeviceId mouse);

  /// @}

 private:
  friend class internal::DispatcherCore;
  friend class internal::Mouse;

  enum class PlacedBy : std::uint8_t { kNobody, kMouse, kHost };

  struct Mouse {
    DeviceId device;
    Buttons buttons{};
    Buttons cancelled{};              // Still down, but no longer the cursor's.
    std::optional<Point> position{};  // As it last told it.
    bool gives_deltas = false;
  };

  // Like Offer, but the layout lasts only while some mouse keeps the result. After that, the next
  // mouse starts afresh on its own display.
  std::shared_ptr<const void> Lease(const DisplayArea& display);

  // Ends what a mouse has added under another's id, which cancelling by its own id would miss.
  void CancelPartOf(DeviceId mouse);
  void CancelScroll(Timestamp time = {});
  SendResult SendScroll(const ScrollStep& step, Timestamp time, EventFlags flags);

  bool MayJoin(DeviceId device) const { return device >= DeviceId{0} || sink_.TakesAnyDeviceId(); }
  SendResult TurnAway(DeviceId device);
  Mouse& Join(DeviceId device);
  Mouse* Find(DeviceId device);
  const DisplayArea* AreaOf(DisplayId display) const;
  void Place(Point wanted, bool may_cross);
  void Restrain(Point from, bool may_cross);
  void KeepInLayout(bool may_cross);
  SendResult PlaceAnew(Point wanted, DisplayId display);
  SendResult Move(Point accelerated, Point raw, Timestamp time, EventFlags flags);
  SendResult Press(Mouse& mouse, Button button, Timestamp time);
  SendResult Release(Button button, Timestamp time, EventFlags flags);
  void LeaveStream(Timestamp time, EventFlags flags);
  MotionEvent MakeEvent(MotionAction action, Timestamp time, EventFlags flags = {}) const;
  SendResult Send(MotionAction action, Timestamp time, EventFlags flags = {},
                  Button button = Button::kNone);

  EventSink& sink_;
  DisplayId display_;
  Point position_;
  PlacedBy placed_by_ = PlacedBy::kNobody;
  std::vector<DisplayArea> layout_;
  std::optional<std::weak_ptr<const void>> lease_;  // If the layout came from Lease.
  std::vector<Rect> confinement_;
  std::vector<Mouse> mice_;  // The first lends its id to the events.
  Buttons buttons_;
  bool hovering_ = false;
  ScrollSource scrolling_ = ScrollSource::kWheel;  // Any other has yet to stop.
  DeviceId scroller_{};
  bool scroll_cancelled_ = false;  // And its fingers have yet to lift.
};

}  // namespace inputwire
