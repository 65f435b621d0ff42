#include "tests/support/stream_checker.h"

#include <algorithm>
#include <cmath>

namespace inputwire::test {

void StreamChecker::Require(bool condition, const char* rule) {
  if (!condition && fault_.empty()) fault_ = rule;
}

void StreamChecker::CheckTime(Stream& stream, Timestamp time) {
  Require(std::exchange(stream.time, time) <= time, "a stream's time went back");
}

void StreamChecker::Check(const InputEvent& event) {
  if (event.key() != nullptr) Check(*event.key());
  if (event.motion() != nullptr) Check(*event.motion());
  if (event.focus() != nullptr) Check(*event.focus());
  if (event.gesture() != nullptr) Check(*event.gesture());
  if (const CaptureEvent* capture = event.capture()) {
    Window& window = windows_[capture->window];
    Require(std::exchange(window.captured, capture->captured) != capture->captured,
            "capture did not change");
    Require(window.focused, "capture changed without the focus");
  }
  if (const DragEvent* drag = event.drag()) {
    bool& dragging = windows_[drag->window].dragging;
    Require(dragging || drag->action == DragAction::kMove, "a drag ends that never entered");
    dragging = drag->action == DragAction::kMove;
  }
  if (const DeviceEvent* device = event.device()) {
    Require(devices_.erase(device->device) == 1 || device->present,
            "a device went that never came");
    if (device->present) devices_.insert(device->device);
  }
  if (event.dropped() != nullptr) Require(event.dropped()->count > 0, "nothing was dropped");
}

void StreamChecker::Check(const FocusEvent& focus) {
  Window& window = windows_[focus.window];
  Require(std::exchange(window.focused, focus.focused) != focus.focused,
          "the focus did not change");
  Require(!window.captured, "capture is held across a change of focus");
  for (const auto& [key, tied] : window.keys)
    Require(tied, "a key is held across a change of focus");
  for (const HeldKey& key : focus.held_keys) window.keys[{key.device, key.code}] = false;
}

void StreamChecker::Check(const GestureEvent& gesture) {
  Window& window = windows_[gesture.window];
  const bool begins = gesture.action == GestureAction::kBegin;
  Require(begins ? !window.gesture : window.gesture == gesture.kind,
          "a gesture has no begin, or two");
  Require(gesture.action == GestureAction::kEnd || !gesture.flags.Has(EventFlag::kCanceled),
          "a gesture goes on after its cancel");
  window.gesture = gesture.kind;
  if (gesture.action == GestureAction::kEnd) window.gesture.reset();
  CheckTime(window.streams[{gesture.device, Source::kTouchpad}], gesture.time);
}

void StreamChecker::Check(const KeyEvent& key) {
  Window& window = windows_[key.window];
  if (key.action == KeyAction::kUp) {
    Require(window.keys.erase({key.device, key.code}) == 1, "a release with no press");
  } else if (key.repeat > 0) {
    Require(window.keys.contains({key.device, key.code}), "a repeat with no press");
  } else {
    Require(window.keys.emplace(std::pair(key.device, key.code), key.flags.Has(EventFlag::kTied))
                .second,
            "a second press");
  }
  CheckTime(window.streams[{key.device, key.source}], key.time);
}

void StreamChecker::CheckFlags(const MotionBatch& motion) {
  const auto is_only_on = [&](EventFlag flag, std::initializer_list<MotionAction> actions) {
    Require(
        !motion.flags.Has(flag) || std::count(actions.begin(), actions.end(), motion.action) == 1,
        "a flag is left over from another event");
  };
  using enum MotionAction;
  is_only_on(EventFlag::kPressFollows, {kHoverExit});
  is_only_on(EventFlag::kScrollStop, {kScroll});
  is_only_on(EventFlag::kPointerLeft, {kUp});
  is_only_on(EventFlag::kWarped, {kMove, kHoverMove, kHoverEnter});
  if (motion.source == Source::kGamepad) return;
  is_only_on(EventFlag::kCanceled, {kCancel, kUp, kPointerUp, kHoverExit, kButtonRelease, kScroll});
}

void StreamChecker::Check(const MotionBatch& motion) {
  Stream& stream = windows_[motion.window].streams[{motion.device, motion.source}];
  if (motion.source == Source::kTouchscreen && motion.action == MotionAction::kDown &&
      stream.time - motion.time > std::chrono::milliseconds(8)) {
    stream.time = motion.time;  // As docs/routing.md allows.
  }
  for (const Sample& sample : motion.samples()) CheckTime(stream, sample.time);
  CheckFlags(motion);
  for (const Pointer& pointer :
       motion.resampled() ? motion.resampled()->pointers : motion.pointers) {
    Require(std::isfinite(pointer.x) && std::isfinite(pointer.y), "a position is not a number");
  }
  if (motion.source == Source::kGamepad) {
    Require(motion.action == MotionAction::kMove, "a gamepad does more than move");
    stream.off_centre = motion.pointers[0].axes.Get(Axis::kLeftStickX) != 0;
    return;
  }
  switch (motion.action) {
    case MotionAction::kHoverEnter:
      Require(!std::exchange(stream.hovering, true) && stream.down.empty(),
              "a hover enters a busy stream");
      break;
    case MotionAction::kHoverMove:
    case MotionAction::kHoverExit:
      Require(stream.hovering, "a hover goes on that never entered");
      stream.hovering = motion.action == MotionAction::kHoverMove;
      break;
    case MotionAction::kButtonPress:
      Require(stream.buttons.insert(motion.action_button).second, "a second button press");
      break;
    case MotionAction::kButtonRelease:
      Require(stream.buttons.erase(motion.action_button) == 1, "a button release with no press");
      break;
    case MotionAction::kScroll:
      stream.scrolling =
          motion.scroll_source != ScrollSource::kWheel && !motion.flags.Has(EventFlag::kScrollStop);
      break;
    case MotionAction::kOutside:
      break;
    default:
      CheckContact(motion, stream);
  }
  Buttons buttons;
  for (const Button button : stream.buttons) buttons.Set(BitOf(button));
  Require(buttons == motion.buttons, "buttons are not the ones that were pressed");
}

void StreamChecker::CheckContact(const MotionBatch& motion, Stream& stream) {
  std::set<PointerId> listed;
  for (const Pointer& pointer : motion.pointers) listed.insert(pointer.id);
  Require(!stream.hovering, "a contact during a hover");
  Require(stream.down.empty() == (motion.action == MotionAction::kDown),
          "a gesture has no down, or two");
  if (motion.action == MotionAction::kDown) {
    stream.down.insert(motion.pointers[0].id);
    stream.down_time = motion.down_time;
  }
  Require(motion.down_time == stream.down_time && motion.down_time <= motion.time,
          "down_time is not the gesture's");
  if (motion.action == MotionAction::kPointerDown) {
    Require(stream.down.insert(motion.action_pointer).second, "a pointer goes down twice");
  }
  Require(listed == stream.down, "the pointers are not the ones that are down");
  if (motion.action == MotionAction::kPointerUp) {
    stream.down.erase(motion.action_pointer);
    Require(!stream.down.empty(), "the last pointer lifts with pointer_up");
  }
  if (motion.action == MotionAction::kUp)
    Require(listed.size() == 1, "several pointers lift with one up");
  if (motion.action == MotionAction::kUp || motion.action == MotionAction::kCancel)
    stream.down.clear();
}

std::string StreamChecker::held() const {
  for (const auto& [window_id, window] : windows_) {
    if (!window.keys.empty()) return "a key";
    for (const auto& [id, stream] : window.streams) {
      if (!stream.down.empty()) return "a contact";
      if (!stream.buttons.empty()) return "a button";
      if (stream.hovering) return "a hover";
      if (stream.off_centre) return "a stick";
      if (stream.scrolling) return "a scroll";
    }
    if (window.gesture) return "a gesture";
    if (window.dragging) return "a drag";
  }
  return "";
}

std::size_t StreamChecker::WindowsWithStickOf(DeviceId gamepad) const {
  return static_cast<std::size_t>(std::ranges::count_if(windows_, [&](const auto& window) {
    const auto stream = window.second.streams.find({gamepad, Source::kGamepad});
    return stream != window.second.streams.end() && stream->second.off_centre;
  }));
}

}  // namespace inputwire::test
