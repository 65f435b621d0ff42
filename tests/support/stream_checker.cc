#include "tests/support/stream_checker.h"

#include <cmath>

namespace inputwire::test {

void StreamChecker::Require(bool condition, const char* rule) {
  if (!condition && fault_.empty()) fault_ = rule;
}

void StreamChecker::Check(const InputEvent& event) {
  if (event.key() != nullptr) Check(*event.key());
  if (event.motion() != nullptr) Check(*event.motion());
  if (const FocusEvent* focus = event.focus()) {
    Require(std::exchange(focused_, focus->focused) != focus->focused, "the focus did not change");
    Require(keys_.empty(), "a key is held across a change of focus");
    for (const HeldKey& key : focus->held_keys) keys_.emplace(key.device, key.code);
  }
  if (const CaptureEvent* capture = event.capture()) {
    Require(std::exchange(captured_, capture->captured) != capture->captured,
            "capture did not change");
  }
  if (const DragEvent* drag = event.drag()) {
    Require(dragging_ || drag->action == DragAction::kMove, "a drag ends that never entered");
    dragging_ = drag->action == DragAction::kMove;
  }
  if (event.dropped() != nullptr) Require(event.dropped()->count > 0, "nothing was dropped");
}

void StreamChecker::Check(const KeyEvent& key) {
  if (key.action == KeyAction::kUp) {
    Require(keys_.erase({key.device, key.code}) == 1, "a release with no press");
  } else if (key.repeat > 0) {
    Require(keys_.contains({key.device, key.code}), "a repeat with no press");
  } else {
    Require(keys_.emplace(key.device, key.code).second, "a second press");
  }
}

void StreamChecker::Check(const MotionBatch& motion) {
  Stream& stream = streams_[{motion.device, motion.source}];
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
  if (motion.action == MotionAction::kDown) stream.down.insert(motion.pointers[0].id);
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
  if (!keys_.empty()) return "a key";
  for (const auto& [id, stream] : streams_) {
    if (!stream.down.empty()) return "a contact";
    if (!stream.buttons.empty()) return "a button";
    if (stream.hovering) return "a hover";
    if (stream.off_centre) return "a stick";
  }
  return dragging_ ? "a drag" : "";
}

}  // namespace inputwire::test
