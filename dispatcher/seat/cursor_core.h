#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "dispatcher/seat/cursor_place.h"

namespace inputwire::internal {

// The inside of a Cursor, whose header describes the calls that the two share. It makes one mouse's
// events of what any number of mice do.
class CursorCore {
 public:
  static CursorCore& Of(Cursor& cursor) { return *cursor.core_; }

  CursorCore(EventSink& sink, DisplayId display) : sink_(sink), place_{display} {}

  const CursorPlace& place() const { return place_; }
  Buttons buttons() const { return buttons_; }
  bool Knows(DeviceId mouse) { return Find(mouse) != nullptr; }

  absl::Status SetLayout(std::vector<DisplayArea> layout);
  absl::Status Confine(std::vector<Rect> region);
  SendResult Warp(Point position, std::optional<DisplayId> display);
  bool Offer(const DisplayArea& display);

  // Like Offer, but the layout lasts only while some mouse keeps the result. After that, the next
  // mouse starts afresh on its own display.
  INPUTWIRE_API std::shared_ptr<const void> Lease(const DisplayArea& display);

  SendResult MoveBy(DeviceId mouse, Point accelerated, Point raw, Timestamp time);
  SendResult MoveTo(DeviceId mouse, Point position, Point raw, Timestamp time,
                    std::optional<DisplayId> display);
  SendResult Scroll(DeviceId mouse, const ScrollStep& step, Timestamp time);
  SendResult Gesture(GestureEvent gesture);
  void Remove(DeviceId mouse);

  // `own` is this one's Cursor. The press may turn out to be another's.
  SendResult SetButton(Cursor& own, DeviceId mouse, Button button, bool pressed, Timestamp time);

  // Ends what a mouse has added under another's id, which cancelling by its own id would miss.
  void CancelPartOf(DeviceId mouse);

 private:
  enum class PlacedBy : std::uint8_t { kNobody, kMouse, kHost };

  struct Mouse {
    DeviceId device;
    Buttons buttons{};
    Buttons cancelled{};              // Still down, but no longer the cursor's.
    std::optional<Point> position{};  // As it last told it.
    bool gives_deltas = false;
  };

  bool MayJoin(DeviceId device) const { return device >= DeviceId{0} || sink_.TakesAnyDeviceId(); }
  SendResult TurnAway(DeviceId device);
  Mouse& Join(DeviceId device);
  Mouse* Find(DeviceId device);
  SendResult PlaceAnew(Point wanted, DisplayId display);
  SendResult Arrive(DisplayId from_display, Point from, Point travel, Point accelerated, Point raw,
                    Timestamp time);
  SendResult Move(Point accelerated, Point raw, Timestamp time, EventFlags flags);
  SendResult ChangeButton(DeviceId mouse, Button button, bool pressed, Timestamp time, bool taken);
  SendResult Press(Mouse& mouse, Button button, Timestamp time, bool taken);
  SendResult Release(Button button, Timestamp time, EventFlags flags);
  void LeaveStream(Timestamp time, EventFlags flags);
  void CancelScroll(Timestamp time = {});
  SendResult SendScroll(const ScrollStep& step, Timestamp time, EventFlags flags);
  static MotionEvent BlankEvent();
  void FillIn(MotionEvent& event, MotionAction action, Timestamp time, EventFlags flags) const;
  MotionEvent MakeEvent(MotionAction action, Timestamp time, EventFlags flags = {}) const;
  SendResult Send(MotionAction action, Timestamp time, EventFlags flags = {},
                  Button button = Button::kNone);

  EventSink& sink_;
  CursorPlace place_;
  PlacedBy placed_by_ = PlacedBy::kNobody;
  std::optional<DeviceId> follows_;  // The mouse whose MoveTo was the last to move it.
  std::optional<std::weak_ptr<const void>> lease_;  // If the layout came from Lease.
  std::vector<Mouse> mice_;                         // The first lends its id to the events.
  Buttons buttons_;
  bool hovering_ = false;
  ScrollSource scrolling_ = ScrollSource::kWheel;  // Any other has yet to stop.
  DeviceId scroller_{};
  bool scroll_cancelled_ = false;    // And its fingers have yet to lift.
  MotionEvent move_ = BlankEvent();  // Used again for each move, since most of it never changes.
};

}  // namespace inputwire::internal
