#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "inputwire/token.h"
#include "transport/events/held_input.h"

namespace inputwire::internal {

// Keeps each stream's time from going back. The dispatcher's own events are stamped with the time
// now, and a device's next one can be older than that.
class StreamClock {
 public:
  Timestamp Advance(StreamId stream, Timestamp time) {
    for (Entry& entry : entries_) {
      if (entry.stream != stream) continue;
      if (time > entry.time) entry.time = time;
      return entry.time;
    }
    return Start(stream, time);
  }

  // A touch that a host has timed well before the end of the last one was not just late in coming:
  // it has a time of its own, and nothing in the client joins it to that one. Nor does a touch wait
  // for the end of a swipe that was sent ahead of its times.
  void BeginTouch(StreamId stream, Timestamp time, Timestamp now) {
    std::erase_if(entries_, [&](const Entry& entry) {
      return entry.stream == stream && entry.time - time > kOneReport &&
             (time < now || entry.time - now > kNextFrame);
    });
  }

 private:
  static constexpr Duration kOneReport = std::chrono::milliseconds(8);
  static constexpr Duration kNextFrame = std::chrono::milliseconds(50);
  static constexpr std::size_t kMaxEntries = 2 * HeldInput::kMaxStreams;

  struct Entry {
    StreamId stream;
    Timestamp time;
  };

  [[gnu::noinline]] Timestamp Start(StreamId stream, Timestamp time) {
    if (entries_.size() == kMaxEntries) {
      entries_.erase(
          std::min_element(entries_.begin(), entries_.end(),
                           [](const Entry& a, const Entry& b) { return a.time < b.time; }));
    }
    return entries_.emplace_back(Entry{stream, time}).time;
  }

  std::vector<Entry> entries_;
};

// A window's state as routing has left it, whatever its client has been sent so far.
struct LatestState {
  template <typename Event>
  void Note(const Event& /*event*/) {}
  void Note(const FocusEvent& event) { focus = event; }
  void Note(const CaptureEvent& event) { captured = event.captured; }
  void Note(const DragEvent& event) { drag = event; }
  void Note(const TouchModeEvent& event) { touch_mode = event.touch_mode; }
  void Note(const KeyboardEvent& event) { keyboard = event.state; }
  void Note(const GeometryEvent& event) { geometry = event; }

  // The focus event's list of held keys is kept up to date.
  void Note(const KeyEvent& key) {
    if (key.action == KeyAction::kUp)
      return Note(Cancellation{.scope = CancelScope::OfKey(key.device, key.code)});
    if (key.repeat == 0 && key.flags.empty() && !focus.held_keys.full()) {
      focus.held_keys.push_back({key.device, key.source, key.code});
    }
  }
  void Note(const Cancellation& order) {
    auto& keys = focus.held_keys;
    for (std::size_t i = keys.size(); i-- > 0;) {
      const KeyEvent key{.device = keys[i].device, .source = keys[i].source, .code = keys[i].code};
      if (order.scope.Covers(key)) keys.erase(&keys[i]);
    }
  }

  FocusEvent focus;
  bool captured = false;
  DragEvent drag{.action = DragAction::kExit};
  bool touch_mode = false;
  std::optional<KeyboardState> keyboard;
  std::optional<GeometryEvent> geometry;
};

// One of the windows of a connection.
struct Recipient {
  void NoteScroll(const MotionEvent& sent) {
    if (sent.action != MotionAction::kScroll) return;
    if (sent.flags.Has(EventFlag::kCanceled)) {
      cancelled_scroll = StreamOf(sent);
    } else if (cancelled_scroll == StreamOf(sent)) {
      cancelled_scroll.reset();
    }
  }

  Token token;  // Empty once the host has removed it.
  WindowId id;
  LatestState latest{};

  // As the client knows them.
  HeldInput held{};
  StreamClock clock{};
  std::optional<StreamId> cancelled_scroll{};  // Its own stop would be a second.
  std::optional<GeometryEvent> geometry{};
};

}  // namespace inputwire::internal
