#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "dispatcher/loop/event_kind.h"
#include "transport/events/motion.h"

namespace inputwire::internal {

// The events that a client has been sent and has not finished, oldest first.
class WaitQueue {
 public:
  struct Entry {
    Sequence sequence;
    EventKind kind;
    EventId id;
    Timestamp event_time;
    Timestamp sent_time;
  };

  // An entry, the copy of a key that may have to be handed back, and the slack of their vectors.
  static constexpr std::size_t kBytesPerEvent = 256;

  std::size_t size() const { return entries_.size() - head_; }
  bool empty() const { return size() == 0; }
  const Entry& oldest() const { return entries_[head_]; }

  void Push(const Entry& entry) {
    if (entries_.size() == entries_.capacity() && head_ >= size()) {
      entries_.erase(entries_.begin(), entries_.begin() + static_cast<std::ptrdiff_t>(head_));
      head_ = 0;
    }
    entries_.push_back(entry);
  }

  // The `count` entries from `first` on, or nothing unless every one of them is here.
  std::span<const Entry> Find(Sequence first, std::size_t count) const {
    std::size_t at = head_;
    while (at < entries_.size() && entries_[at].sequence != first) ++at;
    if (count > entries_.size() - at ||
        Steps(first, entries_[at + count - 1].sequence) != count - 1) {
      return {};
    }
    return {&entries_[at], count};
  }

  // How many of the `count` events before `next` are here.
  std::size_t CountAmongLast(std::size_t count, Sequence next) const {
    const auto first = std::partition_point(
        entries_.begin() + static_cast<std::ptrdiff_t>(head_), entries_.end(),
        [&](const Entry& entry) { return Steps(entry.sequence, next) > count; });
    return static_cast<std::size_t>(entries_.end() - first);
  }

  // Removes what Find returned.
  void Remove(std::span<const Entry> run) {
    const auto first = entries_.begin() + (run.data() - entries_.data());
    if (run.data() == &oldest()) {
      head_ += run.size();
    } else {
      entries_.erase(first, first + static_cast<std::ptrdiff_t>(run.size()));
    }
    if (!empty()) return;
    entries_.clear();
    head_ = 0;
  }

 private:
  std::vector<Entry> entries_;
  std::size_t head_ = 0;
};

}  // namespace inputwire::internal
