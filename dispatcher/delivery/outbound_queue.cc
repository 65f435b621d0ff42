#include "dispatcher/delivery/outbound_queue.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"

namespace inputwire::internal {
namespace {

// A list node's links and the allocator's headers.
constexpr std::size_t kOverhead = 64;

}  // namespace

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
