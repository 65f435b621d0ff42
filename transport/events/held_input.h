#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "inputwire/export.h"
#include "inputwire/extra_events.h"
#include "transport/events/motion.h"
#include "transport/wire/ranges.h"

namespace inputwire::internal {

// Which held things to end. By default, all of them.
struct CancelScope {
  bool keys = true;
  bool pointers = true;         // Touchscreens, pens and mice.
  bool focused_motions = true;  // Touchpads and gamepads.
  bool gestures = true;
  bool tied = true;  // What tied devices hold, too.
  std::optional<DeviceId> device{};
  std::optional<Source> source{};
  std::optional<KeyCode> code{};

  bool Covers(StreamId stream) const {
    return (FollowsFocus(stream.source) ? focused_motions : pointers) &&
           Names(stream.device, stream.source);
  }
  bool Covers(const MotionEvent& motion) const {
    return Covers(StreamOf(motion)) && Reaches(motion.flags);
  }
  bool Covers(const KeyEvent& key) const {
    return keys && Names(key.device, key.source) && code.value_or(key.code) == key.code &&
           Reaches(key.flags);
  }
  bool Covers(const GestureEvent& gesture) const {
    return gestures && device.value_or(gesture.device) == gesture.device;
  }
  bool Names(DeviceId some_device, Source some_source) const {
    return device.value_or(some_device) == some_device &&
           source.value_or(some_source) == some_source;
  }
  bool Reaches(EventFlags flags) const { return tied || !flags.Has(EventFlag::kTied); }

  static CancelScope Of(StreamId stream) {
    return {.keys = false, .gestures = false, .device = stream.device, .source = stream.source};
  }
  static CancelScope OfKey(DeviceId device, KeyCode code) {
    return {.pointers = false,
            .focused_motions = false,
            .gestures = false,
            .device = device,
            .code = code};
  }
  static CancelScope OfGestures() {
    return {.keys = false, .pointers = false, .focused_motions = false};
  }
  // What a window has because it is under a pointer, and because it has the focus.
  static CancelScope OfPointers() { return {.keys = false, .focused_motions = false}; }
  static CancelScope OfFocus() { return {.pointers = false, .gestures = false, .tied = false}; }
};

// An order to end what a client holds. It becomes events only when its turn comes, since only then
// is it known what the client has been sent.
struct Cancellation {
  EventId id{};
  Timestamp time{};
  CancelScope scope{};
  Modifiers modifiers{};  // The seat's.
  Modifiers released{};   // Those whose keys this order has ended so far.
  WindowId window{};
};

// What one window's events have left held, and so which events may come next and which would end it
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
    ScrollSource scrolling = ScrollSource::kWheel;  // Any other has yet to stop.
    Buttons buttons{};
    PointerIds down = 0;
    // Its deltas and signature may be an earlier event's, so send it again only through Restate.
    alignas(kCopyBlock) MotionEvent last;

