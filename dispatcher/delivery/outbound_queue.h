#pragma once

#include <list>
#include <optional>
#include <variant>
#include <vector>

#include "dispatcher/loop/event_kind.h"
#include "transport/events/held_input.h"
#include "transport/wire/message.h"

namespace inputwire::internal {

struct Recipient;

// What waits for a client that has fallen behind. Events lie encoded, which is twenty times smaller
// than a MotionEvent. The moves at the very end are open: each stream's next one merges into it.
class OutboundQueue {
 public:
  bool empty() const { return entries_.empty(); }
  std::size_t size() const { return entries_.size(); }
  std::size_t bytes() const { return bytes_; }
  EventId oldest_id() const { return entries_.front().id; }
  EventKind oldest_kind() const { return entries_.front().kind; }

  // Whether there is anything but moves that the client may hold.
  bool has_urgent() const { return urgent_ != 0; }

  // Each returns the id of the event that it took the place of, if it was merged with one. `to` is
  // null for an event that is for the whole channel, and must otherwise outlast the entry.
  template <typename Event>
  std::optional<EventId> Push(Recipient* to, const Event& event) {
    open_.clear();
    Append(to, event);
    return std::nullopt;
  }
  std::optional<EventId> Push(Recipient* to, const MotionEvent& event);
  std::optional<EventId> Push(Recipient* to, const GestureEvent& event);
  std::optional<EventId> Push(Recipient* to, const DragEvent& event);
  std::optional<EventId> Push(Recipient* to, const GeometryEvent& event);
  std::optional<EventId> Push(Recipient* to, const KeymapEvent& event);

  // Gives `write` the oldest entry's window and event, which it may alter, and removes it if that
  // returns true.
  template <typename Write>
  bool WriteFront(Write write) {
    Entry& front = entries_.front();
    InputMessage message;
    const auto write_message = [&]<typename Event>(Event& event) {
      if constexpr (requires { event.window; }) event.window = front.window;
      return write(front.to, event);
    };
    const auto write_content = [&]<typename Content>(Content& content) {
      if constexpr (std::is_same_v<Content, Encoded>) {
        return std::visit(write_message, Decoded(front, message));
      } else {
        return write(front.to, content);
      }
    };
    if (!std::visit(write_content, front.content)) return false;
    Pop();
    return true;
  }

  // Empties the queue, and returns the ids of the input that it held.
  std::vector<EventId> Clear();

 private:
  using Encoded = std::vector<std::byte>;

  struct Entry {
    EventId id;
    Recipient* to;
    WindowId window;
    EventKind kind;
    bool urgent;
    std::uint32_t cost;
    std::variant<Encoded, Cancellation, KeymapEvent> content;
  };
  using Entries = std::list<Entry>;

  // Which entry a later event can merge into.
  struct Key {
    wire::Type type;
    Recipient* to;
    StreamId stream;

    friend bool operator==(const Key&, const Key&) = default;
  };

  struct Open {
    Key key;
    Entries::iterator entry;
    // In double, so that a long run of fractions is rounded once and not at every step.
    std::vector<double> sums{};
  };

  template <typename Event>
  Entries::iterator Append(Recipient* to, const Event& event) {
    Entry& entry =
        entries_.emplace_back(Entry{event.id, to, {}, KindOf(event), !MayBeHeld(event), 0, {}});
    if constexpr (requires { event.window; }) entry.window = event.window;
    urgent_ += entry.urgent;
    Store(entry, event);
    return std::prev(entries_.end());
  }

  template <typename Event>
  void Store(Entry& entry, const Event& event) {
    if constexpr (std::is_same_v<Event, Cancellation> || std::is_same_v<Event, KeymapEvent>) {
      entry.content = event;
      Charge(entry, 0);
    } else {
      MessageBuffer buffer;
      Encoded& encoded = std::get<Encoded>(entry.content);
      encoded.assign(buffer.data(), buffer.data() + Encode(event, {}, buffer.data()));
      Charge(entry, encoded.capacity());
    }
  }

  template <typename Event>
  std::optional<EventId> Merge(const Key& key, Event event);
  void Charge(Entry& entry, std::size_t content_bytes);
  static InputMessage& Decoded(const Entry& entry, InputMessage& message);
  void Pop();

  Entries entries_;
  std::vector<Open> open_;
  std::size_t bytes_ = 0;
  std::size_t urgent_ = 0;
};

}  // namespace inputwire::internal
