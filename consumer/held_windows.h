#pragma once

#include <algorithm>
#include <vector>

#include "transport/events/held_input.h"
#include "transport/events/modifiers.h"

namespace inputwire::internal {

// What each of a client's windows has been left holding, so that it can be ended without the host.
class HeldWindows {
 public:
  template <typename Event>
  void Track(const Event& event) {
    newest_ = std::max(newest_, event.time);
    if constexpr (requires { event.flags, event.modifiers; }) {
      if (!HasOwnModifiers(event.flags)) modifiers_ = event.modifiers;
    } else if constexpr (requires { event.modifiers; }) {
      modifiers_ = event.modifiers;
    } else if constexpr (requires { event.state; }) {
      modifiers_ = event.state.modifiers;
    }
    if constexpr (requires(HeldInput held) { held.Track(event); }) Of(event.window).Track(event);
  }

  const HeldInput::Stream* Find(WindowId window, StreamId stream) {
    return Of(window).Find(stream);
  }

  // For a motion that is made from an earlier one, since when keys and the capture may have
  // changed.
  void BringUpToDate(MotionEvent& motion) {
    if (!HasOwnModifiers(motion.flags)) motion.modifiers = modifiers_;
    if (!Of(motion.window).captured()) motion.flags.Set(EventFlag::kCaptured, false);
  }

  // Gives `emit`, which has to Track them, the events that end it all.
  template <typename Emit>
  void CancelAll(Timestamp now, Emit emit) {
    now = std::max(now, newest_);
    const Modifiers modifiers = modifiers_;
    for (auto& [window, held] : windows_) {
      Cancellation order{.time = now, .modifiers = modifiers, .window = window};
      held.Cancel(order, [&](const auto& event) { return emit(event), true; });
      if (held.drag()) emit(DragEvent{{}, now, DragAction::kExit, *held.drag(), modifiers, window});
      if (held.captured()) emit(CaptureEvent{.time = now, .window = window});
      if (const auto display = held.focused_on()) {
        FocusEvent loss{.time = now, .display = *display, .modifiers = modifiers, .window = window};
        loss.modifiers.Set(kHeldModifiers, false);
        emit(loss);
      }
      if (held.has_gamepads()) emit(GamepadFocusEvent{.time = now, .window = window});
    }
  }

 private:
  struct Window {
    WindowId id;
    HeldInput held;
  };

  HeldInput& Of(WindowId id) {
    for (Window& window : windows_) {
      if (window.id == id) return window.held;
    }
    // Windows come and go, so one that holds nothing gives up its place.
    for (Window& window : windows_) {
      if (window.held.idle()) return window.id = id, window.held;
    }
    return windows_.emplace_back(Window{id, {}}).held;
  }

  std::vector<Window> windows_;
  Modifiers modifiers_;
  Timestamp newest_;
};

}  // namespace inputwire::internal
