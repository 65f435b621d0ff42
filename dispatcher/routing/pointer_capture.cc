#include "dispatcher/routing/pointer_capture.h"

namespace inputwire::internal {

absl::Status PointerCapture::Grant(Token token) {
  if (!outlet_.ChannelOf(token) || token != focus_.Focus(kFocusedDisplay)) {
    return absl::FailedPreconditionError("only the focused window can capture the pointer");
  }
  if (token == holder_) return absl::OkStatus();
  drag_.Cancel({.source = Source::kMouse});
  Change(token, true);
  return absl::OkStatus();
}

void PointerCapture::End(Token token) {
  if (token && token == holder_) Change(token, false);
}

void PointerCapture::Change(Token token, bool captured) {
  holder_ = captured ? token : Token();
  pointers_.SetCapture(holder_);
  outlet_.Send(token, CaptureEvent{.captured = captured});
  context_.Notify(
      [holder = holder_](DispatcherPolicy& policy) { policy.OnPointerCaptureChanged(holder); });
}

}  // namespace inputwire::internal
