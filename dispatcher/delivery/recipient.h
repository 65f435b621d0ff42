#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "dispatcher/loop/window_state.h"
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
      if (time < entry.time) [[unlikely]]
        return entry.time;
      return entry.time = time;
    }
    return Start(stream.device, stream.source, time);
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
  static constexpr std::size_t kMaxEntries = 2 * HeldInput::kMaxStreams;

  struct Entry {
    StreamId stream;
    Timestamp time;
  };

  // Not a StreamId, which Advance would pack for each event.
  [[gnu::noinline]] Timestamp Start(DeviceId device, Source source, Timestamp time) {
    if (entries_.size() == kMaxEntries) {
      entries_.erase(
          std::min_element(entries_.begin(), entries_.end(),
                           [](const Entry& a, const Entry& b) { return a.time < b.time; }));
    }
    return entries_.emplace_back(Entry{{device, source}, time}).time;
  }

  std::vector<Entry> entries_;
};

// A window's states as routing has left them, whatever its client has been sent so far.
class LatestStates {
 public:
  const WindowStates& all() const { return states_; }

  // As an event that tells of nothing, if there has been none.
  template <typename Event>
  Event Get() const {
    return std::get<std::optional<Event>>(states_).value_or(Event());
  }

  template <typename Event>
  void Note(const Event& event) {
    if constexpr (IsWindowState<Event>) Slot<Event>() = event;
  }
  void Note(const FocusEvent& event) {
    Slot<FocusEvent>() = event;
    ForgetKeyboardUnlessFocused();
  }
  void ForgetKeyboardUnlessFocused() {
    if (!Slot<FocusEvent>() || !Slot<FocusEvent>()->focused) Slot<KeyboardEvent>().reset();
  }

  // The focus event's list of held keys is kept up to date.
  void Note(const KeyEvent& key) {
    if (key.action == KeyAction::kUp)
      return Note(Cancellation{.scope = CancelScope::OfKey(key.device, key.code)});
    std::optional<FocusEvent>& focus = Slot<FocusEvent>();
    if (focus && key.repeat == 0 && key.flags.empty() && !focus->held_keys.full()) {
      focus->held_keys.push_back({key.device, key.source, key.code});
    }
  }
  void Note(const Cancellation& order) {
    if (!Slot<FocusEvent>()) return;
    auto& keys = Slot<FocusEvent>()->held_keys;
    for (std::size_t i = keys.size(); i-- > 0;) {
      const KeyEvent key{.device = keys[i].device, .source = keys[i].source, .code = keys[i].code};
      if (order.scope.Covers(key)) keys.erase(&keys[i]);
    }
  }

 private:
  template <typename Event>
  std::optional<Event>& Slot() {
    return std::get<std::optional<Event>>(states_);
  }

  WindowStates states_;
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
  LatestStates latest{};

  // As the client knows them.
  WindowStates told{};
  HeldInput held{};
  StreamClock clock{};
  std::optional<StreamId> cancelled_scroll{};  // Its own stop would be a second.
};

}  // namespace inputwire::internal