    // Takes in a move that Continues the stream.
    void GoOn(const MotionEvent& move) {
      const Pointer& from = move.pointers[0];
      Pointer& to = last.pointers[0];
      const bool only_position = move.pointers.size() == 1 && last.pointers.size() == 1 &&
                                 ((from.axes.mask() | to.axes.mask()) & ~kDeltaMask) == 0;
      if (!only_position) return CopyMotion(move, last);
      // Half of a mouse's move is room for axes and a signature, and neither would be restated.
      CopyBlocks<offsetof(MotionEvent, cursor)>(&move, &last);
      last.cursor = move.cursor;
      std::memcpy(static_cast<void*>(&to), &from, offsetof(Pointer, axes));
    }
  };

  // Whether the event is a move that fits, and changes nothing of what is held. Nearly all are.
  static bool Continues(const MotionEvent& event, const Stream* stream) {
    if (!kShortWays || stream == nullptr) return false;
    if (stream->phase == Phase::kHover) {
      return event.action == MotionAction::kHoverMove && event.pointers.size() == 1;
    }
    return stream->phase == Phase::kContact && event.action == MotionAction::kMove &&
           event.source != Source::kGamepad && IdsOf(event.pointers) == stream->down;
  }

  // Why the event cannot come next, or null if it can. `stream` is Find(StreamOf(event)).
  Problem Misfit(const KeyEvent& event) const;
  Problem Misfit(const MotionEvent& event, const Stream* stream) const {
    return Continues(event, stream) ? nullptr : MisfitOfChange(event, stream);
  }
  Problem Misfit(const GestureEvent& event) const;

  // These accept misfits too, and keep whatever is needed to end them.
  void Track(const KeyEvent& event);
  void Track(const MotionEvent& event) {
    Stream* stream = Find(StreamOf(event));
    Continues(event, stream) ? stream->GoOn(event) : TrackChange(event, stream);
  }
  void Track(const GestureEvent& event);
  void Track(const FocusEvent& event);
  void Track(const CaptureEvent& event) { captured_ = event.captured; }
  void Track(const GamepadFocusEvent& event) { has_gamepads_ = event.focused; }
  void Track(const DragEvent& event);

  // Gives `send` the events that end all in the order's scope. It has to Track each, or return
  // false, and then so does this.
  template <typename Send>
  bool Cancel(Cancellation& order, Send send) {
    while (std::optional<KeyEvent> key = NextKeyCancel(order)) {
      if (!send(*key)) return false;
    }
    if (std::optional<GestureEvent> end = GestureCancel(order); end && !send(*end)) return false;
    while (std::optional<MotionEvent> motion = NextMotionCancel(order)) {
      if (!send(*motion)) return false;
    }
    return true;
  }

  // For streams that follow the focus to another display.
  void MoveFocusedStreams(DisplayId from, DisplayId to);

  const Stream* Find(StreamId id) const {
    for (const Stream& stream : streams_) {
      if (StreamOf(stream.last) == id) return &stream;
    }
    return nullptr;
  }

  Stream* Find(StreamId id) { return const_cast<Stream*>(std::as_const(*this).Find(id)); }

  const std::vector<Stream>& streams() const { return streams_; }
  const KeyEvent* FindKey(DeviceId device, KeyCode code) const;
  const std::optional<GestureEvent>& gesture() const { return gesture_; }
  std::optional<DisplayId> focused_on() const { return focused_on_; }
  bool captured() const { return captured_; }
  bool has_gamepads() const { return has_gamepads_; }
  const std::optional<Point>& drag() const { return drag_; }

  // Whether there is nothing to end.
  bool idle() const {
    return keys_.empty() && streams_.empty() && !gesture_ && !focused_on_ && !captured_ &&
           !has_gamepads_ && !drag_;
  }

 private:
  Problem MisfitOfChange(const MotionEvent& event, const Stream* stream) const;
  void TrackChange(const MotionEvent& event, Stream* stream);
  std::optional<KeyEvent> NextKeyCancel(Cancellation& order) const;
  std::optional<MotionEvent> NextMotionCancel(const Cancellation& order) const;
  std::optional<GestureEvent> GestureCancel(const Cancellation& order) const;
  template <typename Event>
  Event AsCancel(Event event, const Cancellation& order) const;

  std::vector<KeyEvent> keys_;
  std::vector<Stream> streams_;
  std::optional<GestureEvent> gesture_;
  std::optional<DisplayId> focused_on_;
  std::optional<Point> drag_;
  bool captured_ = false;
  bool has_gamepads_ = false;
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
inline bool StartsSomething(const MotionEvent& event, const HeldInput::Stream* stream) {
  const MotionAction action = event.action;
  if (action == MotionAction::kScroll) {
    // Any other goes on with one that is under way, or takes its place.
    return !event.flags.Has(EventFlag::kScrollStop) &&
           (stream == nullptr || stream->scrolling == ScrollSource::kWheel);
  }
  return action == MotionAction::kDown || action == MotionAction::kHoverEnter ||
         action == MotionAction::kButtonPress || action == MotionAction::kOutside;
}

}  // namespace inputwire::internal
