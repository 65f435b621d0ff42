#pragma once

#include <optional>
#include <vector>

#include "inputwire/events.h"
#include "transport/events/motion.h"
#include "transport/wire/message.h"

namespace inputwire::internal {

// Which held things to end. By default, all of them.
struct CancelScope {
  bool keys = true;
  bool pointers = true;         // Touchscreens, pens and mice.
  bool focused_motions = true;  // Touchpads and gamepads.
  std::optional<DeviceId> device{};
  std::optional<Source> source{};
  std::optional<KeyCode> code{};

  bool Covers(StreamId stream) const {
    return (FollowsFocus(stream.source) ? focused_motions : pointers) &&
           Names(stream.device, stream.source);
  }
  bool Covers(const KeyEvent& key) const {
    return keys && Names(key.device, key.source) && code.value_or(key.code) == key.code;
  }
  bool Names(DeviceId some_device, Source some_source) const {
    return device.value_or(some_device) == some_device &&
           source.value_or(some_source) == some_source;
  }

  static CancelScope Of(StreamId stream) {
    return {.keys = false, .device = stream.device, .source = stream.source};
  }
};

// What a stream of events has left held, and so which events may come next and which would end it
// all. This is the one definition of "well formed": the dispatcher applies it to what the host
// sends and to what each client is sent, and a client uses it to clean up after a dead host.
class INPUTWIRE_API HeldInput {
 public:
  static constexpr std::size_t kMaxKeys = 256;
  static constexpr std::size_t kMaxStreams = 64;

  // kContact also stands for a gamepad with an axis off centre.
  enum class Phase : std::uint8_t { kIdle, kHover, kContact };

  struct Stream {
    Phase phase = Phase::kIdle;
    Buttons buttons{};
    PointerIds down = 0;
    MotionEvent last;
  };

  // Why the event cannot come next, or null if it can. `stream` is Find(StreamOf(event)).
  Problem Misfit(const KeyEvent& event) const;
  Problem Misfit(const MotionEvent& event, const Stream* stream) const;

  // These accept misfits too, and keep whatever is needed to end them.
  void Track(const KeyEvent& event);
  void Track(const MotionEvent& event);
  void Track(const FocusEvent& event);
  void Track(const CaptureEvent& event) { captured_ = event.captured; }
  void Track(const DragEvent& event) { dragging_ = event.action == DragAction::kMove; }
  void Track(const TouchModeEvent& event) { touch_mode_ = event.touch_mode; }
  void Track(const DroppedEvent& /*event*/) {}

  // The next event that ends something in `scope`. Track it before asking again.
  std::optional<KeyEvent> NextKeyCancel(const CancelScope& scope, EventId id, Timestamp now) const;
  std::optional<MotionEvent> NextMotionCancel(const CancelScope& scope, EventId id,
                                              Timestamp now) const;

  const Stream* Find(StreamId id) const {
    for (const Stream& stream : streams_) {
      if (StreamOf(stream.last) == id) return &stream;
    }
    return nullptr;
  }

  const std::vector<KeyEvent>& keys() const { return keys_; }
  const KeyEvent* FindKey(DeviceId device, KeyCode code) const;
  std::optional<DisplayId> focused_on() const { return focused_on_; }
  bool captured() const { return captured_; }
  bool dragging() const { return dragging_; }
  bool touch_mode() const { return touch_mode_; }

 private:
  std::vector<KeyEvent> keys_;
  std::vector<Stream> streams_;
  std::optional<DisplayId> focused_on_;
  bool captured_ = false;
  bool dragging_ = false;
  bool touch_mode_ = false;
};

// `held` as it stands after `event`.
inline Buttons ButtonsAfter(const MotionEvent& event, Buttons held) {
  if (event.action == MotionAction::kButtonPress) held.Set(BitOf(event.action_button));
  if (event.action == MotionAction::kButtonRelease) held.Set(BitOf(event.action_button), false);
  return held;
}

// Makes a hover an enter or a move, whichever can come next.
inline void FitHover(MotionEvent& event, const HeldInput::Stream* stream) {
  if (event.action != MotionAction::kHoverEnter && event.action != MotionAction::kHoverMove) return;
  const bool hovering = stream != nullptr && stream->phase == HeldInput::Phase::kHover;
  event.action = hovering ? MotionAction::kHoverMove : MotionAction::kHoverEnter;
}

// Whether the event can be left out, with all that follows from it, and leave nothing held.
constexpr bool StartsSomething(MotionAction action) {
  return action == MotionAction::kDown || action == MotionAction::kHoverEnter ||
         action == MotionAction::kButtonPress || action == MotionAction::kScroll ||
         action == MotionAction::kOutside;
}

}  // namespace inputwire::internal
