#include "inputwire/cursor.h"

#include "dispatcher/seat/cursor_core.h"

namespace inputwire {

Cursor::Cursor(EventSink& sink, DisplayId display)
    : core_(std::make_unique<internal::CursorCore>(sink, display)) {}
Cursor::~Cursor() = default;

Point Cursor::position() const { return core_->place().position; }
DisplayId Cursor::display() const { return core_->place().display; }
Buttons Cursor::buttons() const { return core_->buttons(); }
const std::vector<DisplayArea>& Cursor::layout() const { return core_->place().layout; }

std::optional<Rect> Cursor::BoundsOf(DisplayId display) const {
  const DisplayArea* box = core_->place().AreaOf(display);
  return box != nullptr ? std::optional(box->area) : std::nullopt;
}

absl::Status Cursor::SetLayout(std::vector<DisplayArea> layout) {
  return core_->SetLayout(std::move(layout));
}

absl::Status Cursor::Confine(std::vector<Rect> region) { return core_->Confine(std::move(region)); }

SendResult Cursor::Warp(Point position, std::optional<DisplayId> display) {
  return core_->Warp(position, display);
}

bool Cursor::Offer(const DisplayArea& display) { return core_->Offer(display); }

[[gnu::flatten]] SendResult Cursor::MoveBy(DeviceId mouse, Point accelerated, Point raw,
                                           Timestamp time) {
  return core_->MoveBy(mouse, accelerated, raw, time);
}

SendResult Cursor::MoveTo(DeviceId mouse, Point position, Point raw, Timestamp time,
                          std::optional<DisplayId> display) {
  return core_->MoveTo(mouse, position, raw, time, display);
}

SendResult Cursor::SetButton(DeviceId mouse, Button button, bool pressed, Timestamp time) {
  return core_->SetButton(*this, mouse, button, pressed, time);
}

SendResult Cursor::Scroll(DeviceId mouse, const ScrollStep& step, Timestamp time) {
  return core_->Scroll(mouse, step, time);
}

SendResult Cursor::Gesture(GestureEvent gesture) { return core_->Gesture(gesture); }

void Cursor::Remove(DeviceId mouse) { core_->Remove(mouse); }

}  // namespace inputwire
