#include "dispatcher/routing/pointer_capture.h"

namespace inputwire::internal {

absl::Status PointerCapture::Grant(Token token) {
  if (!outlet_.ChannelOf(token) || token != focus_.Focus(kFocusedDisplay)) {
    return absl::FailedPreconditionError("only the focused window can capture the pointer");
  }
  if (token == owners_.capture_holder()) return absl::OkStatus();
  drag_.Cancel({.source = Source::kMouse});
  Change(token, true);
  return absl::OkStatus();
}

void PointerCapture::End(Token token) {
  if (token && token == owners_.capture_holder()) Change(token, false);
}

void PointerCapture::Change(Token token, bool captured) {
  const Token before = owners_.capture_holder();
  const Token holder = captured ? token : Token();
  owners_.SetCaptureHolder(holder);
  pointers_.OnCaptureChanged(before);
  outlet_.Send(token, CaptureEvent{.captured = captured});
  context_.Notify([holder](DispatcherPolicy& policy) { policy.OnPointerCaptureChanged(holder); });
}

}  // namespace inputwire::internal
