#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "dispatcher/loop/event_label.h"
#include "transport/events/motion.h"

namespace inputwire::internal {

// The events that a client has been sent and has not finished, oldest first.
class WaitQueue {
 public:
  struct Entry {
    Sequence sequence;
    EventLabel label;
    EventId id;
    Timestamp event_time;
    Timestamp sent_time;
  };

  // An entry, the copy of a key that may have to be handed back, and the slack of their vectors.
  static constexpr std::size_t kBytesPerEvent = 256;

  std::size_t size() const { return end_ - head_; }
  bool empty() const { return end_ == 0; }
  const Entry& oldest() const { return entries_[head_]; }

  // An entry to overwrite.
  Entry& Push() {
    if (end_ == capacity_) [[unlikely]]
      MakeRoom();
    return entries_[end_++];
  }

  // The `count` entries from `first` on, or nothing unless every one of them is here.
  std::span<const Entry> Find(Sequence first, std::size_t count) const {
    std::size_t at = head_;
    while (at < end_ && entries_[at].sequence != first) ++at;
    if (count > end_ - at || Steps(first, entries_[at + count - 1].sequence) != count - 1) {
      return {};
    }
    return {&entries_[at], count};
  }

  // How many of the `count` events before `next` are here.
  std::size_t CountAmongLast(std::size_t count, Sequence next) const {
    const std::span<const Entry> all = std::span(entries_).subspan(head_, size());
    const auto first = std::partition_point(all.begin(), all.end(), [&](const Entry& entry) {
      return Steps(entry.sequence, next) > count;
    });
    return static_cast<std::size_t>(all.end() - first);
  }

  // Removes what Find returned.
  void Remove(std::span<const Entry> run) {
    const auto at = static_cast<std::size_t>(run.data() - entries_.data());
    if (at == head_) {
      head_ += run.size();
    } else {
      MoveRest(at + run.size(), at);
    }
    if (head_ == end_) head_ = end_ = 0;
  }

 private:
  void MoveRest(std::size_t from, std::size_t to) {
    std::copy(entries_.data() + from, entries_.data() + end_, entries_.data() + to);
    end_ -= from - to;
  }

  [[gnu::noinline]] void MakeRoom() {
    if (head_ > 0 && head_ >= size()) return MoveRest(std::exchange(head_, 0), 0);
    capacity_ = std::max<std::size_t>(2 * capacity_, 1);
    entries_.resize(capacity_);
  }

  std::vector<Entry> entries_;
  std::size_t capacity_ = 0;
  std::size_t head_ = 0;
  std::size_t end_ = 0;
};

}  // namespace inputwire::internal
