#pragma once

#include <algorithm>
#include <cmath>
#include <list>
#include <optional>
#include <variant>
#include <vector>

#include "dispatcher/loop/event_label.h"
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
  EventLabel oldest_label() const { return entries_.front().label; }

  // Whether there is anything but moves that the client may batch.
  bool has_urgent() const { return urgent_ != 0; }

  // Each returns the id of the event that it took the place of, if it was merged with one. `to` is
  // null for an event that is for the whole channel, and must otherwise outlast the entry.
  template <typename Event>
  std::optional<EventId> Push(Recipient* to, const Event& event) {
    if constexpr (requires { requires Kind<Event>::kMerging != Merging::kNever; }) {
      if (const auto run = Kind<Event>::RunOf(event))
        return Merge({Kind<Event>::kType, to, *run}, event);
    }
    open_.clear();
    Append(to, event);
    return std::nullopt;
  }
  std::optional<EventId> Push(Recipient* to, const KeymapEvent& event);

  // Gives `write` the oldest entry's window and event, which it may alter, and removes it if that
  // returns true.
  template <typename Write>
  bool WriteFront(Write write) {
    Entry& front = entries_.front();
    InputMessage message;
    const auto write_message = [&]<typename Event>(Event& event) {
      // Nothing else is ever encoded here.
      if constexpr (DescribedEvent<Event> && !std::is_same_v<Event, KeymapEnd>) {
        if constexpr (requires { event.window; }) event.window = front.window;
        return write(front.to, event);
      }
      return true;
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

  // Empties the queue, and returns the ids of the input that was in it.
  std::vector<EventId> Clear();

 private:
  // More than there can be streams, so that only a host that makes up devices reaches it.
  static constexpr std::size_t kMaxOpen = 2 * HeldInput::kMaxStreams;

  // A float holds every whole number up to this.
  static constexpr double kLargestExactSum = 1 << 24;

  using Encoded = std::vector<std::byte>;

  struct Entry {
    EventId id;
    Recipient* to;
    WindowId window;
    EventLabel label;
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
        entries_.emplace_back(Entry{event.id, to, {}, LabelOf(event), !MayBeBatched(event), 0, {}});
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

  template <typename Event, typename Update>
  static void UpdateDeltas(Event& event, [[maybe_unused]] Update update) {
    if constexpr (Kind<Event>::kMerging == Merging::kDeltasAddUp)
      Kind<Event>::UpdateDeltas(event, update);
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

template <typename Event>
std::optional<EventId> OutboundQueue::Merge(const Key& key, Event event) {
  const auto open =
      std::find_if(open_.begin(), open_.end(), [&](const Open& each) { return each.key == key; });
  if (open != open_.end()) {
    InputMessage message;
    const Event& older = std::get<Event>(Decoded(*open->entry, message));
    bool merges = Kind<Event>::CanMerge(older, event);
    if constexpr (requires { event.merged; }) merges = merges && older.merged != UINT32_MAX;
    UpdateDeltas(event, [&](std::size_t place, float delta) {
      merges = merges && std::abs(open->sums[place] + delta) <= kLargestExactSum;
      return delta;
    });
    if (merges) {
      UpdateDeltas(event, [&](std::size_t place, float delta) {
        return static_cast<float>(open->sums[place] += delta);
      });
      if constexpr (requires { event.merged; }) event.merged = older.merged + 1;
      Store(*open->entry, event);
      entries_.splice(entries_.end(), entries_, open->entry);
      return std::exchange(open->entry->id, event.id);
    }
  }
  if (open != open_.end() || open_.size() == kMaxOpen) open_.clear();
  std::vector<double>& sums = open_.emplace_back(Open{key, Append(key.to, event)}).sums;
  UpdateDeltas(event, [&](std::size_t /*place*/, float delta) {
    sums.push_back(delta);
    return delta;
  });
  return std::nullopt;
}

}  // namespace inputwire::internal
