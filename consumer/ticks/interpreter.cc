#include "consumer/ticks/interpreter.h"

#include <algorithm>

#include "consumer/ticks/dead_zone.h"
#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

// A dispatcher sends nothing that is timed further ahead. Such an event is on another clock.
constexpr Duration kFurthestAhead = std::chrono::seconds(2);

constexpr std::size_t kMaxHolds = 1024;

template <typename Event>
bool IsForOwnWindow(const Event& event) {
  if constexpr (requires { event.window; }) return event.window == WindowId{};
  return true;
}

}  // namespace

Interpreter::Interpreter(TickBuilder& ticks) : ticks_(ticks) { held_.reserve(kMaxHeldKeys); }

void Interpreter::Add(const InputEvent& event, Timestamp read_time) {
  read_time_ = read_time;
  Visit(event, [this](const auto& each) {
    if constexpr (requires { this->On(each); }) {
      if (IsForOwnWindow(each)) On(each);
    }
  });
}

// The host stamps a change of focus as it makes it, and a device's next report can be older. A game
// that pauses without the focus would miss that report in the earlier tick.
Timestamp Interpreter::TimeFor(Timestamp event_time) const {
  return std::max(window_time_, event_time - read_time_ > kFurthestAhead ? read_time_ : event_time);
}

void Interpreter::On(const KeyEvent& key) {
  const bool down = key.action == KeyAction::kDown;
  if (down && key.repeat != 0) return;
  SetButton({key.device, key.source, key.code}, down ? Turn::kPress : EndingOf(key.flags),
            TimeFor(key.time));
}

void Interpreter::SetButton(const HeldKey& key, Turn turn, Timestamp time, bool ends_with_focus) {
  if (key.source == Source::kGamepad) {
    PlayerPad* pad = GoesDown(turn) ? players_.PadOf(key.device, time) : players_.Find(key.device);
    if (pad != nullptr) pad->SetButton(key.code, turn, time);
    return;
  }
  const auto hold = std::ranges::find_if(
      held_, [&](const Hold& each) { return each.device == key.device && each.code == key.code; });
  if (GoesDown(turn)) {
    if (hold != held_.end() || held_.size() == kMaxHolds) return;
    held_.push_back({key.device, key.code, time, ends_with_focus});
  } else {
    if (hold == held_.end()) return;
    time = std::max(time, hold->since);
    held_.erase(hold);
  }
  ticks_.Add({time, ButtonChange{key.code, turn}});
}

void Interpreter::On(const MotionBatch& motion) {
  using enum MotionAction;
  if (motion.action == kOutside) return;
  if (motion.source == Source::kGamepad) {
    PlayerPad* pad = players_.PadOf(motion.device, TimeFor(motion.samples().front().time));
    if (pad == nullptr) return;
    for (const Sample& sample : motion.samples()) {
      pad->SetAxes(sample.pointers[0].axes, motion.flags, TimeFor(sample.time));
    }
    return;
  }
  MoveMouse(motion);
  if (motion.source == Source::kTouchscreen || motion.source == Source::kStylus) {
    for (const Sample& sample : motion.samples()) {
      touches_.Add(motion, sample.pointers, TimeFor(sample.time));
    }
  }
  if (motion.action == kButtonPress || motion.action == kButtonRelease) {
    SetButton({motion.device, motion.source, static_cast<KeyCode>(motion.action_button)},
              motion.action == kButtonPress ? Turn::kPress : EndingOf(motion.flags),
              TimeFor(motion.time), !motion.flags.Has(EventFlag::kTied));
  }
}

void Interpreter::MoveMouse(const MotionBatch& motion) {
  const bool points = motion.source == Source::kMouse || motion.source == Source::kStylus;
  if (!points && motion.action != MotionAction::kScroll) return;
  for (const Sample& sample : motion.samples()) {
    const Pointer& pointer = sample.pointers[0];
    const auto pair = [&](Axis x, Axis y) {
      return Point{pointer.axes.Get(x), pointer.axes.Get(y)};
    };
    const MouseChange change{
        points ? std::optional(pointer.position()) : std::nullopt,
        pair(Axis::kRelativeX, Axis::kRelativeY), pair(Axis::kAcceleratedX, Axis::kAcceleratedY),
        pair(Axis::kScrollX, Axis::kScrollY), pair(Axis::kScrollPixelsX, Axis::kScrollPixelsY)};
    total_motion_.x += change.motion.x;
    total_motion_.y += change.motion.y;
    ticks_.Add({TimeFor(sample.time), change});
  }
}

// Sensors that are no gamepad's take no player's slot.
void Interpreter::On(const SensorEvent& sample) {
  if (PlayerPad* pad = players_.Find(sample.device)) pad->Sense(sample, TimeFor(sample.time));
}

void Interpreter::On(const FocusEvent& focus) {
  focused_ = focus.focused;
  SetWindow(focus.time);
  const Timestamp time = TimeFor(focus.time);
  if (focus.focused) {
    for (const HeldKey& key : focus.held_keys) SetButton(key, Turn::kFoundHeld, time);
    return;
  }
  // The host leaves a mouse's press with its window, and a game would shoot on the release.
  for (std::size_t i = held_.size(); i-- > 0;) {
    if (held_[i].ends_with_focus) Cancel(held_[i], time);
  }
}

void Interpreter::Cancel(Hold hold, Timestamp time) {
  SetButton({hold.device, Source::kKeyboard, hold.code}, Turn::kCancel, time);
}

void Interpreter::On(const DroppedEvent& loss) {
  for (PlayerPad& pad : players_.all()) pad.ForgetCancel();
  ticks_.Add({TimeFor(loss.time), LossChange{loss.count}});
}

void Interpreter::On(const CaptureEvent& capture) {
  captured_ = capture.captured;
  SetWindow(capture.time);
}

void Interpreter::On(const GamepadFocusEvent& focus) {
  has_gamepads_ = focus.focused;
  SetWindow(focus.time);
}

void Interpreter::SetWindow(Timestamp time) {
  const WindowChange window{focused_, captured_, has_gamepads_.value_or(focused_)};
  if (std::exchange(window_, window) == window) return;
  for (PlayerPad& pad : players_.all()) pad.ForgetCancel();
  window_time_ = TimeFor(time);
  ticks_.Add({window_time_, window});
}

void Interpreter::CancelAll(Timestamp read_time) {
  read_time_ = read_time;
  const Timestamp time = TimeFor(read_time);
  while (!held_.empty()) Cancel(held_.back(), time);
  touches_.CancelAll(time);
  for (PlayerPad& pad : players_.all()) pad.Rest(time);
}

LatestInput Interpreter::Latest(float dead_zone) {
  LatestInput latest{.total_motion = total_motion_};
  std::size_t player = 0;
  for (const PlayerPad& pad : players_.all()) {
    latest.left_sticks[player] = PastDeadZone(pad.axes().left_stick, dead_zone);
    latest.right_sticks[player++] = PastDeadZone(pad.axes().right_stick, dead_zone);
  }
  return latest;
}

}  // namespace inputwire::internal
