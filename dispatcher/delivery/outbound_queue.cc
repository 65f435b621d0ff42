#include "dispatcher/delivery/outbound_queue.h"

#include <algorithm>
#include <cmath>

#include "absl/container/flat_hash_set.h"

namespace inputwire::internal {
namespace {

// A list node's links and the allocator's headers.
constexpr std::size_t kOverhead = 64;

// More than there can be streams, so that only a host that makes up devices reaches it.
constexpr std::size_t kMaxOpen = 2 * HeldInput::kMaxStreams;

// A float holds every whole number up to this.
constexpr double kLargestExactSum = 1 << 24;

// Calls `visit` with the place and the value of each of the event's deltas. It returns the new
// value.
template <typename Visit>
void UpdateDeltas(MotionEvent& event, Visit visit) {
  std::size_t place = 0;
  for (Pointer& pointer : event.pointers) {
    ForEachAxis(kDeltaMask, [&](Axis axis) {
      const float value = visit(place++, pointer.axes.Get(axis));
      if (value != 0 || pointer.axes.Has(axis)) pointer.axes.Set(axis, value);
    });
  }
}

template <typename Visit>
void UpdateDeltas(GestureEvent& event, Visit visit) {
  event.delta = {visit(0, event.delta.x), visit(1, event.delta.y)};
  event.angle = visit(2, event.angle);
}

template <typename Event, typename Visit>
void UpdateDeltas(Event& /*event*/, Visit /*visit*/) {}

bool CanMerge(const MotionEvent& older, const MotionEvent& newer) {
  // A hat is a set of buttons, and its presses must not be lost.
  const auto same_hat = [](const Pointer& a, const Pointer& b) {
    return a.axes.Get(Axis::kHatX) == b.axes.Get(Axis::kHatX) &&
           a.axes.Get(Axis::kHatY) == b.axes.Get(Axis::kHatY);
  };
  return AreAlike(older, newer) && older.merged != UINT32_MAX &&
         std::equal(older.pointers.begin(), older.pointers.end(), newer.pointers.begin(), same_hat);
}

bool CanMerge(const GestureEvent& older, const GestureEvent& newer) {
  return older.flags == newer.flags && older.modifiers == newer.modifiers &&
         older.merged != UINT32_MAX;
}

bool CanMerge(const DragEvent& older, const DragEvent& newer) {
  return older.modifiers == newer.modifiers;
}

bool CanMerge(const GeometryEvent& /*older*/, const GeometryEvent& /*newer*/) { return true; }

}  // namespace

[[gnu::noinline]] std::optional<EventId> OutboundQueue::Push(Recipient* to,
                                                             const MotionEvent& event) {
  const bool merges = IsMove(event.action) || (event.action == MotionAction::kScroll &&
                                               !event.flags.Has(EventFlag::kScrollStop));
  return merges ? Merge({wire::Type::kMotion, to, StreamOf(event)}, event)
                : Push<MotionEvent>(to, event);
}

[[gnu::noinline]] std::optional<EventId> OutboundQueue::Push(Recipient* to,
                                                             const GestureEvent& event) {
  return event.action == GestureAction::kUpdate ? Merge({wire::Type::kGesture, to, {}}, event)
                                                : Push<GestureEvent>(to, event);
}

[[gnu::noinline]] std::optional<EventId> OutboundQueue::Push(Recipient* to,
                                                             const DragEvent& event) {
  return event.action == DragAction::kMove ? Merge({wire::Type::kDrag, to, {}}, event)
                                           : Push<DragEvent>(to, event);
}

[[gnu::noinline]] std::optional<EventId> OutboundQueue::Push(Recipient* to,
                                                             const GeometryEvent& event) {
  return Merge({wire::Type::kGeometry, to, {}}, event);
}

// The host keeps its present keymap anyway, but an earlier one is kept for this client alone. It is
// kept once however often it waits, and is charged to the last entry that has it.
[[gnu::noinline]] std::optional<EventId> OutboundQueue::Push(Recipient* to,
                                                             const KeymapEvent& event) {
  absl::flat_hash_set<const std::string*> paid_for{event.keymap.get()};
  std::for_each(entries_.rbegin(), entries_.rend(), [&](Entry& entry) {
    auto* earlier = std::get_if<KeymapEvent>(&entry.content);
    if (earlier == nullptr) return;
    if (*earlier->keymap == *event.keymap) earlier->keymap = event.keymap;
    Charge(entry, paid_for.insert(earlier->keymap.get()).second ? earlier->keymap->size() : 0);
  });
  return Push<KeymapEvent>(to, event);
}

template <typename Event>
std::optional<EventId> OutboundQueue::Merge(const Key& key, Event event) {
  const auto open =
      std::find_if(open_.begin(), open_.end(), [&](const Open& each) { return each.key == key; });
  if (open != open_.end()) {
    InputMessage message;
    const Event& older = std::get<Event>(Decoded(*open->entry, message));
    bool merges = CanMerge(older, event);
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

void OutboundQueue::Charge(Entry& entry, std::size_t content_bytes) {
  bytes_ -= entry.cost;
  entry.cost = static_cast<std::uint32_t>(sizeof entry + kOverhead + content_bytes);
  bytes_ += entry.cost;
}

InputMessage& OutboundQueue::Decoded(const Entry& entry, InputMessage& message) {
  wire::Header header{};
  Decode(std::get<Encoded>(entry.content), Side::kClient, header, message);
  return message;
}

void OutboundQueue::Pop() {
  if (entries_.size() <= open_.size()) {
    std::erase_if(open_, [&](const Open& open) { return open.entry == entries_.begin(); });
  }
  bytes_ -= entries_.front().cost;
  urgent_ -= entries_.front().urgent;
  entries_.pop_front();
}

std::vector<EventId> OutboundQueue::Clear() {
  std::vector<EventId> events;
  for (; !empty(); Pop()) {
    if (std::holds_alternative<Encoded>(entries_.front().content)) events.push_back(oldest_id());
  }
  return events;
}

}  // namespace inputwire::internal
